"""The Makefile and .ci/run, in a folder of their own, with programs that install nothing."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest

from ..support import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not on PATH")

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
OLDEST = PROJECT["requires-python"].removeprefix(">=")
# Its `venv` makes programs that only record their calls. A file `break-NAME` makes one fail.
PYTHON = """#!{executable} -S
import os, pathlib, platform, shutil, sys

sys.version_info = type("Version", (tuple,), dict(releaselevel="final"))({version})
platform.python_version = lambda: "%d.%d.%d" % sys.version_info
sys.executable = sys.argv[0]
if sys.argv[1] == "-c":
    sys.modules["ensurepip"] = os
    sys.modules["sysconfig"] = type("Config", (), dict(get_config_var=lambda name: None))
    exec(sys.argv[2])
elif sys.argv[1] == "--version":
    print("Python", platform.python_version())
else:
    folder = pathlib.Path(sys.argv[3], "bin")
    folder.mkdir(parents=True)
    shutil.copy(__file__, folder / "python")
    (folder.parent / "pyvenv.cfg").touch()
    if os.path.exists("break-venv"):
        sys.exit(1)
    for name in "pip evoldash pytest ruff mypy lint-imports".split():
        (folder / name).write_text('#!/bin/sh\\necho "$0 $*" >> calls; ! test -e break-' + name)
        (folder / name).chmod(0o755)
"""


@pytest.fixture
def checkout(tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")
    tools = tmp_path / "tools"
    tools.mkdir()
    for name in ("bash", "dirname", "make", "rm", "sed", "sort", "tail", "touch"):
        (tools / name).symlink_to(shutil.which(name))
    # Or .ci/run would install them.
    for name in ("chromium-headless-shell", "git", "g++", "gfortran"):
        (tools / name).symlink_to(shutil.which("true"))
    python(tools / "python3", f"{OLDEST}.0")
    return tmp_path


def python(path, version):
    path.parent.mkdir(parents=True, exist_ok=True)
    numbers = tuple(map(int, version.split(".")))
    path.write_text(PYTHON.format(executable=os.path.realpath(sys.executable), version=numbers))
    path.chmod(0o755)
    return path


def run(checkout, *command):
    environment = {"PATH": str(checkout / "tools"), "HOME": str(checkout)}
    return subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)


def calls(checkout, start):
    lines = (checkout / "calls").read_text().splitlines()
    return [line for line in lines if line.startswith(start)]


@pytest.mark.parametrize(("name", "words"), [("old", "is Python 3.9.18"), ("absent", "is missing")])
def test_make_says_which_python_is_needed_and_leaves_nothing(checkout, name, words):
    python(checkout / "tools/old", "3.9.18")
    before = set(checkout.rglob("*"))
    result = run(checkout, "make", f"PYTHON={name}")
    assert result.returncode
    assert f"needs Python {OLDEST} or newer, but {name} {words}" in result.stderr
    assert set(checkout.rglob("*")) == before


@pytest.mark.parametrize("step", ["venv", "pip"])
def test_a_retry_works_after_a_failure(checkout, step):
    (checkout / f"break-{step}").touch()
    assert run(checkout, "make").returncode
    assert (checkout / ".venv").exists() == (step == "pip")
    (checkout / f"break-{step}").unlink()
    assert run(checkout, "make").returncode == 0
    assert len(calls(checkout, ".venv/bin/evoldash serve")) == 1


@pytest.mark.parametrize("damage", [None, "too old", "python", "pip"])
def test_an_environment_is_made_afresh_only_if_it_is_unusable(checkout, damage):
    assert run(checkout, "make").returncode == 0
    if damage == "too old":
        python(checkout / ".venv/bin/python", "3.9.18")
    elif damage:
        (checkout / ".venv/bin" / damage).unlink()
    assert run(checkout, "make").returncode == 0
    assert len(calls(checkout, ".venv/bin/pip install")) == (2 if damage else 1)


@pytest.mark.parametrize("place", ["tools/python3.40", ".pyenv/versions/3.40.1/bin/python3"])
@pytest.mark.slow_after(1)
def test_ci_repeats_the_app_tests_on_the_newest_python(checkout, place):
    python(checkout / place, "3.40.1")
    python(checkout / ".pyenv/versions/3.9.18/bin/python3", "3.9.18")
    (checkout / "tools/python3.50").symlink_to(shutil.which("false"))  # an unselected shim
    result = run(checkout, ".ci/run")
    assert result.returncode == 0, result.stderr
    assert "on Python 3.40.1" in result.stdout
    (again,) = calls(checkout, ".venv-3.40/bin/pytest")
    assert again.endswith("tests/app tests/models tests/browser")


def test_ci_does_not_repeat_them_on_the_default_python(checkout):
    result = run(checkout, ".ci/run")
    assert result.returncode == 0, result.stderr
    assert f"Python {OLDEST} is the default and the newest" in result.stdout
    assert not list(checkout.glob(".venv-*"))
