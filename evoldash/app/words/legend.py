"""One legend for the plots of a view, as HTML. The lab's also chooses the contours."""

import html
from collections.abc import Iterable
from dataclasses import replace

from ...plots.chart import Chart, Line, Marks, Patch
from ...plots.contours.quadrature import nodes_needed
from ...plots.palette import CONTOURS as STYLES
from ...studies.contours.lab import Lab
from ...studies.contours.schemes import CONTOURS, CUSTOM, LABELS
from ..refusals.wording import in_page_words
from ..style import css_colour

_NAMES = {
    CUSTOM: "Yours",
    "kosower": "Kosower",
    "tuned": "Tuned",
    "descent": "True path",
    "diagonal": "Diagonal",
    "textbook": "Line",
    "talbot": "Talbot",
    "midpoint": "Midpoint",
    "default": "Default",
}
_IN_FULL = CONTOURS | {
    "descent": "True path of steepest descent",
    "diagonal": "Diagonal of Glück, Reya and Vogt",
    "textbook": "Line of the textbooks",
    "midpoint": "Midpoint rule on the parabola",
}
_DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dashdot": "8 3 2 3"}
_SIGNS = {"diamond": "◆", "inverted_triangle": "▼", "triangle": "▲", "square": "■", "hex": "⬢"}
_SIGNS |= {"cross": "+", "x": "✕"}
_COUNTS = "The fewest nodes that reach the tolerance. Choose a name to put its contour in focus."


def action(key: str, text: str, label: str = "") -> str:
    named = f' aria-label="{label}" title="{label}"' * bool(label)
    return f'<button class="act {key}" data-key="{key}"{named}>{text}</button>'


def contour_legend(lab: Lab, offer: str) -> str:
    counts = {study.key: nodes_needed(study) for study in lab.studies}
    counts |= dict.fromkeys(lab.missing, "none") | dict.fromkeys(lab.pending or (), "…")
    focus, entries = next((study.key for study in lab.studies), None), []
    for key in (key for key in _NAMES if key in counts):
        style, title = STYLES[key], html.escape(in_page_words(lab.missing.get(key, LABELS[key])))
        entries.append(
            f'<button class="entry" data-key="focus:{key}" title="{title}" '
            f'aria-pressed="{str(key == focus).lower()}">{_stroke(style.colour, style.dash)}'
            f"{_NAMES[key]} <b>{counts[key]}</b></button>"
            + action("drop", "✕", "Drop your contour")
            * (key == CUSTOM)
        )
    choices = "".join(
        f'<label><input type="checkbox" data-key="toggle:{key}"{" checked" * (key in counts)}> '
        f"{label}</label>"
        for key, label in _IN_FULL.items()
    )
    more = (
        '<details class="more"><summary data-key="more">+ more</summary>'
        f"<div>{choices}</div></details>"
    )
    opening = f'<span title="{_COUNTS}">Nodes needed</span>'
    return f'<div class="legend">{opening}{"".join(entries)}{more}{offer}</div>'


def shared_legend(charts: dict[str, Chart], *keys: str) -> str:
    """Takes the legends off those of `charts`, and gives the first one's."""
    charts |= {key: replace(charts[key], legend=None) for key in keys if key in charts}
    return plain_legend([charts[keys[0]]])


def plain_legend(charts: Iterable[Chart], offer: str = "") -> str:
    """Of what the charts' own legends would name."""
    named: list[Line | Marks | Patch] = []
    for chart in charts:
        named += [*(chart.lines or ()), *(chart.patches or ())]
        named += () if chart.backdrop else chart.marks or ()
    entries = "".join(
        f'<span class="entry">{_sign(each)}{html.escape(each.label)}</span>'
        for each in named
        if each.in_legend
    )
    return f'<div class="legend">{entries}{offer}</div>'


def _stroke(colour: str, dash: str, width: float = 3) -> str:
    style = f"stroke: {css_colour(colour)}; stroke-width: {width:g}"
    style += f"; stroke-dasharray: {_DASHES[dash]}"
    return f'<svg viewBox="0 0 20 10" aria-hidden="true"><path d="M0 5H20" style="{style}"/></svg>'


def _sign(series: Line | Marks | Patch) -> str:
    if isinstance(series, Line):
        return _stroke(series.colour, series.dash, series.width)
    if isinstance(series, Patch):
        return _stroke(series.colour, "solid", 10)
    sign = _SIGNS.get(series.marker, "●")
    return f'<span aria-hidden="true" style="color: {css_colour(series.colour)}">{sign}</span> '
