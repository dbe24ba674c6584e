"""A judged rule in a notebook. It is plain HTML and SVG, which need no extension and no script."""

import math
from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from .. import checks
from ..arrays import Real
from ..studies.own_rule.causes import CANCELLATION, OK, SINGULARITY, SPACING, TAIL
from .palette import BLUE, GREEN, ORANGE, PURPLE, VERMILION, Style

CAUSE_STYLES = {
    OK: Style(GREEN),
    SINGULARITY: Style(VERMILION, marker="diamond"),
    CANCELLATION: Style(PURPLE, marker="inverted_triangle"),
    TAIL: Style(ORANGE, marker="triangle"),
    SPACING: Style(BLUE, marker="square"),
}
# Outlines, drawn from the point that they mark.
_OUTLINES = {
    "circle": "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "diamond": "m0-6l5 6l-5 6l-5-6z",
    "inverted_triangle": "m0 6l5-10h-10z",
    "triangle": "m0-6l5 10h-10z",
    "square": "m-4-4h8v8h-8z",
}
_WIDTH, _HEIGHT = 560, 310
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 548, 34, 268
# Errors beyond these are drawn on the edge.
_LEAST, _LARGEST = -16, 4
_MOST_TICKS = 8


class Series(NamedTuple):
    label: str
    x: Real
    errors: Real
    causes: Sequence[str]


def report_html(
    headline: str,
    series: Sequence[Series],
    rtol: float,
    cells: Sequence[Sequence[str]],
    advice: Sequence[str],
    notes: Sequence[str],
) -> str:
    header = "".join(f"<th>{escape(cell)}</th>" for cell in cells[0])
    rows = f"<tr>{header}</tr>" + "".join(map(_row, cells[1:]))
    plot = error_plot(series, rtol) if np.ptp(series[0].x) else ""
    paragraph = '<p style="max-width:56em;margin:.4em 0;text-align:left;{}">{}</p>'.format
    return (
        # The class keeps MathJax from reading a user's dollar signs.
        '<div class="tex2jax_ignore mathjax_ignore">'
        + paragraph("font-weight:bold", escape(headline))
        + '<div style="display:flex;flex-wrap:wrap;gap:0 1.5em;align-items:center">'
        + f'{plot}<div style="overflow-x:auto"><table style="margin:.5em 0;white-space:nowrap">'
        + f"{rows}</table></div></div>"
        + "".join(paragraph("", escape(text)) for text in advice)
        + "".join(paragraph("font-style:italic", escape(text)) for text in notes)
        + "</div>"
    )


def _row(cells: Sequence[str]) -> str:
    """One that fails stands out, with the mark that its cause has in the plot."""
    *numbers, cause = cells
    style = CAUSE_STYLES[cause.rstrip("?")]
    mark = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-7 -7 14 14" width="14" height="14" '
        f'style="vertical-align:-2px"><path fill="{style.colour}" '
        f'd="M0 0{_OUTLINES[style.marker]}"/></svg>'
    )
    return (
        f'<tr style="font-weight:{"normal" if cause == OK else "bold"}">'
        + "".join(f"<td>{escape(cell)}</td>" for cell in numbers)
        + f'<td style="text-align:left">{mark} {escape(cause)}</td></tr>'
    )


def error_plot(series: Sequence[Series], rtol: float) -> str:
    """Error against x, by cause, in the colour of the text around it."""
    across, x_ticks = _x_axis(series[0].x)
    up, y_ticks = _error_axis(np.concatenate([each.errors for each in series]), rtol)
    parts = []
    for at, text in x_ticks:
        parts += [_line(f"M{at:.1f} {_TOP}V{_BOTTOM}", 0.12), _text(at, _BOTTOM + 17, text)]
    for at, text in y_ticks:
        parts += [_line(f"M{_LEFT} {at:.1f}H{_RIGHT}", 0.12), _text(_LEFT - 6, at + 4, text, "end")]
    level = float(up(np.array(rtol)))
    parts.append(_line(f"M{_LEFT} {level:.1f}H{_RIGHT}", 0.9, 'stroke-dasharray="6 4"'))
    marks: dict[str, dict[str, None]] = {cause: {} for cause in CAUSE_STYLES}
    for each in series:
        spots = [f"{x:.0f} {y:.0f}" for x, y in zip(across(each.x), up(each.errors), strict=True)]
        parts.append(_line("M" + "L".join(dict.fromkeys(spots)), 0.3))
        for spot, cause in zip(spots, each.causes, strict=True):
            marks[cause][spot] = None
    parts += _marks_with_legend({cause: list(spots) for cause, spots in marks.items() if spots})
    parts += [
        _text(_LEFT + 6, level - 6, f"tolerance {checks.brief(rtol)}", "start"),
        _text((_LEFT + _RIGHT) / 2, _HEIGHT - 6, "x"),
        _text(_RIGHT, _HEIGHT - 6, f"a line for each of {len(series)} functions", "end")
        * (len(series) > 1),
        f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 13, "relative error")}</g>',
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="The error against x, marked by its cause" width="{_WIDTH}" font-size="13" '
        f'style="max-width:100%;height:auto" fill="currentColor">{"".join(parts)}</svg>'
    )


def _marks_with_legend(marks: dict[str, list[str]]) -> Iterator[str]:
    left = _LEFT + 6
    for cause, spots in marks.items():
        style = CAUSE_STYLES[cause]
        outlines = "".join(f"M{spot}{_OUTLINES[style.marker]}" for spot in (f"{left} 12", *spots))
        yield f'<path fill="{style.colour}" d="{outlines}"/>'
        yield _text(left + 10, 16, cause, "start")
        left += 36 + 7 * len(cause)


Axis = tuple[Callable[[Real], Real], list[tuple[float, str]]]


def _x_axis(x: Real) -> Axis:
    """Logarithmic, and if all x are below 1 also in 1 − x, where rules fail."""
    is_fraction = x.max() < 1

    def spread(values: Real) -> Real:
        return np.log(values) - (np.log1p(-values) if is_fraction else 0)

    low, high = spread(x.min()), spread(x.max())
    pad = 0.04 * (high - low) or 1.0

    def across(values: Real) -> Real:
        return _LEFT + (_RIGHT - _LEFT) * (spread(values) - low + pad) / (high - low + 2 * pad)

    tens = 10.0 ** np.arange(-300, 0 if is_fraction else 300)
    ticks = np.concatenate([tens, [0.5], 1 - tens[:-16:-1]]) if is_fraction else tens
    ticks = ticks[(across(ticks) >= _LEFT) & (across(ticks) <= _RIGHT)]
    if ticks.size < 2:
        ticks = np.unique([x.min(), x.max()])
    ticks = ticks[:: math.ceil(ticks.size / (_MOST_TICKS + 2))]
    names = [checks.brief(at) if at < 0.5 else f"{at:.12g}" for at in ticks]
    return across, list(zip(across(ticks).tolist(), names, strict=True))


def _error_axis(errors: Real, rtol: float) -> Axis:
    def decades(values: Real) -> Real:
        return np.log10(np.clip(values, 10.0**_LEAST, 10.0**_LARGEST))

    shown = decades(np.append(errors, rtol))
    low, high = math.floor(shown.min() - 0.2), math.ceil(shown.max() + 0.2)

    def up(values: Real) -> Real:
        return _BOTTOM - (_BOTTOM - _TOP) * (decades(values) - low) / (high - low)

    step = next(each for each in (1, 2, 4) if high - low <= each * _MOST_TICKS)
    powers = [n for n in range(max(low, _LEAST), min(high, _LARGEST) + 1) if n % step == 0]
    names = {0: "1", _LARGEST: f"≥1e{_LARGEST}"}
    return up, [(float(up(np.array(10.0**n))), names.get(n, f"1e{n}")) for n in powers]


def _line(outline: str, opacity: float, more: str = "") -> str:
    return f'<path d="{outline}" fill="none" stroke="currentColor" opacity="{opacity}" {more}/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
