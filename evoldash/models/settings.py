"""The one state object that all views read."""

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from copy import copy
from dataclasses import replace
from typing import Any

import param

from .. import checks
from ..cautions import Caution
from ..errors import InputError
from ..evolution.theory import Theory
from ..formats.own_table.reader import read_table
from ..inputs.presets import PRESET_KINDS
from ..inputs.source import Input
from ..mellin.contours import Parabola
from ..mellin.moments import Moments
from ..studies.contours.gallery import GALLERY
from ..studies.contours.integrand import X_RANGE, Integrand
from ..studies.contours.schemes import starting_parabola
from ..studies.evolution.overlay import OwnTable
from ..tables.distribution import Evolved
from .contour import OWN_CONTOUR, ContourSettings
from .display import DisplaySettings
from .fields import names_of
from .rule import RANGE_NAMES, RuleSettings
from .source import CUSTOM, INPUT_NAMES, Adopted, InputSettings, stated_for
from .theory import TheorySettings

# The variant only names a solution and a running.
THEORY_NAMES = tuple(name for name in names_of(TheorySettings) if name != "variant")
PHYSICS_NAMES = (*INPUT_NAMES, "adopted", *THEORY_NAMES)
# Part of the visitor's work, though no link holds it.
HANDED_OVER = ("adopted", "rule_file", "own_table", "second_set", "moments")


class Settings(TheorySettings, ContourSettings, RuleSettings, InputSettings, DisplaySettings):
    """Every choice on the page. The defaults are those of the paper's table."""

    def __init__(self, **values: Any) -> None:
        super().__init__()
        if values.keys() & {"q0", "terms", "x_min"}:
            values.setdefault("input", CUSTOM)
        self.param.watch(self._follow_kind, ["input", "kind"], onlychanged=False)
        self.param.watch(self._follow_theory, ["input", *THEORY_NAMES])
        # Through `update`, so that linked settings follow as they do later on.
        self.param.update(**values)

    def _follow_kind(self, *events: Any) -> None:
        """A preset brings its kind, and a kind its preset, unless both are given together."""
        (event, *both), own = events, PRESET_KINDS.get(self.input, self.kind)
        if both or event.old == event.new or own == self.kind:
            return
        if event.name == "input":
            self.kind = own
        else:
            self.input = next(name for name, kind in PRESET_KINDS.items() if kind == self.kind)

    def _follow_theory(self, *events: Any) -> None:
        """The custom input keeps its theory, but typed terms yield to one chosen for a preset."""
        names, last = {event.name for event in events}, self.last_custom
        if self.input == CUSTOM:
            self._remember()
        elif last and not (last["adopted"] or last["x_min"] or names & {"input", "kind"}):
            kept = (*INPUT_NAMES, "adopted", "kind")
            self.last_custom = {name: last[name] for name in kept if name in last}

    def _remembered(self) -> dict[str, Any]:
        theory = {name: getattr(self, name) for name in names_of(TheorySettings)}
        return super()._remembered() | theory

    def _bring_back(self, values: dict[str, Any]) -> None:
        self.running_below_nnlo = None
        super()._bring_back(values)

    def _cautions(self) -> tuple[Caution, ...]:
        adopted = self.in_force()
        return adopted.theory.cautions if adopted and adopted.theory else ()

    def use(
        self, source: Input | None = None, theory: Theory | None = None, *, name: str = ""
    ) -> None:
        """Adopt an input, a theory or both, in one change. A grid goes by its set's `name`."""
        stated = self.stated() if source is None else stated_for(source, name)
        earlier = self.in_force()
        kept = earlier.theory if earlier else None
        adopted = Adopted(stated, source or self.source(), theory or kept)
        values = stated | {"terms": list(stated["terms"]), "adopted": adopted}
        self.param.update(values | ({} if theory is None else self._adopting_theory(theory)))

    def overlay(self, path: str | os.PathLike[str]) -> None:
        """Lays a file's table of x, Q and flavours over the distributions."""
        self.show_table(read_table(path))

    def show_table(self, table: OwnTable) -> None:
        place = {}
        with suppress(InputError):  # a theory that the views refuse
            place = table.in_view(self.against, self.x, self.q, self.theory())
        self.param.update(own_table=table, **place)

    def batched(self) -> AbstractContextManager[None]:
        """Changes made within it are heard of together."""
        return param.parameterized.batch_call_watchers(self)

    def snapshot(self) -> "Settings":
        """A copy that nothing follows and nothing changes, for work on another thread."""
        frozen: Any = object.__new__(type(self))
        values = {name: getattr(self, name) for name in self.param if name != "name"}
        param.Parameterized.__init__(frozen, **values)
        return frozen

    def trial(
        self, changes: Mapping[str, Any] | None = None, scratch: "Settings | None" = None
    ) -> "Settings":
        """A copy with `changes`, and all that follows from them. It overwrites any `scratch`."""
        trial = scratch or Settings()
        values = {name: getattr(self, name) for name in (*_WORK, *_BESIDE_LINKS)}
        with param.parameterized.discard_events(trial):
            trial.param.update({n: v for n, v in values.items() if v is not getattr(trial, n)})
        trial.last_custom, trial.running_below_nnlo = self.last_custom, self.running_below_nnlo
        trial.param.update(changes or {})
        return trial

    def state(self) -> dict[str, Any]:
        """The visitor's work, for `restore`."""
        values = {name: copy(getattr(self, name)) for name in _WORK}
        return values | {name: getattr(self, name) for name in HANDED_OVER}

    def restore(self, state: Mapping[str, Any]) -> None:
        """Exactly, even where the state is one that is refused."""
        values = {name: copy(state[name]) for name in _WORK}
        self._is_restoring = True
        try:
            self._bring_back(values | {name: state[name] for name in HANDED_OVER})
        finally:
            self._is_restoring = False

    def follow(self, linked: "Settings") -> None:
        """Takes over all that a link holds."""
        self._bring_back({name: getattr(linked, name) for name in names_of(Settings)})

    def reset(self, **values: Any) -> None:
        """Back to the defaults, but for `values`, the theme and the mode.

        The user's own input stays in the Input menu, with its set's members.
        """
        kept = ("q0", "terms", "tour")  # they follow the preset, and the lesson
        defaults = {name: copy(self.param[name].default) for name in _WORK if name not in kept}
        defaults |= dict.fromkeys(HANDED_OVER)
        if self.adopted and self.adopted.stated["input"] == CUSTOM:
            del defaults["adopted"]
        cleared = {"pinned": False, "locked": False, "playing": None, "resets": self.resets + 1}
        self._bring_back(defaults | values | cleared)

    def evolved(self, x: float) -> Evolved:
        """For use at `x`, on which a grid's fit depends."""
        source = self.source().analytic_at(checks.number("x", x, *X_RANGE))
        return Evolved(source, self.theory(), self.distribution, self.q, self.quantity)

    def integrand(self) -> Integrand:
        return Integrand(self.other_function() or self.evolved(self.x), self.x)

    def judged_range(self) -> tuple[float, float]:
        """Of x, for a rule. It holds the present x, and otherwise starts where a grid does."""
        names = ("x", *RANGE_NAMES)
        x, *ends = (checks.number(name, getattr(self, name), *X_RANGE) for name in names)
        if not self.other_function() and (grid := self.source().grid):
            ends = [max(end, float(grid.x[0])) for end in ends]
        return min(x, *ends), max(x, *ends)

    def other_function(self) -> Moments | None:
        """The user's own, or the gallery's, in place of the evolved distribution."""
        if self.moments is not None:
            checks.instance("moments", self.moments, Moments)
        return self.moments or GALLERY.get(self.function)

    def own_parabola(self) -> Parabola | None:
        """The user's contour. Whichever of c0, c2, c3 is None keeps its starting value."""
        given = {name: value for name in OWN_CONTOUR if (value := getattr(self, name)) is not None}
        if len(given) == len(OWN_CONTOUR):
            return Parabola(**given)
        return replace(starting_parabola(self.integrand(), self.q1), **given) if given else None


_WORK = tuple(name for name in names_of(Settings) if name not in ("theme", "mode"))
_BESIDE_LINKS = tuple(name for name in Settings.param if name not in ("name", *names_of(Settings)))
