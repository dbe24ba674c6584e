"""What a rule is held against."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Index, Mask, Real
from ...mellin.invert import NEIGHBOURS, best_estimate
from ...mellin.moments import Moments

# Less than this is zero, as in `tune`.
NOTHING = 1e-290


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
        """Infinite for what is not a number, and for anything beside zero."""
        with np.errstate(all="ignore"):
            ratios = abs(differences) / np.maximum(self.scales, NOTHING)
        return np.where(np.isnan(ratios) | ((ratios > 1) & (self.scales == 0)), np.inf, ratios)

    def misses(self, values: Real) -> Real:
        return self.relative(values - self.values)

    def decides(self, values: Real, rtol: float) -> Mask:
        """Whether its own error is too small to change the verdict on `values`."""
        with np.errstate(all="ignore"):
            least = abs(values - self.values) - self.errors
            fails = least > rtol * (self.scales + self.errors) + NOTHING
            holds = self.misses(values) + self.doubts <= rtol
        return fails | holds | (self.doubts <= rtol / 100)

    def part(self, which: Index) -> "Truth":
        return Truth(*(each[..., which] for each in self))


def accuracy_for(rtol: float) -> float:
    """Of the true value and the function: well beyond `rtol`, so that small errors show too."""
    return max(min(rtol / 100, 1e-10), 1e-13)


def truth_of(moments: Moments, x: Real, rtol: float) -> Truth:
    with np.errstate(all="ignore"):
        around = (x ** NEIGHBOURS[:, None]).clip(np.minimum(x, 1e-300), 1e300)
    distinct, where = np.unique(around.ravel(), return_inverse=True)
    found = best_estimate(moments, distinct, accuracy_for(rtol))
    values, errors = (each[where].reshape(around.shape) for each in (found.values, found.errors))
    # What is in doubt at a neighbour must not make an error look small.
    sure = np.nan_to_num(abs(values) - errors, nan=0).clip(0)
    return Truth(values[0], errors[0], sure.max(axis=0))


def spread(x: Real, most: int) -> Index:
    """The positions of a few of `x`, from the least to the largest."""
    return np.argsort(x)[np.unique(np.linspace(0, x.size - 1, most).round().astype(int))]
