"""The trapezoid rule on a vertical line, which no singularity beside the strip can escape.

The integrand need not fall off there. A smooth window ends the sum, which smears x·f over a range
of ln(1/x) that shrinks as the line grows. Away from a jump or a kink, that changes next to nothing.
"""

import math

import numpy as np
from scipy.special import erfc

from ...arrays import Complex, Function, Mask, Real
from .ladder import Crossing
from .sums import Estimate, ScaledIntegrand, finite_start, summed

# The sum may end with the first count if the function has died away, and else with the second.
_FEWEST, _TALL = 64, 320
_MOST_FOR_HEIGHT = 2**17
# As shares of the line: the middles of two windows' edges, and the width of erfc there.
_EDGES, _SOFTNESS = np.array([[0.8], [0.5]]), 0.2 / 5.8


def along_a_line(
    function: Function,
    crossing: Crossing,
    t: Real,
    step: float,
    *,
    rtol: float,
    height: float,
    most: int,
) -> tuple[Estimate, Mask]:
    """It passes `height`, and tells where `most` nodes were too few. Aliasing is for the caller."""
    scaled, found = ScaledIntegrand(function, crossing), Estimate.none(t.size)
    endless = np.zeros(t.size, dtype=bool)
    tall = max(_TALL, math.ceil(height / (0.6 * step)))
    values, waiting, count = np.empty(0, dtype=complex), np.arange(t.size), _FEWEST
    while waiting.size:
        values = np.append(values, scaled.moments(1j * step * np.arange(values.size, count)))
        j = np.arange(finite_start(values))
        if j.size < 16 or ((j.size < count or count >= _TALL) and _diverges(values[j])):
            break
        offsets, weights = 1j * step * j, step / math.pi * values[j] / (1 + (j == 0))
        windowed = weights * erfc((j / j.size - _EDGES) / _SOFTNESS) / 2
        long, short = summed(t[waiting], offsets, windowed)
        # The imaginary part counts too: at a jump it alone shows that the sum has not settled.
        unsettled = 4 * abs(long - short)
        rounding = scaled.rounding(t[waiting], offsets, windowed[0])
        enough = np.maximum(0.1 * rtol * abs(long.real), rounding)
        at_end = j.size < count or count >= max(most, min(tall, _MOST_FOR_HEIGHT))
        seen = (count >= tall) | (j.size < count) | (abs(weights[j.size // 2 :]).sum() <= enough)
        done = seen & (at_end | (unsettled <= enough))
        estimate = scaled.estimate(t[waiting], long.real, unsettled + rounding)
        found.improve(waiting[done], estimate.at(done))
        if at_end:
            endless[waiting] = (j.size == count) & (unsettled > enough)
            break
        waiting = waiting[~done]
        count = min(2 * count, tall) if count < tall else 3 * count // 2
    return found, endless


def _diverges(values: Complex) -> bool:
    """The window tames a power, unless its phase turns ever faster, and the nodes alias it."""
    half = values.size // 2
    growth = abs(values[-half // 2 :]).max() / abs(values[:half]).max()
    octaves = (values.size - 2) // np.array([4, 2, 1])
    turns = values[octaves + 1] / values[octaves]
    early, late = np.angle(turns[1:] / turns[:-1])
    # A ratio of Γ functions gains as much in each octave.
    aliased = abs(late - early) < 0.1 * abs(late) and abs(late) * math.log2(values.size) > 4
    return bool(growth > (1e-9 if aliased else 2 if abs(late) > 0.05 else 1e8))
