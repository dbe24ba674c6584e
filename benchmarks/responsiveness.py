"""From a key press or a mouse move to the last repaint, in headless Chromium."""

import argparse
import time
from collections.abc import Callable

import numpy as np

from tests.browser.driver import Visitor, chromium
from tests.servers import panel_serve

FIGURES = ["plane", "integrand", "bracket", "convergence"]
WATCH = """names => {
    window.timing = {acted: 0, changed: 0, painted: 0}
    for (const kind of ["keydown", "pointermove"])
        addEventListener(kind, () => timing.acted = performance.now(), true)
    for (const name of names) {
        viewOf(name).repainted.connect(() => timing.painted = performance.now())
        const source = figure(name).renderers.find(r => r.name === "marks").data_source
        source.properties.data.change.connect(() => timing.changed = performance.now())
    }
}"""
SETTLED = """() => timing.painted > timing.changed && timing.changed > timing.acted
    && performance.now() - timing.painted > 350"""


def median_delay(tab: Visitor, act: Callable[[int], None], repeats: int) -> float:
    delays = []
    for step in range(repeats):
        act(step)
        tab.page.wait_for_function(SETTLED, polling=100)
        delays.append(tab.page.evaluate("timing.painted - timing.acted"))
    return float(np.median(delays[1:]))


def opened(browser: object, url: str) -> Visitor:
    tab = Visitor(browser, url).open()
    tab.series("convergence", "lines", "Kosower")
    tab.page.wait_for_timeout(1500)
    tab.page.evaluate(WATCH, FIGURES)
    return tab


def pressing(tab: Visitor, selector: str) -> Callable[[int], None]:
    return lambda _step: tab.page.locator(f"{selector} .noUi-handle").press("ArrowRight")


def dragging(tab: Visitor) -> Callable[[int], None]:
    x, y = tab.pixel("plane", tab.series("plane", "marks", "c0")[0, 0], 0)
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    return lambda step: tab.page.mouse.move(x + 8 + 3 * step, y)


def first_plot(browser: object, url: str) -> float:
    """In a new browser profile, so nothing is cached."""
    tab, begin = Visitor(browser, url), time.perf_counter()
    tab.page.goto(url, wait_until="commit")
    tab.page.wait_for_function(
        "window.Bokeh?.index && figure('plane') && viewOf('plane')?.has_finished()"
    )
    seconds = time.perf_counter() - begin
    tab.page.close()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=21, choices=range(2, 40), metavar="N")
    repeats = parser.parse_args().repeats
    with (
        chromium() as browser,
        panel_serve() as (url, _),
        panel_serve("benchmarks/bare_page.py") as (bare, _),
    ):
        loads = [first_plot(browser, url) for _ in range(5)]
        print(f"First plot: median {np.median(loads):.1f} s, slowest {max(loads):.1f} s\n")
        print("| Control | evoldash | bare Bokeh | ratio |\n|---|---|---|---|")
        controls = {"x": ".slide-x", "q": ".slide-q", "nodes": ".set-nodes", "c0": None}
        for setting, selector in controls.items():
            tab = opened(browser, url)
            ours = median_delay(
                tab, pressing(tab, selector) if selector else dragging(tab), repeats
            )
            tab.page.close()
            tab = opened(browser, f"{bare}?setting={setting}")
            theirs = median_delay(tab, pressing(tab, ".bare"), repeats)
            tab.page.close()
            name = setting if selector else "dragging"
            print(f"| {name} | {ours:.0f} ms | {theirs:.0f} ms | {ours / theirs:.1f} |", flush=True)


if __name__ == "__main__":
    main()
