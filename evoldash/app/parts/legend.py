"""One legend for the plots of a view."""

import html
from collections.abc import Iterator
from dataclasses import replace

from ...plots.chart import Chart
from ..style import css_colour

_CROSS = (
    "clip-path: polygon(10% 0, 50% 40%, 90% 0, 100% 10%, 60% 50%, 100% 90%, 90% 100%, 50% 60%, "
    "10% 100%, 0 90%, 40% 50%, 0 10%)"
)


def shared_legend(charts: dict[str, Chart], *keys: str) -> str:
    """Takes the legends off those of `charts`, and gives the first one's as HTML."""
    charts |= {key: replace(charts[key], legend=None) for key in keys if key in charts}
    entries = (
        '<span style="white-space: nowrap"><span style="display: inline-block; '
        f'vertical-align: middle; {look}"></span> {html.escape(label)}</span>'
        for label, look in _keys(charts[keys[0]])
    )
    style = "display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 4px 0"
    return f'<div class="note legend" style="{style}">{"".join(entries)}</div>'


def _keys(chart: Chart) -> Iterator[tuple[str, str]]:
    for line in (each for each in chart.lines or () if each.in_legend):
        dash = "dashed" if line.dash == "dashdot" else line.dash
        stroke = f"{line.width:g}px {dash} {css_colour(line.colour)}"
        yield line.label, f"width: 24px; border-top: {stroke}"
    for band in (each for each in chart.patches or () if each.in_legend):
        yield band.label, f"width: 24px; border-top: 12px solid {css_colour(band.colour)}"
    for marks in (each for each in chart.marks or () if each.in_legend):
        shape = _CROSS if marks.marker == "x" else "clip-path: circle(30%)"
        fill = css_colour(marks.colour)
        yield marks.label, f"width: 11px; height: 11px; background: {fill}; {shape}"
