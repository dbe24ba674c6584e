"""Magnus steps for matrices of any size, with any number of terms.

The commutators are taken at each step, in the arrangement of Blanes, Casas and Ros that needs
three of them. `Magnus` itself tabulates them, which pays only for 2×2 matrices and few terms.
"""

import numpy as np

from ...arrays import Complex, Real
from ...qcd.splitting import Kernels
from .interface import Span, weighted
from .magnus import Magnus, error_share, taylor_terms
from .matrices import commutator, series_exponential

# Steps are taken in batches whose matrices fit the processor's cache.
_ENTRIES_AT_ONCE = 8000


class DenseMagnus(Magnus):
    @staticmethod
    def steps(kernels: Kernels, span: Span, starts: Real, lengths: Real) -> Complex:
        _, size, _, points = kernels.singlet.shape
        weights = taylor_terms(span, starts, lengths).swapaxes(0, 1)
        steps = np.empty((size, size, lengths.size, 2, points), dtype=complex)
        count = max(_ENTRIES_AT_ONCE // (size * size * points), 1)
        for batch in (slice(first, first + count) for first in range(0, lengths.size, count)):
            _fill(steps[:, :, batch], weighted(weights[:, batch], kernels.singlet), lengths[batch])
        return steps


def _fill(steps: Complex, alphas: Complex, lengths: Real) -> None:
    whole, first, second, third = np.moveaxis(alphas, 2, 0)
    inner = commutator(first, second)
    outer = commutator(first, 2 * third + inner)
    corrections = commutator(inner - 20 * first - third, second - outer * (1 / 60)) * (1 / 240)
    omega = whole + corrections

    size = len(omega)
    mean = np.trace(omega) * (1 / size)
    omega[range(size), range(size)] -= mean
    growth = np.exp(mean)
    best = np.multiply(series_exponential(omega), growth, out=steps[:, :, :, 0])
    square = (omega * omega.swapaxes(0, 1)).sum(axis=(0, 1)) * 0.5
    sixth_order = corrections + inner * (1 / 12)
    np.add(best, sixth_order * (error_share(lengths, square) * growth), out=steps[:, :, :, 1])
