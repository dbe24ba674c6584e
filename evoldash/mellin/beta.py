"""Mellin transforms of x^a (1−x)^b."""

import numpy as np
from scipy.special import gammaln, log1p, loggamma

from ..arrays import Complex, Real

# Beyond this |z| the difference of two loggamma values has lost too many digits.
FAR = 300.0


def beta_moments(a: Real, b: Real, z: Complex) -> Complex:
    """Moments (eq. 2.4) of f with x·f = x^a (1−x)^b, shape (terms, points)."""
    w = z + (a - 1)[:, None]
    power = (b + 1)[:, None]
    log_ratio = loggamma(w) - loggamma(w + power)
    far = abs(z) > FAR
    if far.any():
        near_poles = np.where(w.real > FAR / 2, False, abs(w.imag) < FAR / 10)
        far = far & ~near_poles
        log_ratio[far] = _stirling_ratio(w[far], np.broadcast_to(power, w.shape)[far])
    return np.exp(log_ratio + gammaln(power))


def _stirling_ratio(w: Complex, power: Real) -> Complex:
    """ln Γ(w) − ln Γ(w + power) for large |w|, with the large parts cancelled by hand."""

    def series(v: Complex) -> Complex:
        square = 1 / (v * v)
        return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / v

    shifted = w + power
    leading = power - (w - 0.5) * log1p(power / w) - power * np.log(shifted)
    return leading + series(w) - series(shifted)
