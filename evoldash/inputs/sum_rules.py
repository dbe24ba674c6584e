"""How far an input meets its sum rules, and restoring the proton's."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import beta

from ..errors import InputError
from ..qcd.flavours import TO_BASIS
from ..qcd.kind import SumRule, weights
from .grid import Grid
from .source import Input
from .terms import momentum_of

VALENCE_NUMBERS = {"u": 2, "d": 1, "s": 0}
# The codes that make published grids keep the sum rules to about the second figure.
TERMS_PRECISION, GRID_PRECISION = 1e-4, 1e-3
# Of x, in an integrand that does not fall towards the first knot.
_SLOWEST_POWER = 0.05
# A grid that may lack more than this cannot confirm a sum rule.
_MOST_UNSEEN = 0.1


class Balance(NamedTuple):
    """A sum rule's `value`, over a grid's own range. What lies below it is within `unseen`."""

    rule: SumRule
    value: float
    unseen: tuple[float, float]
    precision: float

    def _reaches(self, least: float, most: float) -> bool:
        low, high = self.rule.low - self.precision, self.rule.high + self.precision
        return self.value + most > low and self.value + least < high

    @property
    def holds(self) -> bool:
        return self._reaches(0, 0)

    @property
    def may_hold(self) -> bool:
        return self._reaches(*self.unseen)

    @property
    def is_open(self) -> bool:
        """Whether it could hold only through a large part that the grid does not show."""
        return self.may_hold and not self._reaches(
            *np.clip(self.unseen, -_MOST_UNSEEN, _MOST_UNSEEN)
        )


def balance(source: Input, rule: SumRule) -> Balance:
    value = source.moments_at(rule.z, rule.weights[None]).item()
    if source.grid:
        return Balance(rule, value, _unseen(source.grid, rule), GRID_PRECISION)
    return Balance(rule, value, (0, 0), TERMS_PRECISION)


def _unseen(grid: Grid, rule: SumRule) -> tuple[float, float]:
    """Up to twice what the integrand gives if it goes on as the power that it starts with."""
    x = np.geomspace(grid.x[0], min(2 * grid.x[0], 1), 5)
    integrand = rule.weights @ TO_BASIS @ grid.at(x) * x ** (rule.z - 1)
    if not (integrand * integrand[0] > 0).all():
        most = 2 * float(abs(integrand).max()) / _SLOWEST_POWER
        return -most, most
    power = math.log(integrand[-1] / integrand[0]) / math.log(x[-1] / x[0])
    most = 2 * float(integrand[0]) / max(power, _SLOWEST_POWER)
    return min(most, 0), max(most, 0)


def valence_number(source: Input, quark: str) -> float:
    """∫ (q − q̄) dx, which is infinite unless the terms with a ≤ 0 cancel."""
    return source.moments_at(1, weights(valence=quark)[None]).item()


def restored(source: Input) -> Input:
    """Scales each quark's valence terms (those its antiquark lacks), and then the gluon."""
    terms = {name: list(row) for name, row in source.terms.items()}
    for quark, wanted in VALENCE_NUMBERS.items():
        excess = valence_number(source, quark) - wanted
        if abs(excess) < 1e-12:
            continue
        if math.isinf(excess):
            raise InputError(
                f"The number of {quark} quarks is infinite: {quark} and {quark}bar must have the "
                "same terms with a ≤ 0."
            )
        own = [term for term in terms.get(quark, ()) if term not in terms.get(f"{quark}bar", ())]
        own = [term for term in own if term[1] > 0]
        held = sum(size * float(beta(a, b + 1)) for size, a, b in own)
        if not held:
            raise InputError(f"Add a {quark} term with a > 0 that {quark}bar does not have.")
        factor = 1 - excess / held
        terms[quark] = [(t[0] * factor, t[1], t[2]) if t in own else t for t in terms[quark]]

    gluon = momentum_of(terms.get("g", ()))
    quarks = sum(map(momentum_of, terms.values())) - gluon
    if quarks >= 1:
        raise InputError(f"The quarks alone carry {quarks:.1%} of the momentum: reduce the sea.")
    if gluon <= 0:
        raise InputError("The gluon must carry some momentum to be scaled: add a positive g term.")
    terms["g"] = [(size * (1 - quarks) / gluon, a, b) for size, a, b in terms["g"]]
    return Input(source.q0, terms)
