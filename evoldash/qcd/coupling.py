"""The running coupling a = α_s/4π at fixed nf.

Each function takes t = ln(Q²/Q0²) and a0 = a(Q0), and gives NaN where the coupling has run into
its Landau pole.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import wrightomega

from ..arrays import Complex, Real

Beta = tuple[float, ...]

# A coupling this large counts as the pole: it is reached within a few percent of it.
LARGEST_ALPHA_S = 10.0
_LARGEST = LARGEST_ALPHA_S / (4 * math.pi)


def _physical(a: Real) -> Real:
    return np.where((a > 0) & (a <= _LARGEST), a, np.nan)


def exact(t: Real, a0: float, beta: Beta) -> Real:
    """The solution of the truncated beta function (eq. 8.3, and its analogues for more loops)."""
    if len(beta) == 2:
        # With v = 1 + β0/(β1 a), eq. 8.3 reads v − ln v = c, which Wright's ω function inverts.
        b1 = beta[1] / beta[0]
        c = (1 / (a0 * b1) + 1 - math.log1p(1 / (a0 * b1))) + beta[0] / b1 * t
        y = -b1 * (wrightomega(-1j * math.pi - np.maximum(c, 1)).real + 1)
    else:
        y = _many_loops(t, 1 / a0, beta) if len(beta) > 2 else 1 / a0 + beta[0] * t
    return np.where(t == 0, a0, 1 / np.where(y >= 1 / _LARGEST, y, np.nan))


@lru_cache(maxsize=16)
def _partial_fractions(beta: Beta) -> tuple[tuple[complex, complex], ...]:
    """Each r and c in β0/(β0 + β1/y + β2/y² + …) = 1 + Re Σ c/(y − r), for a real y."""
    roots: Complex = np.roots(beta).astype(complex)
    slope = np.polyder(beta)
    # One step of Newton's method takes the eigenvalues to full precision.
    roots -= np.polyval(beta, roots) / np.polyval(slope, roots)
    residues = beta[0] * roots ** (len(beta) - 1) / np.polyval(slope, roots)
    # One of a conjugate pair stands for both.
    pairs = zip(roots.tolist(), residues.tolist(), strict=True)
    return tuple((r, 2 * c if r.imag else c) for r, c in pairs if r.imag >= 0)


def _many_loops(t: Real, y0: float, beta: Beta) -> Real:
    """y = 1/a, by Newton's method on t = ∫ dy / (β0 + β1/y + β2/y² + …)."""
    fractions = _partial_fractions(beta)

    def integral(y: Real) -> Real:
        return sum(((c * np.log(y - r)).real for r, c in fractions), y)

    start, pole = integral(np.array([y0, 1 / _LARGEST]))
    goal = start + beta[0] * t
    goal = np.where(goal >= pole, goal, np.nan)
    y = np.maximum(y0 + beta[0] * t, 1 / _LARGEST)
    for _ in range(60):
        slope: Real | float = 0.0
        for b in beta[:0:-1]:
            slope = (slope + b / beta[0]) / y
        change = (integral(y) - goal) * (1 + slope)
        y = np.maximum(y - change, 1 / _LARGEST)
        # Each step squares the error, so this leaves only rounding.
        if not (abs(change) > 1e-8 * y).any():
            break
    return y


def newton(t: Real, a0: Real | float, beta: Beta) -> Real:
    """One Newton-Raphson step from the one-loop solution (eq. 8.2)."""
    ratio = a0 * beta[1] / beta[0] if len(beta) > 1 else 0.0
    run = a0 * beta[0] * t
    run = np.where(run > -1, run, np.nan)
    correction = ratio * (1 + ratio + run) * np.log1p(run / (1 + ratio))
    with np.errstate(divide="ignore"):
        return _physical(a0 * (1 + run) / ((1 + run) ** 2 + correction))


def iterated(t: Real, a0: Real | float, beta: Beta, depth: int) -> Real:
    """Eq. 8.2 applied on 2^depth equal intervals of ln Q² (eq. 8.4)."""
    if depth == 0:
        return newton(t, a0, beta)
    return iterated(t / 2, iterated(t / 2, a0, beta, depth - 1), beta, depth - 1)


def lambda_formula(log_scale: Real, beta: Beta) -> Real:
    """Eq. 8.1, as a function of L = ln(Q²/Λ²)."""
    second = beta[1] / beta[0] ** 2 if len(beta) > 1 else 0.0
    return (1 - second * np.log(log_scale) / log_scale) / (beta[0] * log_scale)


@lru_cache(maxsize=256)
def log_scale_of(a: float, beta: Beta) -> float:
    """The L = ln(Q²/Λ²) at which eq. 8.1 gives `a`."""
    return float(brentq(lambda at: lambda_formula(at, beta) - a, 1e-3, 2 / a, xtol=1e-15))


def from_lambda(t: Real, a0: float, beta: Beta) -> Real:
    """Eq. 8.1, with the Λ that gives a0 at Q0."""
    log_scale = log_scale_of(a0, beta) + t
    a = lambda_formula(np.where(log_scale > 0, log_scale, np.nan), beta)
    return _physical(np.where(t == 0, a0, a))


RUNNINGS: dict[str, Callable[[Real, float, Beta], Real]] = {
    "exact": exact,
    "newton": newton,
    "lambda": from_lambda,
}
