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


class DenseMagnus(Magnus):
    @staticmethod
    def steps(kernels: Kernels, span: Span, starts: Real, lengths: Real) -> Complex:
        alphas = weighted(taylor_terms(span, starts, lengths).swapaxes(0, 1), kernels.singlet)
        whole, first, second, third = np.moveaxis(alphas, 2, 0)
        inner = commutator(first, second)
        outer = commutator(first, 2 * third + inner)
        corrections = commutator(inner - 20 * first - third, second - outer * (1 / 60)) * (1 / 240)
        omega = whole + corrections

        size = len(omega)
        mean = np.trace(omega) * (1 / size)
        omega[range(size), range(size)] -= mean
        growth = np.exp(mean)
        steps = np.empty((size, size, lengths.size, 2, mean.shape[-1]), dtype=complex)
        best = np.multiply(series_exponential(omega), growth, out=steps[:, :, :, 0])
        square = (omega * omega.swapaxes(0, 1)).sum(axis=(0, 1)) * 0.5
        sixth_order = corrections + inner * (1 / 12)
        np.add(best, sixth_order * (error_share(lengths, square) * growth), out=steps[:, :, :, 1])
        return steps
