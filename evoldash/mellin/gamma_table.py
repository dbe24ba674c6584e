"""`beta_moments` for many inputs at the same points, with ln Γ paid for once."""

import math

import numpy as np
from scipy.special import gamma

from ..arrays import Complex, Real
from .beta import beta_moments, log_gamma_ratios

# Γ(z + 1)/Γ(z + s) is entire in s, so on a short cell a polynomial gives it to rounding.
_CELLS_PER_UNIT, _DEGREES = 8, np.arange(12.0)
_ANGLES = math.pi * (_DEGREES + 0.5) / _DEGREES.size
_TO_CHEBYSHEV = np.cos(np.outer(_DEGREES, _ANGLES)) * (2 - (_DEGREES == 0))[:, None] / _DEGREES.size
# Beyond these it could underflow, or vary too fast.
_STEEPEST, _FARTHEST = 30.0, 1e6


class GammaTable:
    """A cell is filled when it is first needed, at the cost of twelve terms."""

    def __init__(self, z: Complex) -> None:
        self._z, self._is_usable = z, abs(z).max() < _FARTHEST
        self._cells: dict[int, Real] = {}

    def beta_moments(self, a: Real, b: Real) -> Complex:
        rows: dict[float, int] = {}
        powers = list(zip(a.tolist(), b.tolist(), strict=True))
        above = [rows.setdefault(small - 1, len(rows)) for small, _ in powers]
        below = [rows.setdefault(small + large, len(rows)) for small, large in powers]
        if not (self._is_usable and max(rows) < _STEEPEST):
            return beta_moments(a, b, self._z)
        places = [shift * _CELLS_PER_UNIT for shift in rows]
        cells = [*map(round, places)]
        angles = [math.acos(2 * (place - cell)) for place, cell in zip(places, cells, strict=True)]
        values = np.empty((len(rows), 2 * self._z.size))
        polynomials = np.cos(np.array(angles)[:, None] * _DEGREES)
        for cell, weights, row in zip(cells, polynomials, values, strict=True):
            weights.dot(self._cell(cell), out=row)
        ratios = values.view(complex)
        moments = ratios.take(below, axis=0) / ratios.take(above, axis=0)
        moments *= gamma(b + 1)[:, None]
        return moments

    def _cell(self, number: int) -> Real:
        if number not in self._cells:
            shifts = (number + np.cos(_ANGLES) / 2) / _CELLS_PER_UNIT
            values = np.exp(log_gamma_ratios(np.ones_like(shifts), shifts, self._z))
            self._cells[number] = _TO_CHEBYSHEV @ values.view(float)
        return self._cells[number]
