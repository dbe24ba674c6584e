"""Disabling the choices that cannot work."""

from collections.abc import Collection, Iterable
from typing import Any

import panel as pn

from ...models.settings import PHYSICS_NAMES, Settings
from ...models.source import CUSTOM
from ...models.theory import OTHER
from ..controls.restricted import Restricted
from ..serving.ticker import Session
from .obstacles import obstacles
from .wording import gist

_DECIDING = (*PHYSICS_NAMES, "distribution", "quantity", "q", "view", "vary", "compare")
# The plots go first, and a slider that is still moving causes no work here.
_REST_MILLISECONDS = 400


def reasons_against(
    settings: Settings, used: Collection[str], setting: str, values: Iterable[Any]
) -> dict[Any, str]:
    """Only a fault that a value would add counts, so that a user is never locked in."""
    present, scratch, found = obstacles(settings, used), Settings(), {}
    for value in values:
        if (setting, value) == ("variant", OTHER):
            found[value] = "Set Solution and Running"
        elif (setting, value) != ("input", CUSTOM):  # which must be reached to be mended
            trial = settings.trial({setting: value}, scratch)
            added = [why for check, why in obstacles(trial, used).items() if check not in present]
            if added:
                found[value] = gist(added[0])
    return found


class Availability:
    """Keeps the controls that it is given up to date."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._session = settings, Session()
        self._used: set[str] = set()
        self.controls: dict[str, Restricted] = {}
        self._turn = 0
        settings.param.watch(self._soon, list(_DECIDING), precedence=4)

    def guard(self, control: Restricted) -> Any:
        self.controls[control.setting] = control
        if self._used:
            self._restrict(control)
        return control.layout

    def use(self, names: Collection[str]) -> None:
        """Those that the open view uses."""
        if self._used != set(names):
            self._used = set(names)
            self._soon()

    def _soon(self, *_events: Any) -> None:
        self._turn = turn = self._turn + 1
        if not self._session.later(lambda: self._refresh(turn), _REST_MILLISECONDS):
            self._refresh(turn)

    def _refresh(self, turn: int) -> None:
        if turn == self._turn:
            with pn.io.hold():
                for control in self.controls.values():
                    self._restrict(control)

    def _restrict(self, control: Restricted) -> None:
        s = self._settings
        control.restrict(reasons_against(s, self._used, control.setting, control.others()))
