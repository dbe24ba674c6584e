"""A plot with its caption."""

import weakref
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.models import CustomJS

from ..plots.canvas import Canvas, structure
from ..plots.chart import Chart
from ..plots.palette import THEMES
from ..plots.render import to_holoviews
from .style import asset, markup, paragraph, served


class Figure(pn.viewable.Viewer):
    """The HoloViews object is built once. Later charts go straight to its renderings.

    A figure that `can_wait` is left out of a new page, and follows once the page has loaded.
    """

    def __init__(self, key: str, caption: str, can_wait: bool = False) -> None:
        super().__init__()
        self.key = key
        self._can_wait, self._theme = can_wait, "light"
        self.chart: Chart | None = None
        self.on_render: Callable[[Canvas], None] = lambda _canvas: None
        self._built_for: tuple[Any, ...] = ()
        self._canvases: list[Canvas] = []
        self._pane = pn.pane.HoloViews(
            sizing_mode="stretch_both", linked_axes=False, margin=0, styles={"min-height": "0"}
        )
        self._pane.owner = self  # so that the figure lives as long as its pane can be rendered
        self._usual_caption, self._caption = caption, markup(margin=(5, 8, 3, 8))
        self._layout = pn.Column(
            self._pane,
            self._caption,
            sizing_mode="stretch_both",
            css_classes=[f"figure-{key}"],
            visible=False,
            styles={"grid-area": key, "min-width": "0", "min-height": "0"},
        )

    def show(self, chart: Chart, theme: str) -> None:
        self.chart, self._theme = chart, theme
        self._layout.visible = True
        self._caption.object = paragraph("caption", chart.caption or self._usual_caption)
        if self._built_for == (theme, *structure(chart)):
            self._draw(chart)
        elif self._can_wait and served() and not pn.state.loaded:
            pn.state.onload(self._build)
        else:
            self._build()

    def _build(self) -> None:
        if self.chart and self._built_for != (wanted := (self._theme, *structure(self.chart))):
            self._built_for, self._canvases = wanted, []
            # HoloViews keeps hooks in a global store for as long as their object lives. A strong
            # reference back to this figure would keep the whole session there for good.
            figure = weakref.proxy(self)
            self._pane.object = to_holoviews(
                self.chart, THEMES[self._theme], size=None, on_render=lambda c: figure.adopt(c)
            )

    def clear(self) -> None:
        """Leave no curve that the present settings did not make."""
        self.chart = None
        self._layout.visible = False

    def _draw(self, chart: Chart) -> None:
        self._canvases = [each for each in self._canvases if each.figure.document is not None]
        for canvas in self._canvases:
            canvas.draw(chart)
        self.push()

    def push(self) -> None:
        """A notebook, unlike a server, does not send changes to Bokeh models by itself."""
        if not served():
            pn.io.push_notebook(self._pane)

    def adopt(self, canvas: Canvas) -> None:
        canvas.figure.name = self.key
        canvas.figure.js_on_change("inner_height", CustomJS(code=asset("refit.js")))
        if self.chart is not None:
            canvas.draw(self.chart)
        self._canvases.append(canvas)
        self.on_render(canvas)

    def __panel__(self) -> Any:
        return self._layout
