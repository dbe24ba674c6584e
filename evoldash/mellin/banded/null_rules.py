"""Sums over a band's nodes that vanish for analytic moments, and so expose a wrong node.

The difference from the rule of twice the step cannot do that: for sound moments it is far larger
than the error, and has to be scaled down. Here x^−z is replaced by its modulus, which is analytic
for |Im u| < π/2, times a wave that is too fast for the moments and too slow to alias.
"""

import math

import numpy as np

from ...arrays import Complex, Real
from .bands import Band

# In turns from node to node. Each gives a bound, and which is the least depends on the moments.
_FREQUENCIES = np.array([0.22, 0.28, 0.34])


def null_rules(band: Band, t: float, factor: Complex | float = 1.0) -> Real:
    """Weights (frequencies, 2 · nodes, 2) for the moments' real and imaginary parts.

    Each frequency gives two sums. Their hypotenuse is at least what a single wrong node adds to
    x·f, in units of x^(1−z) at the vertex, for any ln(1/x) ≥ `t`.
    """
    u, z = band.u, band.z
    turns = _FREQUENCIES[:, None] / band.step * u
    even = factor * band.weights * np.exp(t * (z.real - z[0].real) - 2j * math.pi * turns)
    # The two halves of a contour mirror each other, so the second sum needs an odd factor.
    odd = even * (1j * np.tanh(u) / math.tanh(band.step))
    return np.stack([as_real(even), as_real(odd)], axis=-1)


def as_real(weights: Complex) -> Real:
    """Such that Im Σ weight · moment is a plain dot product with the moments' parts."""
    return np.ascontiguousarray(1j * weights.conj()).view(float)
