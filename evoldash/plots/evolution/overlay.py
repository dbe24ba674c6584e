"""Somebody's own table: over our curves, and as its ratio to ours."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Real
from ...qcd.flavours import ALL_DISTRIBUTIONS, FROM_BASIS, PARTICLES, TO_BASIS
from ...qcd.kind import Kind
from ...studies.evolution.distributions import Curves
from ...studies.evolution.overlay import Compared, Comparison, Mixture, spelt
from ..chart import FAINT, Axis, Chart, Line, Marks, fitted_axis, level
from ..palette import FLAVOUR_COLOURS, VIOLET, display_name
from ..words import percent
from .distributions import flavour_label, on_axis

_MOST_MARKS = 150  # of one column, in view and out of it
_SMALLEST, _LARGEST = 1e-16, 1e28  # of the differences that are drawn
# A table's Q may have been rounded, and is still the one in view.
_SAME = 1e-5


class _Drawn(NamedTuple):
    """A column's rows at the Q or the x that is in view, and its others."""

    column: Compared
    label: str
    colour: str
    marker: str
    along: Real
    here: np.ndarray
    elsewhere: np.ndarray


def summary(result: Comparison, kind: Kind) -> str:
    column, i = result.worst()
    off, own = column.off[i], column.error[i] / abs(column.ours[i])
    read_as = result.read_as.replace("f", kind.symbol)
    start = f"{result.name}, read as {read_as},"
    count = f"{result.count:,} value{'s' * (result.count > 1)}"
    way = "higher" if column.theirs[i] > column.ours[i] else "lower"
    size = percent(abs(off)) + " (relative)" * bool(abs(off) < 1e-3)
    if not off:
        return f"{start} equals ours to the last digit, in {count}."
    return (
        f"{start} differs from ours by at most {size} in {count}: its "
        f"{_label(column.mixture, kind)} is {way} "
        f"at x = {column.x[i]:g}, Q = {column.q[i]:g} GeV, where ours is good to {percent(own)}."
    )


def with_table(chart: Chart, result: Comparison, curves: Curves) -> Chart:
    """The chart of `curves`. A sum of flavours gets a curve of ours too."""
    kind, log, lines, marks = curves.kind, chart.y.log, [], []
    for each in (each for each in _drawn(result, curves) if each.here.size):
        mixture, rows = each.column.mixture, each.here
        name = mixture[0][0] if _is_flavour(mixture) else ""
        label = flavour_label(name, kind, log) if name else each.label
        y = on_axis(each.column.theirs[rows], name, kind, log)
        series = f"{result.name}: {label}"
        marks.append(Marks(series, each.along[rows], y, each.colour, 11, "x"))
        if not name:
            weights = (mixture.weights @ FROM_BASIS @ TO_BASIS)[: len(curves.curves)]
            ours = on_axis(weights @ [*curves.curves.values()], name, kind, log)
            lines.append(Line(label, curves.points, ours, each.colour, "dashdot", 1.5))
    if not marks:
        return replace(chart, caption=f"{result.name} has no point at this {_fixed(curves)}.")
    if not log:
        shown = [chart.y.low, chart.y.high, *(each.y for each in lines)]
        wider = fitted_axis(chart.y.label, shown) if lines else chart.y
        chart = replace(chart, y=wider)
    named = Marks("table", math.nan, math.nan, FAINT, 11, "x", in_legend=True)
    about = f"{chart.caption or 'Lines are our evolution.'} Crosses are {result.name}."
    return replace(
        chart,
        lines=[*(chart.lines or ()), *lines],
        marks=[*(chart.marks or ()), named, *marks],
        caption=about,
    )


def table_ratios(result: Comparison, curves: Curves) -> Chart:
    """Less 1, so that an axis can show a ratio of 1 + 1e-8."""
    axis, marks = _along(result, curves), _marks(result, curves, sizes=False)
    y_axis = fitted_axis("table / ours − 1", [0, *(each.y for each in marks)], least=1e-15)
    pale = any(each.elsewhere.size for each in _drawn(result, curves))
    thinned = sum(np.size(each.x) for each in marks) < result.count
    return Chart(
        f"Ratio of {result.name} to ours",
        axis,
        y_axis,
        marks=marks,
        guides=[level("", 0, axis)],
        legend="below",
        legend_columns=7,
        caption="Ours has the input and theory of this page."
        + f" Pale marks are at another {_fixed(curves)}." * pale
        + " Of neighbouring points, the worst is drawn." * thinned,
    )


def table_sizes(result: Comparison, curves: Curves) -> Chart:
    marks = _marks(result, curves, sizes=True)
    sizes = np.concatenate([np.ravel(each.y) for each in marks])
    top = math.ceil(math.log10(sizes.max()) + 0.2)
    bottom = min(math.floor(math.log10(sizes.min()) - 0.2), top - 2)
    return Chart(
        "Size of the difference",
        _along(result, curves),
        Axis("|table / ours − 1|", 10.0**bottom, 10.0**top, log=True),
        marks=marks,
        legend="below",
        legend_columns=7,
        caption="Triangles are antiquarks. Point at a mark for both values, and our error.",
    )


def _fixed(curves: Curves) -> str:
    return "Q" if curves.against == "x" else "x"


def _is_flavour(mixture: Mixture) -> bool:
    (name, weight), *others = mixture
    return not others and weight == 1 and name in PARTICLES


def _label(mixture: Mixture, kind: Kind) -> str:
    return spelt(mixture, {name: display_name(name, kind) for name in ALL_DISTRIBUTIONS})


def _drawn(result: Comparison, curves: Curves) -> Iterator[_Drawn]:
    for column in result.columns:
        along, fixed = (column.x, column.q) if curves.against == "x" else (column.q, column.x)
        in_view, name = np.isclose(fixed, curves.fixed, _SAME, 0), column.mixture[0][0]
        marker = "triangle" if name.endswith("bar") else "circle"
        if not _is_flavour(column.mixture):
            marker = "square" if column.mixture.weights.sum() > 1 else "diamond"
        colour = VIOLET if name == "singlet" else FLAVOUR_COLOURS[name[0]]
        rows = (_thinned(np.flatnonzero(where), along, column.off) for where in (in_view, ~in_view))
        yield _Drawn(column, _label(column.mixture, curves.kind), colour, marker, along, *rows)


def _thinned(rows: np.ndarray, along: Real, off: Real) -> np.ndarray:
    """The worst of each stretch, so that no outlier is lost."""
    rows = rows[np.argsort(along[rows], kind="stable")]
    if rows.size <= _MOST_MARKS:
        return rows
    sizes = np.nan_to_num(abs(off), nan=-1)
    return np.array([part[sizes[part].argmax()] for part in np.array_split(rows, _MOST_MARKS)])


def _along(result: Comparison, curves: Curves) -> Axis:
    is_x = curves.against == "x"
    points = np.concatenate([each.x if is_x else each.q for each in result.columns])
    low, high = float(points.min()), float(points.max())
    margin = max((high / low) ** 0.03, 1.05)
    return Axis("x" if is_x else "Q (GeV)", low / margin, high * margin, log=True)


def _marks(result: Comparison, curves: Curves, sizes: bool) -> list[Marks]:
    pale, bold = list[Marks](), list[Marks]()
    for each in _drawn(result, curves):
        column, is_named = each.column, False
        for rows, marks, opacity, size in (
            (each.here, bold, "", 7),
            (each.elsewhere, pale, "70", 5),
        ):
            rows = rows[np.isfinite(column.off[rows])]
            if not rows.size:
                continue
            off = np.clip(column.off[rows], -_LARGEST, _LARGEST)
            off = np.maximum(abs(off), _SMALLEST) if sizes else off
            notes = [
                f"At x = {column.x[i]:g}, Q = {column.q[i]:g} GeV: {column.theirs[i]:.12g}, "
                f"and ours {column.ours[i]:.12g} ± {column.error[i]:.0e}"
                for i in rows
            ]
            look = each.colour + opacity, size, each.marker
            marks.append(Marks(each.label, each.along[rows], off, *look, notes, not is_named))
            is_named = True
    return [*pale, *bold]
