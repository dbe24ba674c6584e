"""The input."""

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

    def __init__(self) -> None:
        super().__init__()
        self._follow_preset()

    def source(self) -> Input:
        if self.input != CUSTOM:
            return Input.preset(self.input)
        terms: dict[str, list[list[float]]] = {}
        for flavour, *term in self.terms:
            terms.setdefault(flavour, []).append(term)
        return Input(self.q0, terms)

    def _adopting_source(self, source: Input) -> dict[str, Any]:
        return {"input": CUSTOM, "q0": source.q0, "terms": rows_of(source)}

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


def rows_of(source: Input) -> list[Row]:
    return [(name, t[0], t[1], t[2]) for name, terms in source.terms.items() for t in terms]
