"""Undo and redo."""

import time
from typing import Any

from .settings import Settings

_MOST = 100
# A run of changes to the same settings, as from a slider, is one step if no pause is this long.
_PAUSE_SECONDS = 0.7
_SLIDING = {"x", "q", "nodes", "s_min", "sqrt_s", "c0", "c2", "c3"}


class History:
    """Call `record` after any change. The theme and the mode are no part of the work."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._now = settings, settings.state()
        self._past: list[dict[str, Any]] = []
        self._future: list[dict[str, Any]] = []
        self._run: tuple[set[str], float] = set(), 0.0

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def record(self) -> None:
        state, moment = self._settings.state(), time.monotonic()
        names = {name for name, value in state.items() if value != self._now[name]}
        if not names:
            return
        sliding = names <= self._run[0] & _SLIDING and moment - self._run[1] < _PAUSE_SECONDS
        if not (sliding or (self._settings.playing and names == self._run[0])):
            self._past = [*self._past, self._now][-_MOST:]
        self._now, self._future, self._run = (
            state,
            [],
            (names | (self._run[0] if sliding else set()), moment),
        )

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def _move(self, source: list[dict[str, Any]], target: list[dict[str, Any]]) -> None:
        if source:
            target.append(self._now)
            self._now, self._run = source.pop(), (set(), 0.0)
            self._settings.restore(self._now)
