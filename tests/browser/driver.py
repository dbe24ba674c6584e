"""Drives the dashboard in Chromium, and reads what it plots."""

import contextlib
import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from evoldash.app.views import VIEW_CLASSES
from evoldash.course import LESSONS
from evoldash.models.views import VIEWS

from ..servers import eventually
from ..support import PATIENCE

# The shell has no windows of its own to draw, and so opens a page in two thirds of the time.
CHROMIUM = shutil.which("chromium-headless-shell") or shutil.which("chromium")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
_TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
FIND = """
window.figure = name => Bokeh.documents.flatMap(doc => [...doc.all_models])
    .findLast(model => model.name === name && model.renderers)
window.plotted = (name, kind) => figure(name)?.renderers.find(r => r.name === kind).data_source.data
window.viewOf = name => Bokeh.index.find_one(figure(name))
"""


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=_QUIET, timeout=1000 * PATIENCE
        )
        yield browser
        browser.close()


class Visitor:
    """One browser tab. `faults` collects page errors and requests to other hosts."""

    own = ("http://127.0.0.1:", "data:", "blob:")

    def __init__(self, browser, origin, size=(1366, 768), **device):
        self.url, self.faults = origin, []
        self.page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **device)
        self.page.set_default_timeout(1000 * PATIENCE)
        self.page.add_init_script(FIND)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or str(error)))
        self.page.on("request", self._check_request)

    def _check_request(self, request):
        if not request.url.startswith(self.own):
            self.faults.append(f"outside request: {request.url}")

    def open(self, query=""):
        self.page.goto(self.url + query)
        self.page.wait_for_function("window.Bokeh?.documents?.[0]?.is_idle")
        return self

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def go(self, label):
        """Opens a view by its tab, which is in one of the groups."""
        (group,) = (VIEWS[key][0] for key, kind in VIEW_CLASSES.items() if kind.label == label)
        tab = self.page.locator("nav .views").get_by_text(label, exact=True)
        if not tab.count():
            self.page.locator("nav .groups").get_by_text(group, exact=True).click()
        tab.click()
        self.page.locator("nav .views [aria-current=true]", has_text=label).wait_for()

    def unfold(self, title):
        self.page.get_by_role("heading", name=title, exact=True).click()

    def unfold_details(self):
        self.page.get_by_text("Details", exact=True).click()

    def type(self, setting, text):
        box = self.page.locator(f".set-{setting} input").first
        box.fill(str(text))
        box.press("Enter")

    def choose(self, setting, label):
        self.page.locator(f".set-{setting} select").first.select_option(label=label)

    def sees(self, text):
        self.page.get_by_text(text).filter(visible=True).first.wait_for()

    def series(self, figure, kind, label):
        """x and y of the line, or of the marks, whose label starts with `label`."""
        script = """([name, kind, label]) => {
            const data = window.Bokeh && plotted(name, kind)
            const rows = (data?.label ?? []).flatMap((l, i) => l.startsWith(label) ? [i] : [])
            if (!rows.length) return null
            return data.xs ? [[...data.xs[rows[0]]], [...data.ys[rows[0]]]]
                           : [rows.map(i => data.x[i]), rows.map(i => data.y[i])]
        }"""
        found = self.page.wait_for_function(script, arg=[figure, kind, label])
        return np.array(found.json_value(), dtype=float)

    def window(self, figure):
        script = "name => [figure(name).x_range.start, figure(name).x_range.end]"
        return self.page.evaluate(script, figure)

    def box(self, figure):
        found = self.page.locator(f".figure-{figure}").bounding_box()
        assert found, f"{figure} is not on the screen"
        return found

    def pixel(self, figure, x, y):
        """Where the point (x, y) of a figure is on the screen."""
        script = """([name, x, y]) => {
            const view = figure(name) && viewOf(name)
            if (!view?.has_finished()) return null
            const box = view.el.getBoundingClientRect()
            return [box.x + view.frame.x_scale.compute(x), box.y + view.frame.y_scale.compute(y)]
        }"""

        def place():
            return self.page.wait_for_function(script, arg=[figure, x, y]).json_value()

        def at_rest():
            before = place()
            # A change of size is noticed in one frame, and laid out in the next.
            self.page.evaluate(_TWO_FRAMES)
            assert place() == before
            return before

        return self.eventually(at_rest)

    def press(self, figure, x, y):
        """Bokeh takes 300 ms without a move for a long press, which is no click."""
        self.page.mouse.move(*self.pixel(figure, x, y))
        script = """([name, milliseconds]) => {
            const {ui_gestures} = viewOf(name).canvas_view.ui_event_bus
            ui_gestures.constructor.press_threshold = milliseconds
        }"""
        self.page.evaluate(script, [figure, 1000 * PATIENCE])
        self.page.mouse.down()

    def download(self, name):
        with self.page.expect_download() as caught:
            self.page.get_by_text(name, exact=True).click()
        return caught.value.path().read_bytes()

    def eventually(self, check):
        """Retry `check`: a change reaches the text, the plots and the layout one after another."""
        return eventually(check, lambda seconds: self.page.wait_for_timeout(1000 * seconds))


def grab(visitor, handle):
    x, y = visitor.series("plane", "marks", "handle")[:, handle]
    visitor.page.mouse.move(*visitor.pixel("plane", x, y))
    visitor.page.mouse.down()
    return x, y


def release(visitor):
    """Returns when the server's contour has replaced the one drawn during the drag."""
    visitor.page.mouse.up()
    visitor.page.locator(".sketch polyline").wait_for(state="detached")


def vertex_is(visitor, c0, within=0.02):
    def check():
        assert visitor.series("plane", "marks", "c0")[0, 0] == pytest.approx(c0, abs=within)

    visitor.eventually(check)


def is_at_lesson(visitor, key):
    """With its picture drawn, and its formulae typeset."""
    page = visitor.page
    page.locator(f".lesson[data-lesson={key}]").wait_for()
    page.get_by_role("heading", name=LESSONS[key].title, exact=True).wait_for()
    page.locator(".room :is(path[data-label], canvas[data-turn])").first.wait_for(state="attached")
    assert not {*"$^_{\\"} & {*page.locator(".lesson").inner_text()}
