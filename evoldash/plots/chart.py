"""What a plot shows, as plain data.

All lines of a chart are drawn as one element, and so are all marks. A redraw then costs the same
however many curves there are, and needs new data only, never new elements.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Complex, Real

# Stand for the theme's own text colour, and for a fainter one.
INK = "ink"
FAINT = "faint"
# The tie of a mark that stands for all nodes together.
WHOLE = -1


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    log: bool = False
    ticks: tuple[tuple[float, str], ...] = ()


@dataclass(frozen=True)
class Line:
    label: str
    x: ArrayLike
    y: ArrayLike
    colour: str
    dash: str = "solid"
    width: float = 2.5
    in_legend: bool = True


@dataclass(frozen=True)
class Marks:
    label: str
    x: ArrayLike
    y: ArrayLike
    colour: str
    size: ArrayLike = 8.0
    marker: str = "circle"
    notes: Sequence[str] = ()
    in_legend: bool = False
    hollow: bool = False
    # Pointing at a mark shows those in the view's other plots that have its number, or WHOLE.
    ties: ArrayLike = math.nan


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str
    colour: str = INK
    align: str = "center"
    nudge: tuple[float, float] = (0, 0)  # in pixels, to the right and up


@dataclass(frozen=True)
class Patch:
    """A filled outline."""

    label: str
    x: ArrayLike
    y: ArrayLike
    colour: str
    in_legend: bool = False


class Shade(Patch):
    """A band: its outline runs along the lower edge, and back along the upper one."""

    @classmethod
    def between(
        cls, label: str, x: Real, low: Real, high: Real, colour: str, in_legend: bool = False
    ) -> "Shade":
        known = np.isfinite(low + high)
        outline = np.append(x[known], x[known][::-1]), np.append(low[known], high[known][::-1])
        return cls(label, *outline, colour, in_legend)

    def edges(self) -> list[Line]:
        (x, _), (low, high) = np.reshape(self.x, (2, -1)), np.reshape(self.y, (2, -1))
        return [
            Line(f"{self.label}, lower edge", x, low, self.colour),
            Line(f"{self.label}, upper edge", x, high[::-1], self.colour),
        ]


@dataclass(frozen=True)
class Backdrop:
    """A complex function at the centres of pixels, from the bottom row up.

    `rgba` covers the same ground, and may have finer pixels.
    """

    real: Real
    imaginary: Real
    values: Complex
    rgba: np.ndarray

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        dx, dy = ((axis[1] - axis[0]) / 2 for axis in (self.real, self.imaginary))
        x, y = self.real, self.imaginary
        return float(x[0] - dx), float(y[0] - dy), float(x[-1] + dx), float(y[-1] + dy)


@dataclass(frozen=True)
class Chart:
    """`guides` are lines without hover. A kind that is None is never drawn in this chart."""

    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line] | None = None
    marks: Sequence[Marks] | None = None
    guides: Sequence[Line] | None = None
    texts: Sequence[Text] | None = None
    patches: Sequence[Patch] | None = None
    backdrop: Backdrop | None = None
    legend: str | None = "top_right"  # or "below", "right" or another corner
    legend_columns: int = 1
    caption: str = ""  # in place of the figure's usual one
    short_title: str = ""  # for a page that says the rest
    # Numbers that are shown as colour: (series, x, y, value).
    field: Sequence[tuple[str, float, float, float]] = ()

    def rows(self) -> Iterator[tuple[str, float, float, float | None]]:
        """Every plotted number, as (series, x, y, value)."""
        drawn: list[Line | Marks | Patch] = [*(self.lines or ()), *(self.marks or ())]
        drawn += [each for each in self.guides or () if each.in_legend]
        # The patches of a field are only its cells.
        for patch in () if self.field else self.patches or ():
            drawn += patch.edges() if isinstance(patch, Shade) else [patch]
        for series in drawn:
            for x, y in zip(np.ravel(series.x), np.ravel(series.y), strict=True):
                if not math.isnan(x):
                    yield series.label, float(x), float(y), None
        yield from self.field
        if back := self.backdrop:
            for name, values in (("|F|", abs(back.values)), ("phase", np.angle(back.values))):
                for (j, i), value in np.ndenumerate(values):
                    yield name, float(back.real[i]), float(back.imaginary[j]), float(value)


def with_pinned(chart: Chart, pinned: Chart) -> Chart:
    """The curves of an earlier chart, broad and pale, under those of this one."""
    if chart.lines is None or (chart.x.label, chart.y.log) != (pinned.x.label, pinned.y.log):
        return chart
    earlier = [
        Line(
            f"pinned: {each.label}",
            each.x,
            each.y,
            f"{each.colour}55",
            "solid",
            2 * each.width,
            False,
        )
        for each in pinned.lines or ()
    ]
    return replace(chart, lines=[*earlier, *chart.lines, key("pinned", f"{FAINT}55", "solid", 5)])


def key(label: str, colour: str, dash: str, width: float) -> Line:
    """An entry of the legend that stands for several lines."""
    return Line(label, [math.nan], [math.nan], colour, dash, width)


DOUBLING = tuple((2**power, str(2**power)) for power in range(11))


_ROUND = tuple((k * 10.0**p, f"{k * 10.0**p:g}") for p in range(-2, 6) for k in (1, 2, 5))


def log_axis(label: str, low: float, high: float) -> Axis:
    """Over two decades or less, Bokeh's own ticks are evenly spaced numbers, which collide."""
    is_short = 4 * low < high < 120 * low and _ROUND[0][0] <= low and high <= _ROUND[-1][0]
    return Axis(label, low, high, log=True, ticks=_ROUND if is_short else ())


def fitted_axis(label: str, values: Sequence[ArrayLike], *, least: float = 1e-300) -> Axis:
    """A linear axis that holds `values` and spans at least `least`, with round ends."""
    numbers = np.concatenate([np.ravel(each) for each in values])
    numbers = numbers[np.isfinite(numbers)]
    low, high = (float(numbers.min()), float(numbers.max())) if numbers.size else (0.0, 0.0)
    span = max(high - low, least) if high > low or least > 1e-300 else 1.0
    pad = max(0.03 * span, (span - (high - low)) / 2)
    unit = 2.0 ** math.floor(math.log2(span / 10))
    return Axis(label, unit * math.floor((low - pad) / unit), unit * math.ceil((high + pad) / unit))


def level(label: str, y: float, axis: Axis) -> Line:
    """A dashed horizontal line across the plot; in the legend if it has a label."""
    return Line(label, [axis.low, axis.high], [y, y], INK, "dashed", 1, in_legend=bool(label))
