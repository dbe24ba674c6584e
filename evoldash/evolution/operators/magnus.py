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
from .matrices import exponential, identity, product, running_products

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
        return np.exp(weighted(span.integrals(span.start, span.ends), kernels.non_singlet))

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        if len(kernels.beta) == 1:
            integrals = span.integrals(span.start, span.ends[None])
            return exponential(weighted(integrals, kernels.singlet))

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
        steps = exponential(_exponents(terms, lengths, kernels.singlet))
        singlet = steps[:, :, count - 1 :]
        if count > 1:
            path = np.empty_like(steps[:, :, :count])
            path[:, :, :1] = identity(steps)
            path[:, :, 1:] = running_products(steps[:, :, : count - 1])
            singlet = product(singlet, path[:, :, forks])
        return singlet.swapaxes(2, 3)


def _exponents(terms: Real, lengths: Real, kernels: Complex) -> Complex:
    """Ω of each step, shape (2, 2, steps, versions, points)."""
    traceless = np.stack(
        [(kernels[:, 0, 0] - kernels[:, 1, 1]) / 2, kernels[:, 0, 1], kernels[:, 1, 0]], axis=1
    )
    first, second, third = weighted(terms[1:], traceless).swapaxes(0, 1)
    inner = _bracket(first, second)
    outer = _bracket(first, 2 * third + inner)
    sixth = _bracket(inner - 20 * first - third, second - outer / 60) / 240
    # The error is to the last term kept as that is to the one before: about the step squared.
    error = (sixth + inner / 12) * np.minimum(1, (3 * lengths[:, None]) ** 2)

    correction = np.stack([sixth, sixth + error], axis=2)
    omega = np.repeat(weighted(terms[0], kernels)[:, :, :, None], 2, axis=3)
    omega[0] += correction[:2]
    omega[1, 0] += correction[2]
    omega[1, 1] -= correction[0]
    return omega


def _bracket(left: Complex, right: Complex) -> Complex:
    """The commutator of traceless matrices, each held as its (11, 12, 21) entries."""
    return np.array(
        [
            left[1] * right[2] - left[2] * right[1],
            2 * (left[0] * right[1] - left[1] * right[0]),
            2 * (left[2] * right[0] - left[0] * right[2]),
        ]
    )
