"""Four linked plots, one sentence and one legend."""

import numpy as np
import pytest

from .driver import grab, release

PLOTS = ("plane", "integrand", "convergence", "variants")
# Those of the page, and those that the plots write on their canvases, but for the axes' numbers.
_WORDS = """names => {
    const texts = [], inSight = ({top, left, width, height}) =>
        width > 0 && height > 0 && top < innerHeight && left >= 0 && left < innerWidth
    ;(function walk(node) {
        if (node.checkVisibility && getComputedStyle(node).display !== "contents"
            && !node.checkVisibility({visibilityProperty: true})) return
        if (node.matches?.("select")) return texts.push(node.selectedOptions[0].text)
        if (node.matches?.("input[type=text]")) return texts.push(node.value)
        if (node.nodeType === Node.TEXT_NODE) {
            const range = new Range()
            range.selectNode(node)
            if (inSight(range.getBoundingClientRect())) texts.push(node.data)
        }
        for (const child of [...node.shadowRoot?.childNodes ?? [], ...node.childNodes]) walk(child)
    })(document.body)
    for (const plot of names.map(figure)) {
        const labels = [...plot.below, ...plot.left].map(each => each.axis_label ?? "")
        texts.push(plot.title.text, ...labels, ...plotted(plot.name, "texts").text)
    }
    return texts.join(" ").split(/\\s+/).filter(word => /[\\p{L}\\d]/u.test(word))
}"""
_LEGENDS = (
    "[...Bokeh.documents[0].all_models].flatMap(each => each.type === 'Legend' ? each.items : [])"
)
# How far the colours reach beyond each side of the window, and the size of their pixels on screen.
_COVER = """() => {
    const {x: [x], y: [y], dw: [dw], dh: [dh], image: [image]} = plotted("plane", "backdrop")
    const {x_range: across, y_range: up} = figure("plane"), {width} = viewOf("plane").frame.bbox
    const beyond = [across.start - x, x + dw - across.end, up.start - y, y + dh - up.end]
    return [beyond, dw / image.shape[1] / (across.end - across.start) * width]
}"""


@pytest.mark.parametrize("width", [1366, 1024])
def test_it_opens_on_an_entry_of_the_papers_table_with_four_plots_and_few_words(visitor, width):
    visitor.page.set_viewport_size({"width": width, "height": 768})
    visitor.open().sees("0.088077")
    visitor.series("convergence", "lines", "Textbook")

    def fit():
        for name in PLOTS:
            box = visitor.box(name)
            assert (box["width"] > 390, box["height"] > 215) == (True, True)
            assert (box["x"] + box["width"] <= width + 1, box["y"] + box["height"] <= 769) == (
                True,
                True,
            )

    visitor.eventually(fit)
    words = visitor.page.evaluate(_WORDS, PLOTS)
    assert {"Kosower", "saddle", "Flavour", "truncated"} <= set(words)
    assert len(words) <= 130, words  # which leaves forty for the axes' numbers
    assert visitor.page.evaluate(f"{_LEGENDS}.length") == 0
    assert visitor.page.locator(".legend").count() == 1


def test_the_legend_chooses_the_contours_and_the_one_in_focus(visitor):
    page = visitor.open("?x=0.1").page
    visitor.unfold_details()
    page.get_by_role("button", name="Line").press("Enter")
    visitor.sees("Textbook line. Off by")
    assert page.locator(".legend :focus").inner_text().startswith("Line")
    assert visitor.series("plane", "marks", "Textbook line: node").shape == (2, 4)
    page.get_by_text("+ more").click()
    page.get_by_label("Talbot").click()
    visitor.series("convergence", "lines", "Talbot")
    page.get_by_label("Line of the textbooks").click()
    visitor.sees("Kosower parabola. Within")
    page.wait_for_url("**contours=kosower,descent,diagonal,talbot")
    page.keyboard.press("Escape")
    page.get_by_label("Bracket", exact=True).check()
    page.wait_for_function("figure('integrand').title.text.startsWith('Bracket')")
    u, bracket = visitor.series("integrand", "lines", "Kosower")
    assert bracket[u < 1] == pytest.approx(1, abs=0.1)


def test_pointing_at_a_node_marks_it_in_the_other_plots(visitor):
    visitor.open().series("convergence", "lines", "Textbook")
    places = {
        name: visitor.pixel(name, *visitor.series(name, "marks", label)[:, column])
        for name, label, column in (
            ("plane", "Kosower parabola: node", 2),
            ("integrand", "Kosower parabola: node", 2),
            ("convergence", "Kosower", 0),
        )
    }

    def rings(name):
        boxes = (
            each.bounding_box() for each in visitor.page.locator(f".figure-{name} .pointed").all()
        )
        return [[box["x"] + box["width"] / 2, box["y"] + box["height"] / 2] for box in boxes]

    for pointed in ("plane", "integrand"):
        visitor.page.mouse.move(*places[pointed])
        for name, place in places.items():
            assert rings(name) == [pytest.approx(place, abs=1.5)]
    visitor.page.mouse.move(*places["convergence"])
    assert len(rings("plane")) == len(rings("integrand")) == 4
    visitor.page.mouse.move(0, 0)
    assert not visitor.page.locator(".pointed").count()


def test_a_view_that_is_opened_again_has_its_links_and_range_buttons(visitor):
    visitor.open().series("convergence", "lines", "Textbook")
    visitor.go("Paper's table")
    visitor.sees("32 of 32")
    visitor.go("Contour lab")

    def is_alive():
        assert visitor.page.get_by_label("Axis ranges").count() == 4
        node = visitor.series("integrand", "marks", "Kosower parabola: node")[:, 1]
        visitor.page.mouse.move(*visitor.pixel("integrand", *node))
        assert visitor.page.locator(".figure-plane .pointed").count() == 1

    visitor.eventually(is_alive)


def test_the_plane_is_covered_and_sharp_at_any_size_and_after_any_change(visitor):
    def is_sharp():
        beyond, grain = visitor.page.evaluate(_COVER)
        assert min(beyond) >= 0
        assert grain < 2.5

    visitor.open().series("convergence", "lines", "Textbook")
    for size, x in (((1366, 768), None), ((1900, 620), 0.3), ((1010, 1100), None)):
        visitor.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        if x:
            visitor.type("x", x)
            visitor.sees(f"at x = {x},")
        visitor.pixel("plane", 0, 0)
        visitor.eventually(is_sharp)


def test_a_longer_verdict_does_not_move_the_plane_during_a_drag(visitor):
    visitor.page.set_viewport_size({"width": 1024, "height": 768})
    visitor.open("?x=0.1").series("convergence", "lines", "Textbook")
    beyond_the_pole = visitor.pixel("plane", 0.2, 0)
    grab(visitor, 0)
    visitor.page.mouse.move(*beyond_the_pole, steps=4)
    visitor.sees("has crossed a singularity")
    assert visitor.pixel("plane", 0.2, 0) == pytest.approx(beyond_the_pole, abs=1)
    release(visitor)
    visitor.sees("Find a better contour")


def test_the_tip_over_the_plane_gives_the_integrand_there(visitor):
    visitor.open("?function=steep&x=0.1").series("convergence", "lines", "Textbook")
    visitor.page.mouse.move(*visitor.pixel("plane", 5.0, -1.0))
    said = visitor.page.get_by_text("|F| ≈").inner_text()
    exact = 0.1 ** (1 - (z := 5 - 1j)) * np.prod(np.arange(1, 41) / (z + np.arange(40))) / (z - 1)
    assert float(said.split("≈")[1].split(",")[0]) == pytest.approx(abs(exact), rel=0.3)
    assert float(said.split("≈")[2]) == pytest.approx(np.angle(exact), abs=0.3)


def test_the_focus_is_sent_first_and_no_earlier_curve_stays_beside_it(visitor):
    visitor.open().series("convergence", "lines", "Textbook")
    visitor.page.evaluate("""() => {
        const source = figure("convergence").renderers.find(r => r.name === "lines").data_source
        window.sent = []
        source.properties.data.change.connect(() => sent.push([...source.data.label]))
    }""")
    visitor.type("x", 0.0123)
    first, whole = visitor.page.wait_for_function("sent.length > 1 && sent").json_value()
    assert (first, len(whole)) == (whole[:1], 4)


def test_the_page_says_that_it_is_loading_until_it_is_drawn(visitor):
    held = []
    visitor.page.route("**/bokeh.min.js*", lambda route: held.append(route))
    visitor.page.goto(visitor.url, wait_until="commit")
    visitor.eventually(lambda: np.testing.assert_equal(len(held), 1))
    visitor.sees("evoldash is loading")
    held[0].continue_()
    visitor.page.unroute("**/bokeh.min.js*")
    visitor.sees("0.088077")
    visitor.page.get_by_text("evoldash is loading").wait_for(state="detached")
