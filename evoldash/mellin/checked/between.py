"""A search for a singularity off the real axis, by two vertical lines that disagree."""

import math

import numpy as np

from ...arrays import Function
from ..strip import Strip
from .ladder import Crossing
from .line import along_a_line
from .sums import Estimate

_BISECTIONS = 4
# An alias of a singularity at the distance d falls as exp(−d·period).
_DECAY = 20.0
_MOST_NODES = 8000


def singularity_between(
    function: Function, strip: Strip, near: float, far: float, height: float
) -> tuple[float, float] | None:
    """Bounds on the real part of the first one below `height`. `near` and `far` are gaps."""
    far = min(far, 0.9 * strip.width)
    if far < 1.5 * near:
        return None
    count = max(round(math.log2(far / near)), 2) + 1
    rungs = (strip.pole + np.geomspace(near, far, count)).tolist()
    # The pairs overlap, since a line that passes close to a singularity tells nothing.
    for low, high in zip(rungs, rungs[2:], strict=False):
        if found := Pair(function, strip, low, high, height).singularity():
            return found
    return None


class Pair:
    """Lines through `low` and `high`, at x where neither has much cancellation."""

    def __init__(
        self, function: Function, strip: Strip, low: float, high: float, height: float
    ) -> None:
        self._function, self._strip, self._height = function, strip, height
        self._low, self._high = low, high
        # Two, since a residue oscillates with t, and may vanish at one.
        self._t = np.array([2.3, 3.1]) / (high - strip.pole)

    def singularity(self) -> tuple[float, float] | None:
        low, high = self._low, self._high
        left, right = self._line(low), self._line(high)
        if not _differ(left, right):
            return None
        left, right = self._repeated(low, left), self._repeated(high, right)
        if not _differ(left, right):
            return None
        # A singularity just beyond a line shows in its aliases, and so the bounds have margins.
        bottom, top = low - self._room(low) / 4, high
        apart = abs(left.values - right.values).max()
        for _ in range(_BISECTIONS):
            middle, clearance = (low + high) / 2, (high - low) / 4
            found = self._line(middle, clearance)
            if not (found.errors < 1e-3 * apart).all():
                break
            if _differ(left, found, apart):
                high, top = middle, min(top, middle + clearance)
            else:
                low = bottom = middle
        return bottom, top

    def _line(self, c: float, clearance: float = math.inf) -> Estimate:
        room = self._room(c)
        log_size = float(np.log(abs(self._function(c + room * np.array([0, 0.7j]))).max()))
        found, _ = along_a_line(
            self._function,
            Crossing(c, room, log_size),
            self._t,
            2 * math.pi * min(room, clearance) / _DECAY,
            rtol=1e-7,
            height=self._height,
            most=_MOST_NODES,
        )
        return found

    def _repeated(self, c: float, first: Estimate) -> Estimate:
        """With another step, so that aliases count as errors."""
        second = self._line(c, 0.73 * self._room(c))
        return Estimate(second.values, second.errors + abs(second.values - first.values))

    def _room(self, c: float) -> float:
        return float(self._strip.room(np.array(c - self._strip.pole)))


def _differ(a: Estimate, b: Estimate, expected: float = 0.0) -> bool:
    allowed = 30 * (a.errors + b.errors) + 1e-5 * abs(a.values).max() + 0.05 * expected
    return bool((abs(a.values - b.values) > allowed).any())
