"""The three NLO variants as ratios, with the quadrature's error beside them."""

import math

import numpy as np

from ...studies.evolution.spread import Spread
from ...tables.distribution import Evolved
from ..chart import FAINT, INK, WHOLE, Axis, Chart, Line, Marks, Text, fitted_axis
from ..palette import label_of, variable_of
from ..words import percent

# They have no hue, since in the lab each hue is a contour's.
_STYLES = {"truncated": (INK, "solid"), "exact": (FAINT, "solid"), "x-space": (INK, "dashed")}
_TICKS = (*((10.0**-n, f"1e-{n}") for n in (12, 10, 8, 6, 4)), (0.01, "0.01"), (1, "1"))
# Of the plot's width, for the names; and of its height, for one line of text.
_MARGIN, _LINE = 0.22, 0.13


def variant_spread(
    spread: Spread, evolved: Evolved, nodes: int, colour: str, error: float, is_a_fit: bool
) -> Chart:
    """`error` is the relative one with so many `nodes`, if any are shown."""
    x, at = spread.x, spread.at
    x_axis = Axis(
        variable_of(evolved),
        0.999 * float(x[0]),
        float(x[0] ** (-_MARGIN / (1 - _MARGIN))),
        True,
        _TICKS,
    )
    y_axis = _y_axis(spread)
    lines = [Line(key, x, y, *_STYLES[key], 1.8, False) for key, y in spread.ratios.items()]
    guides = [Line("", [at, at], [y_axis.low, y_axis.high], FAINT, "dotted", 1, False)]
    marks, texts = [], _names(spread, y_axis)
    caption = "The variants differ only in terms beyond NLO."
    if math.isfinite(spread.width):
        apart = f"lie {percent(spread.width, 1e-5)} apart" if spread.width > 1e-7 else "agree"
        caption = f"At x = {at:g} the three ways to solve at NLO {apart}."
    if nodes and math.isfinite(error):
        centre = np.nan_to_num(spread.here[spread.own or "exact"], nan=1)
        who = "1 node errs" if nodes == 1 else f"{nodes} nodes err"
        said = f"{who} by {percent(abs(error), 1e-5)}"
        ends = centre * (1 + np.clip(error, -1e3, 1e3) * np.array([-1, 1]))
        guides.append(Line("", [at, at], ends, colour, "solid", 4, False))
        marks = [Marks(said, [at], [centre], colour, 7, ties=WHOLE)]
        side = 1 if math.log(at / x_axis.low) < math.log(x_axis.high / at) else -1
        align = "left" if side > 0 else "right"
        texts.append(Text(at, y_axis.high, said, colour, align, (5 * side, -11)))
        caption += f" {said}, shown by the bar."
        caption += " That leaves out the error of the fit to the grid." * is_a_fit
    without = ", without QED" * (evolved.theory.alpha_em is not None)
    title = f"The three NLO variants of {label_of(evolved)} at Q = {evolved.q:g} GeV{without}"
    return Chart(
        *(title, x_axis, y_axis, lines, marks, guides, texts),
        legend=None,
        caption=caption,
        short_title=f"Three NLO variants{without}",
    )


def _y_axis(spread: Spread) -> Axis:
    """A ratio blows up near a zero, and that must not flatten the rest. A line is free on top."""
    known = np.concatenate(
        [y[np.isfinite(y)] for key, y in spread.ratios.items() if key != "exact"]
    )
    usual = np.percentile(known, [8, 92]) if known.size else np.ones(2)
    near = known[abs(known - usual.mean()) <= 1.5 * np.ptp(usual)]
    held = fitted_axis("", [1, near, [*spread.here.values()]], least=0.002)
    span = held.high - held.low
    return Axis("ratio to exact", held.low - _LINE * span / 2, held.high + 1.7 * _LINE * span)


def _names(spread: Spread, axis: Axis) -> list[Text]:
    """Beside the curves' ends, in their order, and a line apart."""
    ends = {key: y[np.isfinite(y)][-1] for key, y in spread.ratios.items() if np.isfinite(y).any()}
    keys, line = sorted(ends, key=lambda key: ends[key]), _LINE * (axis.high - axis.low)
    steps = line * np.arange(len(keys))
    lowest, highest = axis.low + line / 2, axis.high - line / 2 - steps.max(initial=0)
    wanted = np.array([ends[key] for key in keys]) - steps
    # Halfway between pushing them all up, and all down.
    places = (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    return [
        Text(1, float(y), key, INK, "left", (4, 0))
        for key, y in zip(keys, np.clip(places, lowest, highest) + steps, strict=True)
    ]
