"""The part of the plane in which a contour may cross the real axis."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Real


class Strip(NamedTuple):
    """`pole` < Re z < `right`.

    A point in it is named by its odds: its gap from `pole` if there is no `right`, and else that
    gap stretched to infinity there. Equal ratios of the odds approach both edges alike.
    """

    pole: float
    right: float = math.inf

    @property
    def width(self) -> float:
        return self.right - self.pole

    def gap(self, odds: Complex) -> Complex:
        return odds / (1 + odds / self.width)

    def odds(self, gap: Real) -> Real:
        return gap / (1 - gap / self.width)

    def room(self, gap: Real) -> Real:
        """The distance from the nearer edge."""
        return np.minimum(gap, self.width - gap)

    def log_odds_range(self, nearest: float, farthest: float) -> tuple[float, float]:
        """From `nearest` to the pole, up to as near to `right`, or else to a gap of `farthest`."""
        nearest = min(nearest, self.width / 100)
        if self.width > 4 * farthest:
            return math.log(nearest), math.log(farthest)
        return math.log(nearest), math.log(self.width**2 / max(nearest, 1e-9 * self.width))
