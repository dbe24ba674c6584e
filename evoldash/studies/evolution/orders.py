"""Every order, as a scale is moved on which the whole series would not depend."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...arrays import Real
from ...cautions import cached_with_cautions
from ...errors import InputError
from ...evolution.theory import ORDERS, Theory
from ...inputs.source import Input
from ...qcd.flavours import QUARKS
from ...qcd.kind import Kind
from ...tables.evolve import evolve
from .variants import plot_x

SCALES = ("mu_r", "matching")
# The narrowest bands are about 1e-4 wide.
ORDERS_RTOL = 1e-6
_FACTORS: Real = 2 ** (np.arange(-4, 5) / 4)


@dataclass(frozen=True)
class Orders:
    """By order, a theory for each of `factors` on the scale, and x·f of shape (factors, x).

    The last x is the one chosen. `quark` is the one whose matching is moved, or none for μR.
    """

    name: str
    q: float
    x: Real
    quark: str
    factors: Real
    theories: dict[str, list[Theory]]
    values: dict[str, Real]
    problems: tuple[str, ...]
    kind: Kind

    @property
    def highest(self) -> str:
        return [*self.values][-1]

    def central(self, order: str) -> Real:
        return self.values[order][self.factors.tolist().index(1)]


def check_matching(theory: Theory) -> None:
    if theory.alpha_em is not None:
        raise InputError(
            "With QED a matching scale cannot be moved: use alpha_em=None, or change `vary`."
        )


@cached_with_cautions(maxsize=16)
def compare_orders(
    source: Input, theory: Theory, scale: str, name: str, x: float, q: float
) -> Orders:
    """All have the input, α_s at the reference scale, and the exact solution and running."""
    theory, points = theory.variant("exact"), np.append(plot_x(source, theory.physics), x)
    quark, factors = "", _FACTORS
    moved: Callable[[str, float], Theory] = partial(_at_mu_r, theory)
    if scale == "matching":
        check_matching(theory)
        heavy, factors = _movable(theory, name, source.q0, q)
        quark, moved = QUARKS[3 + heavy], partial(_matched_at, theory, heavy)
    found: dict[str, dict[float, tuple[Theory, Real]]] = {}
    refusals: dict[str, InputError] = {}
    most = theory.physics.most_loops_with_masses if theory.masses else len(ORDERS)
    for order in ORDERS[: min(most, len(theory.physics.orders))]:
        # The central one comes first, since nothing can be shown without it.
        for k in sorted(factors.tolist(), key=lambda k: k != 1):
            try:
                each = moved(order, k)
                curve = evolve(source, each, points, q, ORDERS_RTOL)[name][:, 0]
                found.setdefault(order, {})[k] = each, curve
            except InputError as error:
                refusals.setdefault("Part of the range" if order in found else order, error)
                if order not in found:
                    break
    if not found:
        raise next(iter(refusals.values()))
    # Bands can be compared only over the same range.
    kept = [k for k in factors.tolist() if all(k in row for row in found.values())]
    theories = {order: [row[k][0] for k in kept] for order, row in found.items()}
    values = {order: np.array([row[k][1] for k in kept]) for order, row in found.items()}
    problems = tuple(f"{what} is left out: {error}" for what, error in refusals.items())
    result = Orders(
        name, q, points, quark, np.array(kept), theories, values, problems, theory.physics
    )
    if not result.central(result.highest).any():
        raise InputError(f"{name} is zero at Q = {q:g} GeV, so there is nothing to compare.")
    return result


def _at_mu_r(theory: Theory, order: str, factor: float) -> Theory:
    """LO has no term that compensates for μR, which then only moves the argument of α_s."""
    ratio = factor * theory.mu_r_ratio
    if order != "LO":
        return replace(theory, order=order, mu_r_ratio=ratio)
    lo = replace(theory, order=order, mu_r_ratio=1.0)
    running = lo.running_coupling
    a = running.a(np.array([ratio * lo.q_ref]), running.nf_ref).item()
    return replace(lo, alpha_s=4 * math.pi * a)


def _matched_at(theory: Theory, heavy: int, order: str, factor: float) -> Theory:
    """α_s keeps its nf, even where the threshold moves past the reference scale."""
    ratios = [k * (factor if i == heavy else 1) for i, k in enumerate(theory.matching_ratios)]
    central = _at_mu_r(theory, order, 1.0)
    moved, running = replace(central, matching_ratios=ratios), central.running_coupling
    if moved.nf_at(moved.q_ref) == running.nf_ref:
        return moved
    threshold = (moved.thresholds or ())[heavy]
    q_ref = threshold * (1 + 1e-9 if running.nf_ref > 3 + heavy else 1)
    alpha_s = 4 * math.pi * running.a(np.array([q_ref]), running.nf_ref).item()
    return replace(moved, alpha_s=alpha_s, q_ref=q_ref)


def _movable(theory: Theory, name: str, q0: float, q: float) -> tuple[int, Real]:
    """The flavour's own threshold or else the last that is crossed, and the factors on it.

    They keep it between Q0 and Q, so that the input and the result keep their nf.
    """
    edges, room = (0, *(theory.thresholds or ()), math.inf), {}
    for heavy, (below, at, above) in enumerate(zip(edges, edges[1:], edges[2:], strict=False)):
        scales = at * _FACTORS
        is_free = (scales > max(below, min(q0, q))) & (scales < min(above, max(q0, q)))
        if is_free.any() and min(q0, q) <= at < max(q0, q):
            room[heavy] = _FACTORS[is_free | (_FACTORS == 1)]
    room = {heavy: factors for heavy, factors in room.items() if factors.size > 1}
    if not room:
        raise InputError(
            f"No threshold can be moved between q0 = {q0:g} GeV and q = {q:g} GeV: one must lie "
            "well between them."
        )
    own = [heavy for heavy in room if name.removesuffix("bar") == QUARKS[3 + heavy]]
    heavy = own[0] if own else max(room) if q > q0 else min(room)
    return heavy, room[heavy]
