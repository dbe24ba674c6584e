"""Widgets bound to a setting."""

import bisect
import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import panel as pn

from .. import typed
from ..errors import InputError
from ..models.settings import Settings
from .style import SHRINKS, styled

_MARGIN = (3, 8)

# Panel waits 50 ms to gather a widget's changes. The views drop stale ones themselves.
_GATHER_MILLISECONDS = 5


class _FloatSlider(pn.widgets.FloatSlider):
    _debounce = _GATHER_MILLISECONDS


# Most of the slider is for the few nodes that a good contour needs.
_NODE_COUNTS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48, 64)


def _fill(options: Mapping[str, Any]) -> dict[str, Any]:
    size = {} if "width" in options else {"sizing_mode": "stretch_width"}
    return {"margin": _MARGIN, **size, **options}


def bound(kind: Any, settings: Settings, setting: str, **options: Any) -> Any:
    """Panel's `from_param` would do, but takes ten times as long."""
    options = {"label": settings.param[setting].label, **_fill(options)}
    widget = kind(value=getattr(settings, setting), css_classes=[f"set-{setting}"], **options)

    def chosen(event: Any) -> None:
        if event.new != getattr(settings, setting):
            setattr(settings, setting, event.new)

    widget.param.watch(chosen, "value")
    settings.param.watch(
        lambda _event: setattr(widget, "value", getattr(settings, setting)), setting
    )
    return styled(widget)


def select(
    settings: Settings, setting: str, names: Mapping[Any, str] | None = None, **options: Any
) -> Any:
    labelled = {
        (names or {}).get(each, str(each)): each for each in settings.param[setting].objects
    }
    return bound(pn.widgets.Select, settings, setting, options=labelled, **options)


def button(label: str, action: Callable[[], Any], **options: Any) -> Any:
    async def awaited(_event: Any) -> None:
        await action()

    widget = pn.widgets.Button(label=label, **{"margin": _MARGIN, **options})
    widget.on_click(awaited if inspect.iscoroutinefunction(action) else lambda _event: action())
    return styled(widget)


def play_button(settings: Settings, setting: str, label: str, **options: Any) -> Any:
    def toggle() -> None:
        settings.playing = None if settings.playing == setting else setting

    def follow(_event: Any) -> None:
        widget.label = "Pause" if settings.playing == setting else label

    widget = button(label, toggle, **options)
    settings.param.watch(follow, "playing")
    return widget


def download(label: str, contents: Callable[[], Any], **options: Any) -> Any:
    widget = pn.widgets.FileDownload(callback=contents, label=label, **_fill(options))
    return styled(widget, "a { color: inherit !important; text-decoration: none; }")


def number_box(
    settings: Settings, setting: str, complain: Callable[..., None], **options: Any
) -> Any:
    """Takes any way of writing a number; a spinner would round 1e-5 to its step."""
    parameter = settings.param[setting]
    unbounded = parameter.softbounds[1] == math.inf

    def text() -> str:
        value = getattr(settings, setting)
        return "" if value is None else f"{value:.10g}"

    options = {"label": parameter.label, "css_classes": [f"set-{setting}"], **_fill(options)}
    box = pn.widgets.TextInput(value=text(), **options)

    def entered(event: Any) -> None:
        if event.new == text():
            return
        try:
            blank = parameter.allow_None and not event.new.strip()
            value = None if blank else typed.number(parameter.label, event.new, unbounded=unbounded)
        except InputError as error:
            box.value = text()
            complain(str(error))
        else:
            complain()
            setattr(settings, setting, value)

    box.param.watch(entered, "value")
    settings.param.watch(lambda _event: setattr(box, "value", text()), setting)
    return styled(box)


def log_slider(settings: Settings, setting: str, low: float, high: float) -> Any:
    """Even in the logarithm; for x, also in the logarithm of 1 − x. It stops on round values."""
    fraction = setting == "x"

    def position(value: float) -> float:
        value = min(max(value, low), high) if math.isfinite(value) else low
        return math.log10(value / (1 - value) if fraction else value)

    def value_at(place: float) -> float:
        if fraction and place > 0:
            return round(1 - float(f"{1 / (1 + 10**place):.2g}"), 12)
        return float(f"{1 / (1 + 10**-place) if fraction else 10**place:.2g}")

    slider = _FloatSlider(
        start=round(position(low), 1),
        end=round(position(high), 1),
        step=0.05,
        value=position(getattr(settings, setting)),
        show_value=False,
        css_classes=[f"slide-{setting}"],
        **_fill({"align": "end", "margin": (3, 12, 6, 4)}),
    )

    def moved(event: Any) -> None:
        if event.new != position(getattr(settings, setting)):
            setattr(settings, setting, value_at(event.new))

    def follow(event: Any) -> None:
        # Writing back a value that came from the slider would jerk it during a drag.
        if event.new != value_at(slider.value):
            slider.value = position(event.new)

    slider.param.watch(moved, "value")
    settings.param.watch(follow, setting)
    return styled(slider)


def nodes_slider(settings: Settings) -> Any:
    """A count between its stops, as from a link, is kept until the slider is moved."""

    def position() -> int:
        return bisect.bisect_left(_NODE_COUNTS, settings.nodes)

    def moved(event: Any) -> None:
        if round(event.new) != position():
            settings.nodes = _NODE_COUNTS[round(event.new)]

    def follow(*_events: Any) -> None:
        slider.param.update(label=f"Nodes: {settings.nodes}", value=position())

    slider = _FloatSlider(
        start=0,
        end=len(_NODE_COUNTS) - 1,
        step=1,
        show_value=False,
        css_classes=["set-nodes"],
        **_fill({"margin": (5, 12, 5, 10)}),
    )
    follow()
    slider.param.watch(moved, "value")
    settings.param.watch(follow, "nodes")
    return styled(slider)


def row(*items: Any, wrap: bool = False) -> Any:
    styles = {"flex-wrap": "wrap", **SHRINKS} if wrap else {}
    return pn.Row(*items, sizing_mode="stretch_width", styles=styles)


def fold(title: str, contents: Callable[[], Iterable[Any]]) -> Any:
    """Starts closed, and costs nothing until it is opened."""
    card = pn.Card(
        title=title,
        collapsed=True,
        sizing_mode="stretch_width",
        margin=(4, 8),
        header_background="var(--ed-grid, #e3e6ea)",
        header_color="var(--ed-ink, #1b1f24)",
        styles={"box-shadow": "none", "outline": "none", "flex": "none"},
    )

    def fill(_event: Any) -> None:
        if not card.objects:
            card.objects = list(contents())

    card.param.watch(fill, "collapsed")
    return styled(
        card,
        ".card-header { box-shadow: none; outline: none; color: inherit; }"
        ".card-button svg { stroke: currentColor; }",
    )
