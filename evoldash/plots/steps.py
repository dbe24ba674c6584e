"""Errors of the step operators and of the couplings."""

import numpy as np

from ..studies.contour import PAPER_TOLERANCE
from ..studies.steps import CouplingErrors, StepErrors
from .chart import DOUBLING, INK, Axis, Chart, Line, Marks, level
from .palette import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Style, label_of
from .variants import q_axis

_FLOOR = 1e-9
# Non-singlet and singlet equations, and the style.
_OPERATORS = {
    "truncated": ("2.11", "2.13", Style(VERMILION)),
    "first-order": ("8.17", "8.21", Style(SKY, "dashed", "square")),
    "resummed": ("8.8", "8.25", Style(BLUE, "solid", "diamond")),
    "lambda-first-order": ("8.26 expanded", "8.27", Style(ORANGE, "dashed", "triangle")),
    "lambda-second-order": ("8.26", "8.27 + 8.28", Style(GREEN, "dotted", "hex")),
}
_COUPLINGS = {
    "8.1": ("Λ formula (8.1)", VERMILION, "solid"),
    "8.2": ("one Newton step (8.2)", PURPLE, "solid"),
    "8.4": ("iterated twice (8.4)", INK, "dotted"),
}


def operator_errors(result: StepErrors) -> Chart:
    evolved = result.evolved
    lines, marks = [], []
    for operator, errors in result.errors.items():
        non_singlet, singlet, style = _OPERATORS[operator]
        label = f"{operator} ({non_singlet if evolved.is_valence else singlet})"
        y = np.maximum(errors, _FLOOR)
        lines.append(Line(label, result.counts, y, style.colour, style.dash))
        marks.append(Marks(label, result.counts, y, style.colour, 7, style.marker))
    axis = Axis("subintervals n", 0.9, 1.1 * result.counts[-1], log=True, ticks=DOUBLING)
    return Chart(
        f"Chained operators: {label_of(evolved)} at x = {result.x:g}, Q = {evolved.q:g} GeV",
        axis,
        Axis("relative error", _FLOOR / 3, 1, log=True),
        lines,
        marks,
        [level("2e-4", PAPER_TOLERANCE, axis)],
        legend="below",
        legend_columns=2,
    )


def running_errors(result: CouplingErrors) -> Chart:
    axis = q_axis(result.scales)
    lines = [
        Line(label, result.scales, np.maximum(result.errors[key], _FLOOR), colour, dash)
        for key, (label, colour, dash) in _COUPLINGS.items()
    ]
    return Chart(
        f"Couplings against eq. 8.3, nf = {result.nf}",
        axis,
        Axis("relative error of αs", _FLOOR / 3, 1, log=True),
        lines,
        guides=[level("2e-4", PAPER_TOLERANCE, axis)],
        legend="below",
        legend_columns=2,
    )
