"""The way from Q0 to each Q, as legs of fixed nf."""

import copy
import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Index, Real
from ..errors import InputError
from ..inputs.source import Input
from ..qcd.constants import beta
from ..qcd.coupling import log_scale_of
from ..qcd.flavours import QUARKS
from .operators.interface import Span
from .theory import Theory


@dataclass(frozen=True)
class Leg:
    """`span` ends at the scales numbered `rows`, then at the threshold if another leg follows."""

    nf: int
    span: Span
    rows: Index
    moves: bool  # False where the start is the only scale
    matching_coupling: float  # at the threshold where the leg starts, for the larger nf
    couplings: Real  # a at μR, for each of `rows`


class Route:
    """One chain of legs upwards from Q0 and one downwards, where they are needed."""

    def __init__(
        self, theory: Theory, q0: float, nf0: int, q: Real, at_mass: str = "lower"
    ) -> None:
        self.theory = theory
        self.q = q
        self.nf0 = nf0
        self.nf = theory.active_flavours(q, at_mass)
        if at_mass == "lower":
            self.nf[q == q0] = nf0
        self.at_input = np.flatnonzero((q == q0) & (self.nf == nf0))
        self.alpha_s = np.empty(q.size)
        upwards = (self.nf > nf0) | ((self.nf == nf0) & (q >= q0))
        self.chains = [
            self._chain(q0, wanted, direction)
            for wanted, direction in ((upwards, 1), (~upwards, -1))
            if wanted.any()
        ]

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest of about ln(a0/a): how strongly the moments change."""
        lengths = [0.0]
        for chain in self.chains:
            changes = [leg.span.ends - leg.span.start for leg in chain]
            total = sum(float(change[abs(change).argmax()]) for change in changes)
            lengths.append(total if chain[0].span.in_lambda else -total)
        return min(lengths), max(lengths)

    @property
    def strongest(self) -> float:
        """The largest a on the way."""
        spans = (leg.span for chain in self.chains for leg in chain)
        return max(float(span.coupling(np.append(span.start, span.ends)).max()) for span in spans)

    def leading_order(self) -> "Route":
        """The same couplings, to be joined by leading-order operators."""
        route = copy.copy(self)
        route.chains = [
            [replace(leg, span=leg.span.leading_order()) for leg in chain] for chain in self.chains
        ]
        return route

    def _chain(self, scale: float, wanted: np.ndarray, direction: int) -> list[Leg]:
        last = direction * int((direction * self.nf[wanted]).max())
        legs, previous = [], math.nan
        for nf in range(self.nf0, last + direction, direction):
            rows = (wanted & (self.nf == nf)).nonzero()[0]
            threshold = []
            if nf != last and self.theory.masses:
                threshold = [self.theory.masses[min(nf, nf + direction) - 3]]
            scales = np.concatenate([[scale], self.q[rows], threshold])
            running, ratio = self.theory.running_coupling, self.theory.mu_r_ratio
            a = running.a(ratio * scales, nf)
            at_rows = a[1 : 1 + rows.size] if ratio == 1 else running.a(self.q[rows], nf)
            self.alpha_s[rows] = 4 * math.pi * at_rows
            moves = rows.size > 1 or bool((scales != scale).any())
            upper = float(a[0]) if direction > 0 else previous
            legs.append(Leg(nf, self._span(scales, a, nf), rows, moves, upper, a[1:][: rows.size]))
            previous = float(a[-1])
            scale = float(scales[-1])
        return legs

    def _span(self, scales: Real, a: Real, nf: int) -> Span:
        coefficients = beta(nf, self.theory.loops)
        if self.theory.running != "lambda":
            s = np.log(a)
            return Span(float(s[0]), s[1:], coefficients)
        s = np.log(log_scale_of(float(a[0]), coefficients) + 2 * np.log(scales / scales[0]))
        return Span(float(s[0]), s[1:], coefficients, in_lambda=True)


def starting_nf(source: Input, theory: Theory) -> int:
    """nf at Q0. On a mass it is the lower one, unless the input holds that quark."""
    needed, nf = source.fewest_flavours, theory.nf_at(source.q0)
    if needed <= nf:
        return nf
    masses = theory.masses or (math.inf,) * 3
    if masses[needed - 4] == source.q0:
        return needed
    remedy = (
        f"use nf of {needed} or more"
        if theory.masses is None
        else f"start at or above its mass, {masses[needed - 4]!r} GeV"
    )
    raise InputError(
        f"The input holds the {QUARKS[needed - 1]} quark, but only nf = {nf} flavours are active "
        f"at q0 = {source.q0!r} GeV: remove its terms, or {remedy}."
    )
