"""A shared server, and work that must not be lost."""

import contextlib
from urllib.parse import urlsplit

import psutil
import pytest

from ..servers import eventually, evoldash_serve, panel_serve
from .driver import Visitor

MINE = "?q0=1.5&terms=g:2:-0.1:5,u:7:0.5:3"


def test_a_lost_server_is_said_and_the_page_comes_back_with_its_settings(browser):
    with evoldash_serve() as (url, _):
        tab = Visitor(browser, url).open()
        tab.type("x", 0.25)
        tab.page.wait_for_url("**x=0.25")
    tab.page.locator(".lost").wait_for()
    with evoldash_serve(port=urlsplit(url).port):
        tab.page.locator(".lost").wait_for(state="hidden")
        tab.sees("at x = 0.25,")
        tab.type("x", 0.3)
        tab.sees("at x = 0.3,")
        tab.page.close()


def test_nobody_waits_for_a_job_that_is_stuck(browser, tmp_path, monkeypatch):
    go_on = tmp_path / "go on"
    monkeypatch.setenv("EVOLDASH_GO_ON", str(go_on))
    with panel_serve("tests/browser/pages/stalled.py") as (url, _):
        mapper, slow, other = (Visitor(browser, url).open(q) for q in ("?view=map", "", ""))
        try:
            mapper.unfold("Export")
            mapper.page.get_by_text("Data (CSV)").click()
            slow.type("x", 0.5)
            slow.sees("Out of date: computing")
            other.type("x", 0.2)
            other.sees("at x = 0.2,")
            slow.type("x", 0.3)  # the newer request does not wait for the older
            slow.sees("at x = 0.3,")
            slow.page.get_by_text("Out of date: computing").wait_for(state="hidden")
            with mapper.page.expect_download() as caught:
                go_on.touch()
        finally:
            go_on.touch()
        assert caught.value.path().read_text().count("\nnodes needed") == 88
        slow.type("q", 20)
        slow.sees("at x = 0.3, Q = 20")
        for tab in (mapper, slow, other):
            tab.page.close()


def test_a_change_made_as_another_is_written_reaches_the_page(browser):
    with panel_serve("tests/browser/pages/hurried.py") as (url, _):
        tab = Visitor(browser, url).open("?view=input")
        tab.click("Change twice")
        tab.sees("The second change")
        tab.page.close()


def test_several_processes_under_a_prefix_ask_no_other_host_and_end_together(browser):
    with evoldash_serve("--num-procs=2", "--prefix=/qcd/", path="/qcd/") as (url, process):
        for _ in range(4):
            tab = Visitor(browser, url).open()
            tab.unfold("Theory")
            tab.choose("nf", "5")
            tab.page.wait_for_url("**/qcd/?nf=5")
            tab.page.close()
            assert tab.faults == []
        workers = psutil.Process(process.pid).children()
        assert len(workers) == 2

    def ended(worker):
        with contextlib.suppress(psutil.NoSuchProcess):
            assert worker.status() == psutil.STATUS_ZOMBIE

    for worker in workers:
        eventually(lambda worker=worker: ended(worker))


def test_the_first_load_is_small(visitor):
    visitor.open().series("convergence", "lines", "Kosower")
    sizes = "performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"
    assert 3e5 < visitor.page.evaluate(sizes) < 1.1e6


@pytest.mark.parametrize("mark", ["?", "#"])
def test_a_long_link_opens_and_survives_a_reload(visitor, mark):
    terms = ",".join(f"u:{1 / (3 + i):.17f}:0.5:{3 + i % 7}" for i in range(1400))
    visitor.open(f"{mark}terms={terms}&x=0.2")
    assert len(terms) > 38_000
    visitor.sees("at x = 0.2,")
    visitor.type("q", 20)
    visitor.sees("Q = 20 GeV")
    visitor.page.wait_for_url(lambda url: "q=20" in url and "#terms=" in url)
    before = visitor.page.locator(".readout").inner_text()
    visitor.page.reload()
    visitor.sees(before.split(" at ")[0])


def test_a_custom_input_outlasts_a_preset_and_a_reload_during_the_course(visitor):
    visitor.open(MINE).choose("input", "les-houches")
    visitor.page.wait_for_url("**input=les-houches")
    visitor.page.reload()
    visitor.sees("4 nodes give")
    visitor.choose("input", "custom (edited or loaded)")
    visitor.page.wait_for_url("**u:7:0.5:3")
    visitor.click("Course")
    visitor.page.wait_for_url("**lesson=splitting**")
    visitor.page.reload()
    visitor.click("Close")
    visitor.page.wait_for_url(lambda url: "u:7:0.5:3" in url and "lesson" not in url)


def test_undo_redo_reset_back_and_forward(visitor):
    page = visitor.open("?c0=0.8").page
    visitor.type("x", 0.01)
    visitor.sees("at x = 0.01,")
    visitor.unfold_details()
    visitor.sees("c0 = 0.8,")
    visitor.click("Reset")
    visitor.sees("0.08807742")
    visitor.click("Undo")
    visitor.sees("at x = 0.01,")
    page.keyboard.press("Control+z")
    page.wait_for_url("**/main?c0=0.8")
    page.keyboard.press("Control+Shift+z")
    page.wait_for_url("**x=0.01&c0=0.8")

    visitor.go("Paper's table")
    page.wait_for_url("**view=table**")
    assert not page.locator(".set-x:visible").count()
    page.go_back()
    visitor.sees("at x = 0.01,")
    page.go_forward()
    visitor.sees("32 of 32")
