"""Distributions that are known by their values on knots in x."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import scipy  # which loads a subpackage when it is first used
from scipy.special import roots_legendre

from ..arrays import Real
from ..cautions import Caution, advice
from ..qcd.flavours import PARTICLES, ROWS, TO_BASIS
from ..qcd.registry import KINDS

MOST_KNOTS = 2000
_STEEPEST_CONTINUATION = (-0.9, 3.0)
# The first knot may be a rounded version of the round x that is asked for.
_NEARLY = 0.99


class Grid:
    """The not-a-knot cubic spline in ln x through `values`, a row for each of PARTICLES.

    The knots `x` ascend to 1. `kind` is what the values were found to be, if they come from a set.
    """

    def __init__(self, x: Real, values: Real, kind: str | None = None) -> None:
        self.x, self.values, self.kind = x, values, kind
        for array in (x, values):
            array.setflags(write=False)

    @classmethod
    def of(cls, x: Real, values: Mapping[str, Real], kind: str | None = None) -> "Grid":
        """Knots above 1 are dropped. Without one at 1, the spline ends there at zero."""
        rows = np.array([values.get(name, np.zeros_like(x)) for name in PARTICLES])
        inside = x < 1 - 1e-12
        at_one = rows[:, abs(x - 1) <= 1e-12][:, :1].sum(axis=1, keepdims=True)
        return cls(np.append(x[inside], 1.0), np.hstack([rows[:, inside], at_one]), kind)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _key(self) -> tuple[bytes, bytes]:
        return self.x.tobytes(), (self.values + 0.0).tobytes()

    def __repr__(self) -> str:
        return f"<{self.x.size} knots from x = {self.x[0]:g}: {' '.join(self.by_flavour)}>"

    @property
    def by_flavour(self) -> dict[str, Real]:
        """Those that are not zero."""
        return {name: row for name, row in zip(PARTICLES, self.values, strict=True) if row.any()}

    @property
    def known_from(self) -> float:
        """Below this x, its values are an extrapolation."""
        return _NEARLY * float(self.x[0])

    @cached_property
    def limits(self) -> tuple[Caution, ...]:
        """Against using it below its first knot, or as another kind."""
        cautions = [
            Caution(
                f"The input is known and fitted for x ≥ {self.x[0]:g} only. Below that it is an "
                "extrapolation, which the estimated error does not cover.",
                x_below=self.known_from,
            )
        ]
        if self.kind:
            remedy = (("kind", self.kind),)
            for other in (kind for kind in KINDS if kind != self.kind):
                text = f"The input's set appears to be {self.kind}, but is evolved as {other}"
                cautions.append(Caution(f"{text}: {advice(remedy)}.", other, remedy=remedy))
        return tuple(cautions)

    @property
    def t(self) -> Real:
        """The knots in ln(1/x), ascending from 0."""
        return 0.0 - np.log(self.x[::-1])

    @cached_property
    def _spline(self) -> "scipy.interpolate.CubicSpline":
        return scipy.interpolate.CubicSpline(self.t, self.values[:, ::-1], axis=1)

    def at(self, x: Real) -> Real:
        """x·f by flavour, at any x."""
        values = self._spline(-np.log(np.maximum(x, self.x[0])))
        if (below := x < self.x[0]).any():
            values[:, below] = self._continued(x[below])
        return values

    def moments(self, z: float) -> Real:
        """By flavour, over the grid's own range."""
        points, weights = roots_legendre(4)
        halves = np.diff(self.t)[:, None] / 2
        t = self.t[:-1, None] + halves * (1 + points)
        return (self._spline(t) * np.exp((1 - z) * t) * halves * weights).sum(axis=(1, 2))

    def _continued(self, x: Real) -> Real:
        """As the power of x through the first two knots; as a constant if their signs differ."""
        first, second = self.values[:, :2].T
        ratios = np.divide(second, first, out=np.ones_like(first), where=first * second > 0)
        powers = np.clip(np.log(ratios) / math.log(self.x[1] / self.x[0]), *_STEEPEST_CONTINUATION)
        return first[:, None] * (x / self.x[0]) ** powers[:, None]

    def reaching(self, lowest: float) -> "Grid":
        """With more knots, which continue it to `lowest`."""
        span = max(math.log(self.x[0] / lowest), 0) + 1
        more = self.x[0] * np.exp(np.linspace(-span, 0, min(math.ceil(8 * span), 500) + 1)[:-1])
        return Grid(np.append(more, self.x), np.hstack([self._continued(more), self.values]))


def coefficients(grids: Sequence[Grid]) -> Real:
    """Of grids with the same knots: (rows of the basis, grids, four for each piece in t)."""
    values = (TO_BASIS @ np.array([grid.values[:, ::-1] for grid in grids])).swapaxes(0, 1)
    present = values.any(axis=(1, 2))
    result = np.zeros((ROWS, len(grids), grids[0].x.size - 1, 4))
    if present.any():
        result[present] = (
            scipy.interpolate.CubicSpline(grids[0].t, values[present], axis=2)
            .c[::-1]
            .transpose(2, 3, 1, 0)
        )
    return result.reshape(ROWS, len(grids), -1)
