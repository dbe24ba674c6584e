"""The folders stay small enough to take in at a glance."""

import shutil
import subprocess
from collections import Counter
from pathlib import PurePosixPath

import pytest

from ..support import ROOT

MOST_FILES = 16


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="no checkout")
def test_no_folder_holds_too_many_files():
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")
    counts = Counter(str(PurePosixPath(path).parent) for path in tracked if path)
    assert "evoldash" in counts
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}
