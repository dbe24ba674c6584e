"""The plots beside the plane: each shows one thing against the height t on the contour."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Real
from ...plots.chart import FAINT, INK, Axis, Chart, Line, Patch
from ..walk import Walk
from .things import NEGATIVE, PATH, POSITIVE, SUM, Trace

_DEGREES = tuple((angle, f"{angle}°".replace("-", "−")) for angle in (-90, 0, 90))


def t_axis(top: float) -> Axis:
    return Axis("", -top, top)


def stacked(plane: Chart, plots: Sequence[Chart]) -> list[Chart]:
    """The last plot names the axis that all share."""
    *upper, last = plots
    return [plane, *upper, replace(last, x=replace(last.x, label="t = Im z, along the path"))]


def path_on(plane: Chart, walk: Walk) -> Chart:
    z, far = walk.contour.point(walk.t), walk.contour.point(2.2 * walk.t[::2])
    beyond = Line("", far.real, far.imag, PATH, width=3, in_legend=False)
    return replace(plane, lines=[beyond, Trace("the path", z.real, z.imag, PATH, width=3)])


def phase_along(walk: Walk, *guides: Line) -> Chart:
    axis = t_axis(walk.t[-1])
    return Chart(
        "The phase of $F$",
        axis,
        Axis("", -130, 130, ticks=_DEGREES),
        [Trace("phase", walk.t, walk.phase, PATH, in_legend=False)],
        guides=[Line("", [axis.low, axis.high], [0, 0], FAINT, width=1, in_legend=False), *guides],
    )


def integrand_along(t: Real, density: Real, y_axis: Axis) -> Chart:
    edge = np.concatenate([t[:1], t, t[-1:]])
    areas = [
        Patch(label, edge, np.pad(part(density, 0), 1), colour)
        for label, part, colour in (
            ("adds", np.maximum, f"{POSITIVE}aa"),
            ("subtracts", np.minimum, f"{NEGATIVE}aa"),
        )
    ]
    line = Trace("integrand", t, density, PATH, in_legend=False)
    return Chart("The integrand", t_axis(t[-1]), y_axis, [line], patches=areas)


def sum_along(walk: Walk, exact: float, low: float = -0.2) -> Chart:
    """The axis starts at `low` times `exact`."""
    axis = t_axis(walk.t[-1])
    return Chart(
        "The running sum",
        axis,
        Axis("", low * exact, 1.25 * exact),
        [Trace("the running sum", walk.t, walk.sums, SUM, width=3)],
        guides=[Line("the true $x·f$", [axis.low, axis.high], [exact, exact], INK, "dotted", 2)],
    )
