"""From a key press or a mouse move to the last repaint, in headless Chromium."""

import argparse
import time
from collections.abc import Callable

import numpy as np

from tests.browser.driver import Visitor, chromium
from tests.servers import panel_serve

FIGURES = ["plane", "integrand", "convergence", "variants"]
# For each plot, its first paint since the action that has new marks, and its first with the rivals.
WATCH = """names => {
    window.timing = {acted: 0, painted: 0}
    window.begin = () =>
        Object.assign(timing, {acted: performance.now(), first: {}, whole: {}, changed: {}})
    addEventListener("keydown", begin, true)
    begin()
    for (const name of names) {
        const source = figure(name).renderers.find(r => r.name === "marks").data_source
        source.properties.data.change.connect(() => timing.changed[name] = true)
        viewOf(name).repainted.connect(() => {
            timing.painted = performance.now()
            if (!timing.changed[name]) return
            const delay = timing.painted - timing.acted
            timing.first[name] ??= delay
            if (plotted(name, "lines").label.length > 1) timing.whole[name] ??= delay
        })
    }
}"""
SETTLED = "Object.keys(timing.whole).length >= 3 && performance.now() - timing.painted > 900"
DELAYS = "[timing.first, timing.whole].map(each => Math.max(...Object.values(each)))"

# A dragged contour is drawn over the canvas, and is on the screen after the next frame.
SKETCHED = """() => {
    const sketch = viewOf("plane").shadow_el.querySelector(".sketch")
    window.delays = []
    let moved
    addEventListener("pointermove", event => moved = event.timeStamp, true)
    const note = since => () => setTimeout(() => delays.push(performance.now() - since))
    const changed = () => requestAnimationFrame(note(moved))
    new MutationObserver(changed).observe(sketch, {childList: true})
}"""
WIRE = "performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"
DRAWN = "names => window.Bokeh?.index && names.every(n => figure(n) && viewOf(n)?.has_finished())"
NNLO = "order=NNLO&nf=variable&distribution=g"


def median_delays(tab: Visitor, act: Callable[[int], None], repeats: int) -> np.ndarray:
    """To the new answer in all four plots, and to the other contours."""
    delays = []
    for step in range(repeats):
        act(step)
        tab.page.wait_for_function(SETTLED, polling=200)
        delays.append(tab.page.evaluate(DELAYS))
    return np.median(delays[1:], axis=0)


def opened(browser: object, url: str) -> Visitor:
    tab = Visitor(browser, url).open()
    tab.series("convergence", "lines", "Kosower")
    tab.page.wait_for_timeout(1500)
    tab.page.evaluate(WATCH, FIGURES)
    return tab


def pressing(tab: Visitor, selector: str) -> Callable[[int], None]:
    handle = tab.page.locator(f"{selector} :is(.noUi-handle, input)")
    return lambda _step: handle.press("ArrowRight")


def jumping(tab: Visitor, selector: str) -> Callable[[int], None]:
    """Two stops at a time, which the server does not foresee."""
    script = """input => {
        begin()
        input.value = Number(input.value) + 2
        input.dispatchEvent(new Event("input"))
    }"""
    return lambda _step: tab.page.locator(f"{selector} input").evaluate(script)


def dragging(tab: Visitor) -> Callable[[int], None]:
    x, y = tab.pixel("plane", tab.series("plane", "marks", "c0")[0, 0], 0)
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    return lambda step: tab.page.mouse.move(x + 8 + 3 * step, y)


def sketching(tab: Visitor, repeats: int) -> float:
    tab.page.evaluate(SKETCHED)
    move = dragging(tab)
    for step in range(repeats):
        move(step)
        tab.page.wait_for_timeout(30)
    return float(np.median(tab.page.evaluate("delays")))


def first_plot(browser: object, url: str) -> tuple[float, float, float]:
    """Seconds to one plot and to all four, and bytes, the websocket's too. Nothing is cached."""
    tab, frames = Visitor(browser, url), []
    tab.page.on("websocket", lambda ws: ws.on("framereceived", lambda f: frames.append(len(f))))
    begin = time.perf_counter()
    tab.page.goto(url, wait_until="commit")
    seconds = []
    for names in (FIGURES[:1], FIGURES):
        tab.page.wait_for_function(DRAWN, arg=names)
        seconds.append(time.perf_counter() - begin)
    size = tab.page.evaluate(WIRE) + sum(frames)
    tab.page.close()
    return *seconds, size


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=15, choices=range(2, 21), metavar="N")
    repeats = parser.parse_args().repeats
    with chromium() as browser, panel_serve("benchmarks/pages/bare_page.py") as (bare, _):

        def delays(address: str, selector: str, move: Callable) -> np.ndarray:
            tab = opened(browser, address)
            found = median_delays(tab, move(tab, selector), repeats)
            tab.page.close()
            return found

        with panel_serve() as (url, _):
            one, four, size = np.median([first_plot(browser, url) for _ in range(5)], axis=0)
            print(f"One plot in {one:.2f} s, four in {four:.2f} s, {size / 1e6:.2f} MB")
            tab = opened(browser, url)
            print(f"A dragged contour follows in {sketching(tab, repeats):.0f} ms\n")
            tab.page.close()
        print("| Change | Step | Jump | Its other contours | Bare Bokeh | Step, jump over bare |")
        print("|---|---|---|---|---|---|")
        for name, setting, query in (
            ("x", "x", ""),
            ("Q", "q", ""),
            ("x, gluon at NNLO with variable nf", "x", NNLO),
            ("Q, likewise", "q", NNLO),
        ):
            found = []
            for move in (pressing, jumping):
                with panel_serve() as (url, _):  # whose caches hold none of these steps
                    found.append(delays(f"{url}?{query}", f".slide-{setting}", move))
            (step, _), (jump, whole) = found
            least = delays(f"{bare}?setting={setting}&{query}", ".bare", pressing)[0]
            cells = " | ".join(f"{each:.0f} ms" for each in (step, jump, whole, least))
            print(f"| {name} | {cells} | {step / least:.2f}, {jump / least:.2f} |", flush=True)


if __name__ == "__main__":
    main()
