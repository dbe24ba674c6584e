"""The functions and x at which advice must hold."""

import contextlib
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ....arrays import Complex, Function, Index, Real
from ....errors import InputError, collected_warnings
from ....mellin.contours import Quadrature
from ....mellin.moments import Moments
from ....mellin.strip import Strip
from ..findings import sums
from ..integrals import powers
from ..truth import Truth, accuracy_for, spread, truth_of

_BETWEEN = 24


class Trial:
    """`truth` has a row for each of the moments. Where it is zero or in doubt, nothing is asked."""

    def __init__(self, each: Sequence[Moments], x: Real, truth: Truth, rtol: float) -> None:
        self.each, self.x, self.truth, self.rtol = each, x, truth, rtol
        self.counts = (truth.doubts <= rtol / 2) & (truth.scales > 0)
        self.strip = Strip(max(one.pole for one in each), min(one.right for one in each))

    def __reduce__(self) -> tuple[type, tuple]:
        return Trial, (self.each, self.x, self.truth, self.rtol)  # without `function`

    @cached_property
    def function(self) -> Function:
        return type(self.each[0]).together(self.each, accuracy_for(self.rtol))

    def at(self, x: Real) -> "Trial":
        with collected_warnings():  # these x were not asked for, and a doubtful one does not count
            truths = [truth_of(one, x, self.rtol) for one in self.each]
        return Trial(self.each, x, Truth.stacked(truths), self.rtol)

    def part(self, which: Index) -> "Trial":
        return Trial(self.each, self.x[which], self.truth.part(which), self.rtol)

    def joined(self, other: "Trial") -> "Trial":
        truth = Truth(*map(np.hstack, zip(self.truth, other.truth, strict=True)))
        return Trial(self.each, np.append(self.x, other.x), truth, self.rtol)

    def sampled(self) -> "Trial":
        """A few of its x, and others between them: a rule may be right at one x by luck."""
        few = self.part(spread(self.x, _BETWEEN))
        if self.x.min() < self.x.max():
            with contextlib.suppress(InputError):
                return few.joined(self.at(between(self.x.min(), self.x.max(), _BETWEEN)))
        return few

    def relative(self, differences: Real) -> Real:
        """The last two axes are for the moments and for x."""
        return np.where(self.counts, self.truth.relative(differences), 0)

    def values(self, rule: Quadrature) -> Real:
        with np.errstate(all="ignore"):
            return sums(rule.z, rule.weights * self.function(rule.z), self.x).imag

    def errors(self, rule: Quadrature) -> Real:
        """The largest at each x."""
        return self.relative(self.values(rule) - self.truth.values).max(axis=0)

    def holds(self, rule: Quadrature, share: float = 1.0) -> bool:
        """To that share of the tolerance."""
        return bool(self.errors(rule).max() <= share * self.rtol)

    def terms(self, z: Complex, weights: Complex) -> Complex:
        """With the axes of `z`, and then those for the moments and for x."""
        weighted = (weights.ravel() * self.function(z.ravel())).T
        terms = weighted[:, :, None] * powers(self.x, z.ravel()).T[:, None]
        return terms.reshape(*z.shape, *terms.shape[1:])


def between(first: float, last: float, count: int) -> Real:
    """Even in ln ln(1/x), as rules fail, unless x = 1 is in the way."""
    ends, shares = np.log([first, last]), np.arange(1, count + 1) / (count + 1)
    if ends.prod() > 0:
        return np.exp(ends[0] * (ends[1] / ends[0]) ** shares)
    return np.exp(ends[0] + (ends[1] - ends[0]) * shares)
