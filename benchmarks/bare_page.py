"""The lab's four figures on a bare Bokeh page: the same glyphs and data, and no computing."""

import holoviews as hv
from bokeh.io import curdoc
from bokeh.layouts import column, row
from bokeh.models import Slider

from evoldash.app import ContourLab
from evoldash.plots.render import to_holoviews

STEPS = 40
SERIES = {
    "x": lambda i: float(f"{1e-3 * 10 ** (0.05 * i):.2g}"),
    "q": lambda i: float(f"{10 * 10 ** (0.05 * i):.2g}"),
    "nodes": lambda i: 4 + i,
    "c0": lambda i: 0.69 + 0.01 * i,
}
SIZES = {
    "plane": (490, 600),
    "integrand": (345, 290),
    "bracket": (270, 290),
    "convergence": (615, 290),
}

document = curdoc()
setting = document.session_context.request.arguments.get("setting", [b"nodes"])[0].decode()
lab, frames = ContourLab(), []
for step in range(STEPS):
    setattr(lab.settings, setting, SERIES[setting](step))
    frames.append([figure.chart for figure in lab.figures.values()])

canvases = []
for (name, size), chart in zip(SIZES.items(), frames[0], strict=True):
    hv.render(to_holoviews(chart, size=size, on_render=canvases.append)).name = name


def show(_attribute: str, _old: int, step: int) -> None:
    document.hold("combine")
    for canvas, chart in zip(canvases, frames[step], strict=True):
        canvas.draw(chart)
    document.unhold()


slider = Slider(start=0, end=STEPS - 1, value=0, step=1, width=240, css_classes=["bare"])
slider.on_change("value", show)
plane, integrand, bracket, convergence = (canvas.figure for canvas in canvases)
document.add_root(row(slider, plane, column(row(integrand, bracket), convergence)))
