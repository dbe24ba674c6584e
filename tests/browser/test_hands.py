"""Phones, projectors, fingers and wheels."""

import numpy as np
import pytest

from evoldash.app.views import VIEW_CLASSES

from .driver import Visitor, vertex_is

PHONE = {"size": (390, 844), "is_mobile": True, "has_touch": True}
SCALES = """() => {
    const {x_range: x, y_range: y} = figure("plane"), {width, height} = viewOf("plane").frame.bbox
    return [(x.end - x.start) / width, (y.end - y.start) / height]
}"""
_BACKDROP = """() => {
    const data = plotted("plane", "backdrop")
    return [data.x[0], data.x[0] + data.dw[0], data.image[0].shape[1]]
}"""


@pytest.fixture
def phone(browser, server):
    tab = Visitor(browser, server[0], **PHONE)
    session = tab.page.context.new_cdp_session(tab.page)

    def touch(kind, *points):
        fingers = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(points)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})

    tab.touch = touch
    yield tab
    tab.page.close()
    assert tab.faults == []


def test_a_finger_drags_the_vertex_and_a_cancelled_drag_changes_nothing(phone):
    phone.open().series("convergence", "lines", "Kosower")
    for start, aim, ending in ((0.689, 0.9, "End"), (0.9, 0.6, "Cancel")):
        ends = [phone.pixel("plane", c0, 0) for c0 in (start, aim)]
        phone.touch("Start", ends[0])
        phone.page.wait_for_timeout(500)  # a hand may rest before it moves
        for point in np.linspace(*ends, 6).tolist():
            phone.touch("Move", point)
        vertex_is(phone, aim)
        phone.touch(ending)
        vertex_is(phone, 0.9)


def test_a_pinch_zooms(phone):
    phone.open().series("convergence", "lines", "Kosower")
    (x, y), before = phone.pixel("plane", 0, 0.7), np.ptp(phone.window("plane"))
    phone.touch("Start", (x - 30, y), (x + 30, y))
    for reach in (40, 50, 60):
        phone.touch("Move", (x - reach, y), (x + reach, y))
    phone.touch("End")
    assert np.ptp(phone.window("plane")) == pytest.approx(before / 2, rel=0.05)


def test_on_a_phone_the_plane_has_the_width_and_the_controls_a_drawer(phone):
    phone.open().series("convergence", "lines", "Kosower")
    assert phone.page.evaluate("innerWidth") == 390
    phone.page.wait_for_function("viewOf('plane').frame.bbox.width > 290")
    verdict = phone.page.locator(".readout").bounding_box()
    assert verdict["y"] + verdict["height"] <= phone.box("integrand")["y"] + 1
    assert not phone.page.locator(".set-x input").is_visible()
    phone.click("Controls")
    phone.type("x", 0.1)
    phone.sees("at x = 0.1,")
    phone.click("Controls")
    for kind in VIEW_CLASSES.values():
        phone.page.get_by_label("View", exact=True).select_option(label=kind.label)
        for name in list(kind.captions)[: kind.label != "LHAPDF"]:

            def fits(name=name):
                assert 370 < phone.box(name)["width"] <= 390

            phone.eventually(fits)


def test_wheel_and_drag_recompute_the_plane_on_one_scale(visitor):
    mouse = visitor.open().page.mouse
    visitor.series("convergence", "lines", "Kosower")
    home = visitor.window("plane")

    def is_sharp_and_covered():
        (low, high), (left, right, pixels) = (
            visitor.window("plane"),
            visitor.page.evaluate(_BACKDROP),
        )
        assert left <= low < high <= right < high + (high - low) / 10
        assert pixels > 150
        across, up = visitor.page.evaluate(SCALES)
        assert across == pytest.approx(up, rel=0.01)

    mouse.move(*visitor.pixel("plane", 0.71, 0))
    mouse.wheel(0, -1500)
    visitor.eventually(is_sharp_and_covered)
    x, y = visitor.series("plane", "guides", "|F| of the saddle")
    saddle = visitor.series("plane", "lines", "Textbook")[0, 0]
    assert np.nanmin(np.hypot(x - saddle, y)) < 1e-3

    zoomed = visitor.window("plane")
    visitor.type("q", 12)
    visitor.sees("Q = 12 GeV")
    assert visitor.window("plane") == pytest.approx(zoomed, abs=2e-3)
    mouse.move(*visitor.pixel("plane", 0.74, 0.04))
    mouse.wheel(0, 2500)
    mouse.move(400, 200)  # off the handles
    mouse.down()
    mouse.move(500, 300, steps=3)
    mouse.up()
    visitor.eventually(is_sharp_and_covered)
    assert np.ptp(visitor.window("plane")) > 5 * np.ptp(home)
    visitor.click("Whole view")
    assert visitor.window("plane") == pytest.approx(home, abs=0.05)
