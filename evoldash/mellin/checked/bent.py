"""The trapezoid rule on a hyperbola, as long and as fine as the integrand turns out to need."""

import math

import numpy as np

from ...arrays import Complex, Function, Real
from ..contours import BEND, Hyperbola
from .ladder import Crossing
from .sums import Estimate, ScaledIntegrand, finite_start, summed

LEFT, RIGHT = 1, -1
_LONGEST = 45.0
_MOST_NODES = 4000
_HOPELESS = 1e30
# Phases per node at which a resolved integrand has no spectrum, while noise or a wrong node has.
_PROBES = np.pi * np.array([1, 0.9, -0.9, 0.8, -0.8])


def along_a_hyperbola(
    function: Function, crossing: Crossing, t: Real, side: int, rtol: float
) -> Estimate:
    scaled, room = ScaledIntegrand(function, crossing), crossing.room
    path = Hyperbola(-room, room, bend=side * BEND)

    def weighted(u: Real) -> Complex:
        return scaled.moments(path.point(u)) * path.velocity(u) / (1j * math.pi)

    stretch = math.ceil(2 - 0.35 * math.log(rtol))
    step = 0.5 / stretch
    values, tails = np.empty(0, dtype=complex), np.full(t.size, np.inf)
    sums, first, last = np.zeros(t.size), None, np.zeros(t.size)
    while values.size * step < _LONGEST:
        u = step * (values.size + np.arange(stretch))
        more = weighted(u)
        if finite_start(more) < stretch:
            break
        values = np.append(values, more)
        more[0] /= 1 + (u[0] == 0)
        sums += step * summed(t, path.point(u), more[None])[0].real
        size = step * summed(t, path.point(u).real, abs(more)[None])[0].real
        tails = np.where(size < last, size / (1 - size / last), np.where(size == 0, 0, np.inf))
        first, last = size if first is None else first, size
        ended = tails <= 1e-3 * rtol * abs(sums) + 0.05 * scaled.noise * first
        if (ended | ~(size < _HOPELESS * first)).all():
            break
    if not np.isfinite(tails).any():
        return Estimate.none(t.size)

    while True:
        j = np.arange(values.size)
        offsets, weights = path.point(step * j), step * values / (1 + (j == 0))
        spectrum = summed(t, offsets, weights * np.exp(1j * np.outer([0, *_PROBES], j))).real
        unresolved = 2 * abs(spectrum[1:]).max(axis=0)
        rounding, allowed = scaled.rounding(t, offsets, weights), rtol * abs(spectrum[0])
        floor = tails + rounding
        waiting = unresolved > np.maximum(0.3 * allowed, 2 * floor)
        # More nodes average noise away, which is worth it when little is missing.
        waiting |= (rounding > 0.5 * allowed) & (rounding < 4 * allowed)
        if not waiting.any() or 2 * j.size > _MOST_NODES:
            return scaled.estimate(t, spectrum[0], unresolved + floor)
        values = np.column_stack([values, weighted(step * (j + 0.5))]).ravel()
        step /= 2
