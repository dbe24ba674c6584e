"""One legend for all the plots of a view."""

import html

from ...plots.chart import FAINT, INK, Chart, Line, Patch


def legend(chart: Chart) -> str:
    """Of the lines and bands of `chart`, as HTML in the page's colours."""
    keys: list[tuple[Line | Patch, str]]
    keys = [(each, f"border-top: 3px {_border(each.dash)}") for each in chart.lines or ()]
    keys += [(each, "border-top: 12px solid") for each in chart.patches or ()]
    entries = (
        '<span style="white-space: nowrap"><span style="display: inline-block; width: 24px; '
        f'vertical-align: middle; {stroke} {_css(each.colour)}"></span> '
        f"{html.escape(each.label)}</span>"
        for each, stroke in keys
        if each.in_legend
    )
    style = "display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 4px 0"
    return f'<div class="note legend" style="{style}">{"".join(entries)}</div>'


def _border(dash: str) -> str:
    return "dashed" if dash == "dashdot" else dash


def _css(colour: str) -> str:
    return {INK: "currentColor", FAINT: "var(--ed-faint, #7d8590)"}.get(colour, colour)
