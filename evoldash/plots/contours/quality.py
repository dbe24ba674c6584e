"""The quality map. Its cells stand on whole-numbered positions, labelled with their x and Q."""

import bisect
import math

import numpy as np

from ...arrays import Real
from ...checks import brief
from ...studies.contours.quality import MAP_X, Cell, QualityMap
from ...studies.contours.schemes import LABELS
from ..chart import INK, Axis, Chart, Marks, Patch, Text
from ..palette import label_of, variable_of

# From good to bad, and from light to dark.
_COLOURS = ("#fdf0c4", "#f5cf6b", "#c5a86e", "#97a1aa", "#46618f", "#1d2f5e")
_MISSING = "#cc79a744"
_NODE_EDGES = (2, 4, 6, 10, 24)
_ERROR_EDGES = (1e-6, 1e-5, 2e-4, 1e-3, 1e-2)


def _reading(cell: Cell, by_nodes: bool) -> tuple[float, str]:
    if cell.problem:
        return math.nan, "–"
    if by_nodes:
        return (cell.needed, str(cell.needed)) if cell.needed else (math.inf, "many")
    return cell.error if cell.error < math.inf else math.inf, error_text(cell.error)


def error_text(error: float) -> str:
    if not error < math.inf:
        return "∞"
    return "<1e-9" if error < 1e-9 else f"{error:.0e}".replace("e-0", "e-").replace("e+0", "e")


def corners_of(i: int, j: int) -> tuple[Real, Real]:
    return i + 0.49 * np.array([-1, 1, 1, -1]), j + 0.48 * np.array([-1, -1, 1, 1])


def _tick(value: float) -> str:
    """Short, since a phone needs the width for the cells."""
    return brief(value) if value < 1e-3 else f"{value:.4g}".replace("e+0", "e").replace("e+", "e")


def cell_axis(label: str, points: tuple[float, ...]) -> Axis:
    return Axis(label, -0.5, len(points) - 0.5, ticks=tuple(enumerate(map(_tick, points))))


def quality_map(result: QualityMap, by_nodes: bool) -> Chart:
    edges = _NODE_EDGES if by_nodes else _ERROR_EDGES
    what = (
        f"nodes needed for {brief(result.tolerance)}"
        if by_nodes
        else f"error with {result.nodes} node{'s' * (result.nodes > 1)}"
    )
    variable = variable_of(result.subject)
    patches, texts, values = [], [], []
    for cell in result.cells:
        value, words = _reading(cell, by_nodes)
        rank = bisect.bisect_left(edges, value)
        i, j = MAP_X.index(cell.x), result.scales.index(cell.q)
        reading = cell.problem or f"{words} ({what})" + f". {cell.about_fit}" * bool(cell.about_fit)
        words += "*" * bool(cell.about_fit)
        note = f"{variable} = {cell.x:g}, Q = {cell.q:g} GeV: {reading}"
        patches.append(Patch(note, *corners_of(i, j), _MISSING if cell.problem else _COLOURS[rank]))
        texts.append(
            Text(i, j, words, INK if cell.problem else "#ffffff" if rank > 3 else "#1b1f24")
        )
        values.append((what, cell.x, cell.q, value))
    names = [*(f"up to {brief(edge)}" for edge in edges), "more", "does not apply"]
    keys = [
        Marks(name, np.nan, np.nan, colour, 14, "square", in_legend=True)
        for name, colour in zip(names, (*_COLOURS, _MISSING), strict=True)
    ]
    return Chart(
        f"{LABELS[result.contour]} for {label_of(result.subject)}: {what}",
        cell_axis(variable, MAP_X),
        cell_axis("Q (GeV)", result.scales),
        marks=keys,
        texts=texts,
        patches=patches,
        legend="below",
        legend_columns=7,
        caption=_about(result),
        field=values,
    )


def _about(result: QualityMap) -> str:
    subject = result.subject
    text = "This contour is set up afresh in every cell."
    if result.contour in ("kosower", "midpoint"):
        scale = "Q0" if subject.is_valence and not subject.theory.physics.signed else "Q1"
        text = (
            f"Kosower's parabola is made once for each x, at {scale}. A column shows how well it "
            "serves at other scales."
        )
    fit = " A contour needs a formula, so each column rests on a fit to the grid."
    if any(cell.about_fit for cell in result.cells):
        fit += " At a *, the fit adds error or nodes: point at the cell."
    return f"{text}{fit * bool(subject.source.grid)} Click a cell to open it in the lab."
