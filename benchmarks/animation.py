"""Writes docs/lab.gif: the contour is dragged off the saddle, over the pole, and back."""

import io

import numpy as np
from PIL import Image

from tests.browser.driver import Visitor, chromium, grab, release, vertex_is
from tests.servers import panel_serve
from tests.support import ROOT

SIZE, BELOW_THE_BAR = (1100, 720), 42
SADDLE = 1.364
PATH = [*np.linspace(SADDLE, 3.6, 5), *np.linspace(3.1, 0.2, 7), 0.75, SADDLE]


def main() -> None:
    frames = []
    with chromium() as browser, panel_serve() as (url, _):
        tab = Visitor(browser, url, SIZE).open("?x=0.1")
        tab.series("convergence", "lines", "Kosower")
        grab(tab, 0)
        clip = {"x": 0, "y": BELOW_THE_BAR, "width": SIZE[0], "height": SIZE[1] - BELOW_THE_BAR}
        for c0 in PATH:
            tab.page.mouse.move(*tab.pixel("plane", c0, 0), steps=2)
            vertex_is(tab, c0, within=0.05)
            tab.page.wait_for_timeout(1500)
            frames.append(Image.open(io.BytesIO(tab.page.screenshot(clip=clip))).convert("RGB"))
        release(tab)
    # One palette, and no dither, so that what stands still is stored once.
    palette = Image.fromarray(np.vstack(frames[::3])).quantize(255, Image.Quantize.MEDIANCUT)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [1400 if c0 in (SADDLE, min(PATH), max(PATH)) else 300 for c0 in PATH]
    target = ROOT / "docs" / "lab.gif"
    first.save(target, save_all=True, append_images=rest, duration=pauses, loop=0, optimize=True)
    print(f"{target.name}: {target.stat().st_size / 1e3:.0f} kB")


if __name__ == "__main__":
    main()
