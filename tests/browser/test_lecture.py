import re

import numpy as np
import pytest

from .driver import Visitor
from .test_hands import SCALES


def test_a_presentation_has_one_plot_at_a_time_on_the_arrow_keys(visitor):
    page, widths = visitor.open().page, "plotted('convergence', 'lines')?.line_width[0]"
    usual = page.wait_for_function(widths).json_value()
    visitor.click("Present")
    for key, name, sliders in (
        (None, "plane", ["x", "Nodes"]),
        ("ArrowRight", "integrand", ["x", "Nodes"]),
        ("PageDown", "convergence", ["x", "Q (GeV)"]),
    ):
        if key:
            page.keyboard.press(key)

        def alone(name=name, sliders=sliders):
            assert page.locator(".figure:visible").count() == 1
            box = visitor.box(name)
            assert (box["width"] > 1300, box["height"] > 500) == (True, True)
            shown = page.locator("input[type=range]:visible").all()
            assert [each.get_attribute("aria-label") for each in shown] == sliders

        page.locator(f".figure-{name} canvas").first.wait_for()
        visitor.eventually(alone)
    page.wait_for_function(f"{widths} >= 1.5 * {usual}")
    visitor.sees("The mark shows your count")
    page.locator(".slide-q input:visible").press("ArrowRight")
    visitor.sees("Q = 11 GeV")
    page.wait_for_url("**slide=3**")
    visitor.click("Course")
    page.wait_for_url("**lesson=splitting**")
    for key, lesson in (("PageDown", "partons"), ("ArrowLeft", "splitting")):
        page.keyboard.press(key)
        page.wait_for_url(f"**mode=present&lesson={lesson}**")


def test_a_maximised_plot_has_its_caption_and_leaves_on_escape(visitor):
    page = visitor.open().page
    page.locator(".figure-convergence .maximise").click()
    page.wait_for_function("viewOf('convergence').canvas_view.bbox.width > 1300")
    visitor.sees("The mark shows your count")
    page.keyboard.press("Escape")
    page.wait_for_function("viewOf('convergence').canvas_view.bbox.width < 1000")


def test_pin_lock_and_play_with_a_trail(visitor):
    visitor.open("?x=0.5").unfold("Compare and play")
    before, window = visitor.series("convergence", "lines", "Kosower"), visitor.window("plane")
    for label in ("Pin these curves", "Lock the axes"):
        visitor.page.get_by_text(label).click()
    visitor.click("Play x")
    visitor.sees("at x = 0.9,")
    visitor.page.get_by_role("button", name="Play x").wait_for()
    assert visitor.series("convergence", "lines", "pinned: Kosower") == pytest.approx(before)
    assert np.mean(visitor.window("plane")) == pytest.approx(np.mean(window), abs=0.1)
    trail = visitor.series("plane", "marks", "trail")[0]
    assert trail.size > 3
    assert (np.diff(trail) > 0).all()
    visitor.click("Reset")
    visitor.sees("at x = 0.001,")
    assert not any(
        "trail" in each for each in visitor.page.evaluate("plotted('plane', 'marks').label")
    )


def test_a_figure_is_saved_as_it_is_zoomed(visitor):
    visitor.open().series("convergence", "lines", "Kosower")
    visitor.page.mouse.move(*visitor.pixel("plane", 0.71, 0))
    visitor.page.mouse.wheel(0, -1500)
    visitor.page.wait_for_function("plotted('plane', 'backdrop').dw[0] < 0.2")
    visitor.unfold("Export")
    image = visitor.download("Image (SVG)").decode()
    assert image.startswith("<svg")
    frame = re.findall(r'<clipPath[^>]*><path[^>]* d="([^"]*)"', image)[1]
    corners = np.array(re.findall(r"-?[\d.]+", frame), dtype=float).reshape(-1, 2)
    assert corners.min() > 0
    assert np.ptp(corners, axis=0).max() == 1000
    assert ">0.7<" in image
    assert ">1<" not in image


def test_a_saved_page_needs_no_server(visitor, browser, tmp_path):
    visitor.open("?x=0.1").unfold("Export")
    shown = visitor.series("convergence", "lines", "Kosower")
    (tmp_path / "saved.html").write_bytes(visitor.download("Save as a page"))
    reader = Visitor(browser, (tmp_path / "saved.html").as_uri(), offline=True)
    reader.page.goto(reader.url)
    reader.sees("0.47266")
    assert reader.series("convergence", "lines", "Kosower") == pytest.approx(shown)
    reader.page.wait_for_function("viewOf('variants')?.frame.bbox.height > 100")
    across, up = reader.page.evaluate(SCALES)
    assert across == pytest.approx(up, rel=0.01)
    reader.page.close()
    assert reader.faults == [f"outside request: {reader.url}"]


def test_a_rule_is_found_and_taken_away(visitor):
    visitor.open("?input=negative-gluon&distribution=g&x=1e-4").click("Find a better contour")
    visitor.page.locator("[aria-pressed=true]", has_text="Tuned").wait_for()
    visitor.unfold_details()
    visitor.sees("The tuned contour reaches 2e-4")
    visitor.unfold("Export")
    visitor.choose("exported", "Tuned hyperbola")
    visitor.choose("language", "Fortran")
    assert visitor.download("Take the rule").startswith(b"! Tuned hyperbola with 4 nodes")
