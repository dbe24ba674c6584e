"""Errors of the step operators and of the couplings."""

import math
from collections import defaultdict

import numpy as np

from ...arrays import Real
from ...studies.contours.study import PAPER_TOLERANCE
from ...studies.evolution.steps import CouplingErrors, StepErrors
from ..chart import DOUBLING, INK, Axis, Chart, Line, Marks, level
from ..palette import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, Style, label_of
from ..words import listed, percent
from .variants import q_axis

_FLOOR = 1e-9
# The reference is good to this, so smaller errors show no trend.
_RESOLVED = 1e-8
_TREND_FROM = 32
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


def _trend(counts: tuple[int, ...], errors: Real) -> str:
    early, last = errors[counts.index(_TREND_FROM)], errors[-1]
    if not np.isfinite(early + last):
        return "cannot be computed"
    if last < _RESOLVED:
        return "ends below 1e-8"
    power = math.log(max(early, _FLOOR) / last) / math.log(counts[-1] / _TREND_FROM)
    words = {0: "levels off", 1: "falls like 1/n", 2: "falls like 1/n²"}
    steady = abs(power - round(power)) < 0.25 and round(power) in words
    return words[round(power)] if steady else "follows no simple power"


def _about_the_operators(result: StepErrors) -> str:
    alike, valence = defaultdict(list), result.evolved.is_valence
    for operator, errors in result.errors.items():
        equation = _OPERATORS[operator][0 if valence else 1]
        alike[_trend(result.counts, errors)].append(f"eq. {equation}".replace("+", "with eq."))
    trends = "; ".join(f"{trend} for {listed(names)}" for trend, names in alike.items())
    hint = " For valence two of them are exact: the gluon shows all five at work." * valence
    return (
        f"From n = {_TREND_FROM} on, the error {trends}. Errors below 1e-9 are drawn at that "
        f"floor.{hint}"
    )


def _about_the_couplings(result: CouplingErrors) -> str:
    worst = {key: percent(float(np.nanmax(errors))) for key, errors in result.errors.items()}
    return (
        f"Over these scales the Λ formula, eq. 8.1, is off eq. 8.3 by up to {worst['8.1']}; one "
        f"Newton step, eq. 8.2, by {worst['8.2']}; and the iterated one, eq. 8.4, by "
        f"{worst['8.4']}."
    )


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
        f"Steps: {label_of(evolved)} at x = {result.x:g}, Q = {evolved.q:g} GeV",
        axis,
        Axis("relative error", _FLOOR / 3, 1, log=True),
        lines,
        marks,
        [_tolerance(axis)],
        legend="below",
        legend_columns=2,
        caption=_about_the_operators(result),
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
        guides=[_tolerance(axis)],
        legend="below",
        legend_columns=2,
        caption=_about_the_couplings(result),
    )


def _tolerance(axis: Axis) -> Line:
    return level("the paper's aim, 2e-4", PAPER_TOLERANCE, axis)
