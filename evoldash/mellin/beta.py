"""Mellin transforms of x^a (1−x)^b."""

import numpy as np
from scipy.special import gammaln, log1p, loggamma

from ..arrays import Complex, Real, complex_exp


def _far(z: Complex) -> np.ndarray:
    """Where the difference of two loggamma values would lose digits that matter."""
    return (z.real > 100) | (abs(z.imag) > 600)


def beta_moments(a: Real, b: Real, z: Complex) -> Complex:
    """Moments (eq. 2.4) of f with x·f = x^a (1−x)^b, shape (terms, points)."""
    return complex_exp(log_gamma_ratios(a - 1, a + b, z) + gammaln(b + 1)[:, None])


def log_gamma_ratios(upper: Real, lower: Real, z: Complex) -> Complex:
    """ln Γ(z + upper) − ln Γ(z + lower), shape (pairs, points)."""
    # Terms often share a power, and ln Γ is the main cost of a new input.
    rows: dict[float, int] = {}
    above, below = (
        [rows.setdefault(s, len(rows)) for s in each.tolist()] for each in (upper, lower)
    )
    logs = loggamma(np.add.outer(list(rows), z))
    ratios = logs.take(above, axis=0) - logs.take(below, axis=0)
    if (far := _far(z).nonzero()[0]).size:
        ratios[:, far] = _stirling_ratio(np.add.outer(upper, z[far]), (lower - upper)[:, None])
    return ratios


def relative_rounding(z: Complex) -> Real:
    """Of `beta_moments`: ln Γ is good to rounding, but it is large."""
    reach = np.where(_far(z), 0, abs(z)) + 8
    return np.finfo(float).eps * reach * np.log(abs(z) + 3)


def _stirling_ratio(w: Complex, power: Real) -> Complex:
    """ln Γ(w) − ln Γ(w + power) for large |w|, with the large parts cancelled by hand."""
    shifted = w + power
    leading = power - (w - 0.5) * log1p(power / w) - power * np.log(shifted)
    series = {1: 1 / 12, 3: -1 / 360, 5: 1 / 1260}
    return leading + sum(c * (w**-k - shifted**-k) for k, c in series.items())
