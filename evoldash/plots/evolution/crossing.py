"""Crossing functions."""

from dataclasses import replace

import numpy as np

from ...studies.evolution.crossing import CrossingCurves
from ..chart import Axis, Chart, Line, fitted_axis, level
from ..palette import BLUE, ORANGE, PURPLE, display_name
from ..words import listed, rounded
from .variants import x_axis

_STYLES = {"A": (BLUE, "dashed"), "B": (ORANGE, "dotted"), "C": (PURPLE, "solid")}
_LARGE_X = Axis("x", 0.02, 1, True, tuple((x, f"{x:g}") for x in (0.02, 0.05, 0.1, 0.2, 0.5, 1)))


def crossing_functions(result: CrossingCurves) -> Chart:
    return _chart(f"A, B and C of {_subject(result)}", result, x_axis(result.x))


def close_up(result: CrossingCurves) -> Chart:
    chart = _chart(f"Large x: {_subject(result)}", result, _LARGE_X)
    return replace(chart, caption=_about_the_sign(result))


def _about_the_sign(result: CrossingCurves) -> str:
    shown = (result.x >= _LARGE_X.low) & (result.curves["A"] != 0)
    x, a = result.x[shown], result.curves["A"][shown]
    if not a.size:
        return "A is zero here."
    meaning = "Where A is positive, leading-order evolution raises f as Q grows."
    zeros = [
        rounded(x[i] + (x[i + 1] - x[i]) * a[i] / (a[i] - a[i + 1]))
        for i in np.flatnonzero(np.diff(np.sign(a)))
    ]
    if zeros:
        return f"{meaning} It changes sign near x = {listed(dict.fromkeys(zeros))}."
    return f"{meaning} Here it is {'positive' if a[0] > 0 else 'negative'} throughout."


def _subject(result: CrossingCurves) -> str:
    return f"{display_name(result.name)} at Q = {result.q:g} GeV"


def _chart(title: str, result: CrossingCurves, axis: Axis) -> Chart:
    shown = result.x >= axis.low
    x, curves = result.x[shown], {key: y[shown] for key, y in result.curves.items()}
    labels = {"C": f"x·C, s_min = {result.s_min:g} GeV²"}
    return Chart(
        title,
        axis,
        fitted_axis("x·A, x·B and x·C", [0, *curves.values()]),
        [Line(labels.get(key, f"x·{key}"), x, y, *_STYLES[key], 3) for key, y in curves.items()],
        guides=[level("", 0, axis)],
        legend="below",
        legend_columns=3,
    )
