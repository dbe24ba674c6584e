"""Writing so that a failure leaves nothing behind, and nothing is overwritten unasked."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..errors import ExistingFileError, FileError


def check_free(target: Path, overwrite: bool) -> None:
    if not overwrite and (target.exists() or target.is_symlink()):
        raise ExistingFileError(
            f"{target} exists already. To replace it, give overwrite=True (or --overwrite)."
        )


@contextlib.contextmanager
def placed(target: Path) -> Iterator[Path]:
    """Yields a path to write a file or folder to, which then takes the place of `target`."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".evoldash-") as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            yield new
            if new.is_dir() and target.is_dir():
                target.rename(old)
            try:
                new.replace(target)
            except BaseException:
                if old.exists():
                    old.rename(target)
                raise
    except OSError as error:
        raise FileError(f"{target}: cannot be written: {error.strerror or error}.") from error
