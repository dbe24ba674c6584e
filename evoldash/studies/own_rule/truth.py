"""What a rule is held against."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Index, Real
from ...mellin.invert import NEIGHBOURS, inverted
from ...mellin.moments import Moments


class Truth(NamedTuple):
    """x·f, its absolute errors, and what a rule's errors are relative to."""

    values: Real
    errors: Real
    scales: Real

    @staticmethod
    def stacked(each: Sequence["Truth"]) -> "Truth":
        return Truth(*map(np.array, zip(*each, strict=True)))

    @property
    def doubts(self) -> Real:
        """Its own relative errors."""
        return self.relative(self.errors)

    def relative(self, differences: Real) -> Real:
        """Infinite for what is not a number."""
        with np.errstate(all="ignore"):
            ratios = abs(differences) / np.maximum(self.scales, 1e-290)
        return np.where(np.isnan(ratios), np.inf, ratios)

    def misses(self, values: Real) -> Real:
        return self.relative(values - self.values)

    def part(self, which: Index) -> "Truth":
        return Truth(*(each[..., which] for each in self))


def accuracy_for(rtol: float) -> float:
    """Of the true value and the function: well beyond `rtol`, so that small errors show too."""
    return max(min(rtol / 100, 1e-10), 1e-13)


def truth_of(moments: Moments, x: Real, rtol: float) -> Truth:
    found = inverted(moments, (x ** NEIGHBOURS[:, None]).ravel(), accuracy_for(rtol))
    values = found.values.reshape(NEIGHBOURS.size, -1)
    return Truth(values[0], found.errors[: x.size], abs(values).max(axis=0))


def spread(x: Real, most: int) -> Index:
    """The positions of a few of `x`, from the least to the largest."""
    return np.argsort(x)[np.unique(np.linspace(0, x.size - 1, most).round().astype(int))]
