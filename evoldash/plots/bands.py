"""The bands of published sets."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Real
from ..qcd.kind import Kind
from ..studies.bands import Band
from ..studies.distributions import Curves
from .chart import Axis, Chart, Line, Patch, fitted_axis
from .distributions import shrunk_by
from .palette import BLUE, FLAVOUR_COLOURS, ORANGE, times_x

_SET_STYLES = ((BLUE, "solid"), (ORANGE, "dashed"))
_WIDEST_RATIO = 0.5


def _between(label: str, points: Real, low: Real, high: Real, colour: str) -> Patch:
    known = np.isfinite(low + high)
    x, y = np.append(points[known], points[known][::-1]), np.append(low[known], high[known][::-1])
    return Patch(label, x, y, colour)


def with_bands(chart: Chart, bands: Sequence[Band], curves: Curves) -> Chart:
    """The chart of `curves`, with each set's band. A second set's centre is dotted."""
    patches, lines, names, kind = [], [], curves.present, curves.kind
    for position, band in enumerate(bands):
        for name in names:
            edges = band.edges[name] / shrunk_by(name, kind, chart.y.log)
            centre, low, high = np.maximum(edges, chart.y.low / 10) if chart.y.log else edges
            colour = FLAVOUR_COLOURS[name[0]]
            label = f"{band.name}: {times_x(name, kind=kind)}"
            shade = f"{colour}33"
            patches.append(_between(f"{label}, 68% band", band.points, low, high, shade))
            if position:
                legend = name == names[0]
                title = band.name if legend else label
                lines.append(Line(title, band.points, centre, colour, "dotted", 2, legend))
    return replace(chart, patches=patches, lines=[*(chart.lines or ()), *lines])


def ratios(bands: Sequence[Band], name: str, axis: Axis, kind: Kind) -> Chart:
    """To the centre of the first set."""
    first, lines, patches = bands[0], [], []
    for band, (colour, dash) in zip(bands, _SET_STYLES, strict=False):
        shared = np.isin(band.points, first.points)
        points, unit = band.points[shared], first.edges[name][0, np.isin(first.points, band.points)]
        with np.errstate(all="ignore"):
            centre, low, high = np.clip(band.edges[name][:, shared] / unit, -10, 10)
        lines.append(Line(band.name, points, centre, colour, dash))
        patches.append(_between(f"{band.name}, 68% band", points, low, high, f"{colour}44"))
    # A ratio blows up where a distribution dies away; that must not flatten the rest.
    visible = [np.clip(each.y, 1 - _WIDEST_RATIO, 1 + _WIDEST_RATIO) for each in patches]
    return Chart(
        f"{times_x(name, kind=kind)} over that of {first.name}, with 68% bands",
        axis,
        fitted_axis("ratio", [1, *visible], least=0.02),
        lines,
        patches=patches,
        legend="top_left",
    )
