"""Mellin transforms of x^a (1−x)^b."""

import numpy as np
from scipy.special import gammaln, log1p, loggamma

from ..arrays import Complex, Real


def _far(z: Complex) -> np.ndarray:
    """Where the difference of two loggamma values would lose digits that matter."""
    return (z.real > 100) | (abs(z.imag) > 600)


def beta_moments(a: Real, b: Real, z: Complex) -> Complex:
    """Moments (eq. 2.4) of f with x·f = x^a (1−x)^b, shape (terms, points)."""
    w = z + (a - 1)[:, None]
    power = (b + 1)[:, None]
    # Terms often share their small-x power, and ln Γ is the main cost of a new input.
    powers = a.tolist()
    distinct = {each: row for row, each in enumerate(dict.fromkeys(powers))}
    numerators = loggamma(z + (np.array(list(distinct)) - 1)[:, None])
    log_ratio = numerators[[distinct[each] for each in powers]] - loggamma(w + power)
    far = _far(z)
    if far.any():
        log_ratio[:, far] = _stirling_ratio(w[:, far], power)
    return np.exp(log_ratio + gammaln(power))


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
