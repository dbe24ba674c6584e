"""A folded part of the drawer."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import panel as pn

from ...models.settings import Settings
from ..style import markup, paragraph
from .labels import stated
from .widgets import fold

_MOST_LINES = 3


class Section:
    """While it is closed, lines under it name those of its settings that are not as usual."""

    def __init__(
        self,
        settings: Settings,
        title: str,
        names: Sequence[str],
        fill: Callable[[], Iterable[Any]],
    ) -> None:
        self._settings, self._names = settings, names
        self._used: Collection[str] = ()
        self.fold = fold(title, fill)
        self._summary = markup(visible=False, margin=(0, 8, 4, 16), css_classes=["summary"])
        self.layout = pn.Column(self.fold, self._summary, sizing_mode="stretch_width")
        self.fold.param.watch(self._summarise, "collapsed")
        settings.param.watch(self._summarise, list(names))

    def show_only(self, names: Collection[str]) -> None:
        self._used = [name for name in self._names if name in names]
        self.layout.visible = bool(self._used)
        self._summarise()

    def _summarise(self, *_events: Any) -> None:
        values = {name: getattr(self._settings, name) for name in self._used}
        unusual = [stated(n, v) for n, v in values.items() if v != Settings.param[n].default]
        if len(unusual) > _MOST_LINES:
            unusual[_MOST_LINES - 1 :] = [f"and {len(unusual) - _MOST_LINES + 1} more"]
        text = "".join(paragraph("caption", line) for line in unusual)
        self._summary.param.update(object=text, visible=bool(text) and self.fold.collapsed)
