"""A search for a singularity off the real axis, by two vertical lines that disagree."""

import math

import numpy as np

from ...arrays import Function
from ..strip import Strip
from .ladder import Crossing
from .line import along_a_line
from .sums import Estimate

_BISECTIONS = 5
# An alias of a singularity at the distance d falls as exp(−d·period).
_DECAY = 20.0
_MOST_NODES = 8000


def singularity_between(
    function: Function, strip: Strip, low: float, high: float, height: float
) -> tuple[float, float] | None:
    """Narrower bounds on the real part of the first one below `height`, if there is any."""
    # Two, since a residue oscillates with t, and may vanish at one.
    t = np.array([2.3, 3.1]) / (high - strip.pole)

    def line(c: float, clearance: float) -> Estimate:
        room = float(strip.room(np.array(c - strip.pole)))
        log_size = float(np.log(abs(function(c + room * np.array([0, 0.7j]))).max()))
        step = 2 * math.pi * min(room, clearance) / _DECAY
        crossing = Crossing(c, room, log_size)
        found, _ = along_a_line(
            function, crossing, t, step, rtol=1e-7, height=height, most=_MOST_NODES
        )
        return found

    def repeated(c: float) -> Estimate:
        first, second = line(c, c - strip.pole), line(c, 0.73 * min(c - strip.pole, high - low))
        return Estimate(second.values, second.errors + abs(second.values - first.values))

    left = repeated(low)
    if not _differ(left, repeated(high)):
        return None
    margin = 0.0
    for _ in range(_BISECTIONS):
        middle = strip.pole + math.sqrt((low - strip.pole) * (high - strip.pole))
        clearance = min(middle - low, high - middle) / 2
        found = line(middle, clearance)
        if not found.meets(1e-3).any():
            break
        if _differ(left, found):
            # The singularity may lie just beyond that line, and show in its aliases.
            high, margin = middle, clearance
        else:
            low = middle
    return low, high + margin


def _differ(a: Estimate, b: Estimate) -> bool:
    allowed = 30 * (a.errors + b.errors) + 1e-5 * abs(a.values).max()
    return bool((abs(a.values - b.values) > allowed).any())
