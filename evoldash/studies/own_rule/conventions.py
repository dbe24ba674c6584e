"""Whether a rule is sound, but written for another formula."""

import cmath
import itertools
import math
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from .findings import at_nodes_of, sums
from .given import AnyRule, Given, given
from .integrals import powers
from .path import path_of
from .truth import Truth, spread, truth_of

FORMULA = "x·f = Σ Im(w · x^(1−z) · f^z)"
_MOST_X = 12
# The distances between nodes tell the size of their weights to within this, in its logarithm.
_PLAUSIBLE = 0.3
_CRUDE = 1e-2


class Factor(NamedTuple):
    """i^turns · 2^twos · π^pis · x^xs"""

    turns: int = 0
    twos: int = 0
    pis: int = 0
    xs: int = 0

    def at(self, x: Real) -> Complex:
        return 1j**self.turns * 2.0**self.twos * math.pi**self.pis * x**self.xs

    def inverse(self) -> "Factor":
        return Factor(-self.turns % 4, -self.twos, -self.pis, -self.xs)

    def __str__(self) -> str:
        def product(sign: int) -> list[str]:
            twos, pis, xs = (max(sign * power, 0) for power in self[1:])
            return [
                text for text in (str(2**twos) * (twos > 0), ("", "π", "π²")[pis], "x" * xs) if text
            ]

        above, below = "".join(product(1)) + "i" * (self.turns % 2) or "1", product(-1)
        under = f"({''.join(below)})" if len(below) > 1 else "".join(below)
        return "−" * (self.turns > 1) + above + f"/{under}" * bool(below)


# The simplest first: at x = 1/2, a factor 2 is not taken for 1/x.
_FACTORS = sorted(
    itertools.starmap(Factor, itertools.product(range(4), range(-2, 3), range(-2, 3), (0, -1, 1))),
    key=lambda each: (abs(each.xs), abs(each.twos) + abs(each.pis) + (each.turns > 0)),
)


class Convention(NamedTuple):
    """What turns a rule into ours."""

    factor: Factor  # for the weights
    shift: int = 0  # for the nodes
    holds_power: bool = False  # whether the weights hold x^(1−z) already

    @property
    def is_certain(self) -> bool:
        """A shift alone looks just like a crossing in the wrong place."""
        return self.factor != Factor() or self.holds_power

    @property
    def sentence(self) -> str:
        move = "add 1 to every node" if self.shift > 0 else "subtract 1 from every node"
        if not self.is_certain:
            return (
                f"z may be off by one. If your code's variable is z {'−+'[self.shift < 0]} 1, "
                f"{move}: that was tried, and gives the true value."
            )
        steps = ["divide the weights by x^(1−z), which they hold already"] * self.holds_power
        steps += [f"multiply the weights by {self.factor}"] * (self.factor != Factor())
        steps += [move] * bool(self.shift)
        off = "" if self.holds_power else f": the sum is off by a factor {self.factor.inverse()}"
        return (
            f"The convention differs{off}. Here {FORMULA}, over half of the contour. So "
            f"{', and '.join(steps)}."
        )

    def applied(self, rule: Rule, x: float) -> Rule:
        weights = rule.weights * self.factor.at(np.array(x))
        return Rule(
            rule.z + self.shift,
            weights / powers(np.array(x), rule.z) if self.holds_power else weights,
        )


def other_convention(
    rule: AnyRule | Given, moments: Moments, x: Real, rtol: float, truth: Truth | None = None
) -> Convention | None:
    """One with which the rule gives the true value, and its weights fit the distances of its nodes.

    The second test matters: a crossing beyond a pole can be off by just a factor −x, too.
    """
    some = spread(x, _MOST_X)
    x, truth = x[some], truth.part(some) if truth else truth_of(moments, x[some], rtol)
    rules = [given(rule).at(at) for at in x.tolist()]
    factors = np.array([factor.at(x) for factor in _FACTORS])
    is_inside = moments.pole < path_of(rules[0]).crossing < moments.right
    best, most, before = None, 0, None
    with np.errstate(all="ignore"):
        for shift, holds_power in ((0, False), (0, True), (1, False), (-1, False)):
            if (shift and is_inside) or (holds_power and not _can_hold_power(rules, x)):
                continue
            base = Convention(Factor(), shift, holds_power)
            tried = [base.applied(*each) for each in zip(rules, x.tolist(), strict=True)]
            errors = truth.misses((factors * _sums(tried, moments, x, rtol)).imag)
            before = errors[0] if before is None else before
            if (passing := int((before <= rtol).sum())) > x.size / 2:
                return None
            counts = (errors <= _limits(tried, factors, before, rtol)).sum(axis=1)
            if counts.max() > max(most, passing, x.size // 4):
                best, most = base._replace(factor=_FACTORS[counts.argmax()]), counts.max()
    return best if best and (best.is_certain or most == x.size) else None


def _can_hold_power(rules: list[Rule], x: Real) -> bool:
    pairs = zip(rules, x, strict=True)
    return all((abs(rule.weights / powers(at, rule.z)) < 1e50).all() for rule, at in pairs)


def _sums(rules: list[Rule], moments: Moments, x: Real, rtol: float) -> Complex:
    distinct = list(dict.fromkeys(rules))
    at_nodes = dict(zip(distinct, at_nodes_of(distinct, moments, rtol), strict=True))
    pairs = zip(rules, x[:, None], strict=True)
    return np.concatenate([sums(rule.z, rule.weights * at_nodes[rule], at) for rule, at in pairs])


def _limits(rules: list[Rule], factors: Complex, before: Real, rtol: float) -> Real:
    """The error up to which each factor counts at each x: tight if only the sum speaks for it."""
    paths = [path_of(rule) for rule in rules]
    misfits = np.array([path.misfit for path in paths])
    plausible = abs(np.log(factors / misfits)) < _PLAUSIBLE
    needed = np.array([abs(cmath.log(misfit or 1)) > _PLAUSIBLE for misfit in misfits])
    limits = np.where(plausible & needed, max(rtol, _CRUDE), np.minimum(rtol, before / 300))
    return np.where(plausible | np.array([path.z.size < 4 for path in paths]), limits, -1)
