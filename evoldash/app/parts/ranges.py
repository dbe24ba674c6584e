"""The ranges that are typed for a plot's axes, into the form that `assets/ranges.js` opens."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import panel as pn
from bokeh.models import CustomJS

from ... import checks, typed
from ...errors import InputError
from ...models.link import as_text
from ...plots.canvas import Canvas
from ...plots.chart import Axis, Chart, Line
from ..style import asset

# A canvas can place no more, and an axis can label no less.
_LARGEST, _SMALLEST, _NARROWEST = 1e30, 1e-100, 1e-12


class Ends(NamedTuple):
    """One that is None is left to the plot."""

    low: float | None = None
    high: float | None = None


def ends_from(axis: Axis, texts: Sequence[str]) -> Ends:
    name = axis.label or "The axis"
    low, high = (typed.number(name, text) if text.strip() else None for text in texts)
    for end in (end for end in (low, high) if end is not None):
        if axis.log and end <= 0:
            raise InputError(f"{name}: a log axis cannot reach {end:g}. Its ends must be above 0.")
        if end and not _SMALLEST <= abs(end) <= _LARGEST:
            raise InputError(
                f"{name}: {end:g} cannot be drawn. Keep its size between {_SMALLEST:g} and "
                f"{_LARGEST:g}."
            )
    if low is not None and high is not None:
        if low > high:
            raise InputError(
                f"{name}: the range is reversed, as {checks.brief(low)} is above "
                f"{checks.brief(high)}."
            )
        if high - low <= _NARROWEST * abs(high):
            raise InputError(f"{name}: the ends are equal, or too close to draw between them.")
    return Ends(low, high)


def with_ends(axis: Axis, ends: Ends) -> Axis:
    """An end that is not typed gives way to one that is. A log axis passes over one below 0."""
    low, high = (None if end is None or (axis.log and end <= 0) else end for end in ends)
    if low is None and high is None:
        return axis

    def beyond(end: float, way: int) -> float:
        span = max(axis.high - axis.low, 1e-6 * abs(end))
        return end * (axis.high / axis.low) ** way if axis.log else end + way * span

    if low is None and high is not None:
        low = axis.low if axis.low < high else beyond(high, -1)
    if high is None and low is not None:
        high = axis.high if axis.high > low else beyond(low, 1)
    assert low is not None and high is not None
    return replace(axis, low=low, high=high)


class Ranges:
    """`redraw` is to pass the figure's chart through `applied` again."""

    def __init__(self, redraw: Callable[[], None]) -> None:
        self._redraw, self._resets = redraw, 0
        self.plain: Chart | None = None  # as it was before they were applied
        self._shown: Chart | None = None
        # A range of x must not pass to Q. One of y holds when the flavour, and its label, changes.
        self._of_x: dict[str, Ends] = {}
        self._of_y = Ends()
        self._answer: dict[str, Any] = {}
        self._replies: list[Any] = []

    @property
    def ends(self) -> dict[str, Ends]:
        label = self.plain.x.label if self.plain else ""
        return {"x": self._of_x.get(label, Ends()), "y": self._of_y}

    @property
    def is_typed(self) -> bool:
        return any(ends != Ends() for ends in self.ends.values())

    def clear(self) -> None:
        """From the next chart on."""
        self._of_x, self._of_y = {}, Ends()

    def applied(self, chart: Chart | None, resets: int) -> Chart | None:
        """A new count of `resets` clears them."""
        if resets != self._resets:
            self._resets = resets
            self.clear()
        self.plain = chart
        if chart and self.is_typed:
            x, y = with_ends(chart.x, self.ends["x"]), with_ends(chart.y, self.ends["y"])
            guides = chart.guides and [_across(each, chart, x, y) for each in chart.guides]
            chart = replace(chart, x=x, y=y, guides=guides)
        self._shown = chart
        self._reply()
        return chart

    def take(self, texts: Mapping[str, Sequence[str]]) -> None:
        """By axis, its two ends as they were typed. An InputError leaves both axes as they are."""
        if chart := self.plain:
            x, y = ends_from(chart.x, texts["x"]), ends_from(chart.y, texts["y"])
            self._of_x[chart.x.label], self._of_y = x, y
            self._redraw()

    def attach(self, canvas: Canvas) -> None:
        # These two are mailboxes: only their tags are used.
        request, reply = CustomJS(code=""), CustomJS(code="")
        self._replies = [*self._replies[-7:], reply]
        self._reply()
        shared = {"figure": canvas.figure, "request": request, "reply": reply}
        script = CustomJS(code=asset("ranges.js"), args=shared | {"css": asset("ranges.css")})
        canvas.figure.js_on_change("inner_width", script)
        reply.js_on_change("tags", script)

        def heard(_attribute: str, _old: Any, tags: list[Any]) -> None:
            # A notebook has no current document, and sends only the changes that were held.
            with pn.io.hold(canvas.figure.document):
                self._hear(json.loads(tags[0]), canvas)

        request.on_change("tags", heard)

    def _hear(self, message: dict[str, Any], canvas: Canvas) -> None:
        earlier, self._answer = self.ends, {"serial": message["serial"]}
        try:
            self.take(message["texts"])
        except InputError as error:
            self._answer["problem"] = str(error)
        else:
            # A zoom ends on the axes that were typed, even if as before, and on both if none was.
            for name, ends in self.ends.items() if canvas.moves_window and self._shown else ():
                if not self.is_typed or Ends() != ends or Ends() != earlier[name]:
                    axis = getattr(self._shown, name)
                    getattr(canvas.figure, f"{name}_range").update(start=axis.low, end=axis.high)
        self._redraw()

    def _reply(self) -> None:
        ends = {n: ["" if e is None else as_text(e) for e in two] for n, two in self.ends.items()}
        tags = [json.dumps({"typed": ends, **self._answer})]
        for reply in self._replies:
            reply.tags = tags


def _across(guide: Line, chart: Chart, x: Axis, y: Axis) -> Line:
    """A line from one edge of the plot to the other still reaches both."""
    for name, old, new in (("x", chart.x, x), ("y", chart.y, y)):
        if isinstance(ends := getattr(guide, name), list) and ends == [old.low, old.high]:
            wider: dict[str, Any] = {name: [min(old.low, new.low), max(old.high, new.high)]}
            guide = replace(guide, **wider)
    return guide
