"""Harmonic sums continued to the whole complex plane.

All of them are tails Σ_{j≥0} of a series that starts at w = z + 1. A tail is summed directly for
Re w ≥ 1/2 and by reflection otherwise, so the cost does not depend on z.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import psi

from ..arrays import Complex, Real
from .constants import ZETA2, ZETA3, ZETA4, ZETA5

_TERMS = 22
_BERNOULLI = (1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66)
# Euler-Maclaurin coefficients of Σ_j (w + j)^−k, a row for each of k = 2 to 5.
_EULER_MACLAURIN = np.array(
    [
        [b * math.comb(k + 2 * i - 2, k - 1) / (2 * i) for i, b in enumerate(_BERNOULLI, 1)]
        for k in (2, 3, 4, 5)
    ]
)


def _alternating_weights(n: int) -> Real:
    """Weights that sum an alternating series to 5.8^−n (Cohen, Rodriguez Villegas, Zagier)."""
    chebyshev = [n * math.comb(n + m, 2 * m) * 4**m // (n + m) for m in range(n + 1)]
    return np.array([(-1) ** j * sum(chebyshev[j + 1 :]) / sum(chebyshev) for j in range(n)])


_SUMS = np.array([np.ones(_TERMS), _alternating_weights(_TERMS)])
_RUNNING_SUMS = np.tri(_TERMS)


@dataclass(frozen=True)
class HarmonicSums:
    """S_k(z), and the tails from which the alternating sums follow for either sign η."""

    z: Complex
    s1: Complex
    s2: Complex
    s3: Complex
    s4: Complex
    tail2: Complex
    tail3: Complex
    tail21: Complex

    @cached_property
    def s5(self) -> Complex:
        """Nothing below N3LO needs it."""
        left = self.z.real < -0.5
        w = np.where(left, -self.z, self.z + 1)
        inverse, end = 1 / (w + np.arange(_TERMS)[:, None]), 1 / (w + _TERMS)
        series = np.polyval([*_EULER_MACLAURIN[3, ::-1], 0], end * end)
        tail = (inverse**5).sum(axis=0) + end**4 * (1 / 4 + end / 2 + series)
        if left.any():
            cot, csc = _periodic(self.z[left] + 1)
            tail[left] += csc**2 * cot * (csc**2 - 2 * ZETA2)
        return ZETA5 - tail

    def half2(self, eta: int) -> Complex:
        """S'_2(z/2) of Glück, Reya and Vogt."""
        return 2 * (self.s2 + eta * self.tail2) - ZETA2

    def half3(self, eta: int) -> Complex:
        """S'_3(z/2) of Glück, Reya and Vogt."""
        return 4 * (self.s3 + eta * self.tail3) - 3 * ZETA3

    def tilde(self, eta: int) -> Complex:
        """S̃(z), the term with the dilogarithm (eq. I.1)."""
        return eta * self.tail21 - 5 / 8 * ZETA3


def harmonic_sums(z: Complex) -> HarmonicSums:
    """The sums at a 1-d array of points, none of them a negative integer."""
    left = z.real < -0.5
    # In pieces that fit the processor's cache.
    pieces = np.array_split(np.where(left, -z, z + 1), 1 + z.size // 400)
    tails = np.hstack([_tails(w) for w in pieces])
    if left.any():
        tails[:, left] = _reflected(z[left] + 1, tails[:, left])
    s1, zeta2, zeta3, zeta4, tail2, tail3, tail21 = tails
    return HarmonicSums(z, s1, ZETA2 - zeta2, ZETA3 - zeta3, ZETA4 - zeta4, tail2, tail3, tail21)


def _tails(w: Complex) -> Complex:
    """S1(w − 1); Σ n^−2, Σ n^−3, Σ n^−4; Σ(−)^j n^−2, Σ(−)^j n^−3, Σ(−)^j S1(n)/n², for n = w + j.

    The last is the recurrence I.3, summed with convergence acceleration in place of I.7.
    """

    def summed(weights: Real, terms: Complex) -> Complex:
        return (weights @ terms.view(float)).view(complex)

    inverse = 1 / (w + np.arange(_TERMS)[:, None])
    square = inverse * inverse
    (head2, tail2), (head3, tail3) = summed(_SUMS, square), summed(_SUMS, square * inverse)
    head4 = summed(_SUMS[0], square * square)
    s1 = psi(w) + np.euler_gamma
    tail21 = s1 * tail2 + summed(_SUMS[1], summed(_RUNNING_SUMS, inverse) * square)

    end = 1 / (w + _TERMS)
    series = summed(_EULER_MACLAURIN[:3], np.cumprod([end * end] * len(_BERNOULLI), axis=0))
    rest = [end ** (k - 1) * (1 / (k - 1) + end / 2 + series[k - 2]) for k in (2, 3, 4)]
    return np.array([s1, head2 + rest[0], head3 + rest[1], head4 + rest[2], tail2, tail3, tail21])


def _periodic(w: Complex) -> tuple[Complex, Complex]:
    """π cot(πw) and π/sin(πw)."""
    nearest = np.round(w.real)
    side = np.where(w.imag < 0, -1j, 1j)
    # Written with a decaying exponential, so that nothing overflows far from the real axis.
    angle = side * np.pi * (w - nearest)
    gap = np.expm1(2 * angle)
    cot = np.pi * side * (gap + 2) / gap
    csc = np.pi * side * 2 * np.exp(angle) / gap * (1 - 2 * (nearest % 2))
    return cot, csc


def _reflected(w: Complex, mirrored: Complex) -> Complex:
    """The tails at w from those at 1 − w: the two differ by periodic functions of w."""
    cot, csc = _periodic(w)
    s1, zeta2, zeta3, zeta4, tail2, tail3, tail21 = mirrored
    return np.array(
        [
            s1 - cot,
            csc**2 - zeta2,
            csc**2 * cot + zeta3,
            csc**2 * (csc**2 - 4 * ZETA2) - zeta4,
            csc * cot + tail2,
            csc * (csc**2 - 3 * ZETA2) - tail3,
            tail21 - tail3 - cot * tail2 + 1.5 * ZETA2 * csc,
        ]
    )
