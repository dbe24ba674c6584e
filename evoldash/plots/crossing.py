"""Crossing functions."""

from ..studies.crossing import CrossingCurves
from .chart import Chart, Line, fitted_axis, level
from .palette import BLUE, ORANGE, PURPLE, display_name
from .variants import x_axis

_STYLES = {"A": (BLUE, "dashed"), "B": (ORANGE, "dotted"), "C": (PURPLE, "solid")}


def crossing_functions(result: CrossingCurves) -> Chart:
    axis = x_axis(result.x)
    return Chart(
        f"Crossing functions of {display_name(result.name)} at Q = {result.q:g} GeV, "
        f"with s_min = {result.s_min:g} GeV²",
        axis,
        fitted_axis("x·A, x·B and x·C", [0, *result.curves.values()]),
        [Line(f"x·{key}", result.x, y, *_STYLES[key], 3) for key, y in result.curves.items()],
        guides=[level("", 0, axis)],
        legend="right",
    )
