"""What every way of solving eq. 2.5 takes and gives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.special import roots_legendre

from ...arrays import Complex, Real
from ...qcd.coupling import lambda_formula
from ...qcd.splitting import Kernels

_POINTS, _WEIGHTS = (part / 2 for part in roots_legendre(24))
_FROM_THE_END = _POINTS - 0.5


@dataclass(frozen=True)
class Span:
    """From one scale to several, at fixed nf, in the variable s.

    s is ln a when eq. 2.7 is to be solved, and ln L with L = ln(Q²/Λ²) when eq. 2.5 is to be
    solved with the coupling of eq. 8.1.
    """

    start: float
    ends: Real
    beta: tuple[float, ...]
    in_lambda: bool = False

    def coupling(self, s: Real) -> Real:
        return lambda_formula(np.exp(s), self.beta) if self.in_lambda else np.exp(s)

    def leading_order(self) -> "Span":
        s = np.log(self.coupling(np.append(self.start, self.ends)))
        return Span(float(s[0]), s[1:], self.beta[:1])

    def rates(self, s: Real) -> Real:
        """φ_k in dE/ds = Σ_k φ_k P_k E, with k on a new last axis."""
        a = self.coupling(s)
        rates = np.empty((*s.shape, len(self.beta)))
        if self.in_lambda:
            rates[..., 0] = a * np.exp(s)
        else:
            series: Real | float = self.beta[-1]
            for beta in self.beta[-2::-1]:
                series = beta + a * series
            rates[..., 0] = -1 / series
        for k in range(1, len(self.beta)):
            np.multiply(rates[..., k - 1], a, out=rates[..., k])
        return rates

    @cached_property
    def totals(self) -> Real:
        """∫ φ_k ds from the start to each end."""
        return self.integrals(self.start, self.ends)

    def integrals(self, starts: Real | float, ends: Real) -> Real:
        """∫ φ_k ds, to rounding: the rates are smooth far beyond any span."""
        lengths = (ends - starts)[..., None]
        return lengths * (_WEIGHTS @ self.rates(ends[..., None] + lengths * _FROM_THE_END))


class Solver(Protocol):
    """Gives E of eq. 2.9 from the start of a span to each of its ends."""

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        """Shape (kinds, ends, points), ordered as in `Kernels`."""

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        """Shape (2, 2, versions, ends, points).

        A solver that knows its own error gives two versions: its best, then one that is off by
        about that error.
        """


def weighted(weights: Real, kernels: Complex) -> Complex:
    """Σ_k weights[..., k] · kernels[k], the axes of `weights` placed just before the points."""
    orders, *entries, points = kernels.shape
    stacked = np.ascontiguousarray(kernels).reshape(orders, -1, points).view(float).swapaxes(0, 1)
    sums = weights.reshape(-1, orders) @ stacked
    return sums.view(complex).reshape(*entries, *weights.shape[:-1], points)
