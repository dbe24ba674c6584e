"""Steps that solve eq. 2.7 to first order in P̄1 (eqs. 8.17, 8.21 and 8.25)."""

import numpy as np

from ...arrays import Complex, Real
from ...errors import InputError
from ...qcd.splitting import Kernels
from .interface import Span
from .matrices import product, spectrum

_MOST_TERMS = 600
_LARGEST_ARGUMENT = 0.8


def _reduced(kernels: Complex, beta: tuple[float, ...]) -> Complex:
    """P̄1."""
    return kernels[1] - beta[1] / beta[0] * kernels[0]


def _logarithms(span: Span, starts: Real, ends: Real) -> tuple[Real, Real]:
    """ln(a/a0)/β0 and ln((β0 + β1 a)/(β0 + β1 a0))/β1, as columns."""
    beta0, beta1 = span.beta
    a0, a = span.coupling(starts)[:, None], span.coupling(ends)[:, None]
    return np.log(a / a0) / beta0, np.log1p(beta1 * (a - a0) / (beta0 + beta1 * a0)) / beta1


def non_singlet_first_order(kernels: Kernels, span: Span, starts: Real, ends: Real) -> Complex:
    """Eq. 8.17."""
    leading, second = _logarithms(span, starts, ends)
    p = kernels.non_singlet[:, :, None]
    return np.exp(-p[0] * leading) * (1 - _reduced(p, span.beta) * second)


def singlet_first_order(
    kernels: Kernels, span: Span, starts: Real, ends: Real, resum: bool = False
) -> Complex:
    """Eq. 8.21, or with `resum` eq. 8.25, which exponentiates the diagonal of P̄1."""
    beta0, beta1 = span.beta
    leading, second = _logarithms(span, starts, ends)
    p = kernels.singlet[:, :, :, None]
    eigenvalues, projectors = spectrum(p[0])
    rows = [product(projector, _reduced(p, span.beta)) for projector in projectors]
    mu = np.array([row[0, 0] + row[1, 1] for row in rows])  # eq. 8.23
    a0 = span.coupling(starts)[:, None]

    parts = []
    for i, j in ((0, 1), (1, 0)):
        power = (mu[i] - mu[j]) / beta1 * resum
        gap = (eigenvalues[i] - eigenvalues[j]) / beta0
        mixing = _hypergeometric_difference(gap, power, beta1 / beta0 * a0, beta0 * leading)
        diagonal = 1 if resum else 1 - mu[i] * second
        part = projectors[i] * diagonal - product(rows[i], projectors[j]) * mixing / beta1
        parts.append(np.exp(-eigenvalues[i] * leading - mu[i] * second * resum) * part)
    return parts[0] + parts[1]


def _hypergeometric_difference(gap: Complex, power: Complex, y0: Real, log_ratio: Real) -> Complex:
    """∫ (y/y0)^gap (1+y)^(power−1) dy / (1+y0)^power, from y0 = β1 a0/β0 to y0·exp(log_ratio).

    This is the difference of the two ₂F₁ in eq. 8.25, whose first argument should read
    1 + (μ₊ − μ₋)/β1. It is taken term by term in the series 8.22, so that no pole appears.
    """
    if (y0 * np.maximum(np.exp(log_ratio), 1)).max() > _LARGEST_ARGUMENT:
        raise InputError(
            "The series 8.22 needs β1·αs/(4π·β0) well below 1: raise the lowest scale, or leave "
            "out `steps`."
        )
    total = np.zeros(np.broadcast_shapes(gap.shape, y0.shape), dtype=complex)
    coefficient = y0 + total
    for k in range(1, _MOST_TERMS):
        exponent = gap + k + 1e-150j
        term = coefficient * np.expm1(exponent * log_ratio) / exponent
        total += term
        if not (abs(term) > 1e-17 * abs(total)).any():
            break
        coefficient *= (power - k) / k * y0
    return total * (1 + y0) ** -power
