"""A running sum in the complex plane, under a small map of its contour."""

import numpy as np

from ...arrays import Complex
from ...studies.contours.running_sum import RunningSum
from ..chart import FAINT, INK, Axis, Chart, Line, Marks, Patch, Text
from ..palette import GREEN, VERMILION

_EVERY = 8
# The map's centre, and half its width and height, as shares of the frame.
_MAP = (0.5, 0.8, 0.2, 0.18)


def running_sum_chart(
    walk: RunningSum, reach: tuple[float, float], window: tuple[float, float, float]
) -> Chart:
    """`reach` is the horizontal axis in units of x·f. The map shows `window`: left, right, top."""
    low, high = (walk.exact * end for end in reach)
    span = high - low
    x_axis = Axis("running sum, real part", low, high)
    y_axis = Axis("imaginary part", -0.45 * span, 0.65 * span)
    left, right, top = window

    def on_the_map(z: Complex) -> tuple[np.ndarray, np.ndarray]:
        across, up = (2 * z.real - left - right) / (right - left), z.imag / top
        across = np.where(np.maximum(abs(across), abs(up)) < 1.001, across, np.nan)
        return (
            low + span * (_MAP[0] + _MAP[2] * across),
            y_axis.low + (y_axis.high - y_axis.low) * (_MAP[1] + _MAP[3] * up),
        )

    corners = on_the_map(np.array([left, left, right, right]) + 1j * top * np.array([-1, 1, 1, -1]))
    sums = walk.sums[::_EVERY]
    path = on_the_map(walk.contour.point(top * np.linspace(-1, 1, 201)))
    return Chart(
        "The integral, step by step",
        x_axis,
        y_axis,
        [Line("the running sum", sums.real, sums.imag, VERMILION, width=2, in_legend=False)],
        [
            Marks("poles", *on_the_map(walk.poles + 0j), INK, 9, "x"),
            Marks("start", [0], [0], INK, 8, in_legend=True),
            Marks("end", [walk.end], [0], VERMILION, 10, in_legend=True),
            Marks("true x·f", [walk.exact], [0], INK, 18, "cross", in_legend=True),
        ],
        [
            Line("", *on_the_map(np.array([left, right]) + 0j), FAINT, width=1, in_legend=False),
            Line("the contour", *path, GREEN, width=3),
        ],
        texts=[Text(float(corners[0][1] + span / 30), float(corners[1][1] - span / 20), "z")],
        patches=[Patch("a map of the complex plane of z", *corners, f"{FAINT}30")],
        legend="below",
        legend_columns=4,
    )
