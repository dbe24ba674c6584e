"""Widgets bound to a setting."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import panel as pn

from ... import typed
from ...errors import InputError
from ...models.settings import Settings
from ..style import SHRINKS, styled
from .labels import option_label

_MARGIN = (3, 8)
FILL = {"margin": _MARGIN, "sizing_mode": "stretch_width"}


def _fill(options: Mapping[str, Any]) -> dict[str, Any]:
    return {**({"margin": _MARGIN} if "width" in options else FILL), **options}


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
        (names or {}).get(each) or option_label(setting, each): each
        for each in settings.param[setting].objects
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


def text_box(settings: Settings, setting: str, **options: Any) -> Any:
    """Named after a setting, but not bound to it."""
    named = {"label": settings.param[setting].label, "css_classes": [f"set-{setting}"]}
    return styled(pn.widgets.TextInput(**named | _fill(options)))


def number_box(
    settings: Settings, setting: str, complain: Callable[..., None], **options: Any
) -> Any:
    """Takes any way of writing a number; a spinner would round 1e-5 to its step."""
    parameter = settings.param[setting]
    unbounded = parameter.softbounds[1] == math.inf

    def text() -> str:
        value = getattr(settings, setting)
        return "" if value is None else f"{value:.10g}"

    box = text_box(settings, setting, value=text(), **options)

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
    return box


def row(*items: Any, wrap: bool = False) -> Any:
    styles = {"flex-wrap": "wrap", **SHRINKS} if wrap else {}
    return pn.Row(*items, sizing_mode="stretch_width", styles=styles)


def fold(title: str, contents: Callable[[], Iterable[Any]]) -> Any:
    """Starts closed, and costs nothing until it is opened."""
    card = pn.Card(
        title=title,
        collapsed=True,
        sizing_mode="stretch_width",
        margin=0,
        header_background="transparent",
        header_color="var(--ed-ink, #1b1f24)",
        styles={"box-shadow": "none", "outline": "none", "flex": "none", "background": "none"},
    )

    # Its own title is as large as a page's heading.
    card.header = pn.pane.HTML(
        f'<h3 style="margin: 0; font-size: 13px; font-weight: 600">{title}</h3>', margin=(7, 0)
    )

    def fill(_event: Any) -> None:
        if not card.objects:
            card.objects = [*contents(), pn.Spacer(height=6)]

    card.param.watch(fill, "collapsed")
    return styled(
        card,
        ".card-header { box-shadow: none !important; outline: none; color: inherit; }"
        ".card-header:focus-visible { outline: 2px solid; outline-offset: -2px; }"
        ".card-header:hover { background: var(--ed-grid, #e3e6ea) !important; }"
        ".card-header { border-top: 1px solid var(--ed-grid, #e3e6ea); border-radius: 0; }"
        ".card-button svg { stroke: currentColor; }",
    )
