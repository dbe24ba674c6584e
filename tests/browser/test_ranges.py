"""Typing the range of an axis."""

import re

import pytest

from .driver import Visitor
from .test_jupyter import run_in_jupyterlab, showing


def icon(visitor, figure):
    return visitor.page.locator(f".figure-{figure}").get_by_role("button", name="Axis ranges")


def enter(visitor, **ends):
    for name, text in ends.items():
        visitor.page.locator(f".axis-ranges [name={name.replace('_', '-')}]").fill(text)
    visitor.page.keyboard.press("Enter")


def typed(visitor, figure, **ends):
    icon(visitor, figure).click()
    enter(visitor, **ends)
    visitor.page.locator(".axis-ranges").wait_for(state="detached")


def window_of(visitor, figure):
    script = """name => figure(name) && viewOf(name) &&
        [figure(name).x_range, figure(name).y_range].flatMap(each => [each.start, each.end])"""
    return visitor.page.wait_for_function(script, arg=figure).json_value()


def shows(visitor, figure, window):
    def check():
        assert window_of(visitor, figure) == pytest.approx(window)

    visitor.eventually(check)


def test_a_range_is_refused_by_cause_or_holds_until_reset(visitor):
    visitor.open("?view=distributions").series("flavours", "lines", "g")
    usual, page = window_of(visitor, "flavours"), visitor.page
    icon(visitor, "flavours").focus()
    page.keyboard.press("Enter")
    for low, high, cause in (
        ("0.5", "0.1", "reversed"),
        ("0", "0.1", "a log axis cannot reach 0"),
        ("<b>ten</b>", "", "'<b>ten</b>' is not a number"),
    ):
        enter(visitor, x_from=low, x_to=high)
        visitor.sees(cause)
    page.keyboard.press("Escape")
    assert icon(visitor, "flavours").evaluate("each => each.matches(':focus')")
    shows(visitor, "flavours", usual)

    x, y = visitor.pixel("flavours", usual[0], 1)
    page.mouse.click(x - 20, y)
    page.locator(".axis-ranges [name=y-from]:focus").wait_for()
    enter(visitor, x_from="10^-3", x_to="0,5", y_from="0.02", y_to="70")
    wanted = [1e-3, 0.5, 0.02, 70]
    shows(visitor, "flavours", wanted)
    visitor.type("q", 100)
    page.wait_for_function("figure('flavours').title.text.includes('100')")
    visitor.choose("y_scale", "linear")
    page.wait_for_function("plotted('flavours', 'lines').label.includes('g / 10')")
    shows(visitor, "flavours", wanted)

    visitor.unfold("Export")
    texts = re.findall(r">([^<]+)</text>", visitor.download("Image (SVG)").decode())
    assert ("60" in texts, "−5" in texts) == (True, False)
    visitor.click("Reset")
    shows(visitor, "flavours", usual)


def test_the_plane_keeps_one_scale_and_its_colours_fill_the_range(visitor):
    visitor.open().series("plane", "marks", "handle")

    def holds_it():
        left, right, bottom, top = window_of(visitor, "plane")
        assert [(left + right) / 2, (bottom + top) / 2] == pytest.approx([-10, 3])
        assert min((right - left) / 40, (top - bottom) / 4) == pytest.approx(1)
        width, height = visitor.page.evaluate(
            "['width', 'height'].map(side => viewOf('plane').frame.bbox[side])"
        )
        assert (right - left) / width == pytest.approx((top - bottom) / height)
        start, span = visitor.page.evaluate(
            "['x', 'dw'].map(c => plotted('plane', 'backdrop')[c].at(-1))"
        )
        assert start < left + 1 < right - 1 < start + span

    typed(visitor, "plane", x_from="-30", x_to="10", y_from="1", y_to="5")
    visitor.eventually(holds_it)
    visitor.type("x", 0.8)
    visitor.sees("x = 0.8")
    visitor.page.set_viewport_size({"width": 1200, "height": 700})
    visitor.eventually(holds_it)
    icon(visitor, "plane").click()
    visitor.click("Clear")

    def is_whole():
        left, right, bottom, top = window_of(visitor, "plane")
        assert bottom == pytest.approx(-top)
        assert left < visitor.series("plane", "marks", "handle")[0, 0] < right

    visitor.eventually(is_whole)


def test_a_finger_types_a_range_on_a_phone(browser, server):
    phone = Visitor(browser, server[0], (390, 844), has_touch=True, is_mobile=True)
    icon(phone.open("?view=variants"), "ratios").tap()
    box = phone.page.locator(".axis-ranges").bounding_box()
    assert 0 <= box["x"] < box["x"] + box["width"] <= 390
    phone.page.locator(".axis-ranges [name=y-to]").fill("1.5")
    usual = window_of(phone, "ratios")
    phone.page.get_by_role("button", name="Apply").tap()
    shows(phone, "ratios", [*usual[:3], 1.5])
    phone.page.close()
    assert phone.faults == []


def test_a_range_is_typed_in_a_notebook(browser, tmp_path):
    notebook = showing("app.DistributionsView()")
    with run_in_jupyterlab(browser, tmp_path, notebook) as tab:
        icon(tab, "flavours").click()
        enter(tab, x_from="-1")
        tab.sees("a log axis cannot reach -1")
        enter(tab, x_from="0.01", x_to="0.5", y_from="0.1", y_to="10")
        shows(tab, "flavours", [0.01, 0.5, 0.1, 10])
        tab.choose("y_scale", "linear")
        tab.series("flavours", "lines", "g / 10")
        shows(tab, "flavours", [0.01, 0.5, 0.1, 10])
