"""An earlier release, unpacked for a comparison in the same run."""

import contextlib
import subprocess
import tempfile
from collections.abc import Iterator

from tests.support import ROOT

RELEASE = "1a5b7a0"


@contextlib.contextmanager
def unpacked() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        yield folder
