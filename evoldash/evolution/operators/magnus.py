"""The untruncated solution (eqs. 8.8, 8.18 and 8.26), by sixth-order Magnus steps.

The exponent of a step is a series of nested commutators of the generator's Taylor terms about the
middle of the step (Blanes, Casas and Ros, BIT 40 (2000) 434). The generator is Σ φ_k P_k, so this
is a sum of commutators of the kernels, which depend on z alone, with weights that depend on the
step alone.

Equal steps form a trunk along the span, and each end branches off it with one more step, so the
cost is linear in the ends.
"""

import itertools
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import roots_legendre

from ...arrays import Complex, Index, Real, complex_exp
from ...qcd.splitting import Kernels, commutator_indices
from .interface import Span, weighted
from .matrices import exponential, hyperbolic, identity, product, running_products

_POINTS, _WEIGHTS = (part / 2 for part in roots_legendre(8))
# The rows give α0, a step's integral of the generator, then its Taylor terms α1, α2 and α3.
_PROJECTIONS = _WEIGHTS * np.array(
    [np.ones(8), 9 / 4 - 15 * _POINTS**2, 12 * _POINTS, 180 * _POINTS**2 - 15]
)
# (1, 1, 3) stands for [α1, [α1, α3]].
_FOURTH_ORDER = {(0,): 1.0, (1, 2): -1 / 12}
_SIXTH_ORDER = {(2, 3): 1 / 240, (1, 1, 3): 1 / 360, (2, 1, 2): -1 / 240, (1, 1, 1, 2): 1 / 720}
_MOST_STEPS = 400


@dataclass(frozen=True)
class Magnus:
    """Steps of at most `stride` in s."""

    stride: float

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        return complex_exp(weighted(span.totals, kernels.non_singlet))

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        if len(kernels.singlet) == 1:
            return exponential(weighted(span.totals[None], kernels.singlet))

        distances = span.ends - span.start
        farthest = float(distances[abs(distances).argmax()])
        count = min(max(math.ceil(abs(farthest) / self.stride), 1), _MOST_STEPS)
        step = farthest / count or 1.0
        forks = np.minimum(abs(distances / step).astype(int), count - 1)
        starts = span.start + step * np.concatenate([np.arange(count - 1), forks])
        lengths = np.concatenate([[step] * (count - 1), distances - step * forks])

        steps = self.steps(kernels, span, starts, lengths)
        singlet = steps[:, :, count - 1 :]
        if count > 1:
            path = np.empty_like(steps[:, :, :count])
            path[:, :, :1] = identity(steps)
            path[:, :, 1:] = running_products(steps[:, :, : count - 1])
            singlet = product(singlet, path.take(forks, axis=2))
        return singlet.swapaxes(2, 3)

    @staticmethod
    def steps(kernels: Kernels, span: Span, starts: Real, lengths: Real) -> Complex:
        """Shape (rows, columns, steps, versions, points)."""
        count, orders = lengths.size, len(kernels.beta)
        alphas = np.ones((count, 4 * orders + 1))
        alphas[:, :-1] = taylor_terms(span, starts, lengths).reshape(count, -1)
        factors, coefficients = _monomials(orders)
        weights = alphas[:, factors].prod(axis=2) @ coefficients
        omega, sixth_order = (weights[:, None] @ kernels.commutators.view(float)).view(complex)

        # The trace commutes with everything, and is exponentiated apart.
        growth = np.exp((alphas[:, :orders] @ kernels.half_traces.view(float)).view(complex))
        square = omega[0] * omega[0] + omega[1] * omega[2]
        cosh, sinhc = hyperbolic(square) * growth
        steps = np.empty((4, count, 2, square.shape[-1]), dtype=complex)
        best = np.multiply(omega, sinhc, out=steps[:3, :, 0])
        sixth_order *= error_share(lengths, square) * growth
        np.add(best, sixth_order, out=steps[:3, :, 1])
        np.subtract(cosh[:, None], steps[0], out=steps[3])
        steps[0] += cosh[:, None]
        return steps.reshape(2, 2, *steps.shape[1:])


def taylor_terms(span: Span, starts: Real, lengths: Real) -> Real:
    """The weight of each kernel in α0 to α3: shape (steps, 4, kernels)."""
    s = starts[:, None] + lengths[:, None] * (_POINTS + 0.5)
    return (_PROJECTIONS @ span.rates(s)) * lengths[:, None, None]


def error_share(lengths: Real, square: Complex) -> Complex:
    """A step's error, over its terms of sixth order. `square` is that of half the eigenvalues' gap.

    The error is to the last terms kept as they are to those before: about the square of the step,
    measured against the running of the coupling and against that gap. It is taken about four times
    too large, since it need not change sign where the error does.
    """
    return 8 * lengths[:, None] ** 2 + 1.2 * square


@lru_cache(maxsize=3)
def _monomials(orders: int) -> tuple[Index, Real]:
    """The series multiplied out over the orders k.

    Returns the four factors of each monomial, as positions in the list of α_n's parts (the last
    position holds 1), and its share of each commutator: in the exponent, and in its sixth order.
    """
    columns = commutator_indices(orders)
    factors, shares = [], []
    for nesting, coefficient in (_FOURTH_ORDER | _SIXTH_ORDER).items():
        for ks in itertools.product(range(orders), repeat=len(nesting)):
            swapped = (*ks[:-2], *ks[-2:][::-1])
            share = np.array([(ks == each) - (ks != swapped == each) for each in columns])
            if share.any():
                positions = [n * orders + k for n, k in zip(nesting, ks, strict=True)]
                factors.append(positions + [-1] * (4 - len(positions)))
                shares.append(coefficient * np.outer([1, nesting in _SIXTH_ORDER], share))
    return np.array(factors), np.array(shares).swapaxes(0, 1).copy()
