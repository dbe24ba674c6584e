import csv
import re
import struct

import psutil
import pytest
from playwright.sync_api import expect

import evoldash as ed
from benchmarks.classroom import census
from evoldash.app import ContourLab, Settings

from ..servers import eventually, panel_serve
from ..support import PAPER, PATIENCE, TOY
from .driver import Visitor, grab, release, vertex_is


def test_the_contour_follows_a_drag_reports_the_pole_and_returns(visitor):
    mouse = visitor.open("?x=0.1").page.mouse
    visitor.series("convergence", "lines", "Kosower")
    grab(visitor, 0)
    mouse.move(*visitor.pixel("plane", 2.2, 0), steps=5)
    vertex_is(visitor, 2.2)  # while the button is still down

    def check():
        one_node = visitor.series("convergence", "lines", "Your contour")[1, 0]
        lab = ContourLab(Settings(x=0.1, c0=visitor.series("plane", "marks", "c0")[0, 0]))
        assert one_node == pytest.approx(lab.figures["convergence"].chart.lines[0].y[0], rel=0.1)

    visitor.eventually(check)

    mouse.move(*visitor.pixel("plane", 0.2, 0), steps=5)
    mouse.up()
    vertex_is(visitor, 0.2)
    visitor.sees("wrong, as the contour has crossed a singularity")
    visitor.unfold_details()
    visitor.sees("has crossed the pole at z = 0.5")

    visitor.click("Drop your contour")
    vertex_is(visitor, 1.3636)
    visitor.sees("A good contour")


def test_the_browser_draws_a_drag_while_the_server_is_busy(visitor, server):
    mouse = visitor.open("?x=0.1").page.mouse
    visitor.series("convergence", "lines", "Kosower")
    end = visitor.pixel("plane", 0.8, 0)
    grab(visitor, 0)

    # A suspended server is busy for the whole drag, on any machine.
    process = psutil.Process(server[1].pid)
    process.suspend()
    try:
        mouse.move(*end, steps=20)
        dots = visitor.page.locator(".sketch circle")
        assert dots.count() == 4 + 3
        vertex = dots.nth(4).bounding_box()
        assert vertex["x"] + vertex["width"] / 2 == pytest.approx(end[0], abs=2)
        assert not visitor.page.locator(".bk-tooltip-content:visible").count()
    finally:
        process.resume()
    release(visitor)
    vertex_is(visitor, 0.8)


def test_the_other_handles_and_typed_numbers(visitor):
    mouse = visitor.open("?x=0.1").page.mouse
    visitor.series("convergence", "lines", "Kosower")
    nodes = visitor.series("plane", "marks", "Kosower parabola: node")
    x, y = grab(visitor, 1)
    mouse.move(*visitor.pixel("plane", x, y / 2), steps=4)
    release(visitor)

    def halved():
        own = visitor.series("plane", "marks", "Your contour: node")
        assert own[1] == pytest.approx(nodes[1] / 2, rel=0.03)

    visitor.eventually(halved)
    x, y = grab(visitor, 2)
    mouse.move(*visitor.pixel("plane", 2.0, y), steps=4)
    release(visitor)
    visitor.sees("opens to the right")
    visitor.unfold("Contours")
    visitor.type("c3", -0.5)
    visitor.unfold_details()
    visitor.sees("c3 = -0.5")


def test_a_click_on_the_map_opens_that_point(visitor):
    visitor.open("?view=map&distribution=g")
    visitor.page.wait_for_function("plotted('map', 'texts')?.text.length === 88")
    texts = visitor.page.evaluate("plotted('map', 'texts').text")
    visitor.press("map", 6, 7.2)
    visitor.page.mouse.up()
    visitor.sees(re.compile("x·g = .* at x = 0.1, Q = 100000 GeV"))
    visitor.unfold_details()
    visitor.sees(f"nodes needed {texts[7 * 11 + 6]}")


def test_a_link_restores_the_state_and_others_keep_their_own(visitor, browser):
    visitor.open().choose("distribution", "g (gluon)")
    visitor.type("x", 0.25)
    visitor.click("Dark")
    visitor.unfold("Theory")
    visitor.choose("nf", "variable")
    visitor.page.wait_for_url("**/main?theme=dark&distribution=g&x=0.25&nf=variable")

    student = Visitor(browser, visitor.page.url).open()
    student.sees(re.compile("x·g = .* at x = 0.25,"))
    readout = student.page.locator(".readout").inner_text()

    def agrees():
        assert visitor.page.locator(".readout").inner_text() == readout

    visitor.eventually(agrees)
    student.type("x", 0.5)
    student.sees("x = 0.5,")
    student.page.close()
    assert student.faults == []
    agrees()


def test_bad_link_parameters_are_reported_and_the_rest_apply(visitor):
    visitor.open("?x=7&q=50&theme=blue&distribution=<img src=x onerror=alert(1)>")
    visitor.sees("x = 7.0 is not allowed")
    visitor.sees("<img src=x onerror=alert(1)>")
    visitor.sees("x = 0.001, Q = 50 GeV")


def test_data_image_and_code_can_be_taken_away(visitor):
    visitor.open("?view=variants&distribution=g&q=30").unfold("Export")
    visitor.choose("plot", "values plot")
    visitor.page.wait_for_function(
        "[...Bokeh.documents[0].all_models].some(each => each.filename === 'evoldash-values.csv')"
    )
    lines = visitor.download("Data (CSV)").decode().splitlines()
    assert "# q = 30" in lines
    rows = [row for row in csv.reader(lines) if row[0].startswith("truncated")]
    x, y = ([float(row[i]) for row in rows] for i in (1, 2))
    assert len(rows) > 50
    assert y == pytest.approx(ed.evolve(TOY, PAPER, x, 30)["g"][:, 0])

    image = visitor.download("Image (PNG)")
    assert image.startswith(b"\x89PNG")
    assert struct.unpack(">II", image[16:24]) == (1920, 1080)
    assert len(image) > 30_000
    # A click can overtake a choice on the server, so wait until it has taken in both changes.
    visitor.page.wait_for_function("!figure('0/evoldash-values.png')")
    visitor.choose("plot", "ratios plot")
    visitor.page.wait_for_function(
        "[...Bokeh.documents[0].all_models].some(each => each.filename === 'evoldash-ratios.csv')"
    )
    assert visitor.download("Image (PNG)") not in (image, b"")
    visitor.click("Show the Python")
    visitor.sees("app.VariantsView(settings)")


def test_editing_the_input_and_restoring_the_sum_rules(visitor):
    row = next(
        i for i, term in enumerate(Settings().terms, 1) if term[:1] + term[2:] == ("u", 0.5, 3)
    )
    cell = visitor.open("?view=input").page.get_by_label(f"A of term {row}", exact=True)
    cell.fill("4.375")
    cell.press("Enter")
    visitor.sees("u valence 4, should be 2")

    def check():
        x, u = visitor.series("input", "lines", "u")
        assert u == pytest.approx(TOY.xf("u", x) + TOY.xf("uv", x))

    visitor.eventually(check)
    visitor.click("Restore the sum rules")
    visitor.page.get_by_text("should be").first.wait_for(state="hidden")
    expect(cell).to_have_value("2.1875", timeout=1000 * PATIENCE)
    visitor.page.get_by_title("Remove this term").last.click()
    visitor.sees("should be 1")


def test_play_runs_q_upwards(visitor):
    visitor.open("?view=distributions&q=5000").click("Play")
    visitor.page.wait_for_url("**q=10000")

    def check():
        x, gluon = visitor.series("flavours", "lines", "g")
        assert gluon == pytest.approx(ed.evolve(TOY, PAPER, x, 1e4)["g"][:, 0], rel=1e-4)
        assert visitor.series("momentum", "lines", "total")[1] == pytest.approx(1, abs=1e-8)

    visitor.eventually(check)


def test_a_plot_makes_room_for_a_notice(visitor):
    visitor.open("?view=distributions").choose("input", "negative-gluon")
    visitor.page.wait_for_url("**input=negative-gluon")
    visitor.type("q", 1.1)
    visitor.sees("Negative in places")
    visitor.page.wait_for_function("""() => {
        const view = viewOf("flavours")
        return Math.abs(view.el.clientHeight - view.canvas_view.bbox.height) < 2
    }""")


def test_a_complaint_goes_when_the_settings_change(visitor):
    visitor.open("?nf=variable").unfold("Theory")
    visitor.type("mt", "heavy")
    visitor.sees("is not a number")
    visitor.choose("order", "NNLO")
    visitor.page.get_by_text("is not a number").wait_for(state="hidden")
    visitor.page.locator(".set-running select:disabled").wait_for()
    visitor.type("mt", "inf")
    visitor.page.wait_for_url("**mt=inf")


def test_at_tablet_width_the_plots_stack(visitor):
    visitor.page.set_viewport_size({"width": 820, "height": 1100})
    visitor.open().series("convergence", "lines", "Kosower")

    def stacked():
        plane, integrand = visitor.box("plane"), visitor.box("integrand")
        assert plane["width"] > 500
        assert plane["x"] + plane["width"] <= 821
        assert integrand["y"] >= plane["y"] + plane["height"] - 1

    visitor.eventually(stacked)
    for view, name in (("Input", "input"), ("Quality map", "map")):
        visitor.page.get_by_label("View", exact=True).select_option(label=view)
        visitor.page.locator(f".figure-{name} canvas").first.wait_for()

        def fits(name=name):
            box = visitor.box(name)
            assert box["x"] + box["width"] <= 821

        visitor.eventually(fits)


def test_a_session_is_released_when_its_tab_closes(browser):
    pages = "benchmarks/pages/census.py", "tests/browser/pages/short_lived.py"
    with panel_serve(*pages, "--check-unused-sessions=1000") as (url, _):
        tab = Visitor(browser, url.replace("/census", "/short_lived")).open()
        tab.type("x", 0.2)
        for view, figure in (("Quality map", "map"), ("Input", "input")):
            tab.go(view)
            tab.page.locator(f".figure-{figure} canvas").first.wait_for()
        assert not census(url).startswith("0 ")
        tab.page.close()

        def released():
            assert census(url) == "0 dashboards, 0 settings"

        eventually(released)
