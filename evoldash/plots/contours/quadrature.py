"""The integrand along each contour, the bracket of eq. 4.3, and convergence."""

import math
from dataclasses import replace

import numpy as np

from ...checks import brief
from ...studies.contours.comparison import about_convergence, about_the_areas
from ...studies.contours.lab import Lab
from ...studies.contours.schemes import LABELS
from ...studies.contours.study import fault
from ..chart import DOUBLING, Axis, Chart, Line, Marks, Text, fitted_axis, level
from ..palette import CONTOURS

_ERROR_FLOOR = 1e-10
_ERROR_CEILING = 10


def _line(key: str, x: np.ndarray, y: np.ndarray) -> Line:
    return Line(LABELS[key], x, y, CONTOURS[key].colour, CONTOURS[key].dash)


def _marks(key: str, what: str, x: np.ndarray, y: np.ndarray, size: float = 8) -> Marks:
    return Marks(f"{LABELS[key]}: {what}", x, y, CONTOURS[key].colour, size, CONTOURS[key].marker)


def along_contours(lab: Lab) -> Chart:
    height = lab.landscape.saddle_height.real / math.pi
    x_axis = Axis("t = Im z", 0, 2.5 * lab.landscape.top)
    lines, marks, visible = [], [], [np.array([-0.2, 1])]
    for study, applied in zip(lab.studies, lab.sums, strict=True):
        t, density = study.profile.z.imag, study.profile.density / height
        lines.append(_line(study.key, t, density))
        rising = np.maximum.accumulate(t)
        at_nodes = np.interp(applied.z.imag, rising, density, right=np.nan)
        marks.append(_marks(study.key, "node", applied.z.imag, at_nodes))
        visible.append(np.clip(density[t < x_axis.high], -20, 20))
    y_axis = fitted_axis("integrand (scaled)", visible)
    return Chart(
        "Integrand along t",
        x_axis,
        y_axis,
        lines,
        marks,
        [level("", 0, x_axis)],
        caption=about_the_areas(lab),
    )


def bracket(lab: Lab) -> Chart:
    brackets = lab.brackets()
    x_axis = Axis("u = (t/c2)²", 0, 10)
    visible = [np.clip(each.values[each.u <= 10], -5, 10) for each in brackets]
    return Chart(
        "Bracket of eq. 4.3",
        x_axis,
        fitted_axis("bracket / its value at 0", [[0, 2], *visible]),
        [_line(each.key, each.u, each.values) for each in brackets],
        [_marks(each.key, "node", each.node_u, each.node_values) for each in brackets],
        [level("", 1, x_axis)],
        texts=[] if brackets else [Text(5, 0.5, "Only for a parabola")],
        legend="bottom_left",
    )


def convergence(lab: Lab) -> Chart:
    """Errors below that of the reference are not known, and are drawn at that floor.

    Those above 10 are drawn there.
    """
    floor = max(_ERROR_FLOOR, lab.exact_error / abs(lab.exact))
    lines, marks = [], []
    most = max(64, lab.nodes)
    for study, applied in zip(lab.studies, lab.sums, strict=True):
        counts, errors = study.convergence
        most = max(most, int(counts[-1]))
        now = np.clip(
            study.errors([lab.nodes]) if study.scheme.tuned else [abs(applied.error)],
            floor,
            _ERROR_CEILING,
        )
        marks.append(_marks(study.key, "with the nodes chosen", np.array([lab.nodes]), now, 10))
        needed = None if fault(study) else study.needed
        words = (
            f"{LABELS[study.key]}: {needed or ('never' if fault(study) else f'over {counts[-1]}')}"
        )
        lines.append(
            replace(_line(study.key, counts, np.clip(errors, floor, _ERROR_CEILING)), label=words)
        )
    x_axis = Axis("number of nodes", 0.9, 1.1 * most, log=True, ticks=DOUBLING)
    return Chart(
        f"Convergence: nodes needed for {brief(lab.tolerance)}",
        x_axis,
        Axis("relative error", _ERROR_FLOOR / 3, 2 * _ERROR_CEILING, log=True),
        lines,
        marks,
        [level(f"tolerance {brief(lab.tolerance)}", lab.tolerance, x_axis)],
        legend="bottom_left",
        caption=about_convergence(lab),
    )
