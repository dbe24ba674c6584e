"""The lab's four figures on a bare Bokeh page: the same glyphs and data, and no computing."""

from bokeh.io import curdoc
from bokeh.layouts import column, row
from bokeh.models import Slider

from evoldash.app import ContourLab, Settings
from evoldash.models.link import from_query
from evoldash.plots.palette import THEMES
from evoldash.plots.render import copy_of_rendering

STEPS = 41
STARTS = {"x": 1e-3, "q": 10}
SIZES = {"plane": (575, 665), **dict.fromkeys(("integrand", "convergence", "variants"), (575, 222))}


def charts_for(settings: Settings) -> list:
    lab = ContourLab(settings, active=False)
    charts = lab._whole(settings).charts  # noqa: SLF001
    return [lab.figures[name].as_placed(charts[name]) for name in SIZES]


document = curdoc()
query = {k: v[0].decode() for k, v in document.session_context.request.arguments.items()}
setting = query.pop("setting")
frames = [
    charts_for(from_query(query | {setting: f"{STARTS[setting] * 10 ** (0.05 * step):.2g}"})[0])
    for step in range(STEPS)
]
canvases = [copy_of_rendering(chart, THEMES["light"]) for chart in frames[0]]
for canvas, (name, (width, height)) in zip(canvases, SIZES.items(), strict=True):
    canvas.make_terse()
    canvas.figure.update(name=name, sizing_mode="fixed", width=width, height=height)


def show(_attribute: str, _old: int, step: int) -> None:
    document.hold("combine")
    for canvas, chart in zip(canvases, frames[step], strict=True):
        canvas.draw(chart)
    document.unhold()


slider = Slider(start=0, end=STEPS - 1, value=0, step=1, width=196, css_classes=["bare"])
slider.on_change("value", show)
plane, *rest = (canvas.figure for canvas in canvases)
document.add_root(row(slider, plane, column(*rest)))
