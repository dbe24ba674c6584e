"""The untruncated singlet (eq. 8.18) as a power series in the coupling, by Frobenius' method.

Eq. 2.7 has two solutions W_c(a)·a^r_c, where r_c is an eigenvalue of −P_0/β_0 and W_c = Σ W_kc a^k.
The coefficients depend on z and nf alone, so another α_s or scale costs one matrix product.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real, complex_exp
from ...qcd.splitting import Kernels
from .interface import Solver, Span
from .matrices import eigensystem, inverse_of, product

# Enough for α_s up to about 0.5.
_TERMS = 32
_ORDERS = np.arange(float(_TERMS))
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
        if span.in_lambda or len(kernels.beta) == 1 or not (solutions := _solutions(kernels)):
            return self.fallback.singlet(kernels, span)
        exponents, coefficients, sizes, last = solutions
        s = np.concatenate([[span.start], span.ends])[:, None]
        powers = np.exp(s * _ORDERS)
        w = (powers @ coefficients).view(complex)
        inverse = inverse_of(w[:, :, :1])

        largest = powers[s.argmax()]
        magnified = (largest.dot(sizes) * abs(inverse)).max()
        if not (magnified < _MOST_MAGNIFIED and largest[-1] * last < _EPSILON):
            return self.fallback.singlet(kernels, span)
        ends = w[:, :, 1:] * complex_exp(exponents * (s[1:] - span.start))
        return product(ends, inverse)[:, :, None]


@lru_cache(maxsize=32)
def _solutions(kernels: Kernels) -> _Solutions | None:
    """The power a^k of eq. 2.7 reads Σ_j (P_j + β_j·(k − j + r))·W_(k−j) = 0.

    It is solved in the basis of the eigenvectors, where the part with j = 0 is a division.
    """
    eigenvalues, vectors = eigensystem(kernels.singlet[0])
    exponents = -eigenvalues / kernels.beta[0]
    gap = exponents[0] - exponents[1]
    if abs(gap - gap.real.round()).min() < _NEAR_RESONANCE:
        return None
    k, inverse, orders = _ORDERS[1:, None, None], inverse_of(vectors), len(kernels.beta)
    solve = 1 / (kernels.beta[0] * (exponents[:, None] - exponents - k[:, None]))
    # Axes: k, the row, the earlier terms up to W_(k−1), their row, the solution, the points.
    steps = np.empty((k.size, 2, orders - 1, 2, *exponents.shape), dtype=complex)
    for j in range(1, orders):
        steps[:, :, -j] = product(inverse, kernels.singlet[j], vectors)[:, :, None]
        for row in range(2):
            steps[:, row, -j, row] += kernels.beta[j] * (k - j + exponents)
    steps *= solve[:, :, None, None]
    terms = np.zeros((orders - 2 + _TERMS, 2, *exponents.shape), dtype=complex)
    terms[orders - 2] = np.eye(2)[:, :, None]
    for n, step in enumerate(steps):
        np.add.reduce(step * terms[n : n + orders - 1], axis=(1, 2), out=terms[n + orders - 1])
    coefficients = product(vectors[:, :, None], terms[orders - 2 :].transpose(1, 2, 0, 3))
    sizes = abs(coefficients).max(axis=(0, 1))
    packed = np.ascontiguousarray(coefficients).view(float)
    return _Solutions(exponents[:, None], packed, sizes, float(sizes[-1].max()))
