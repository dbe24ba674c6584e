"""Charts as HoloViews objects."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np

from .canvas import Canvas
from .chart import Chart, Line, Marks, Patch, Text
from .columns import Columns, columns
from .palette import THEMES, Theme

_NOWHERE = [np.nan, np.nan]
_BLANK_LINES = [
    Line("", _NOWHERE, _NOWHERE, "#000000", "solid", 1),
    Line("", _NOWHERE, _NOWHERE, "#ffffff", "dashed", 2),
]
# HoloViews turns a style that is the same for all rows into a constant, which later data could not
# change. Two unlike, invisible rows keep every style a column.
_BLANKS: dict[str, list[Any]] = {
    "lines": _BLANK_LINES,
    "guides": _BLANK_LINES,
    "patches": [Patch("", [np.nan] * 3, [np.nan] * 3, each) for each in ("#000000", "#ffffff")],
    "marks": [
        Marks("", np.nan, np.nan, "#000000", 1),
        Marks("", np.nan, np.nan, "#ffffff", 2, "x"),
    ],
    "texts": [Text(np.nan, np.nan, "", each) for each in ("#000000", "#ffffff")],
}


def to_holoviews(
    chart: Chart,
    theme: Theme = THEMES["light"],
    *,
    size: tuple[int, int] | None = (700, 450),
    magnify: float = 1.0,
    on_render: Callable[[Canvas], None] | None = None,
) -> hv.Overlay:
    """With `size=None` the plot fills its container. `on_render` is handed each rendering."""
    present = {kind: getattr(chart, kind) for kind in _BLANKS if getattr(chart, kind) is not None}
    padded: dict[str, Any] = {kind: [*series, *_BLANKS[kind]] for kind, series in present.items()}
    data = columns(replace(chart, **padded), theme)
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
        canvas = Canvas(plot.state, dict(zip(data, parts, strict=True)), chart, theme, magnify)
        if on_render:
            on_render(canvas)

    elements = []
    for kind, each in data.items():
        element, style = _element(kind, each, chart, magnify)
        elements.append(element.opts(**style, **frame))
    return hv.Overlay(elements).opts(
        title=chart.title,
        xlabel=chart.x.label,
        ylabel=chart.y.label,
        shared_axes=False,
        hooks=[finish],
        **frame,
    )


def _element(kind: str, data: Columns, chart: Chart, magnify: float) -> tuple[Any, dict[str, Any]]:
    """A HoloViews element, and its style."""
    if kind == "backdrop" and chart.backdrop:
        bounds = (chart.x.low, chart.y.low, chart.x.high, chart.y.high)
        return hv.RGB(chart.backdrop.rgba[::-1], bounds=bounds, vdims=list("RGBA")), {}
    values = [name for name in data if name not in ("x", "y", "xs", "ys")]
    style: dict[str, Any] = {name: name for name in values if name not in ("label", "note", "text")}
    if kind == "marks":
        return hv.Points(data, vdims=values), style | {"alpha": 0.85, "line_width": 1.5 * magnify}
    if kind == "texts":
        return hv.Labels(data, vdims=values), style | {"text_font_size": f"{13 * magnify:g}px"}
    rows = zip(*data.values(), strict=True)
    paths = [dict(zip(("x", "y", *values), row, strict=True)) for row in rows]
    if kind == "patches":
        return hv.Polygons(paths, vdims=values), style | {"line_alpha": 0}
    return hv.Contours(paths, vdims=values), style
