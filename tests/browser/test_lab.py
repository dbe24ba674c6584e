import csv
import struct
import time

import pytest

import evoldash as ed
from benchmarks.classroom import QUICK_CLEANUP, census
from evoldash.app import ContourLab, Settings
from evoldash.models.tour import STOPS

from ..servers import panel_serve
from ..support import PAPER, TOY
from .driver import Visitor, grab, vertex_is


def test_the_contour_follows_a_drag_reports_the_pole_and_returns(visitor):
    mouse = visitor.open("?x=0.1").page.mouse
    visitor.series("convergence", "lines", "Kosower")
    grab(visitor, 0)
    mouse.move(*visitor.pixel("plane", 2.2, 0), steps=5)
    vertex_is(visitor, 2.2)  # while the button is still down
    one_node = visitor.series("convergence", "lines", "Your contour")[1, 0]
    lab = ContourLab(Settings(x=0.1, c0=visitor.series("plane", "marks", "c0")[0, 0]))
    assert one_node == pytest.approx(lab.figures["convergence"].chart.lines[0].y[0], rel=0.1)

    visitor.page.evaluate("""() => {
        window.updates = 0
        const marks = figure("plane").renderers.find(r => r.name === "marks").data_source
        marks.properties.data.change.connect(() => updates++)
    }""")
    mouse.move(*visitor.pixel("plane", 0.2, 0), steps=100)
    mouse.up()
    vertex_is(visitor, 0.2)
    visitor.sees("has crossed the pole at z = 0.5")
    assert visitor.page.evaluate("updates") < 90

    visitor.click("Back to Kosower's contour")
    vertex_is(visitor, 1.3636)
    visitor.sees("A good contour")


def test_the_other_handles_and_typed_numbers(visitor):
    mouse = visitor.open("?x=0.1").page.mouse
    visitor.series("convergence", "lines", "Kosower")
    nodes = visitor.series("plane", "marks", "Kosower parabola: node")
    x, y = grab(visitor, 1)
    mouse.move(*visitor.pixel("plane", x, y / 2), steps=4)
    mouse.up()

    def halved():
        own = visitor.series("plane", "marks", "Your contour: node")
        assert own[1] == pytest.approx(nodes[1] / 2, rel=0.03)

    visitor.eventually(halved)
    x, y = grab(visitor, 2)
    mouse.move(*visitor.pixel("plane", 2.0, y), steps=4)
    mouse.up()
    visitor.sees("opens to the right")
    visitor.unfold("Contours")
    visitor.type("c3", -0.5)
    visitor.sees("c3 = -0.5")


def test_zoom_survives_a_change_that_leaves_the_window(visitor):
    visitor.open().page.evaluate("figure('plane').x_range.setv({start: 0.4, end: 0.9})")
    visitor.type("q", 50)
    visitor.sees("Q = 50 GeV")
    assert visitor.window("plane") == [0.4, 0.9]


def test_a_click_on_the_map_opens_that_point(visitor):
    visitor.open("?view=map&distribution=g")
    visitor.page.wait_for_function("plotted('map', 'texts')?.text.length === 88")
    texts = visitor.page.evaluate("plotted('map', 'texts').text")
    visitor.page.mouse.click(*visitor.pixel("map", 6, 7.2))
    visitor.sees("x·g at x = 0.1, Q = 100000 GeV")
    visitor.sees(f"nodes needed {texts[7 * 11 + 6]}")


def test_the_tour_sets_the_controls_and_typesets(visitor):
    visitor.open().click("Take the tour")
    for number, stop in enumerate(STOPS, 1):
        visitor.sees(f"{number} of {len(STOPS)}. {stop.title}.")
        visitor.page.locator(".katex").first.wait_for()
        wanted = Settings(**stop.settings)
        figure = {"lab": "plane", "distributions": "flavours", "map": "map"}.get(
            wanted.view, "values"
        )
        visitor.page.locator(f".figure-{figure} canvas").first.wait_for()
        assert float(visitor.page.locator(".set-x input").input_value()) == wanted.x
        assert not visitor.page.locator(".notice, .katex-error").count()
        visitor.click("Next" if number < len(STOPS) else "Close")
    visitor.page.get_by_text("Three answers, all NLO.").wait_for(state="hidden")


def test_a_link_restores_the_state_and_others_keep_their_own(visitor, browser):
    visitor.open().choose("distribution", "g (gluon)")
    visitor.type("x", 0.25)
    visitor.click("Dark")
    visitor.unfold("Theory")
    visitor.choose("nf", "variable")
    visitor.page.wait_for_url("**/main?theme=dark&distribution=g&x=0.25&nf=variable")
    readout = visitor.page.locator(".readout").inner_text()

    student = Visitor(browser, visitor.page.url).open()
    assert student.page.locator(".readout").inner_text() == readout
    student.type("x", 0.5)
    student.sees("x = 0.5,")
    student.page.close()
    assert student.faults == []
    assert visitor.page.locator(".readout").inner_text() == readout


def test_bad_link_parameters_are_reported_and_the_rest_apply(visitor):
    visitor.open("?x=7&q=50&theme=blue&distribution=<img src=x onerror=alert(1)>")
    visitor.sees("x = 7.0 is not allowed")
    visitor.sees("<img src=x onerror=alert(1)>")
    visitor.sees("x = 0.001, Q = 50 GeV")


def test_data_image_and_code_can_be_taken_away(visitor):
    visitor.open("?view=variants&distribution=g&q=30").unfold("Export")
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
    visitor.choose("plot", "ratios plot")
    assert visitor.download("Image (PNG)") not in (image, b"")
    visitor.click("Show the Python")
    visitor.sees("app.VariantsView(settings)")


def test_editing_the_input_and_restoring_the_sum_rules(visitor):
    visitor.open("?view=input").page.get_by_text("2.1875", exact=True).click()
    visitor.page.keyboard.type("4.375\n")
    visitor.sees("u valence 4, should be 2")
    x, u = visitor.series("input", "lines", "u")
    assert u == pytest.approx(TOY.xf("u", x) + TOY.xf("uv", x))
    visitor.click("Restore the sum rules")
    visitor.page.get_by_text("should be").first.wait_for(state="hidden")
    visitor.page.get_by_text("2.1875", exact=True).wait_for()
    visitor.page.get_by_title("Remove this term").last.click()
    visitor.sees("should be 1")


def test_play_runs_q_upwards(visitor):
    visitor.open("?view=distributions&q=5000").click("Play")
    visitor.page.wait_for_url("**q=10000")

    def check():
        x, gluon = visitor.series("flavours", "lines", "g")
        assert gluon == pytest.approx(ed.evolve(TOY, PAPER, x, 1e4)["g"][:, 0], rel=1e-4)

    visitor.eventually(check)
    assert visitor.series("momentum", "lines", "total")[1] == pytest.approx(1, abs=1e-8)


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
    visitor.page.locator(".set-variant select:disabled").wait_for()
    visitor.type("mt", "inf")
    visitor.page.wait_for_url("**mt=inf")


def test_at_tablet_width_the_plots_stack(visitor):
    visitor.page.set_viewport_size({"width": 820, "height": 1100})
    visitor.open().series("convergence", "lines", "Kosower")
    plane, integrand = (
        visitor.page.locator(f".figure-{n}").bounding_box() for n in ("plane", "integrand")
    )
    assert plane["width"] > 500
    assert plane["x"] + plane["width"] <= 821
    assert integrand["y"] >= plane["y"] + plane["height"] - 1
    for view, name in (("Input", "input"), ("Quality map", "map")):
        visitor.click(view)
        visitor.page.locator(f".figure-{name} canvas").first.wait_for()
        box = visitor.page.locator(f".figure-{name}").bounding_box()
        assert box["x"] + box["width"] <= 821


def test_a_session_is_released_when_its_tab_closes(browser):
    with panel_serve("apps/main.py", "benchmarks/census.py", *QUICK_CLEANUP) as (url, _):
        tab = Visitor(browser, url).open()
        tab.type("x", 0.2)
        for view, figure in (("Quality map", "map"), ("Input", "input")):
            tab.click(view)
            tab.page.locator(f".figure-{figure} canvas").first.wait_for()
        assert not census(url).startswith("0 ")
        tab.page.close()
        deadline = time.monotonic() + 60
        while census(url) != "0 dashboards, 0 settings":
            assert time.monotonic() < deadline, census(url)
            time.sleep(1)
