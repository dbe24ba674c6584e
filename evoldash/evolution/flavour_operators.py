"""The evolution over one leg, as an operator on the flavours of a state."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Complex
from ..qcd.charges import with_qed
from ..qcd.splitting import Nodes
from ..scratch import scratch
from .operators.interface import Solver
from .route import Leg
from .state import State
from .theory import Theory

Operator = Callable[[State], State]


def operator_of(leg: Leg, theory: Theory, nodes: Nodes, solver: Solver, singlet: bool) -> Operator:
    """`singlet` is as in `Propagator`. The next use of any operator may overwrite a result."""
    span, log_ratio = leg.span, 2 * math.log(theory.mu_r_ratio)
    qcd = nodes.kernels(leg.nf).rescaled(log_ratio)
    if theory.alpha_em is None:
        return _AllAlike(
            solver.non_singlet(qcd, span), solver.singlet(qcd, span) if singlet else None
        ).applied
    even, odd = nodes.remembered(("qed", leg.nf, log_ratio), lambda: with_qed(nodes, qcd, leg.nf))
    return _ByCharge(
        solver.non_singlet(even, span),
        solver.singlet(even, span) if singlet else None,
        solver.non_singlet(odd, span),
        solver.singlet(odd, span)[:, :, 0],
    ).applied


class _AllAlike(NamedTuple):
    """QCD alone cannot tell the quarks apart."""

    non_singlet: Complex
    singlet: Complex | None

    def applied(self, state: State) -> State:
        non_singlet, singlet = self
        nf, plus = len(state.odd), state.even[1:]
        versions = max(state.even.shape[1], 1 if singlet is None else singlet.shape[2])
        _, scales, points = non_singlet.shape
        even = scratch("even", nf + 1, versions, scales, 2 * points).view(complex)
        sigma = np.add.reduce(plus)
        np.multiply(non_singlet[0], plus - sigma * (1 / nf), out=even[1:])
        if singlet is None:
            even[0] = 0
        else:
            new = singlet[:, 0] * sigma + singlet[:, 1] * state.even[0]
            even[0] = new[1]
            even[1:] += new[0] * (1 / nf)
        # Orders that cannot tell q − q̄ from q + q̄, or the valence sum from q − q̄, give fewer.
        minus = non_singlet[:2][-1]
        odd = scratch("odd", nf, scales, 2 * points).view(complex)
        np.multiply(minus, state.odd, out=odd)
        if len(non_singlet) > 2:
            odd += (non_singlet[2] - minus) * state.odd.mean(axis=0)
        return State(even, odd)


class _ByCharge(NamedTuple):
    """Solutions for the kernels of `with_qed`."""

    plus: Complex
    singlet: Complex | None
    minus: Complex
    valence: Complex

    def applied(self, state: State) -> State:
        photon, gluon = state.even[:2]
        types = state.plus[::2], state.plus[1::2]
        sums = np.array([*(each.sum(axis=0) for each in types), gluon, photon])
        new = 0 * self.plus[0] * sums if self.singlet is None else (self.singlet * sums).sum(axis=1)
        even = np.empty((len(state.even), *new.shape[1:]), dtype=complex)
        even[0], even[1] = new[3], new[2]
        _spread(even[2:], state.plus, self.plus, sums, new)
        sums = np.array([state.odd[::2].sum(axis=0), state.odd[1::2].sum(axis=0)])
        odd = np.empty((state.nf, *self.minus.shape[1:]), dtype=complex)
        _spread(odd, state.odd, self.minus, sums, (self.valence * sums).sum(axis=1))
        return State(even, odd)


def _spread(out: Complex, quarks: Complex, within: Complex, sums: Complex, new: Complex) -> None:
    """Each quark keeps its evolved difference from its type's mean, and takes the new mean."""
    for kind in (0, 1):
        own = quarks[kind::2]
        out[kind::2] = within[kind] * (own - sums[kind] / len(own)) + new[kind] / len(own)
