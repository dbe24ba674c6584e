"""Charts as HoloViews objects."""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np

from .. import shortcuts
from .canvas import UNUSED_GLYPHS, Canvas, Structure, structure
from .chart import Axis, Backdrop, Chart
from .columns import KINDS
from .palette import THEMES, Theme

_ONE_AT_A_TIME = threading.Lock()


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

    def styled(figure: Any, renderers: dict[str, Any]) -> None:
        canvas = Canvas(figure, renderers, chart, theme, magnify)
        if on_render:
            on_render(canvas)

    return _overlay(chart, size, styled)


def copy_of_rendering(chart: Chart, theme: Theme, magnify: float = 1.0) -> Canvas:
    """A plot that fills its container, from any thread.

    HoloViews takes a fifth of a second over a plot, and every visitor needs the same ones. So it
    renders each structure once, and the result is copied, if this release of Bokeh allows it.
    """
    with _ONE_AT_A_TIME:
        if shortcuts.can_copy_models():
            figure, renderers = shortcuts.copied(list(_shared_rendering(structure(chart))))
        else:
            figure, renderers = _rendering(structure(chart))
    return Canvas(figure, renderers, chart, theme, magnify)


def _rendering(shape: Structure) -> tuple[Any, dict[str, Any]]:
    """Of a chart with nothing in it."""
    x, y = (Axis("", 1, 2, log) for log, _ in shape[:2])
    pixels = np.array([1.25, 1.75])
    empty: dict[str, Any] = {
        kind: [] for kind, none in zip(KINDS, shape[2:], strict=True) if not none
    }
    if "backdrop" in empty:
        empty["backdrop"] = Backdrop(pixels, pixels, np.ones((2, 2)), np.zeros((2, 2, 4), np.uint8))
    found = []
    hv.render(
        _overlay(Chart(" ", x, y, **empty), None, lambda *parts: found.append(parts)), "bokeh"
    )
    figure, renderers = found[-1]
    for renderer in renderers.values():
        renderer.update(**dict.fromkeys(UNUSED_GLYPHS))
    for model in figure.references():
        model.tags = []
    return figure, renderers


_shared_rendering = lru_cache(maxsize=64)(_rendering)


def _overlay(
    chart: Chart, size: tuple[int, int] | None, rendered: Callable[[Any, dict[str, Any]], None]
) -> hv.Overlay:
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
        rendered(plot.state, dict(zip(kinds, parts, strict=True)))

    return hv.Overlay([_element(kind, chart).opts(**frame) for kind in kinds]).opts(
        title=chart.title.replace("{", "{{").replace("}", "}}"),  # HoloViews formats it
        xlabel=chart.x.label,
        ylabel=chart.y.label,
        shared_axes=False,
        hooks=[finish],
        **frame,
    )


def _element(kind: str, chart: Chart) -> Any:
    if kind == "backdrop" and chart.backdrop:
        return hv.RGB(chart.backdrop.rgba[::-1], bounds=chart.backdrop.bounds, vdims=list("RGBA"))
    series = getattr(chart, kind)
    if kind == "texts":
        return hv.Labels([(each.x, each.y, each.text) for each in series])
    points = [np.column_stack([np.ravel(each.x), np.ravel(each.y)]) for each in series]
    if kind == "patches":
        return hv.Polygons(points)
    gap = np.full((1, 2), np.nan)
    joined = np.vstack([gap, *(part for each in points for part in (each, gap))])
    return hv.Points(joined) if kind == "marks" else hv.Path([joined])
