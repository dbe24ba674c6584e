"""All flavours, and their shares of the momentum."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Real
from ...qcd.kind import Kind
from ...studies.evolution.distributions import Curves
from ..chart import FAINT, INK, Axis, Chart, Line, fitted_axis, level
from ..palette import FLAVOUR_COLOURS, VERMILION, display_name
from ..words import listed, percent
from .variants import q_axis, x_axis


def _shrunk_by(name: str, kind: Kind, log: bool) -> int:
    """On a linear axis, a gluon that towers over the quarks is scaled down."""
    return 10 if name == "g" and not (log or kind.signed) else 1


def flavour_label(name: str, kind: Kind, log: bool) -> str:
    factor = _shrunk_by(name, kind, log)
    return display_name(name, kind) + f" / {factor}" * (factor > 1)


def on_axis(y: Real, name: str, kind: Kind, log: bool) -> Real:
    """A log axis cannot show negative values."""
    return np.where(y > 0, y, np.nan) if log else y / _shrunk_by(name, kind, log)


def flavour_line(name: str, label: str, x: np.ndarray, y: np.ndarray) -> Line:
    line = Line(
        label, x, y, FLAVOUR_COLOURS[name[0]], "dashed" if name.endswith("bar") else "solid"
    )
    return replace(line, width=4) if name == "photon" else line


def _marker(q: float, axis: Axis) -> Line:
    return Line(f"Q = {q:g} GeV", [q, q], [axis.low, axis.high], INK, "dashed", 1)


def flavours(result: Curves, log: bool, q: float) -> Chart:
    kind, symbol = result.kind, f"x·{result.kind.symbol}"
    lines = [
        flavour_line(
            name, flavour_label(name, kind, log), result.points, on_axis(y, name, kind, log)
        )
        for name, y in result.curves.items()
        if y.any()
    ]
    if log:
        largest = max(float(y.max()) for y in result.curves.values())
        top = 10.0 ** math.ceil(math.log10(largest)) if largest > 0 else 1.0
        # Against x the axis stands still, so that the curves are seen to move as Q grows.
        y_axis = (
            Axis(symbol, 1e-4, max(top, 1e4), True)
            if result.against == "x"
            else Axis(symbol, top / 1e6, top, True)
        )
    else:
        y_axis = fitted_axis(symbol, [0, *(line.y for line in lines)])
    if result.against == "x":
        title, axis = f"All flavours at Q = {result.fixed:g} GeV", x_axis(result.points)
        guides = [] if log else [level("", 0, axis)]
    else:
        title, axis = f"All flavours at x = {result.fixed:g}", q_axis(result.points)
        guides = [_marker(q, y_axis)]
    return Chart(title, axis, y_axis, lines, guides=guides, legend="below", legend_columns=7)


def about_the_photon(result: Curves) -> str:
    """Its size beside the gluon's, at two places in the plot."""
    photon, gluon = result.curves["photon"], result.curves["g"]
    unit, places = ("", (0.001, 0.5)) if result.against == "x" else (" GeV", (10, 90))
    shares = [
        f"{percent(photon[i] / gluon[i], 1e-5)} at {result.against} = {result.points[i]:.2g}{unit}"
        for i in dict.fromkeys(abs(np.log(result.points / at)).argmin() for at in places)
        if min(photon[i], gluon[i]) > 0
    ]
    sizes = f" As a share of the gluon, it is {listed(shares)}." if shares else ""
    return f"Quarks radiate the photon γ as they do gluons, but with α for αs.{sizes}"


def budget_chart(result: Curves, q: float, lowest_x: float | None) -> Chart:
    """A part whose label begins with a flavour has its colour. A grid starts at `lowest_x`."""
    lines = [
        Line(label, result.points, y, FAINT, "dotted")
        if label == "total"
        else Line(label, result.points, y, FLAVOUR_COLOURS.get(label[0], VERMILION))
        for label, y in result.curves.items()
        if y.any()
    ]
    budget, axis = result.kind.budget, q_axis(result.points)
    y_axis = fitted_axis(budget.measure, [0, *(line.y for line in lines)])
    return Chart(
        budget.title,
        axis,
        y_axis,
        lines,
        guides=[_marker(q, y_axis)],
        legend="below",
        legend_columns=4,
        caption=f"{budget.story} {_trends(result, lowest_x)}",
    )


def _trends(result: Curves, lowest_x: float | None) -> str:
    """Of the first part, which is the gluon's, of any photon, and of the total."""
    first, *_ = result.curves
    clauses = []
    names = {first: "the gluon's part", "photon": "the photon's", "total": "the total"}
    for label, name in names.items():
        if label in (result.present if label == "photon" else result.curves):
            start, end = (f"{round(y, 3) + 0:g}" for y in result.curves[label][[0, -1]])
            steady = np.ptp(result.curves[label]) < 5e-4
            clauses.append(
                f"{name} {f'stays at {end}' if steady else f'goes from {start} to {end}'}"
            )
    cut = f" The input is integrated over x ≥ {lowest_x:.2g} only." if lowest_x else ""
    leak = " A little leaks to leptons, which are not followed." * ("photon" in result.present)
    return f"Over these scales {listed(clauses)}.{leak}{cut}"


def differences(title: str, result: Curves, caption: str) -> Chart:
    """The size of relative differences, on a log axis."""
    lines = [
        flavour_line(name, display_name(name, result.kind), result.points, np.maximum(abs(y), 1e-8))
        for name, y in result.curves.items()
    ]
    lines = [replace(line, width=1.5) for line in lines]
    axis = x_axis(result.points)
    y_axis = Axis("relative difference", 1e-8, 1, log=True)
    guides = [level("", 1e-3, axis)]
    return Chart(
        title, axis, y_axis, lines, guides=guides, legend="below", legend_columns=7, caption=caption
    )
