"""What every way of solving eq. 2.5 takes and gives."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.polynomial.polynomial import polyval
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
        return replace(self, start=float(s[0]), ends=s[1:], beta=self.beta[:1], in_lambda=False)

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


@dataclass(frozen=True, kw_only=True)
class QedSpan(Span):
    """With two more terms, in e and in e·a. 1/e falls by `qed_beta` for each unit of ln Q²."""

    inverse_e: float  # at the start
    qed_beta: float

    def rates(self, s: Real) -> Real:
        lengths = s - self.start
        a = np.exp(s[..., None] + lengths[..., None] * _FROM_THE_END)
        log_scale = -lengths * ((1 / (a * polyval(a, self.beta))) @ _WEIGHTS)
        qcd = super().rates(s)
        mixed = qcd[..., :1] / (self.inverse_e - self.qed_beta * log_scale[..., None])
        qed = mixed * np.exp(-s[..., None]), mixed
        return np.concatenate([qcd, *qed[: len(self.beta)]], axis=-1)


class Solver(Protocol):
    """Gives E of eq. 2.9 from the start of a span to each of its ends."""

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        """Shape (kinds, ends, points), ordered as in `Kernels`."""

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        """Shape (rows, columns, versions, ends, points).

        A solver that knows its own error gives two versions: its best, then one that is off by
        about that error.
        """


def weighted(weights: Real, kernels: Complex) -> Complex:
    """Σ_k weights[..., k] · kernels[k], the axes of `weights` placed just before the points."""
    orders, *entries, points = kernels.shape
    stacked = np.ascontiguousarray(kernels).reshape(orders, -1, points).view(float).swapaxes(0, 1)
    sums = weights.reshape(-1, orders) @ stacked
    return sums.view(complex).reshape(*entries, *weights.shape[:-1], points)
