"""Finding a small change of the settings after which a view has plots. Each is tried for real."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

import numpy as np
import param

from ...errors import collected_warnings
from ...inputs.presets import PRESET_KINDS
from ...models.link import NAMES
from ...models.settings import Settings
from ...models.source import CUSTOM, INPUT_NAMES
from ...progress import stop_if_abandoned
from .wording import named_in

Changes = dict[str, Any]

_MOST_TRIALS = 120
_FACTORS = (2, 0.5, 5, 0.2, 20, 0.05)
# The input is the user's own work, or follows a preset. It is only ever set aside whole.
_LEFT_ALONE = {*INPUT_NAMES, "kind", "view", "lesson", "tour", "variant"}


class Search:
    """`draw` raises for settings that it refuses. `earlier` are the last values that worked."""

    def __init__(
        self,
        settings: Settings,
        draw: Callable[[Settings], object],
        reads: Collection[str],
        earlier: Mapping[str, Any],
    ) -> None:
        self._settings, self._draw, self._earlier = settings, draw, earlier
        self._names = [name for name in reads if name in NAMES and name not in _LEFT_ALONE]
        self._has_input = "input" in reads
        self._tried: dict[str, str] = {}

    def mend(self) -> Changes | None:
        """No part of it can be left out. None if the fault lies in no setting."""
        changes = self._fault_by_fault()
        if changes is None:
            usual = {name: Settings.param[name].default for name in self._names}
            wholesale = self._differing(usual | ({"input": "toy"} if self._has_input else {}))
            changes = None if self._refusal(wholesale) else wholesale
        for name in list(changes or ()):
            fewer = {key: value for key, value in (changes or {}).items() if key != name}
            changes = changes if self._refusal(fewer) else fewer
        return changes

    def _refusal(self, changes: Changes) -> str:
        key = repr(sorted(changes.items()))
        if key not in self._tried:
            stop_if_abandoned()
            try:
                with collected_warnings(), np.errstate(all="ignore"):
                    self._draw(self._settings.trial(changes))
                self._tried[key] = ""
            except Exception as error:
                self._tried[key] = str(error) or repr(error)
        return self._tried[key]

    def _fault_by_fault(self) -> Changes | None:
        """A change that brings another fault to light is kept, as it may have mended one."""
        changes: Changes = {}
        seen = set()
        while refusal := self._refusal(changes):
            seen.add(_kind_of(refusal))
            for steps in self._steps(changes, refusal):
                onwards = None
                for step in filter(None, steps):
                    trial = changes | step
                    if len(self._tried) > _MOST_TRIALS:
                        return None
                    if not (left := self._refusal(trial)):
                        return trial
                    onwards = onwards or (None if _kind_of(left) in seen else trial)
                if onwards:
                    changes = onwards
                    break
            else:
                return None
        return changes

    def _steps(self, changes: Changes, refusal: str) -> Iterator[Iterator[Changes]]:
        """In groups, the mildest first."""
        now = self._settings.trial(changes)
        spoken_of = named_in(refusal, now)
        free = [name for name in self._names if name not in changes]
        named = [name for name in spoken_of if name in free]
        others = [name for name in free if name not in named]

        def back(names: list[str]) -> Iterator[Changes]:
            for values in (self._earlier, {}):
                usual = {name: values.get(name, Settings.param[name].default) for name in names}
                yield from (self._differing({name: value}) for name, value in usual.items())

        yield back([*named, *others])
        yield iter([self._differing({name: Settings.param[name].default for name in named})])
        if "q0" in spoken_of and now.input == CUSTOM and not now.x_min and self._has_input:
            yield iter([self._differing({"q0": Settings.param.q0.default})])
        yield ({name: value} for name in named for value in _around(now, name))
        if self._has_input:
            # A preset of another kind comes with its own. A user's input is of the kind it is.
            yield iter([self._differing({"kind": PRESET_KINDS.get(now.input, now.kind)})])
            yield iter([self._differing({"input": "toy"})])

    def _differing(self, values: Changes) -> Changes:
        return {n: value for n, value in values.items() if value != getattr(self._settings, n)}


def _kind_of(refusal: str) -> str:
    """The same for messages that differ in their numbers or options alone."""
    return re.sub(r"'[^']*'|\S*\d\S*", "", refusal)[:60]


def _around(settings: Settings, name: str) -> list[Any]:
    """Other values, the nearest first."""
    parameter, value = Settings.param[name], getattr(settings, name)
    if type(parameter) is param.Selector:
        options = list(parameter.objects)
        return sorted(options, key=lambda each: abs(options.index(each) - options.index(value)))[1:]
    if type(parameter) is not param.Number or not value or not math.isfinite(value):
        return []
    low, high = parameter.softbounds
    return [near for k in _FACTORS if low <= (near := float(f"{value * k:.1g}")) <= high]
