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

_MOST_TRIALS = 200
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
        """Where no one step is enough, one that brings another fault to light is kept."""
        changes: Changes | None = {}
        seen = set()
        while changes is not None and (refusal := self._refusal(changes)):
            seen.add(_kind_of(refusal))
            now = self._settings.trial(changes)
            named = named_in(refusal, now)
            onwards = None
            for steps in (self._steps(now, named, changes), self._other_inputs(now)):
                for step in filter(None, map(self._differing, steps)):
                    if len(self._tried) > _MOST_TRIALS:
                        return None
                    if not (left := self._refusal(changes | step)):
                        return changes | step
                    is_own_fault = any(n in step and n not in named for n in named_in(left, now))
                    if not (onwards or is_own_fault or _kind_of(left) in seen):
                        onwards = changes | step
                if onwards:
                    break
            changes = onwards
        return changes

    def _steps(self, now: Settings, spoken_of: list[str], made: Changes) -> Iterator[Changes]:
        """The mildest first."""
        free = [name for name in self._names if name not in made]
        named = [name for name in spoken_of if name in free]
        for values in (self._earlier, {}):
            for name in dict.fromkeys([*named, *free]):
                yield {name: values.get(name, Settings.param[name].default)}
        yield {name: Settings.param[name].default for name in named}
        if "q0" in spoken_of and now.input == CUSTOM and not now.x_min and self._has_input:
            yield {"q0": self._earlier.get("q0", Settings.param.q0.default)}
        yield from ({name: value} for name in named for value in _around(now, name))

    def _other_inputs(self, now: Settings) -> Iterator[Changes]:
        """A preset gets its own kind back. A user's input is never passed off as another kind."""
        if self._has_input:
            yield {"kind": PRESET_KINDS.get(now.input, now.kind)}
            yield {"input": "toy"}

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
