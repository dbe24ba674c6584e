"""The quality map. Its cells stand on whole-numbered positions, labelled with their x and Q."""

import bisect
import math

import numpy as np

from ..checks import brief
from ..studies.quality import MAP_X, Cell, QualityMap
from ..studies.schemes import LABELS
from .chart import INK, Axis, Chart, Marks, Patch, Text
from .palette import label_of

# From good to bad, and from light to dark.
_COLOURS = ("#fdf0c4", "#f5cf6b", "#c5a86e", "#7f8a94", "#46618f", "#1d2f5e")
_MISSING = "#cc79a744"
_NODE_EDGES = (2, 4, 6, 10, 24)
_ERROR_EDGES = (1e-6, 1e-5, 2e-4, 1e-3, 1e-2)


def _reading(cell: Cell, by_nodes: bool) -> tuple[float, str]:
    if cell.problem:
        return math.nan, "–"
    if by_nodes:
        return (cell.needed, str(cell.needed)) if cell.needed else (math.inf, "many")
    if not cell.error < math.inf:
        return math.inf, "many"
    return cell.error, "< 1e-9" if cell.error < 1e-9 else f"{cell.error:.0e}".replace("e-0", "e-")


def quality_map(result: QualityMap, by_nodes: bool) -> Chart:
    edges = _NODE_EDGES if by_nodes else _ERROR_EDGES
    what = (
        f"nodes needed for {brief(result.tolerance)}"
        if by_nodes
        else f"error with {result.nodes} nodes"
    )
    patches, texts, values = [], [], []
    for cell in result.cells:
        value, words = _reading(cell, by_nodes)
        rank = bisect.bisect_left(edges, value)
        i, j = MAP_X.index(cell.x), result.scales.index(cell.q)
        note = f"x = {cell.x:g}, Q = {cell.q:g} GeV: {cell.problem or words + ' (' + what + ')'}"
        corners = i + 0.49 * np.array([-1, 1, 1, -1]), j + 0.48 * np.array([-1, -1, 1, 1])
        patches.append(Patch(note, *corners, _MISSING if cell.problem else _COLOURS[rank]))
        texts.append(
            Text(i, j, words, INK if cell.problem else "#ffffff" if rank > 2 else "#1b1f24")
        )
        values.append((what, cell.x, cell.q, value))
    names = [*(f"up to {brief(edge)}" for edge in edges), "more", "does not apply"]
    keys = [
        Marks(name, np.nan, np.nan, colour, 14, "square", in_legend=True)
        for name, colour in zip(names, (*_COLOURS, _MISSING), strict=True)
    ]

    def axis(label: str, points: tuple[float, ...]) -> Axis:
        return Axis(label, -0.5, len(points) - 0.5, ticks=tuple(enumerate(map(brief, points))))

    return Chart(
        f"{LABELS[result.contour]} for {label_of(result.subject)}: {what}",
        axis("x", MAP_X),
        axis("Q (GeV)", result.scales),
        marks=keys,
        texts=texts,
        patches=patches,
        legend="below",
        legend_columns=7,
        field=values,
    )
