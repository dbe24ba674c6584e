"""The inverse transform along a vertical line, which no singularity left of it can escape.

It is the trapezoid rule with half a wave between nodes, summed by Euler's method (Abate and Whitt,
ORSA J. Comput. 7 (1995) 36). That costs a thousand nodes for each x, so it serves as a check.
"""

import math

import numpy as np
from scipy.special import comb

from ..arrays import Function, Real

_TERMS = 1000
_EULER = comb(20, np.arange(21)) / 2.0**20
# In units of 1/ln(1/x). Aliasing falls like exp(−2·shift), and rounding grows like exp(shift).
_SHIFTS = (10.0, 12.0)


def along_a_line(function: Function, x: float, start: float) -> tuple[float, float]:
    """x·f and its error, from two lines right of `start`, each summed to two heights."""
    t, k = -math.log(x), np.arange(_TERMS)
    found = []
    for shift in _SHIFTS:
        c = start + shift / t
        terms: Real = (
            (-1.0) ** k * function(c + 1j * math.pi * k / t).real * np.exp((c - 1) * t) / t
        )
        sums = terms.cumsum() - terms[0] / 2
        found += [sums[end - _EULER.size : end] @ _EULER for end in (_TERMS // 2, _TERMS)]
    return float(found[-1]), float(np.ptp(found) + 1e-14 * abs(terms).max())
