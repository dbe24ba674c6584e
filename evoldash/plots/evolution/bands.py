"""Published sets: our evolution of them with its bands, and their own grids."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...qcd.kind import Kind
from ...studies.evolution.distributions import Curves
from ...studies.sets.bands import SetCurves
from ..chart import FAINT, Axis, Chart, Line, Marks, Shade, fitted_axis, key
from ..palette import BLUE, FLAVOUR_COLOURS, ORANGE, Style, times_x
from .distributions import flavour_label, on_axis

_SET_STYLES = (Style(BLUE), Style(ORANGE, "dashed", "triangle"))
_WIDEST_RATIO = 0.5


def _ours(each: SetCurves) -> str:
    return f"{each.name}, our evolution"


def _theirs(each: SetCurves) -> str:
    return f"{each.name}, published grid"


def _key_of_marks(label: str, sets: Sequence[SetCurves]) -> list[Marks]:
    drawn = any(each.marked for each in sets)
    return [Marks(label, math.nan, math.nan, FAINT, 5, in_legend=True)] * drawn


def with_sets(chart: Chart, sets: Sequence[SetCurves], curves: Curves) -> Chart:
    """The chart of `curves`, which are our evolution of the first set."""
    patches, lines, marks, kind, log = [], [], [], curves.kind, chart.y.log
    for second, (each, style) in enumerate(zip(sets, _SET_STYLES, strict=False)):
        names = (name for name in curves.curves if name in each.evolved)  # it may have no photon
        for name in (n for n in names if each.evolved[n].any() or each.published[n].any()):
            colour, label = FLAVOUR_COLOURS[name[0]], flavour_label(name, kind, log)
            ours, theirs = f"{_ours(each)}: {label}", f"{_theirs(each)}: {label}"
            if each.edges:
                low, high = each.edges[name] if log else on_axis(each.edges[name], name, kind, log)
                band = f"{ours}, 68% band"
                patches.append(Shade.between(band, each.points, low, high, f"{colour}33"))
            if second:
                y = on_axis(each.evolved[name], name, kind, log)
                lines.append(Line(ours, each.points, y, colour, "dotted", 2, False))
            y = on_axis(each.published[name], name, kind, log)
            marks.append(Marks(theirs, each.points[each.marked], y, colour, 4, style.marker))
    if len(sets) > 1:
        lines.append(key(sets[1].name, FAINT, "dotted", 2))
    at = f"to Q = {curves.fixed:g} GeV" if curves.against == "x" else f"at x = {curves.fixed:g}"
    return replace(
        chart,
        title=f"Our evolution {at}: {sets[0].name}",
        patches=patches,
        lines=[*(chart.lines or ()), *lines],
        marks=[*_key_of_marks("grid", sets), *marks],
        caption=_about(sets),
    )


def _about(sets: Sequence[SetCurves]) -> str:
    first, *others = sets
    text = "Lines are our evolution from Q0, and dots the published grid."
    if not first.marked:
        text = "Lines are our evolution from Q0. The published grid does not reach here."
    for second in others:
        text += f" {second.name} has dotted lines{' and triangles' * bool(second.marked)}."
    if banded := [each.name for each in sets if each.edges]:
        text += f" Shades are 68% bands{f' of {banded[0]}' * (len(banded) < len(sets))}."
    return text


def ratios(sets: Sequence[SetCurves], name: str, axis: Axis, kind: Kind) -> Chart:
    """To our evolution of the first set."""
    first, lines, keys, marks, patches = sets[0], [], [], [], []
    for each, (colour, dash, marker) in zip(sets, _SET_STYLES, strict=False):
        unit = first.evolved[name][np.isin(first.points, each.points)]
        unit = np.where(unit == 0, np.nan, unit)
        ratio = each.evolved[name] / unit
        lines.append(Line(_ours(each), each.points, ratio, colour, dash, in_legend=False))
        keys.append(key(each.name, colour, dash, 2.5))
        x, y = each.points[each.marked], each.published[name] / unit[each.marked]
        marks.append(Marks(_theirs(each), x, y, colour, 6, marker))
        if each.edges:
            band, (low, high) = f"{_ours(each)}, 68% band", each.edges[name] / unit
            patches.append(Shade.between(band, each.points, low, high, f"{colour}44"))
    # A ratio blows up where a distribution dies away; that must not flatten the rest.
    drawn: list[Line | Marks | Shade] = [*lines, *marks, *patches]
    visible = [np.clip(each.y, 1 - _WIDEST_RATIO, 1 + _WIDEST_RATIO) for each in drawn]
    subject = times_x(name, kind=kind)
    caption = "With the present theory."
    if len(sets) > 1:
        caption = f"{sets[1].name} keeps its own theory."
    if patches:
        caption += " Shades are 68% bands; for replicas, about their mean."
    return Chart(
        f"{subject} over our evolution of {first.name}",
        axis,
        fitted_axis("ratio", [1, *visible, *(2 - y for y in visible)], least=0.02),
        [*lines, *keys],
        [*_key_of_marks("published grid", sets), *marks],
        patches=patches,
        legend="below",
        legend_columns=3,
        caption=caption if first.evolved[name].any() else f"{subject} is zero, and has no ratio.",
    )
