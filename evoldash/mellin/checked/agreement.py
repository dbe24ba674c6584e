"""x·f in a strip that has been surveyed, from contours that must bear each other out."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Function, Index, Mask, Real
from ...errors import warn_of_accuracy
from ..strip import Strip
from .bent import LEFT, RIGHT, along_a_hyperbola
from .ladder import Ladder
from .line import along_a_line
from .sums import Estimate


class Attempt(NamedTuple):
    """At a line."""

    most: int  # nodes
    enough: float  # a line that is this accurate, or meets rtol, has checked the result
    share: float = 0.3  # of the affordable cancellation
    roomy: bool = True  # whether it keeps far from the strip's edges, which is cheap
    gap: float = 0.0  # if given, it crosses at gap/|t| from the pole, whatever the sizes say


# A line that is less sure than this has checked nothing.
_VAGUE = 1e-2
_ATTEMPTS = (
    Attempt(2000, 1e-9, share=1.0),
    Attempt(30_000, 1e-9, share=0.6),
    Attempt(30_000, _VAGUE),
    Attempt(30_000, _VAGUE, roomy=False),
    Attempt(8000, _VAGUE, gap=1.5),
    Attempt(8000, _VAGUE, gap=0.6),
)
# One line serves x whose own lines would differ by this factor in their steps.
_SPREAD = 3.0
_ALIASING = 1e-3  # of the tolerance


class Agreement:
    """`height` is that which a line must pass to have every singularity on its left."""

    def __init__(
        self, function: Function, strip: Strip, t: Real, height: float, rtol: float
    ) -> None:
        self._function, self._t, self._height, self._rtol = function, t, height, rtol
        self._ladder = Ladder(function, strip, t)
        self._least = self._ladder.least(t)
        self._loss = min(max(math.log(rtol / 1e-12), 2), 10)  # ln of the affordable cancellation

    def estimate(self) -> Estimate:
        """Lines follow the hyperbola until one agrees with the contour before it."""
        t, rtol = self._t, self._rtol
        best, exists = self._bent()
        lines, waiting = Lines(best.values.copy()), np.arange(t.size)
        for count, attempt in enumerate(_ATTEMPTS):
            if attempt.gap:
                # A result that is zero within small errors gains nothing from a larger integrand.
                waiting = waiting[~(lines.sharpest[waiting] < 1e-9 * np.exp(self._least[waiting]))]
            if not waiting.size:
                break
            line, c, endless = self._lines(waiting, best.at(waiting), attempt, 7.0**-count)
            found = np.isfinite(line.errors)
            at, line = waiting[found], line.at(found)
            confirmed = lines.add(at, line, c[found], rtol)
            best.errors[at] = _borne_out(best.at(at), line, rtol)
            best.improve(at, confirmed)
            done = confirmed.meets(max(rtol, attempt.enough)) & best.at(at).meets(rtol)
            # At a jump, or where x·f is zero, a finer line of as many nodes does no better.
            done |= (count > 0) & endless[found] & ~line.meets(_VAGUE)
            waiting = np.setdiff1d(waiting, at[done])
        exists |= np.isfinite(lines.sharpest)
        vague = ~Estimate(best.values, lines.sharpest).meets(_VAGUE)
        if (unchecked := exists & best.meets(max(rtol, _VAGUE)) & vague).any():
            _warn_unchecked(np.exp(-t[unchecked]), t.size)
        errors = np.where(exists, best.errors + lines.conflict, np.inf)
        return Estimate(np.where(exists, best.values, np.nan), errors)

    def _bent(self) -> tuple[Estimate, Mask]:
        """First to the side where x^−z falls. It also tells where that side gave a result."""
        t, found = self._t, Estimate.none(self._t.size)
        natural, loss = np.zeros(t.size, dtype=bool), min(self._loss, 6)
        for turn, allowed in ((1, loss), (-1, loss), (1, 1.0), (1, None)):
            for side, chosen in ((turn * LEFT, t >= 0), (turn * RIGHT, t < 0)):
                waiting = np.flatnonzero(chosen & ~found.meets(self._rtol))
                if allowed is None:
                    bands = self._ladder.plain_bands(t[waiting], 6.0)
                else:
                    bands = self._ladder.bands(t[waiting], self._least[waiting] + allowed)
                for crossing, members in bands:
                    at = waiting[members]
                    new = along_a_hyperbola(self._function, crossing, t[at], side, self._rtol)
                    found.improve(at, new)
                    natural[at] |= (turn == 1) & np.isfinite(new.errors)
        return found, natural

    def _lines(
        self, at: Index, so_far: Estimate, attempt: Attempt, finer: float
    ) -> tuple[Estimate, Real, Mask]:
        """With the crossing of each, and whether it had too few nodes to settle."""
        t, least = self._t[at], self._least[at]
        result = np.where(so_far.meets(0.5), np.log(abs(so_far.values)), least)
        size = np.maximum(result, least)
        aim = _ALIASING * self._rtol * finer
        aliases = np.maximum(result + math.log(aim), size + math.log(1e-17 * finer))
        if attempt.gap:
            bands = self._ladder.plain_bands(t, attempt.gap)
        else:
            bands = self._ladder.bands(t, size + attempt.share * self._loss, _SPREAD, attempt.roomy)
        found, crossings = Estimate.none(at.size), np.zeros(at.size)
        endless = np.zeros(at.size, dtype=bool)
        for crossing, members in bands:
            period = self._ladder.period(crossing.c, t[members], size[members], aliases[members])
            if not period < math.inf:
                continue
            (values, errors), endless[members] = along_a_line(
                self._function,
                crossing,
                t[members],
                2 * math.pi / period,
                rtol=self._rtol,
                height=self._height,
                most=attempt.most,
            )
            found.improve(members, Estimate(values, errors + 10 * np.exp(aliases[members])))
            crossings[members] = crossing.c
        return found, crossings, endless


class Lines:
    """What the lines have given so far. The first is held against the values `before`."""

    def __init__(self, before: Real) -> None:
        self._last = Estimate(before, np.full(before.size, np.inf))
        self._crossings = np.zeros(before.size)
        self.sharpest, self.conflict = np.full(before.size, np.inf), np.zeros(before.size)

    def add(self, at: Index, line: Estimate, c: Real, rtol: float) -> Estimate:
        """The line, as far as the contour before it confirms it."""
        last = self._last.at(at)
        change = abs(line.values - last.values)
        clash = change > 100 * (line.errors + last.errors) + rtol * abs(line.values)
        clash &= line.meets(_VAGUE) & last.meets(_VAGUE) & (c != self._crossings[at])
        if clash.any() and not self.conflict.any():
            share = float((change / abs(line.values))[clash][0])
            _warn_of_clash(share, c[clash][0], self._crossings[at[clash][0]])
        self.conflict[at[clash]] += change[clash]
        self._last.values[at], self._last.errors[at], self._crossings[at] = *line, c
        self.sharpest[at] = np.minimum(self.sharpest[at], line.errors)
        # A line that stands alone is kept in case no other follows, but without any digits.
        return Estimate(
            line.values, line.errors + np.where(np.isnan(change), abs(line.values), change)
        )


def _borne_out(best: Estimate, line: Estimate, rtol: float) -> Real:
    """The errors of `best`, widened to reach a line that contradicts it, or that may."""
    apart = np.nan_to_num(abs(line.values - best.values))
    slight = np.maximum(best.errors, np.fmin(1.5 * apart, 0.3 * rtol * abs(best.values)))
    return np.where(apart > line.errors + best.errors, best.errors + apart + line.errors, slight)


def _warn_of_clash(share: float, *crossings: float) -> None:
    warn_of_accuracy(
        f"Two crossings disagree, by {share:.0e} of the result. The function has a singularity off "
        f"the real axis between Re z = {min(crossings):.4g} and {max(crossings):.4g} or near them, "
        "or noise that makes it not analytic. The errors cover both. Check pole and right."
    )


def _warn_unchecked(x: Real, count: int) -> None:
    warn_of_accuracy(
        f"At {x.size} of {count} points, such as x = {x[0]:.12g}, the result could not be checked "
        "on a vertical line, where the function is not finite, grows or falls too slowly. It "
        "holds only if there is no singularity off the real axis."
    )
