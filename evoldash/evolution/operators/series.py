"""The untruncated singlet (eq. 8.18) as a power series in the coupling, by Frobenius' method.

Eq. 2.7 has two solutions W_c(a)·a^r_c, where r_c is an eigenvalue of −P_0/β_0 and W_c = Σ W_kc a^k.
The coefficients depend on z and nf alone, so another α_s or scale costs one matrix product.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...qcd.splitting import Kernels
from .interface import Solver, Span
from .matrices import adjugate, determinant, eigensystem, product

# Enough for α_s up to about 0.5.
_TERMS = 32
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


@dataclass(frozen=True)
class Series:
    """Good to rounding. Any span where it would not be is left to `fallback`."""

    fallback: Solver

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        return self.fallback.non_singlet(kernels, span)

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        if span.in_lambda or len(kernels.beta) == 1 or not (solutions := _solutions(kernels)):
            return self.fallback.singlet(kernels, span)
        exponents, coefficients, sizes = solutions
        s = np.concatenate([[span.start], span.ends])[:, None]
        powers = np.exp(s * np.arange(_TERMS))
        w = (powers @ coefficients).view(complex)
        inverse = adjugate(w[:, :, :1]) / determinant(w[:, :, :1])

        largest = powers[s.argmax()]
        magnified = (largest @ sizes * abs(inverse)).max()
        omitted = largest[-1] * sizes[-1].max()
        if not (magnified < _MOST_MAGNIFIED and omitted < _EPSILON):
            return self.fallback.singlet(kernels, span)
        return product(w[:, :, 1:] * np.exp(exponents * (s[1:] - s[0])), inverse)[:, :, None]


@lru_cache(maxsize=32)
def _solutions(kernels: Kernels) -> _Solutions | None:
    """The power a^k of eq. 2.7 reads Σ_j (P_j + β_j·(k − j + r))·W_(k−j) = 0."""
    eigenvalues, vectors = eigensystem(kernels.singlet[0])
    exponents = -eigenvalues / kernels.beta[0]
    gap = exponents[0] - exponents[1]
    if abs(gap - gap.real.round()).min() < _NEAR_RESONANCE:
        return None
    k = np.arange(1, _TERMS)[:, None, None]
    unit = np.eye(2)[:, :, None, None, None]
    leading, *others = (
        p[:, :, None, None] + unit * (beta * (k - j + exponents))
        for j, (p, beta) in enumerate(zip(kernels.singlet, kernels.beta, strict=True))
    )
    # The determinant is taken from the exponents, so that its zeros cancel exactly against theirs.
    solve = adjugate(leading) / (-(kernels.beta[0] ** 2) * k * (k + exponents - exponents[::-1]))
    # Each step takes the latest terms, W_(k−1) and so on, to W_k.
    steps = np.concatenate([product(solve, other) for other in others], axis=1)
    latest = np.concatenate([vectors] + [0 * vectors] * (len(others) - 1))
    terms = [vectors]
    for step in np.moveaxis(steps, 2, 0):
        terms.append(np.add.reduce(step * latest, axis=1))
        latest = np.concatenate([terms[-1], latest[:-2]])
    coefficients = np.stack(terms, axis=2)
    sizes = abs(coefficients).max(axis=(0, 1))
    return _Solutions(exponents[:, None], coefficients.view(float), sizes)
