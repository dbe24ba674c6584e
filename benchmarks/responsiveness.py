"""From a key press or a mouse move to the last repaint, in headless Chromium."""

import argparse
import time
from collections.abc import Callable

import numpy as np

from tests.browser.driver import Visitor, chromium
from tests.servers import panel_serve

from .release import RELEASE, unpacked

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
NNLO = "?order=NNLO&nf=variable&distribution=g"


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
    handle = tab.page.locator(f"{selector} :is(.noUi-handle, input)")
    return lambda _step: handle.press("ArrowRight")


def jumping(tab: Visitor, selector: str) -> Callable[[int], None]:
    """Two stops at a time, which the server does not foresee."""
    script = """input => {
        timing.acted = performance.now()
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
    parser.add_argument("--repeats", type=int, default=15, choices=range(2, 40), metavar="N")
    repeats = parser.parse_args().repeats
    with (
        chromium() as browser,
        unpacked() as release,
        panel_serve() as (url, _),
        panel_serve(cwd=release) as (earlier, _),
        panel_serve("benchmarks/bare_page.py", cwd=release) as (bare, _),
    ):

        def delay(address: str, selector: str | None, move: Callable = pressing) -> float:
            tab = opened(browser, address)
            if selector or address == earlier:
                act = move(tab, selector) if selector else dragging(tab)
                found = median_delay(tab, act, repeats)
            else:
                found = sketching(tab, repeats)
            tab.page.close()
            return found

        loads = np.median([[first_plot(browser, u) for u in (url, earlier)] for _ in range(5)], 0)
        for name, (one, four, size) in zip(("evoldash", RELEASE), loads, strict=True):
            print(f"{name}: one plot in {one:.2f} s, four in {four:.2f} s, {size / 1e6:.2f} MB")
        print(f"\n| Change | a step | a jump | {RELEASE} | bare Bokeh | step, jump over bare |")
        print("|---|---|---|---|---|---|")
        for name, setting, query in (
            ("x", "x", ""),
            ("Q", "q", ""),
            ("x, gluon at NNLO with variable nf", "x", NNLO),
            ("Q, likewise", "q", NNLO),
            ("A drag", "c0", ""),
        ):
            selector = None if setting == "c0" else f".slide-{setting}"
            times = [delay(address + query, selector) for address in (url, earlier)]
            with panel_serve() as (fresh, _):  # whose caches do not hold those steps
                times.insert(1, delay(fresh + query, selector, jumping))
            times.append(delay(f"{bare}?setting={setting}", ".bare"))
            cells = " | ".join(f"{each:.0f} ms" for each in times)
            ratios = ", ".join(f"{each / times[3]:.2f}" for each in times[:2])
            print(f"| {name} | {cells} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
