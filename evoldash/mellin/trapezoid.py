"""Sums over the nodes of a band, for all x at once, with their errors."""

import math

import numpy as np

from ..arrays import Complex, Real
from .hyperbola import Band

# Halving the step multiplies the error by exp(−π·strip/step). The strip assumed here is narrower
# than the one the step was chosen for, which makes the estimate an upper one.
_SAFE_STRIP = 0.45


class Trapezoid:
    """x·f = Σ Im(weight · moment), as real matrix products."""

    def __init__(self, band: Band, x: Real) -> None:
        u = band.u
        factor = band.step / math.pi * band.contour.velocity(u)
        factor[0] /= 2
        weights = np.exp((1 - band.contour.point(u)) * np.log(x)[:, None]) * factor
        self._weights = (1j * weights.conj()).view(float).T
        self._sizes = abs(weights).T
        self._count = band.count
        self._gain = math.exp(-math.pi * _SAFE_STRIP / band.step)

    def __call__(self, moments: Complex) -> tuple[Real, Real]:
        """From (rows, nodes): the sums, and the error due to the step, each of shape (rows, x)."""
        parts, half = moments.view(float), self._count
        even = parts[:, :half] @ self._weights[:half]
        odd = parts[:, half:] @ self._weights[half:]
        total = even + odd
        even -= odd
        np.abs(even, out=even)
        even *= self._gain
        return total, even

    def signed(self, moments: Complex) -> Real:
        """The sums alone."""
        return moments.view(float) @ self._weights

    def bound(self, uncertainties: Real) -> Real:
        """The most that the sums can move when each moment moves by its uncertainty."""
        return uncertainties @ self._sizes
