"""The package works away from its checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv

import psutil
import pytest

from ..servers import fetch, free_port, running
from ..support import ROOT


def run(*command, cwd=None):
    subprocess.run(command, cwd=cwd, check=True, capture_output=True)


@pytest.mark.parametrize("origin", ["wheel", "git"])
@pytest.mark.slow
def test_evoldash_serve_runs_when_installed(origin, tmp_path):
    project = tmp_path / "project"
    shutil.copytree(ROOT / "evoldash", project / "evoldash", ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, project)
    if origin == "wheel":
        run(sys.executable, "-m", "build", "--wheel", cwd=project)
        target = next((project / "dist").glob("*.whl"))
    else:
        if not shutil.which("git"):
            pytest.skip("git is not on PATH")
        run("git", "init", cwd=project)
        run("git", "add", ".", cwd=project)
        run(
            "git",
            "-c",
            "user.name=t",
            "-c",
            "user.email=t@example.org",
            "commit",
            "-m.",
            cwd=project,
        )
        target = f"git+{project.as_uri()}"

    # A new environment that borrows our dependencies, but not our editable install.
    home = tmp_path / "environment"
    venv.create(home)
    run(
        sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "--no-deps", target
    )
    packages = next(home.glob("lib/python*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    shutil.rmtree(project)

    port = free_port()
    url = f"http://127.0.0.1:{port}/"
    with running([home / "bin/evoldash", "serve", f"--port={port}"], url, cwd=tmp_path) as process:
        assert "<title>evoldash</title>" in fetch(url)
        sockets = psutil.Process(process.pid).net_connections()
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
        assert "Traceback" not in process.log()
    assert (packages / "evoldash/app/assets/styles/components.css").exists()
