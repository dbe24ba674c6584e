"""The untruncated solution (eqs. 8.8, 8.18, 8.26 and 8.27), by sixth-order Magnus steps.

The formula is that of Blanes, Casas and Ros, BIT 40 (2000) 434. Equal steps form a trunk along the
span, and each end branches off it with one more step, so the cost is linear in the ends.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import roots_legendre

from ...arrays import Complex, Real
from ...qcd.splitting import Kernels
from .interface import Span, weighted
from .matrices import exponential, hyperbolic, identity, product, running_products

_POINTS, _WEIGHTS = (part / 2 for part in roots_legendre(8))
# Rows give a step's integral of the generator, and its Taylor terms α1, α2, α3 about the middle.
_PROJECTIONS = _WEIGHTS * np.array(
    [np.ones(8), 9 / 4 - 15 * _POINTS**2, 12 * _POINTS, 180 * _POINTS**2 - 15]
)
_MOST_STEPS = 400


@dataclass(frozen=True)
class Magnus:
    """Steps of at most `stride` in s."""

    stride: float

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        return np.exp(weighted(span.totals, kernels.non_singlet))

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        if len(kernels.beta) == 1:
            return exponential(weighted(span.totals[None], kernels.singlet))

        distances = span.ends - span.start
        farthest = distances[abs(distances).argmax()]
        count = min(max(math.ceil(abs(farthest) / self.stride), 1), _MOST_STEPS)
        step = farthest / count or 1.0
        knots = span.start + step * np.arange(count)
        forks = np.clip(distances / step, 0, count - 1).astype(int)
        starts = np.concatenate([knots[:-1], knots[forks]])
        lengths = np.concatenate([knots[1:], span.ends]) - starts

        s = starts[:, None] + lengths[:, None] * (_POINTS + 0.5)
        terms = (_PROJECTIONS @ span.rates(s) * lengths[:, None, None]).swapaxes(0, 1)
        steps = _unimodular_steps(terms, lengths, kernels.singlet)
        singlet = steps[:, :, count - 1 :]
        if count > 1:
            path = np.empty_like(steps[:, :, :count])
            path[:, :, :1] = identity(steps)
            path[:, :, 1:] = running_products(steps[:, :, : count - 1])
            singlet = product(singlet, path[:, :, forks])
        # The trace commutes with everything, so it needs no steps.
        mean = (kernels.singlet[:, 0, 0] + kernels.singlet[:, 1, 1]) / 2
        return singlet.swapaxes(2, 3) * np.exp(weighted(span.totals, mean))


def _unimodular_steps(terms: Real, lengths: Real, kernels: Complex) -> Complex:
    """exp Ω for the traceless part of the kernels, shape (2, 2, steps, versions, points)."""
    traceless = kernels.reshape(-1, 4, kernels.shape[-1])[:, :3].copy()
    traceless[:, 0] = (kernels[:, 0, 0] - kernels[:, 1, 1]) / 2
    integral, first, second, third = weighted(terms, traceless).swapaxes(0, 1)
    inner = _bracket(first, second)
    outer = _bracket(first, 2 * third + inner)
    correction = _bracket(inner - 20 * first - third, second - outer * (1 / 60)) * (1 / 240)
    omega = integral + correction
    square = omega[0] * omega[0] + omega[1] * omega[2]
    cosh, sinhc = hyperbolic(square)

    steps = np.empty((4, lengths.size, 2, kernels.shape[-1]), dtype=complex)
    best = np.multiply(omega, sinhc, out=steps[:3, :, 0])
    # The error is to the last term kept as that is to the one before: about the square of the
    # step, measured against the running of the coupling and against the gap of the eigenvalues.
    error = (correction + inner * (1 / 12)) * (2 * lengths[:, None] ** 2 + 0.3 * square)
    np.add(best, error, out=steps[:3, :, 1])
    steps[3] = cosh[:, None] - steps[0]
    steps[0] += cosh[:, None]
    return steps.reshape(2, 2, *steps.shape[1:])


def _bracket(left: Complex, right: Complex) -> Complex:
    """The commutator of traceless matrices, each held as its (11, 12, 21) entries."""
    return np.array(
        [
            left[1] * right[2] - left[2] * right[1],
            2 * (left[0] * right[1] - left[1] * right[0]),
            2 * (left[2] * right[0] - left[0] * right[2]),
        ]
    )
