"""A chart as the columns of its few elements, ready for Bokeh."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .chart import Backdrop, Chart, Line, Marks, Patch, Text
from .palette import Theme

Columns = dict[str, Any]

# Bottom to top.
KINDS = ("backdrop", "patches", "guides", "lines", "marks", "texts")
# A canvas cannot place points far outside the window.
_LARGEST = 1e30
_CLEAR = "#00000000"


def columns(chart: Chart, theme: Theme) -> dict[str, Columns]:
    found = {}
    if chart.backdrop is not None:
        found["backdrop"] = _backdrop(chart.backdrop)
    makers: dict[str, Any] = {
        "patches": _patches,
        "guides": _lines,
        "lines": _lines,
        "marks": _marks,
        "texts": _texts,
    }
    for kind, make in makers.items():
        if (series := getattr(chart, kind)) is not None:
            found[kind] = make(series, theme)
    if chart.y.log and "patches" in found:
        # A band that reaches below zero runs out of the window instead.
        for ((outline,),) in found["patches"]["ys"]:
            np.maximum(outline, chart.y.low / 10, out=outline)
    return found


def legend_entries(chart: Chart) -> list[tuple[str, str, int]]:
    """(label, kind, row) for each series that the legend names."""
    entries = []
    for kind in ("lines", "guides", "patches", "marks") if chart.legend else ():
        every = getattr(chart, kind) or ()
        for row, series in enumerate(_named(every) if kind == "marks" else every):
            if series.in_legend:
                entries.append((series.label, kind, row))
    return entries


def _named(marks: Sequence[Marks]) -> list[Marks]:
    return [each for each in marks if each.in_legend and np.size(each.x)]


def _numbers(values: Any) -> np.ndarray:
    array = np.array(values, dtype=float).ravel()
    array[~(abs(array) < _LARGEST)] = np.nan
    return array


def _backdrop(backdrop: Backdrop) -> Columns:
    left, bottom, right, top = backdrop.bounds
    with np.errstate(all="ignore"):
        modulus = abs(backdrop.values).astype(np.float32)
    return {
        "image": [np.ascontiguousarray(backdrop.rgba).view(np.uint32)[..., 0]],
        "x": [left],
        "y": [bottom],
        "dw": [right - left],
        "dh": [top - bottom],
        "modulus": [modulus],
        "phase": [np.angle(backdrop.values).astype(np.float32)],
    }


def _paths(patches: Sequence[Patch] | Sequence[Line], theme: Theme) -> Columns:
    return {
        "xs": [_numbers(each.x) for each in patches],
        "ys": [_numbers(each.y) for each in patches],
        "label": [each.label for each in patches],
        "color": [theme.resolve(each.colour) for each in patches],
    }


def _patches(patches: Sequence[Patch], theme: Theme) -> Columns:
    """Each is one polygon with one outline."""
    data = _paths(patches, theme)
    return data | {name: [[[outline]] for outline in data[name]] for name in ("xs", "ys")}


def _lines(lines: Sequence[Line], theme: Theme) -> Columns:
    return _paths(lines, theme) | {
        "line_dash": [line.dash for line in lines],
        "line_width": [line.width for line in lines],
    }


def _marks(marks: Sequence[Marks], theme: Theme) -> Columns:
    """The first rows are unseen, and for the legend.

    Bokeh may draw a new legend from the old colours, and fails if those have too few rows.
    """
    keys = [
        Marks("", np.nan, np.nan, m.colour, np.max(m.size), m.marker, hollow=m.hollow)
        for m in _named(marks)
    ]
    marks = [*keys, *marks]

    def joined(parts: list[Any]) -> np.ndarray:
        return _numbers(np.concatenate([[], *map(np.ravel, parts)]))

    every = [each for each in marks for _ in range(np.size(each.x))]
    return {
        "x": joined([each.x for each in marks]),
        "y": joined([each.y for each in marks]),
        "size": joined([np.broadcast_to(each.size, np.size(each.x)) for each in marks]),
        "label": [each.label for each in every],
        "color": [theme.resolve(each.colour) for each in every],
        "fill": [_CLEAR if each.hollow else theme.resolve(each.colour) for each in every],
        "line_width": [3 if each.hollow else 1.5 for each in every],
        "tie": joined([np.broadcast_to(each.ties, np.size(each.x)) for each in marks]),
        "marker": [each.marker for each in every],
        "note": [note for each in marks for note in each.notes or [""] * np.size(each.x)],
    }


def _texts(texts: Sequence[Text], theme: Theme) -> Columns:
    return {
        "x": [each.x for each in texts],
        "y": [each.y for each in texts],
        "text": [each.text for each in texts],
        "text_color": [theme.resolve(each.colour) for each in texts],
        "text_align": [each.align for each in texts],
        "x_offset": [each.nudge[0] for each in texts],
        "y_offset": [-each.nudge[1] for each in texts],
    }
