"""Steps that solve eq. 2.5 with the coupling of eq. 8.1 (eqs. 8.26 to 8.28).

In L = ln(Q²/Λ²) the equation is dE/dL = (P0/(β0 L) + V) E, where V is a sum of terms
L^−n ln^m L. The terms of the ordered exponential in V are then integrated in closed form.
"""

from collections import defaultdict

import numpy as np

from ...arrays import Complex, Real
from ...qcd.splitting import Kernels
from .interface import Span, weighted
from .matrices import product, spectrum

# Σ coefficient · L^−n ln^m L, as {(n, m): coefficient}.
Series = dict[tuple[int, int], Complex]

# The closed forms have poles where (λ₊ − λ₋)/β0 is a whole number, which cancel in the sum. Near
# one, the step is found as its mean over a circle around the eigenvalues.
_NEAR_POLE = 0.05
_CIRCLE = 0.15 * np.exp(2j * np.pi * (np.arange(10) + 0.5) / 10)


def _perturbation(p: Complex, beta: tuple[float, ...]) -> Series:
    b = beta[1] / beta[0] ** 2
    p0, p1 = p[0] / beta[0], p[1] / beta[0] ** 2
    return {(2, 0): p1, (2, 1): -b * p0, (3, 1): -2 * b * p1, (4, 2): b * b * p1}


def _antiderivative(series: Series, power: Complex | float) -> Series:
    """Of L^power · series, again without the factor L^power; by parts, one logarithm at a time."""
    result: Series = defaultdict(int)  # type: ignore[arg-type]
    for (n, m), coefficient in series.items():
        for logs in range(m, -1, -1):
            coefficient = coefficient / (power - n + 1)
            result[n - 1, logs] = result[n - 1, logs] + coefficient
            coefficient = -logs * coefficient
    return result


def _at(series: Series, log_l: Real) -> Complex:
    n, m = np.array(list(series)).T
    monomials = np.exp(-n * log_l[:, None]) * log_l[:, None] ** m
    return weighted(monomials, np.array(list(series.values())))


def non_singlet_expanded(kernels: Kernels, span: Span, starts: Real, ends: Real) -> Complex:
    """Eq. 8.26 with its exponential expanded to first order."""
    integral = _antiderivative(_perturbation(kernels.non_singlet, span.beta), 0.0)
    leading = np.exp(kernels.non_singlet[0, :, None] / span.beta[0] * (ends - starts)[:, None])
    return leading * (1 + _at(integral, ends) - _at(integral, starts))


def singlet_expanded(
    kernels: Kernels, span: Span, starts: Real, ends: Real, second_order: bool = False
) -> Complex:
    """Eq. 8.27, whose prefactor should read r_L^(+λ/β0), with or without the term 8.28."""
    deltas, projectors = spectrum(kernels.singlet[0] / span.beta[0])
    gap = deltas[1] - deltas[0]
    close = (abs(gap - gap.real.round()) < _NEAR_POLE) & (gap.real > 0.5)

    def step(points: np.ndarray, shift: complex) -> Complex:
        v = _perturbation(kernels.singlet[..., points], span.beta)
        shifted = deltas[:, points] + [[0], [shift]]
        return _ordered(v, shifted, projectors[..., points], starts, ends, second_order)

    result = np.empty((2, 2, ends.size, gap.size), dtype=complex)
    if not close.all():
        result[..., ~close] = step(~close, 0)
    if close.any():
        result[..., close] = np.mean([step(close, shift) for shift in _CIRCLE], axis=0)
    return result


def _ordered(
    v: Series, deltas: Complex, projectors: Complex, starts: Real, ends: Real, second_order: bool
) -> Complex:
    signs = (0, 1)
    pairs = [(i, j) for i in signs for j in signs]
    growth = np.exp(deltas[:, None] * (ends - starts)[:, None])  # r_L^δ

    def definite(antiderivative: Series, i: int, j: int) -> Complex:
        """r_L^δi ∫ (L/L0)^(δj − δi) … dL."""
        return growth[j] * _at(antiderivative, ends) - growth[i] * _at(antiderivative, starts)

    blocks = {
        (i, j): {key: product(projectors[i], c, projectors[j]) for key, c in v.items()}
        for i, j in pairs
    }
    inner = {(i, j): _antiderivative(blocks[i, j], deltas[j] - deltas[i]) for i, j in pairs}
    first = {(i, j): definite(inner[i, j], i, j) for i, j in pairs}
    total = sum(growth[i] * projectors[i][:, :, None] for i in signs) + sum(first.values())
    if second_order:
        for i, k in pairs:
            outer: Series = defaultdict(int)  # type: ignore[arg-type]
            for j in signs:
                total -= product(first[i, j], _at(inner[j, k], starts))
                for (n, m), left in blocks[i, j].items():
                    for (n2, m2), right in inner[j, k].items():
                        outer[n + n2, m + m2] = outer[n + n2, m + m2] + product(left, right)
            total += definite(_antiderivative(outer, deltas[k] - deltas[i]), i, k)
    return np.asarray(total)
