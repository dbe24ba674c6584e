"""Whether a rule is sound, but written for another formula."""

import contextlib
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...errors import InputError, collected_warnings
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from .factors import FAMILIAR, Factor
from .findings import at_nodes_of, sums
from .given import AnyRule, Given, given
from .integrals import powers
from .layouts import ray_of, rounded
from .path import PLAUSIBLE, path_of
from .truth import Truth, spread, truth_of

FORMULA = "x·f = Σ Im(w · x^(1−z) · f^z)"
_MOST_X = 12
_CRUDE = 1e-2
# A constant that is fitted must be the same at so many x.
_WITNESSES = 3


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
        if self.factor.degrees:
            off = ": the weights lack the direction of the ray"
        else:
            off = f": the sum is off by a factor {self.factor.inverse()}" * (not self.holds_power)
        return (
            f"The convention differs{off}. Here {FORMULA}, over half of the contour. So "
            f"{', and '.join(steps)}."
        )

    def applied(self, rule: Rule, x: float) -> Rule:
        weights = rule.weights * self.factor.at(np.array(x))
        if self.holds_power:
            weights = weights / powers(np.array(x), rule.z)
        return Rule(rule.z + self.shift, weights)


def other_convention(
    rule: AnyRule | Given, moments: Moments, x: Real, rtol: float, truth: Truth | None = None
) -> Convention | None:
    """One with which the rule gives the true value, and its weights fit the distances of its nodes.

    The second test matters: a crossing beyond a pole can be off by just a factor −x, too.
    """
    own, some = given(rule), spread(x, _MOST_X)
    x, truth = x[some], truth.part(some) if truth else truth_of(moments, x[some], rtol)
    with np.errstate(all="ignore"):
        plain = _Reading(Convention(Factor()), own, moments, x, truth, rtol)
        if (passing := int((plain.errors(Factor()) <= rtol).sum())) > x.size / 2:
            return None
        best, most, is_exact = None, max(passing, x.size // 4), False
        for reading in plain.variants():
            factor, count = reading.best_factor(plain.errors(Factor()))
            if count > most:
                best, most = reading.base._replace(factor=factor), count
                is_exact = (reading.errors(factor) <= rtol).sum() > x.size / 2
        best = best if best and (best.is_certain or most == x.size) else None
        # 10 is close to π².
        return best if best and is_exact else plain.fitted_constant() or best


class _Reading:
    """A rule's sums, with all of a convention applied but its factor."""

    def __init__(
        self, base: Convention, rule: Given, moments: Moments, x: Real, truth: Truth, rtol: float
    ) -> None:
        self.base, self._rule, self._moments = base, rule, moments
        self._x, self._truth, self._rtol = x, truth, rtol
        rules = [base.applied(rule.at(at), at) for at in x.tolist()]
        distinct = list(dict.fromkeys(rules))
        at_nodes = dict(zip(distinct, at_nodes_of(distinct, moments, rtol), strict=True))
        pairs = zip(rules, x[:, None], strict=True)
        self._sums = np.concatenate([sums(r.z, r.weights * at_nodes[r], at) for r, at in pairs])
        self._path = path_of(rules[0])
        self._is_few = np.array([path_of(each).z.size < 4 for each in rules])
        # Times i apart: over both half-planes, the weights of one of the two cancel in pairs.
        self._misfits = np.array(
            [[path_of(Rule(r.z, way * r.weights)).misfit * way for r in rules] for way in (1, 1j)]
        )

    def variants(self) -> Iterator["_Reading"]:
        yield self
        is_inside = self._moments.pole < self._path.crossing < self._moments.right
        shifted = [] if is_inside else [Convention(Factor(), shift) for shift in (1, -1)]
        for base in (Convention(Factor(), holds_power=True), *shifted):
            with contextlib.suppress(InputError):  # x^(1−z) takes the weights out of range
                yield _Reading(base, self._rule, self._moments, self._x, self._truth, self._rtol)

    def errors(self, factor: Factor) -> Real:
        return self._truth.misses((factor.at(self._x) * self._sums).imag)

    def best_factor(self, before: Real) -> tuple[Factor, int]:
        """With the number of x that speak for it. The limit is tight where only the sum does."""
        factors = [each._replace(degrees=way) for way in self._directions() for each in FAMILIAR]
        values = np.array([factor.at(self._x) for factor in factors])
        misfits = self._misfits[[factor.turns % 2 for factor in factors]]
        plausible = abs(np.log(values / misfits)) < PLAUSIBLE
        limits = np.where(
            plausible & (abs(np.log(values)) > PLAUSIBLE),
            max(self._rtol, _CRUDE),
            np.minimum(self._rtol, before / 300),
        )
        close = self._truth.misses((values * self._sums).imag) <= limits
        counts = (close & (plausible | self._is_few)).sum(axis=1)
        return factors[counts.argmax()], int(counts.max())

    def fitted_constant(self) -> Convention | None:
        """Any other constant, if the distances between the nodes call for it too."""
        for degrees, turns in itertools.product(self._directions(), range(4)):
            phase = Factor(turns, degrees=degrees)
            sizes: Complex = self._misfits[turns % 2] / phase.at(self._x)
            if (abs(np.angle(sizes)) < PLAUSIBLE).all() and (abs(np.log(sizes)) > 0.1).all():
                reading = self if self._x.size >= _WITNESSES else self._with_witnesses()
                if found := reading.with_size(phase, float(np.median(abs(sizes)))):
                    return Convention(found)
        return None

    def with_size(self, phase: Factor, expected: float) -> Factor | None:
        sizes = self._truth.values / (phase.at(self._x) * self._sums).imag
        if not (sizes := sizes[abs(np.log(sizes / expected)) < PLAUSIBLE]).size:
            return None
        size = np.median(sizes)
        rests = (
            each for n in range(1, 15) for each in (rounded(size, n), 1 / rounded(1 / size, n))
        )
        factors = [phase._replace(rest=rest) for rest in rests]
        counts = np.array([(self.errors(factor) <= self._rtol).sum() for factor in factors])
        best = factors[counts.argmax()]
        is_borne_out = counts.max() >= max(_WITNESSES, self._x.size / 2)
        return best if is_borne_out and abs(np.log(best.rest)) > 0.1 else None

    def _with_witnesses(self) -> "_Reading":
        x = np.outer(self._x, [1, 0.7, 0.5]).ravel()
        # The user's function may know rules for the given x only.
        with contextlib.suppress(ValueError, LookupError), collected_warnings():
            truth = truth_of(self._moments, x, self._rtol)
            return _Reading(self.base, self._rule, self._moments, x, truth, self._rtol)
        return self

    def _directions(self) -> list[float]:
        """A code may keep the direction of its ray out of the weights."""
        _, degrees = ray_of(self._path)
        return [0.0, degrees] if self._path.is_straight and degrees % 90 else [0.0]
