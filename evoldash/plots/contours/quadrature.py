"""The integrand along each contour, the bracket of eq. 4.3, and convergence.

The contour in focus is bold, has its nodes, and sets the axes.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Real
from ...checks import brief
from ...studies.contours.comparison import about_convergence, about_the_areas
from ...studies.contours.lab import Lab
from ...studies.contours.schemes import LABELS
from ...studies.contours.study import ContourStudy, fault
from ..chart import DOUBLING, FAINT, INK, WHOLE, Axis, Chart, Line, Marks, Text, fitted_axis, level
from ..palette import CONTOURS

_ERROR_FLOOR = 1e-10
_ERROR_CEILING = 10
_BOLD, _THIN = 3.2, 1.2
# Below this share of its peak, a curve lies on the axis.
_VISIBLE = 0.005
_LAST_U = 10


def contour_line(key: str, x: ArrayLike, y: ArrayLike, in_focus: bool) -> Line:
    style = CONTOURS[key]
    return Line(LABELS[key], x, y, style.colour, style.dash, _BOLD if in_focus else _THIN)


def node_marks(key: str, x: Real, y: Real) -> Marks:
    style = CONTOURS[key]
    return Marks(f"{LABELS[key]}: node", x, y, style.colour, 8, style.marker, ties=range(len(x)))


def _zero(y: float, axis: Axis) -> Line:
    return replace(level("", y, axis), colour=FAINT)


def _end_of(t: Real, density: Real, nodes: Real) -> float:
    """Where the curve has died away, or a little further for the last node; in steps."""
    sizes = np.nan_to_num(abs(density), posinf=0)
    end = t[sizes >= _VISIBLE * sizes.max()].max()
    end = 1.1 * max(end, min(np.nanmax(nodes, initial=0), 1.5 * end))
    return 2 ** (math.ceil(4 * math.log2(end)) / 4)


def along_contours(lab: Lab) -> Chart:
    height = lab.landscape.saddle_height.real / math.pi
    curves = [(study.profile.z.imag, study.profile.density / height) for study in lab.studies]
    end, marks, visible = lab.landscape.top, [], [np.array([-0.15, 1.2])]
    if curves:
        (t, density), nodes = curves[0], lab.sums[0].z.imag
        at_nodes = np.interp(nodes, np.maximum.accumulate(t), density, right=np.nan)
        marks = [node_marks(lab.studies[0].key, nodes, at_nodes)]
        end = _end_of(t, density, nodes)
        visible.append(np.clip(density[t < end], -1e6, 1e6))
    x_axis = Axis("t = Im z", 0, end)
    return Chart(
        "Integrand along t",
        x_axis,
        fitted_axis("scaled", visible),
        [
            contour_line(study.key, *curve, place == 0)
            for place, (study, curve) in enumerate(zip(lab.studies, curves, strict=True))
        ],
        marks,
        [_zero(0, x_axis)],
        texts=[],
        legend="below",
        legend_columns=4,
        caption=about_the_areas(lab),
    )


def bracket(lab: Lab) -> Chart:
    brackets = lab.brackets()
    focus = [each for each in brackets[:1] if each.key == lab.studies[0].key]
    x_axis = Axis("u = (t/c2)²", 0, _LAST_U)
    visible = [np.clip(each.values[each.u <= _LAST_U], -5, 10) for each in brackets[:1]]
    return Chart(
        "Bracket of eq. 4.3",
        x_axis,
        fitted_axis("over its first value", [[0, 2], *visible]),
        [contour_line(b.key, b.u, b.values, b.key == lab.studies[0].key) for b in brackets],
        [node_marks(each.key, each.node_u, each.node_values) for each in focus],
        [_zero(1, x_axis)],
        texts=[] if focus else [Text(_LAST_U / 2, 0.3, "Only a parabola has one")],
        legend="below",
        legend_columns=4,
        caption="The integrand of eq. 4.3 without its Gaussian: the smoother, the fewer nodes.",
    )


def nodes_needed(study: ContourStudy) -> str:
    if fault(study):
        return "never"
    return str(study.needed or f"over {study.convergence[0][-1]}")


def convergence(lab: Lab) -> Chart:
    """Errors below that of the reference are not known, and are drawn at that floor.

    Those above 10 are drawn there.
    """
    floor = max(_ERROR_FLOOR, lab.exact_error / abs(lab.exact))
    lines, marks, most, least = [], [], max(64, lab.nodes), lab.tolerance / 30
    for place, study in enumerate(lab.studies):
        counts, errors = study.convergence
        line = contour_line(study.key, counts, np.clip(errors, floor, _ERROR_CEILING), place == 0)
        lines.append(replace(line, label=f"{line.label}: {nodes_needed(study)}"))
    for study, line in zip(lab.studies[:1], lines, strict=False):
        now = np.clip(study.errors([lab.nodes]), floor, _ERROR_CEILING)
        label, style = f"{LABELS[study.key]}: with the nodes chosen", CONTOURS[study.key]
        marks = [Marks(label, [lab.nodes], now, style.colour, 11, style.marker, ties=WHOLE)]
        most, least = max(most, int(np.max(line.x))), np.nanmin([least, *np.ravel(line.y), *now])
    x_axis = Axis("nodes", 0.9, 1.1 * most, log=True, ticks=DOUBLING)
    low = 100.0 ** math.floor(math.log10(least) / 2) / 3
    aim = f"tolerance {brief(lab.tolerance)}"
    return Chart(
        f"Convergence: nodes needed for {brief(lab.tolerance)}",
        x_axis,
        Axis("relative error", low, 2 * _ERROR_CEILING, log=True),
        lines,
        marks,
        [replace(level(aim, lab.tolerance, x_axis), colour=FAINT)],
        texts=[Text(x_axis.high, lab.tolerance, "tolerance", INK, "right", (-4, 9))],
        legend="below",
        legend_columns=3,
        caption=about_convergence(lab),
        short_title="Error against nodes",
    )
