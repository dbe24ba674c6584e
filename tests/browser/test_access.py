"""The keyboard, screen readers, and axe-core's rules."""

from importlib.resources import files

import numpy as np
import pytest

from evoldash.app.views import VIEW_CLASSES

from .driver import vertex_is

_AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
_FINDINGS = """async () => (await axe.run()).violations
    .filter(each => ["serious", "critical"].includes(each.impact))
    .flatMap(each => each.nodes.map(node => `${each.id}: ${node.html.slice(0, 160)}`))"""


def findings(visitor):
    visitor.page.evaluate(f"() => {{ if (!window.axe) {{ {_AXE}\n }} }}")
    return visitor.page.evaluate(_FINDINGS)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visitor, theme):
    visitor.open(f"?theme={theme}").series("convergence", "lines", "Kosower")
    for title in ("Contours", "Theory", "Rules and functions", "Compare and play", "Export"):
        visitor.unfold(title)
    visitor.sees("Show the Python")
    for kind in VIEW_CLASSES.values():
        visitor.go(kind.label)
        visitor.page.get_by_text("Out of date: computing").wait_for(state="hidden")
        assert findings(visitor) == [], kind.label


def test_handles_and_the_plane_answer_to_keys(visitor):
    visitor.open("?x=0.1").series("convergence", "lines", "Kosower")
    for name, start in (("vertex c0", 1.3636), ("spacing c2", 1.0489), ("curvature c3", -0.648)):
        handle = visitor.page.get_by_role("slider", name=f"Handle: {name}")
        for _ in range(3):
            handle.press("ArrowRight")
        visitor.page.wait_for_url(f"**{name[-2:]}=**")
        visitor.page.locator(".sketch polyline").wait_for(state="detached")
        assert float(handle.get_attribute("aria-valuenow")) > start + 0.02
    vertex_is(visitor, float(visitor.page.get_by_label("vertex c0").get_attribute("aria-valuenow")))
    before = visitor.window("plane")
    visitor.page.get_by_role("application").press("+")
    assert np.ptp(visitor.window("plane")) == pytest.approx(0.8 * np.ptp(before))


def test_sliders_say_their_true_values(visitor):
    visitor.open("?x=0.00123&nodes=8")
    for name, now, then in (("x", "0.00123", "0.0014"), ("Nodes", "8", "10")):
        slider = visitor.page.get_by_role("slider", name=name, exact=True)
        assert slider.get_attribute("aria-valuetext") == now
        slider.press("ArrowRight")
        assert slider.get_attribute("aria-valuetext") == then
    visitor.sees("at x = 0.0014,")
    visitor.sees("10 nodes give")


def test_the_toolbar_is_light_on_the_dark_theme(visitor):
    visitor.open("?theme=dark").series("convergence", "lines", "Kosower")
    visitor.page.locator(".figure-convergence").hover()
    icon = visitor.page.locator(".figure-convergence .bk-tool-icon-reset")
    icon.wait_for()
    assert icon.evaluate("icon => getComputedStyle(icon).backgroundColor") == "rgb(232, 236, 241)"


def test_terms_and_equations_explain_themselves(visitor):
    page, tip = visitor.open().page, visitor.page.get_by_role("tooltip")
    page.locator(".figure-plane .about").hover()
    assert "hue is its phase" in tip.inner_text()
    visitor.unfold_details()
    page.locator(".unfolded .term", has_text="saddle").first.hover()
    assert "mountain pass" in tip.inner_text()
    visitor.open("?along=bracket&mode=present&slide=2")
    page.locator(".term:visible", has_text="eq. 4.3").click()
    assert "(c2/2π)" in tip.inner_text()
    page.keyboard.press("Escape")
    assert not tip.is_visible()
