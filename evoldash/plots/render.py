"""Charts as HoloViews objects."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np

from .canvas import Canvas
from .chart import Chart
from .columns import KINDS
from .palette import THEMES, Theme


def to_holoviews(
    chart: Chart,
    theme: Theme = THEMES["light"],
    *,
    size: tuple[int, int] | None = (700, 450),
    magnify: float = 1.0,
    on_render: Callable[[Canvas], None] | None = None,
) -> hv.Overlay:
    """With `size=None` the plot fills its container. `on_render` is handed each rendering.

    The elements hold the geometry, and a hook gives each series its style. Styles as value
    dimensions would double the time that HoloViews takes to render.
    """
    kinds = [kind for kind in KINDS if getattr(chart, kind) is not None]
    frame = {
        "logx": chart.x.log,
        "logy": chart.y.log,
        "xlim": (chart.x.low, chart.x.high),
        "ylim": (chart.y.low, chart.y.high),
        "show_legend": False,
        "default_tools": ["pan", "box_zoom", "wheel_zoom", "reset"],
        "active_tools": [],
        "backend": "bokeh",
        **({"width": size[0], "height": size[1]} if size else {"responsive": True}),
    }

    def finish(plot: Any, _overlay: hv.Overlay) -> None:
        parts = (part.handles["glyph_renderer"] for part in plot.subplots.values())
        canvas = Canvas(plot.state, dict(zip(kinds, parts, strict=True)), chart, theme, magnify)
        if on_render:
            on_render(canvas)

    return hv.Overlay([_element(kind, chart).opts(**frame) for kind in kinds]).opts(
        title=chart.title,
        xlabel=chart.x.label,
        ylabel=chart.y.label,
        shared_axes=False,
        hooks=[finish],
        **frame,
    )


def _element(kind: str, chart: Chart) -> Any:
    if kind == "backdrop" and chart.backdrop:
        bounds = (chart.x.low, chart.y.low, chart.x.high, chart.y.high)
        return hv.RGB(chart.backdrop.rgba[::-1], bounds=bounds, vdims=list("RGBA"))
    series = getattr(chart, kind)
    if kind == "texts":
        return hv.Labels([(each.x, each.y, each.text) for each in series])
    points = [np.column_stack([np.ravel(each.x), np.ravel(each.y)]) for each in series]
    if kind == "patches":
        return hv.Polygons(points)
    gap = np.full((1, 2), np.nan)
    joined = np.vstack([gap, *(part for each in points for part in (each, gap))])
    return hv.Points(joined) if kind == "marks" else hv.Path([joined])
