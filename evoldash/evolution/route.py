"""The way from Q0 to each Q, as legs of fixed nf."""

import copy
import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Index, Real
from ..errors import InputError
from ..inputs.source import Input
from ..qcd.charges import qed_beta
from ..qcd.constants import beta
from ..qcd.coupling import log_scale_of
from ..qcd.flavours import QUARKS
from .operators.interface import QedSpan, Span
from .state import Rows
from .theory import Theory
from .zeros import Zero, Zeros, zeros_of

_NO_ZEROS = Zeros()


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
        # Lists are faster than arrays for the few scales of a route.
        scales = q.tolist()
        if at_mass == "lower" and q0 in scales:
            self.nf[q == q0] = nf0
        at_input: list[int] = []
        ways: dict[int, dict[int, list[int]]] = {1: {}, -1: {}}
        for row, (nf, scale) in enumerate(zip(self.nf.tolist(), scales, strict=True)):
            ways[1 if (nf, scale) >= (nf0, q0) else -1].setdefault(nf, []).append(row)
            if scale == q0 and nf == nf0:
                at_input.append(row)
        self.at_input = np.array(at_input, dtype=np.intp)
        self.alpha_s = np.empty(q.size)
        self.chains = [self._chain(q0, scales, rows, way) for way, rows in ways.items() if rows]

    def rows(self, nf: int) -> Rows:
        """What a state holds where `nf` flavours are active."""
        theory = self.theory
        return Rows(1 if theory.alpha_em is None else 2, len(QUARKS) if theory.intrinsic else nf)

    def zeros(self, singlet: bool = True) -> Zeros:
        """Of the matchings that it inverts. `singlet` is as in `Propagator`."""
        if self.chains[-1][-1].nf >= self.nf0:
            return _NO_ZEROS
        theory, radius = self.theory, 0.0
        right: list[Zero] = []
        for leg in self.chains[-1][1:]:
            threshold, a = theory.threshold(leg.nf), leg.matching_coupling
            found = zeros_of(threshold, a, theory.loops, theory.physics, singlet)
            radius = max(radius, found.radius)
            right.extend(found.right)
        return Zeros(radius, tuple(sorted(right)))

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest of about ln(a0/a): how strongly the moments change."""
        lengths = [0.0]
        for chain in self.chains:
            total = sum(
                max([end - leg.span.start for end in leg.span.ends.tolist()], key=abs)
                for leg in chain
            )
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

    def _chain(
        self, scale: float, q: list[float], by_nf: dict[int, list[int]], direction: int
    ) -> list[Leg]:
        theory, last = self.theory, max(by_nf) if direction > 0 else min(by_nf)
        running, ratio = theory.running_coupling, theory.mu_r_ratio
        legs, previous = [], math.nan
        for nf in range(self.nf0, last + direction, direction):
            own = by_nf.get(nf, [])
            points = [scale, *[q[row] for row in own]]
            if nf != last and theory.thresholds:
                points.append(theory.thresholds[min(nf, nf + direction) - 3])
            scales, rows = np.array(points), np.array(own, dtype=np.intp)
            a = running.a(scales if ratio == 1 else ratio * scales, nf)
            couplings = a[1 : 1 + len(own)]
            if own:
                at_rows = couplings if ratio == 1 else running.a(self.q[rows], nf)
                self.alpha_s[rows] = 4 * math.pi * at_rows
            moves = len(own) > 1 or points.count(scale) < len(points)
            upper = float(a[0]) if direction > 0 else previous
            legs.append(Leg(nf, self._span(scales, a, nf), rows, moves, upper, couplings))
            previous, scale = float(a[-1]), points[-1]
        return legs

    def _span(self, scales: Real, a: Real, nf: int) -> Span:
        coefficients = beta(nf, self.theory.loops)
        if qed := self.theory.qed_coupling:
            qed.inverse(float(scales.max()), nf)  # which refuses QED's Landau pole
            s, start = np.log(a), qed.inverse(float(scales[0]), nf)
            return QedSpan(float(s[0]), s[1:], coefficients, inverse_e=start, qed_beta=qed_beta(nf))
        if self.theory.running != "lambda":
            s = np.log(a)
            return Span(float(s[0]), s[1:], coefficients)
        s = np.log(log_scale_of(float(a[0]), coefficients) + 2 * np.log(scales / scales[0]))
        return Span(float(s[0]), s[1:], coefficients, in_lambda=True)


def starting_nf(source: Input, theory: Theory) -> int:
    """nf at Q0. On a threshold it is the lower one, unless a quark that the input holds needs more.

    It refuses what the theory has no place for.
    """
    # A set's photon is left out with a caution: its other flavours are of use without QED.
    if theory.alpha_em is None and source.has_photon and not (source.grid or source.fit):
        raise InputError(
            "The input holds a photon, but QED is off: remove its terms, or set alpha_em, such as "
            "alpha_em=0.0075."
        )
    needed, nf = source.fewest_flavours, theory.nf_at(source.q0)
    if needed <= nf or theory.intrinsic:
        return nf
    threshold = theory.thresholds[needed - 4] if theory.thresholds else math.inf
    if threshold == theory.snapped(source.q0):
        return needed
    what = "mass" if theory.matching_ratios[needed - 4] == 1 else "threshold"
    remedy = (
        f"use nf of {needed} or more"
        if theory.masses is None
        else f"start at or above its {what}, {threshold!r} GeV"
    )
    frozen = " With intrinsic=True it is kept, and frozen." if theory.physics.intrinsic else ""
    raise InputError(
        f"The input holds the {QUARKS[needed - 1]} quark, but only nf = {nf} flavours are active "
        f"at q0 = {source.q0!r} GeV: remove its terms, or {remedy}.{frozen}"
    )
