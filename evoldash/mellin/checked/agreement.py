"""x·f in a strip that has been surveyed, from contours that must bear each other out."""

import math

import numpy as np

from ...arrays import Function, Index, Mask, Real
from ...errors import warn_of_accuracy
from ..strip import Strip
from .bent import LEFT, RIGHT, along_a_hyperbola
from .ladder import Ladder
from .line import along_a_line
from .sums import Estimate

# For each attempt at a line: the share of the affordable cancellation that it takes, whether it
# keeps far from the strip's edges, which is cheap, and its most nodes.
_LINES = ((1.0, True, 2000), (0.6, True, 30_000), (0.3, True, 30_000), (0.3, False, 30_000))
# One line serves x whose own lines would differ by this factor in their steps.
_SPREAD = 3.0
_ALIASING = 1e-3  # of the tolerance
# A line that is less sure than this has checked nothing.
_VAGUE = 1e-2


class Agreement:
    """`height` is that which a line must pass to have every singularity on its left."""

    def __init__(self, function: Function, strip: Strip, t: Real, height: float) -> None:
        self._function, self._t, self._height = function, t, height
        self._ladder = Ladder(function, strip, t)
        self._least = self._ladder.least(t)

    def estimate(self, rtol: float) -> Estimate:
        """Lines follow the hyperbola until one agrees with the contour before it."""
        t, loss = self._t, min(max(math.log(rtol / 1e-12), 2), 10)
        best, exists = self._bent(rtol, loss)
        last = Estimate(best.values.copy(), np.full(t.size, np.inf))
        sharpest, conflict, crossings = np.full(t.size, np.inf), np.zeros(t.size), np.zeros(t.size)
        waiting = np.arange(t.size)
        for attempt, (share, roomy, most) in enumerate(_LINES):
            aim = _ALIASING * rtol / 7**attempt
            line, c = self._lines(waiting, best.at(waiting), aim, rtol, share * loss, roomy, most)
            waiting, c, line, failed = _split_off_failures(waiting, c, line)
            change = np.nan_to_num(abs(line.values - last.values[waiting]), nan=np.inf)
            clash = change > 100 * (line.errors + last.errors[waiting]) + rtol * abs(line.values)
            if clash.any() and not conflict.any():
                _warn_of_clash(c[clash][0], crossings[waiting[clash][0]])
            conflict[waiting[clash]] += change[clash]
            apart = abs(line.values - best.values[waiting])
            best.errors[waiting] += np.where(apart > line.errors + best.errors[waiting], apart, 0)
            confirmed = Estimate(line.values, line.errors + np.where(change < np.inf, change, 0))
            # A line that stands alone is kept in case no other follows, but without any digits.
            confirmed.errors[change == np.inf] += abs(line.values[change == np.inf])
            best.improve(waiting, confirmed)
            last.values[waiting], last.errors[waiting], crossings[waiting] = *line, c
            sharpest[waiting] = np.minimum(sharpest[waiting], line.errors)
            # At a tolerance that a line cannot reach, it has still checked most digits.
            checked = confirmed.meets(max(rtol, 1e-9) if attempt < 2 else _VAGUE)
            waiting = np.union1d(failed, waiting[~(checked & best.at(waiting).meets(rtol))])
            if not waiting.size:
                break
        exists |= np.isfinite(sharpest)
        unchecked = (
            exists & best.meets(max(rtol, _VAGUE)) & ~Estimate(best.values, sharpest).meets(_VAGUE)
        )
        if unchecked.any():
            _warn_unchecked(np.exp(-t[unchecked]), t.size)
        return Estimate(
            np.where(exists, best.values, np.nan), np.where(exists, best.errors + conflict, np.inf)
        )

    def _bent(self, rtol: float, loss: float) -> tuple[Estimate, Mask]:
        """First to the side where x^−z falls. It also tells where that side gave a result."""
        t, found = self._t, Estimate.none(self._t.size)
        natural = np.zeros(t.size, dtype=bool)
        for turn, allowed in ((1, min(loss, 6)), (-1, min(loss, 6)), (1, 1.0)):
            for side, chosen in ((turn * LEFT, t >= 0), (turn * RIGHT, t < 0)):
                waiting = np.flatnonzero(chosen & ~found.meets(rtol))
                most = self._least[waiting] + allowed
                for crossing, members in self._ladder.bands(t[waiting], most):
                    at = waiting[members]
                    new = along_a_hyperbola(self._function, crossing, t[at], side, rtol)
                    found.improve(at, new)
                    natural[at] |= (turn == 1) & np.isfinite(new.errors)
        return found, natural

    def _lines(
        self,
        at: Index,
        so_far: Estimate,
        aim: float,
        rtol: float,
        loss: float,
        roomy: bool,
        most: int,
    ) -> tuple[Estimate, Real]:
        """With the crossing of each."""
        t, least = self._t[at], self._least[at]
        result = np.where(so_far.meets(0.5), np.log(abs(so_far.values)), least)
        size = np.maximum(result, least)
        aliases = np.maximum(result + math.log(aim), size + math.log(1e-17))
        found, crossings = Estimate.none(at.size), np.zeros(at.size)
        for crossing, members in self._ladder.bands(t, size + loss, _SPREAD, roomy):
            period = self._ladder.period(crossing.c, t[members], size[members], aliases[members])
            values, errors = along_a_line(
                self._function,
                crossing,
                t[members],
                2 * math.pi / period,
                rtol=rtol,
                height=self._height,
                most=most,
            )
            found.improve(members, Estimate(values, errors + 10 * np.exp(aliases[members])))
            crossings[members] = crossing.c
        return found, crossings


def _split_off_failures(at: Index, c: Real, line: Estimate) -> tuple[Index, Real, Estimate, Index]:
    found = np.flatnonzero(np.isfinite(line.errors))
    return at[found], c[found], line.at(found), np.delete(at, found)


def _warn_of_clash(*crossings: float) -> None:
    warn_of_accuracy(
        "Two crossings disagree: the function seems to have a singularity between "
        f"Re z = {min(crossings):.4g} and {max(crossings):.4g}, off the real axis. The errors "
        "cover both. Check pole and right."
    )


def _warn_unchecked(x: Real, count: int) -> None:
    warn_of_accuracy(
        f"At {x.size} of {count} points, such as x = {x[0]:.12g}, the result could not be checked "
        "on a vertical line, where the function is not finite, grows or falls too slowly. It "
        "holds only if there is no singularity off the real axis."
    )
