"""The untruncated singlet (eq. 8.18) as a power series in the coupling, by Frobenius' method.

Eq. 2.7 has two solutions W_c(a)·a^r_c, where r_c is an eigenvalue of −P_0/β_0 and W_c = Σ W_kc a^k.
The coefficients depend on z and nf alone, so another α_s or scale costs one matrix product.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real, complex_exp
from ...caches import cached_if
from ...qcd.splitting import Kernels
from .interface import Solver, Span
from .matrices import eigensystem, inverse_of, product

# Enough for α_s up to about 0.25, 0.35 and 0.5.
_TERMS = (20, 26, 32)
_ORDERS = np.arange(float(_TERMS[-1]))
_EPSILON = float(np.finfo(float).eps)
# The most that rounding may be magnified. It grows without bound where the exponents meet.
_MOST_MAGNIFIED = 30.0
# Where the exponents differ by a whole number, a coefficient is infinite, or else it is 0/0 and
# looks like any other.
_NEAR_RESONANCE = 2e-3


class _Solutions(NamedTuple):
    exponents: Complex  # (2, 1, points)
    coefficients: Real  # (2, 2, terms, real and imaginary part at each point), a column each
    sizes: Real  # (terms, points): of the largest entry
    last: float  # the largest entry of the last term


@dataclass(frozen=True)
class Series:
    """Good to rounding. Any span where it would not be is left to `fallback`."""

    fallback: Solver

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        return self.fallback.non_singlet(kernels, span)

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        found = None if span.in_lambda or len(kernels.beta) == 1 else _summed(kernels, span)
        return self.fallback.singlet(kernels, span) if found is None else found


def _summed(kernels: Kernels, span: Span) -> Complex | None:
    s = np.array([span.start, *span.ends.tolist()])[:, None]
    powers = np.exp(s * _ORDERS)
    largest = powers[s.argmax()]
    # The terms fall about like the powers of this, and cannot fall faster.
    ratio = float(largest[1]) * kernels.beta[1] / kernels.beta[0]
    for terms in (n for n in _TERMS if n == _TERMS[-1] or 100 * ratio**n < _EPSILON):
        if not (solutions := _solutions(kernels, terms)):
            return None
        if largest[terms - 1] * solutions.last < _EPSILON:
            break
    else:
        return None
    w = (powers[:, :terms] @ solutions.coefficients).view(complex)
    inverse = inverse_of(w[:, :, :1])
    magnified = largest[:terms].dot(solutions.sizes) * abs(inverse)
    if not np.maximum.reduce(magnified, None) < _MOST_MAGNIFIED:
        return None
    ends = w[:, :, 1:] * complex_exp(solutions.exponents * (s[1:] - span.start))
    return product(ends, inverse)[:, :, None]


@cached_if(lambda kernels, _: kernels.is_small, maxsize=48)
def _solutions(kernels: Kernels, terms: int) -> _Solutions | None:
    """The power a^k of eq. 2.7 reads Σ_j (P_j + β_j·(k − j + r))·W_(k−j) = 0.

    It is solved in the basis of the eigenvectors, where the part with j = 0 is a division.
    """
    eigenvalues, vectors = eigensystem(kernels.singlet[0])
    exponents = -eigenvalues / kernels.beta[0]
    gap = exponents[0] - exponents[1]
    if abs(gap - gap.real.round()).min() < _NEAR_RESONANCE:
        return None
    inverse, beta = inverse_of(vectors), kernels.beta
    higher = [product(inverse, p, vectors)[:, :, None] for p in kernels.singlet[1:]]
    gaps = beta[0] * (exponents[:, None] - exponents)
    # Axes: the row, the solution, k, the points. Small steps spare a first call fresh memory.
    w = np.zeros((2, 2, terms, gap.size), dtype=complex)
    w[0, 0, 0] = w[1, 1, 0] = 1
    for k in range(1, terms):
        source: Complex | float = 0.0
        for j, p in enumerate(higher[:k], 1):
            earlier = w[:, :, k - j]
            source += np.add.reduce(p * earlier, axis=1) + beta[j] * (exponents + (k - j)) * earlier
        np.divide(source, gaps - beta[0] * k, out=w[:, :, k])
    # Back to quarks and gluons. The eigenvectors have a unit diagonal.
    first = w[0].copy()
    w[0] += vectors[0, 1] * w[1]
    w[1] += vectors[1, 0] * first
    sizes = abs(w).max(axis=(0, 1))
    return _Solutions(exponents[:, None], w.view(float), sizes, float(sizes[-1].max()))
