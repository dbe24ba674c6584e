"""Handing over a table of one's own, choosing among its scales, and removing it."""

from collections.abc import Callable, Generator
from typing import Any

import numpy as np
import panel as pn

from ...formats.own_table.reader import LARGEST_TABLE, parse_table
from ...models.settings import Settings
from ...studies.evolution.overlay import OwnTable
from ..serving.worker import Task
from ..style import styled
from .upload import Upload
from .widgets import button

_MOST_OFFERED = 200


class TableControls:
    """A file that cannot be read goes to `complain`, and leaves the last table in place."""

    def __init__(self, settings: Settings, complain: Callable[..., None]) -> None:
        self._settings, self._complain, self._task = settings, complain, Task(complain)
        upload = Upload(
            self.receive,
            complain,
            prompt="Overlay a table",
            hint="A CSV of x, Q and flavours, such as from your own code",
            most_bytes=LARGEST_TABLE,
            css_classes=["upload-table"],
        )
        self._place = styled(
            pn.widgets.Select(width=110, margin=(3, 8), css_classes=["set-table_point"])
        )
        self._place.param.watch(self._chosen, "value")
        self._remove = button(
            "Remove it", lambda: setattr(settings, "own_table", None), align="end"
        )
        self.items = [upload, self._place, self._remove, self._task]
        settings.param.watch(self._follow, ["own_table", "against", "x", "q"])
        settings.param.watch(lambda _event: self._task.stop(), "resets")
        self._follow()

    def receive(self, files: dict[str, bytes]) -> None:
        def steps() -> Generator[float, None, OwnTable]:
            yield 0
            name, data = next(iter(files.items()))
            return parse_table(data, name)

        if files:
            self._complain()
            self._task.start(steps(), self._settings.show_table)
            self._task.finish()

    @property
    def _fixed(self) -> str:
        return "q" if self._settings.against == "x" else "x"

    def _follow(self, *_events: Any) -> None:
        s, table = self._settings, self._settings.own_table
        points, now = table.points(s.against) if table else [], getattr(s, self._fixed)
        some = points[:: len(points) // _MOST_OFFERED + 1]
        value = next((each for each in points if np.isclose(each, now, 1e-12, 0)), None)
        offered = sorted({*some, value} - {None})  # type: ignore[type-var]
        options = ({} if value else {"choose": None}) | {f"{each:.7g}": each for each in offered}
        options |= {f"{value:.7g}": value} if value else {}
        label = f"Table's {s.param[self._fixed].label}"
        visible = bool(points) and points != [value]
        self._place.param.update(label=label, options=options, value=value, visible=visible)
        self._remove.visible = table is not None

    def _chosen(self, event: Any) -> None:
        now = getattr(self._settings, self._fixed)
        if event.new is not None and not np.isclose(event.new, now, 1e-12, 0):
            setattr(self._settings, self._fixed, event.new)
