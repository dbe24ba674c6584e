"""Where to cross the real axis, from the integrand's size at a ladder of points in the strip."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Function, Index, Real
from ..strip import Strip

_RUNG = math.log(2) / 2
_USABLE = 1e250
# Beyond this gap, differences of ln Γ and the like may have lost their digits.
_FAR = 1e6


class Crossing(NamedTuple):
    c: float
    room: float  # from the nearer edge of the strip
    log_size: float  # of the function there


Bands = Iterator[tuple[Crossing, Index]]


class Ladder:
    """For all of `t` = ln(1/x). Sizes are logarithms, and estimate ∫|F| through a crossing."""

    def __init__(self, function: Function, strip: Strip, t: Real) -> None:
        slowest = abs(t[t != 0]).min(initial=1.0)
        low, high = strip.log_odds_range(0.1 / max(abs(t).max(), 5), 2000 / slowest)
        # Off round numbers, where formulae are most often 0/0.
        rungs = np.arange(low + 0.013, high + _RUNG, _RUNG / 2)
        gaps = strip.gap(np.exp(rungs[: rungs.size - 1 + rungs.size % 2]))
        self._c, self._room = strip.pole + gaps, strip.room(gaps)
        # On the axis alone, the function may be near a zero.
        z = self._c[::2] + np.array([[0], [0.7j]]) * self._room[::2]
        values = function(z)
        sizes = abs(values).max(axis=0)
        usable = (sizes < _USABLE) & (sizes > 1 / _USABLE)
        if (far := usable & (self._room[::2] > _FAR)).any():
            shifted = function(z[1, far] + 1e-9 * self._room[::2][far])
            usable[far] = np.cumsum(abs(abs(shifted / values[1, far]) - 1) > 1e-5) == 0
        logs = np.where(usable, np.log(sizes), np.nan)
        self._log = np.nan_to_num(np.interp(gaps, gaps[::2], logs), nan=np.inf)
        self._width, self._rungs = strip.width, rungs[: gaps.size]

    def least(self, t: Real) -> Real:
        """What the integrand's size cannot be brought below."""
        return self._sizes_to_choose_from(t).min(axis=1)

    def bands(self, t: Real, most: Real, spread: float = math.inf, roomy: bool = False) -> Bands:
        """Few crossings, each with the `t` whose size is at most `most` there.

        None is used that has `spread` times less room than another would have. It is the one with
        the most room if `roomy`, and else the one with the smallest integrand.
        """
        excess = self._sizes_to_choose_from(t) - most[:, None]
        rooms = np.where(excess <= 0, self._room, 0)
        widest = rooms.max(axis=1)
        waiting = np.flatnonzero(widest)
        while waiting.size:
            rung = rooms[waiting[widest[waiting].argmin()]].argmax()
            served = rooms[waiting, rung] > widest[waiting] / spread
            members, waiting = waiting[served], waiting[~served]
            if not roomy:
                rung = excess[members].max(axis=0).argmin()
            yield self._crossing(rung), members

    def plain_bands(self, t: Real, gap: float) -> Bands:
        """Crossings about `gap`/|t| from the pole, for when the size on the axis misleads."""
        known = np.flatnonzero(np.isfinite(self._log))[2:-2:4]
        if not known.size:
            return
        wanted = np.log(gap / np.maximum(abs(t), 1))
        nearest = known[abs(self._rungs[known] - wanted[:, None]).argmin(axis=1)]
        for rung in np.unique(nearest):
            yield self._crossing(rung), np.flatnonzero(nearest == rung)

    def period(self, c: float, t: Real, result: Real, aim: Real) -> float:
        """The period in t that keeps the aliases of a line through `c` below `aim`.

        An alias is bounded by the size at any other crossing c′, times exp(−|c − c′|·period).
        """
        excess = np.maximum(self._sizes(t), result[:, None]) - aim[:, None]
        periods = np.maximum(excess, 3) / abs(self._c - c)
        left, right = (periods[:, side].min(axis=1) for side in (self._c < c, self._c > c))
        # The alias from the right must also keep as far from where f sets in as t itself does.
        return float(np.maximum(left, right + np.minimum(right, abs(t))).max())

    def _crossing(self, rung: int | np.integer) -> Crossing:
        return Crossing(self._c[rung], self._room[rung], self._log[rung])

    def _sizes(self, t: Real) -> Real:
        return t[:, None] * (self._c - 1) + (self._log + np.log(self._room))

    def _sizes_to_choose_from(self, t: Real) -> Real:
        """Nearer to an edge than 1/t there is nothing to gain, though a zero may suggest so."""
        cramped = self._room < np.minimum(1 / abs(t[:, None]), min(0.5, self._width / 4))
        known = np.pad(np.isfinite(self._log), 2)
        return np.where(~cramped & known[:-4] & known[4:], self._sizes(t), np.inf)
