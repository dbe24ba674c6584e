"""`evoldash site`: what it writes, and what it leaves alone."""

import os
import re
import stat

import pytest
import yaml

from evoldash import app
from evoldash.app.course import site
from evoldash.app.course.bundle import lesson_json
from evoldash.cli import main
from evoldash.models.lessons import LESSON_KEYS

from ..support import ROOT


@pytest.fixture
def quickly(monkeypatch):
    """Stands in for the lessons. Calling it changes them."""

    def edition(name):
        monkeypatch.setattr(site, "lesson_json", lambda key: f'["{key} {name}"]')

    edition("first")
    return edition


def contents(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def is_whole(folder):
    (parts,) = re.findall(r'src="(.*)/course\.js"', (folder / "index.html").read_text("utf-8"))
    return {path.stem for path in (folder / parts).iterdir()} == {"course", *LESSON_KEYS}


@pytest.mark.slow
def test_it_is_small_readable_by_a_web_server_and_names_no_other_host(tmp_path, capsys):
    folder = tmp_path / "new" / "site"
    assert main(["site", str(folder)]) == 0
    assert capsys.readouterr().out.strip() == str(folder / "index.html")
    files = contents(folder)
    sizes = {path.stem: len(data) for path, data in files.items()}
    assert is_whole(folder) and sum(sizes.values()) < 15e6
    assert sizes["index"] + sizes["course"] + 2 * max(sizes.values()) < 1e6
    hosts = {host for data in files.values() for host in re.findall(rb"https?://([\w.]+)", data)}
    assert hosts == {b"www.w3.org", b"localhost"}  # SVG's namespace, and the advice on the lab
    os.umask(mask := os.umask(0))
    for path in (folder, *folder.rglob("*")):
        assert stat.S_IMODE(path.stat().st_mode) == (0o777 if path.is_dir() else 0o666) & ~mask


@pytest.mark.parametrize("name", ["notes.txt", "index.html", ".git/HEAD", "course-1/a.js"])
def test_somebody_elses_folder_is_refused_and_untouched(tmp_path, quickly, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    assert main(["site", str(tmp_path)]) == 2
    assert "was not made by evoldash site" in capsys.readouterr().err
    assert main(["site", str(tmp_path / name)]) == main(["site", str(tmp_path / name / "a")]) == 2
    assert contents(tmp_path) == before


def test_a_new_build_replaces_the_old_and_keeps_what_others_added(tmp_path, quickly, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["site", "."]) == 0
    (tmp_path / "CNAME").write_text("qcd.example")
    first = contents(tmp_path)
    assert main(["site", "."]) == 0
    assert contents(tmp_path) == first
    quickly("second")
    assert main(["site", "."]) == 0
    assert is_whole(tmp_path) and (tmp_path / "CNAME").read_text() == "qcd.example"
    assert len(now := contents(tmp_path)) == len(first)
    assert not any(b" first" in data for path, data in now.items() if path.stem in LESSON_KEYS)


@pytest.mark.parametrize("earlier", [True, False])
@pytest.mark.parametrize("written", [0, 9, len(LESSON_KEYS) + 1])
def test_an_interrupted_build_leaves_the_old_site_whole(tmp_path, quickly, earlier, written):
    assert not earlier or main(["site", str(tmp_path)]) == 0
    before, calls, placed = contents(tmp_path), [], site.placed
    quickly("second")

    def interrupted(path):
        if len(calls) == written:
            raise KeyboardInterrupt
        calls.append(path)
        return placed(path)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(site, "placed", interrupted)
        assert main(["site", str(tmp_path)]) == 130
    assert before.items() <= contents(tmp_path).items()
    assert main(["site", str(tmp_path)]) == 0
    assert is_whole(tmp_path) and len([*tmp_path.iterdir()]) == 2


@pytest.mark.parametrize(
    "lab", ["", "lab.example", "javascript:f()", "http://", "http://a b", "http://a:x"]
)
def test_a_lab_that_is_no_address_is_refused(tmp_path, quickly, capsys, lab):
    assert main(["site", str(tmp_path), "--lab", lab]) == 2
    assert "must be the address of a lab" in capsys.readouterr().err
    assert contents(tmp_path) == {}


def test_the_labs_address_stays_text(tmp_path, quickly):
    assert main(["site", str(tmp_path), "--lab", 'https://lab.example/"><script>f()</script>']) == 0
    assert (tmp_path / "index.html").read_text("utf-8").count("<script") == 1


def test_the_page_gives_every_visitor_the_one_lesson_and_leaves_their_work_alone():
    settings = app.Settings(q0=1.9, order="NNLO", x=0.2, view="table")
    before = settings.state()
    settings.param.update(lesson="moments", knobs={"moments": {"z": 3}})
    one, other = app.Dashboard(settings), app.Dashboard(app.Settings(lesson="moments"))
    assert one.view.shown.result is other.view.shown.result is lesson_json("moments")
    one.view._act("close", None)
    assert (settings.state(), type(one.view)) == (before, app.PaperTable)


def test_the_workflow_runs_only_when_started_and_publishes_what_it_builds():
    workflow = yaml.safe_load((ROOT / ".github/workflows/course.yml").read_text("utf-8"))
    assert [*workflow[True]] == ["workflow_dispatch"]  # YAML reads "on" as true
    steps = workflow["jobs"]["build"]["steps"]
    (folder,) = re.findall(r"evoldash site (\S+)", " ".join(step.get("run", "") for step in steps))
    assert steps[-1]["with"]["path"] == folder
