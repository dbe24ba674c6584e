"""The input."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import param

from ..cautions import Caution
from ..checks import SCALE_RANGE
from ..evolution.theory import Theory
from ..formats.text import as_label
from ..inputs.presets import PRESETS
from ..inputs.source import Input
from ..studies.sets.bands import Members
from .fields import choice, number

CUSTOM = "custom"
INPUT_NAMES = ("input", "q0", "terms", "x_min", "set_name")
_NOT_THE_GRID = "The input is not the original grid"

Row = tuple[str, float, float, float]


@dataclass(frozen=True, eq=False)
class Adopted:
    """What settings cannot hold: a grid, and cautions. It counts while the input is as `stated`."""

    stated: dict[str, Any]
    source: Input
    theory: Theory | None


class InputSettings(param.Parameterized):
    input = choice("toy", "Input", [*PRESETS, CUSTOM])
    q0 = number(2.0, "Q0 (GeV)", SCALE_RANGE)
    terms = param.List(
        [], doc="Rows (flavour, A, a, b). With q0, they follow a preset when one is chosen."
    )

    x_min = number(None, "Known from x", (1e-30, 0.1))
    set_name = param.String("", label="Set", doc="That of the set whose grid the terms stand for.")
    adopted = param.Parameter(precedence=-1, doc="The input and theory that were last handed over.")
    first_set = param.Parameter(precedence=-1, doc="The members of the set that was uploaded.")
    second_set = param.Parameter(precedence=-1, doc="Those of a set to compare it with.")
    own_table = param.Parameter(precedence=-1, doc="An `OwnTable` to compare its evolution with.")

    def __init__(self) -> None:
        super().__init__()
        self.last_custom: dict[str, Any] | None = None  # which choosing "custom" brings back
        self._follow_preset()
        self.param.watch(self._follow_input, [*INPUT_NAMES, "adopted"], onlychanged=False)

    def source(self) -> Input:
        """With `x_min`, the terms are a fit to a grid. That grid is used, or else remade."""
        if self.input != CUSTOM:
            return Input.preset(self.input)
        if adopted := self.in_force():
            return adopted.source
        return (
            self.typed_source() if self.x_min is None else _remade(self.typed_source(), self.x_min)
        )

    def typed_source(self) -> Input:
        """The terms themselves, even where they stand for a grid."""
        terms: dict[str, list[list[float]]] = {}
        for flavour, *term in self.terms:
            terms.setdefault(flavour, []).append(term)
        return Input(self.q0, terms)

    def in_force(self) -> Adopted | None:
        return self.adopted if self.adopted and self.adopted.stated == self.stated() else None

    def set_in_use(self) -> Members | None:
        """The uploaded set, while the input is its grid."""
        adopted, first = self.in_force(), self.first_set
        return first if first and adopted and adopted.source == first.own.source else None

    def stated(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in INPUT_NAMES} | {"terms": list(self.terms)}

    def input_name(self) -> str:
        """A preset's key, a set's name, or else "custom". A set's name is a user's text."""
        return self.loaded_name() or self.input

    def loaded_name(self) -> str:
        """That of the set that the input comes from, if it does."""
        return _name_of(self.stated() | {"adopted": self.in_force()})

    def custom_name(self) -> str:
        """The name of the input that choosing "custom" gives."""
        if self.input == CUSTOM or not self.last_custom:
            return self.loaded_name() or CUSTOM
        return _name_of(self.last_custom) or CUSTOM

    def _remembered(self) -> dict[str, Any]:
        return self.stated() | {"adopted": self.in_force()}

    def _remember(self) -> None:
        if self.input == CUSTOM and (self.in_force() or not self._is_a_preset()):
            self.last_custom = self._remembered()

    def _bring_back(self, values: dict[str, Any]) -> None:
        self.param.update(values)

    def _follow_input(self, *events: Any) -> None:
        given = {event.name for event in events}
        if not any(event.old != event.new for event in events):
            return
        chosen = given == {"input"} and self.input == CUSTOM and self._is_a_preset()
        if chosen and self.last_custom:
            return self._bring_back(self.last_custom)
        # Terms that are edited, or a preset's, are no longer a fit to any set.
        if self.input != CUSTOM or not (self.x_min and (self.in_force() or "x_min" in given)):
            self.param.update(x_min=None, set_name="")
        self._remember()

    def _is_a_preset(self) -> bool:
        presets = map(Input.preset, PRESETS)
        return any((self.q0, self.terms) == (each.q0, rows_of(each)) for each in presets)

    @param.depends("input", watch=True)
    def _follow_preset(self) -> None:
        if self.input != CUSTOM:
            source = self.source()
            self.param.update(q0=source.q0, terms=rows_of(source))

    @param.depends("q0", "terms", watch=True)
    def _leave_preset(self) -> None:
        if self.input != CUSTOM and (self.q0, self.terms) != (
            (preset := self.source()).q0,
            rows_of(preset),
        ):
            self.input = CUSTOM


@lru_cache(maxsize=32)
def _remade(fit: Input, x_min: float) -> Input:
    caution = Caution(
        f"{_NOT_THE_GRID}, which a link cannot hold, but is remade from a fit "
        f"to it for x ≥ {x_min:g} only. Its results differ, and the grid's cautions are lost: "
        "upload the set, or load its card, again."
    )
    return fit.on_grid(x_min).with_cautions([caution])


def _name_of(values: Mapping[str, Any]) -> str:
    name, adopted = values.get("set_name", ""), values["adopted"]
    is_whole = adopted and not any(_NOT_THE_GRID in each.text for each in adopted.source.cautions)
    return name if is_whole or not name else f"fit to {name}"


def stated_for(source: Input, name: str = "") -> dict[str, Any]:
    """Only a grid can be a set, and have its `name`."""
    x_min = min(float(source.grid.x[0]), 0.1) if source.grid else None
    of_grid = {"x_min": x_min, "set_name": as_label(name) if x_min else ""}
    return {"input": CUSTOM, "q0": source.q0, "terms": rows_of(source), **of_grid}


def rows_of(source: Input) -> list[Row]:
    return [(name, t[0], t[1], t[2]) for name, terms in source.terms.items() for t in terms]
