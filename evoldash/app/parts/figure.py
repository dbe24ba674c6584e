"""A plot with its caption."""

import html
import re
import weakref
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import panel as pn
from bokeh.models import CustomJS

from ...plots.canvas import Canvas, structure
from ...plots.chart import WHOLE, Chart, with_pinned
from ...plots.palette import THEMES
from ...plots.render import copy_of_rendering, to_holoviews
from ..style import asset, markup, served
from .ranges import Ranges

_MAXIMISE = (
    '<button class="maximise" title="Maximise this plot, or bring the others back" '
    'aria-label="Maximise" '
    'onclick="window.evoldashMaximised = this.getRootNode().host.getRootNode().host; '
    "evoldashMaximised.toggleAttribute('maximised')\">⤢</button>"
)


class Look(NamedTuple):
    theme: str = "light"
    mode: str = "normal"
    locked: bool = False
    resets: int = 0

    @property
    def magnify(self) -> float:
        return 1.5 if self.mode == "present" else 1.0


def _axes_of(chart: Chart) -> tuple[Any, ...]:
    return chart.x.label, *structure(chart)[:2]


class Figure(pn.viewable.Viewer):
    """The HoloViews object is rendered once. Later charts go straight to its renderings."""

    def __init__(self, key: str, caption: str) -> None:
        super().__init__()
        self.key, self.caption = key, caption
        self.chart: Chart | None = None
        # The figures of a group share a legend and a sentence, and their marks are linked.
        self.group: str | None = None
        self.on_render: Callable[[Canvas], None] = lambda _canvas: None
        self.ranges = Ranges(lambda: self.show(*self._asked))
        self._usual_caption, self._reserved = caption, 0
        self._pinned: Chart | None = None
        self._built_for: tuple[Any, ...] = ()
        self._canvases: list[Canvas] = []
        options = {"sizing_mode": "stretch_both", "margin": 0, "styles": {"min-height": "0"}}
        # A notebook may show a view many times, and HoloViews then renders it for each.
        self._pane = (
            pn.pane.Bokeh(**options)
            if served()
            else pn.pane.HoloViews(linked_axes=False, **options)
        )
        self._pane.owner = self  # so that the figure lives as long as its pane can be rendered
        self._caption = markup(margin=(3, 8), css_classes=["under-a-plot"])
        self._layout = pn.Column(
            self._pane,
            self._caption,
            sizing_mode="stretch_both",
            css_classes=["figure", f"figure-{key}"],
            stylesheets=[asset("layout.css")],
            visible=False,
            styles={"grid-area": key, "min-width": "0", "min-height": "0"},
        )

    def show(self, chart: Chart | None, look: Look, placed: bool = True) -> None:
        """None leaves no curve that the present settings did not make."""
        self._asked = chart, look, placed
        earlier, self._layout.visible = self.ranges.plain, placed and chart is not None
        if chart and earlier and look.locked and _axes_of(chart) == _axes_of(earlier):
            x, y = (
                replace(new, low=old.low, high=old.high)
                for new, old in ((chart.x, earlier.x), (chart.y, earlier.y))
            )
            chart = replace(chart, x=x, y=y)
        chart = with_pinned(chart, self._pinned) if chart and self._pinned else chart
        self.chart = chart = self.ranges.applied(chart, look.resets)
        if chart is None:
            return
        self.caption = html.escape(chart.caption) or self._usual_caption
        if not placed:
            return
        self._caption.object = _MAXIMISE + self._caption_for(look)
        chart = self.as_placed(chart)
        wanted = look.theme, look.mode, look.resets, chart.x.label, *structure(chart)
        if self._built_for == wanted:
            return self._draw(chart)
        self._built_for, self._canvases = wanted, []
        theme = THEMES[look.theme]
        if served():
            canvas = copy_of_rendering(chart, theme, magnify=look.magnify)
            self.adopt(canvas)
            self._pane.object = canvas.figure
        else:
            # HoloViews keeps hooks in a global store for as long as their object lives. A strong
            # reference back to this figure would keep the whole view there for good.
            figure = weakref.proxy(self)
            self._pane.object = to_holoviews(
                chart, theme, size=None, magnify=look.magnify, on_render=lambda c: figure.adopt(c)
            )

    def forget_rendering(self) -> None:
        """A figure's scripts start when it gets its size, which one that comes back has already."""
        self._built_for = ()

    def add(self, control: Any, width: int) -> None:
        """At the right end of the title, which leaves it that `width`."""
        self._reserved = width
        control.styles = {"position": "absolute", "top": "0", "right": "86px", "z-index": "5"}
        self._layout.append(control)

    def as_placed(self, chart: Chart) -> Chart:
        if self.group is None:
            return chart
        return replace(chart, title=chart.short_title or chart.title, legend=None)

    def _caption_for(self, look: Look) -> str:
        """In a group it is a tip, unless the plot has the screen to itself."""
        if self.group is None or look.mode == "present" or not self.caption:
            return f'<div class="caption">{self.caption}</div>'
        plain = re.sub("<[^>]*>", "", self.caption)
        return (
            f'<span class="term about" tabindex="0" role="note" aria-label="About this plot" '
            f'title="{plain}" data-tip="{html.escape(self.caption)}">?</span>'
            f'<div class="caption when-maximised">{self.caption}</div>'
        )

    def pin(self, wanted: bool) -> None:
        self._pinned = self.chart if wanted else None

    def as_zoomed(self) -> Chart | None:
        if not (self.chart and self._canvases and self._layout.visible):
            return self.chart
        figure = self._canvases[-1].figure
        x, y = (
            replace(axis, low=float(shown.start), high=float(shown.end))
            for axis, shown in ((self.chart.x, figure.x_range), (self.chart.y, figure.y_range))
        )
        return replace(self.chart, x=x, y=y)

    def _draw(self, chart: Chart) -> None:
        if not served():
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
        known = {"figure": canvas.figure, "reserved": self._reserved}
        refit = CustomJS(code=asset("refit.js"), args=known)
        canvas.figure.title.js_on_change("text", refit)
        for size in ("inner_width", "inner_height"):
            canvas.figure.js_on_change(size, refit)
        if self.group is not None:
            canvas.make_terse()
            linked = CustomJS(code=asset("linked.js"), args={"group": self.group, "whole": WHOLE})
            canvas.figure.js_on_change("inner_width", linked)
        if self.chart is not None:
            canvas.draw(self.as_placed(self.chart))
        self._canvases.append(canvas)
        self.ranges.attach(canvas)
        self.on_render(canvas)

    def __panel__(self) -> Any:
        return self._layout
