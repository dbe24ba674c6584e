"""What the sums along both kinds of contour share."""

from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Function, Index, Mask, Real, complex_exp
from ..banded.inverter import TINY
from ..strip import Strip
from .ladder import Crossing, Ladder

_EPSILON = float(np.finfo(float).eps)
_MOST_CELLS = 2**20


class Estimate(NamedTuple):
    """x·f and its absolute error. Where there is none, they are NaN and infinity."""

    values: Real
    errors: Real

    @classmethod
    def none(cls, count: int) -> "Estimate":
        return cls(np.full(count, np.nan), np.full(count, np.inf))

    def at(self, where: Index | Mask) -> "Estimate":
        return Estimate(self.values[where], self.errors[where])

    def improve(self, where: Index, other: "Estimate") -> None:
        better = other.errors < self.errors[where]
        self.values[where[better]], self.errors[where[better]] = (part[better] for part in other)

    def meets(self, rtol: float) -> Mask:
        return self.errors <= rtol * abs(self.values) + 1e10 * TINY


def noise_near(function: Function, crossing: Crossing) -> float:
    """Relative. Over so short a way, only noise has a fourth difference."""
    values = function(crossing.c + crossing.room * (0.1j + (1 + 1j) * 1e-4 * np.arange(10)))
    rough = abs(np.diff(np.log(values[1:] / values[:-1]), 3))
    return float(np.nan_to_num(np.sqrt(np.mean(rough**2) / 70), nan=0)) + _EPSILON


def noise_at(function: Function, strip: Strip, x: float) -> float:
    """On the contour that suits `x`."""
    t = -np.log([x])
    ladder = Ladder(function, strip, t)
    crossings = ladder.bands(t, ladder.least(t) + 1)
    return max((noise_near(function, crossing) for crossing, _ in crossings), default=0.0)


class ScaledIntegrand:
    """The integrand in units of its size at a crossing, so that neither factor overflows."""

    def __init__(self, function: Function, crossing: Crossing) -> None:
        self._function, self._crossing = function, crossing
        self.noise = noise_near(function, crossing)

    def moments(self, offsets: Complex) -> Complex:
        return self._function(self._crossing.c + offsets) * np.exp(-self._crossing.log_size)

    def rounding(self, t: Real, offsets: Complex, weighted: Complex) -> Real:
        """From the function's noise and the rounding of x^−z, which add up at random."""
        squares = abs(weighted) ** 2 * np.array([np.ones(offsets.size), abs(offsets) ** 2])
        plain, far = summed(t, 2 * offsets.real, squares).real
        return 6 * self.noise * np.sqrt(plain) + 4 * _EPSILON * abs(t) * np.sqrt(far)

    def estimate(self, t: Real, values: Real, errors: Real) -> Estimate:
        """Back in the units of x·f."""
        growth, log_size = t * (self._crossing.c - 1), self._crossing.log_size
        root = np.exp((growth + log_size) / 2)
        errors = errors + _EPSILON * (4 + 2 * abs(growth) + abs(log_size)) * abs(values)
        values, errors = values * root * root, errors * root * root + TINY
        finite = np.isfinite(values + errors)
        return Estimate(np.where(finite, values, np.nan), np.where(finite, errors, np.inf))


def summed(t: Real, offsets: Complex, rows: Complex) -> Complex:
    """Σ rows · exp(offsets·t), with shape (rows, t)."""
    parts = np.array_split(t, 1 + t.size * offsets.size // _MOST_CELLS)
    return np.hstack([rows @ complex_exp(np.outer(offsets, part)) for part in parts])


def finite_start(values: Complex) -> int:
    """How many there are before the first that is not finite."""
    return int(np.append(np.isfinite(values), False).argmin())
