"""The input."""

from functools import lru_cache
from typing import Any

import param

from ..checks import SCALE_RANGE
from ..inputs.presets import PRESETS
from ..inputs.source import Input
from .fields import choice, number

CUSTOM = "custom"

Row = tuple[str, float, float, float]


class InputSettings(param.Parameterized):
    input = choice("toy", "Input", [*PRESETS, CUSTOM])
    q0 = number(2.0, "Q0 (GeV)", SCALE_RANGE)
    terms = param.List(
        [], doc="Rows (flavour, A, a, b). With q0, they follow a preset when one is chosen."
    )

    x_min = number(None, "Known from x", (1e-30, 0.1))
    first_set = param.Parameter(precedence=-1, doc="The members of the set that was uploaded.")
    second_set = param.Parameter(precedence=-1, doc="Those of a set to compare it with.")

    def __init__(self) -> None:
        super().__init__()
        # An input that is a grid, and the settings that stand for it.
        self._grid: tuple[dict[str, Any], Input] | None = None
        self.last_custom: dict[str, Any] | None = None  # which choosing "custom" brings back
        self._follow_preset()
        self.param.watch(self._follow_input, ["input", "q0", "terms", "x_min"])

    def source(self) -> Input:
        """With `x_min`, the terms are a fit to a grid. That grid is used, or else remade."""
        if self.input != CUSTOM:
            return Input.preset(self.input)
        if self._grid and self._grid[0] == self._stated():
            return self._grid[1]
        terms: dict[str, list[list[float]]] = {}
        for flavour, *term in self.terms:
            terms.setdefault(flavour, []).append(term)
        source = Input(self.q0, terms)
        return source if self.x_min is None else _on_grid(source, self.x_min)

    def _stated(self) -> dict[str, Any]:
        return {"input": CUSTOM, "q0": self.q0, "terms": list(self.terms), "x_min": self.x_min}

    def _adopting_source(self, source: Input) -> dict[str, Any]:
        x_min = min(float(source.grid.x[0]), 0.1) if source.grid else None
        values = {"input": CUSTOM, "q0": source.q0, "terms": rows_of(source), "x_min": x_min}
        if source.grid:
            self._grid = values, source
        return dict(values)

    def _follow_input(self, *events: Any) -> None:
        names = {event.name for event in events}
        preset = self.input == CUSTOM and self._is_a_preset()
        if names == {"input"} and preset and self.last_custom:
            self.param.update(self.last_custom)
            return
        # Terms that are edited, or a preset's, are no longer a fit.
        is_grid = self.input == CUSTOM and self._grid and self._grid[0] == self._stated()
        if not is_grid and "x_min" not in names:
            self.x_min = None
        if self.input == CUSTOM and not preset:
            self.last_custom = self._stated()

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
def _on_grid(source: Input, x_min: float) -> Input:
    return source.on_grid(x_min)


def rows_of(source: Input) -> list[Row]:
    return [(name, t[0], t[1], t[2]) for name, terms in source.terms.items() for t in terms]
