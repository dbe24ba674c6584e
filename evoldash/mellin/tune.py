"""The fewest nodes for some moments, with an error that luck plays no part in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex, Real
from ..cautions import announced
from ..errors import InputError, collected_warnings, warn_of_accuracy
from ..progress import stop_if_abandoned
from .contours import Hyperbola, Quadrature, midpoint
from .invert import NEIGHBOURS, best_estimate, positive_points
from .moments import Moments
from .saddle import quietest_gaps
from .search import Goal, Search, SearchBothWays
from .strip import Strip

RTOL_RANGE = (1e-11, 0.1)
MOST_NODES = 64
_MOST_MOMENTS = 200
# A single x is tuned for from x^0.9 to x^1.1.
_BAND = 0.1
# A band that holds x = 1 has evenly spaced points up to about this |ln x|.
_EVEN = 3.0
# What is left of the tolerance is for cases between those that were given.
_MARGIN = 0.8


@dataclass(frozen=True, eq=False, repr=False)
class TunedRule:
    """x·f = (weights(x) · moments(z)).imag.sum(), for x in `x_range`.

    `error` is the largest relative error at points that the rule was not tuned on.
    """

    contour: Hyperbola
    length: float
    nodes: int
    x_range: tuple[float, float]
    error: float
    cautions: tuple[str, ...] = ()

    @property
    def rule(self) -> Quadrature:
        return midpoint(self.contour, self.length, self.nodes)

    @property
    def z(self) -> Complex:
        return self.rule.z

    def weights(self, x: ArrayLike) -> Complex:
        """One for each node. For a sequence of x, a row for each."""
        points, (low, high) = positive_points(x), self.x_range
        if (outside := (points < low * (1 - 1e-9)) | (points > high * (1 + 1e-9))).any():
            warn_of_accuracy(
                f"x = {points[outside][0]:g} is outside the range that this rule was tuned for, "
                f"{low:.4g} to {high:.4g}. Its error there is not known."
            )
        rows = self.rule.weights * points[:, None] ** (1 - self.z)
        return rows if np.ndim(x) else rows[0]

    def __repr__(self) -> str:
        span = "{:.4g} ≤ x ≤ {:.4g}".format(*self.x_range)
        return f"<Rule of {self.nodes} nodes for {span}, error {self.error:.1e}>"


def tune(moments: Moments | Sequence[Moments], x: ArrayLike, rtol: float = 2e-4) -> TunedRule:
    """A rule that serves all of `moments`, at the number `x` or for all of (low, high).

    Errors are relative to the largest |x·f| at x^0.95, x and x^1.05. If no rule reaches `rtol`,
    the best one comes with an `AccuracyWarning`.
    """
    each = list(moments) if isinstance(moments, list | tuple) else [moments]
    if not 0 < len(each) <= _MOST_MOMENTS:
        raise InputError(f"moments has {len(each)} entries: give from 1 to {_MOST_MOMENTS}.")
    for one in each:
        checks.instance("moments", one, Moments)
    rtol = checks.number("rtol", rtol, *RTOL_RANGE)
    with collected_warnings() as said:
        rule = Tuner(each, x, rtol).fewest()  # type: ignore[arg-type]
    if not rule.error <= rtol:
        said.append(
            f"No rule of up to {MOST_NODES} nodes reaches rtol = {rtol:g}. The best has "
            f"{rule.nodes}, and an error of {rule.error:.1e}. Ask for less, or split the range."
        )
    carried = (text for one in each for text in one.cautions_at(x))  # type: ignore[union-attr]
    return replace(rule, cautions=announced((*carried, *said)))


class Tuner:
    """Tunes on some points of the band of x, and confirms on others between them."""

    def __init__(self, each: Sequence[Moments], x: ArrayLike, rtol: float) -> None:
        self._rtol, (low, high) = rtol, _band(x)
        strip = _common_strip(each)
        self._others: dict[int, TunedRule] = {}
        self._x_range = math.exp(-high), math.exp(-low)
        self._function = type(each[0]).together(each, rtol / 100)
        count = 3 + round(20 * _spread(low, high))
        places = (np.arange(count) + 0.02) / (count - 0.96), np.linspace(0, 1, 5 * count + 2)
        t = _between(low, high, np.concatenate(places))
        found = [
            best_estimate(one, np.exp(-np.outer(NEIGHBOURS, t)).ravel(), rtol / 100) for one in each
        ]
        if lost := [one.x[np.isnan(one.values)][0] for one in found if np.isnan(one.values).any()]:
            raise InputError(f"No contour gives a finite result at x = {lost[0]:.6g}.")
        values = np.array([one.values for one in found]).reshape(len(each), NEIGHBOURS.size, -1)
        exact, scale = values[:, 0], abs(values).max(axis=1) + 1e-290
        doubts = np.array([one.errors[: t.size] for one in found]) / scale
        unknown = (doubts > 0.5) | (scale < 1e-289)
        if (beyond := t[unknown.any(axis=0) & (t <= 0)]).size:
            raise InputError(
                f"x·f is zero, or jumps, near x = {math.exp(-beyond.mean()):.3g}, so no rule can "
                "be tuned there. For a parton distribution, give 0 < x < 1."
            )
        self._doubt = float(doubts.max())
        self._training, self._confirming = (
            Goal(t[part], exact[:, part], scale[:, part]) for part in (np.s_[:count], np.s_[count:])
        )
        with np.errstate(all="ignore"):
            gaps = quietest_gaps(self._function, strip.pole, np.array([low, high]), strip.right)
        self._search = (Search if low > 0 else SearchBothWays)(
            self._function, strip, self._training, np.array([gaps.min(), gaps.max()])
        )

    def fewest(self) -> TunedRule:
        """Up from a guess until a count is enough, and then down until one is not."""
        goal, tried = _MARGIN * self._rtol, dict[int, TunedRule]()
        spread = _spread(self._training.t.min(), self._training.t.max())
        n = min(max(round(-math.log10(self._rtol) * (0.8 + 0.7 * spread)), 1), MOST_NODES)
        with np.errstate(all="ignore"):
            while (rule := tried.setdefault(n, self._tuned(n))).error > goal:
                best = min(tried.values(), key=lambda each: each.error)
                if n >= MOST_NODES or best.error < 2 * self._doubt:
                    return best
                digits = min(math.log10(rule.error / goal), 4)
                n = min(n + max(int(digits * (0.7 + 0.5 * spread)), 1, n // 6), MOST_NODES)
            while rule.nodes > 1:
                fewer = tried.get(rule.nodes - 1) or self._tuned(rule.nodes - 1)
                # Longer searches pay where the count is high.
                for effort in (3, 6)[: int(fewer.nodes / (1.5 * -math.log10(self._rtol)))]:
                    if goal < fewer.error < 300 * goal / effort**2:
                        fewer = self._tuned(fewer.nodes, effort)
                if not fewer.error <= goal:
                    break
                rule = fewer
        return rule

    def beside(self, fewest: TunedRule, n: int) -> TunedRule:
        """The rule of `n` nodes, for a curve of convergence. A node gains most of a digit."""
        if n == fewest.nodes:
            return fewest
        if n not in self._others:
            with np.errstate(all="ignore"):
                enough = max(0.6 * self._rtol * 0.15 ** (n - fewest.nodes), self._doubt)
                self._others[n] = self._rule(self._search.best(n, enough, patient=True), n)
        return self._others[n]

    def _tuned(self, n: int, effort: int = 1) -> TunedRule:
        stop_if_abandoned()
        trials = self._search.best(n, 0.6 * self._rtol, effort)
        rule = self._rule(trials, n)
        self._search.remember(n, trials, rule.error)
        return rule

    def _rule(self, trials: Real, n: int) -> TunedRule:
        """Its error includes that of the reference."""
        contour, length = self._search.contour(trials[0])
        rule = midpoint(contour, length, n)
        misses = self._confirming.misses(rule.z, rule.weights * self._function(rule.z))
        error = float(np.nan_to_num(abs(misses), nan=np.inf, posinf=np.inf).max()) + self._doubt
        return TunedRule(contour, length, n, self._x_range, error)


def _common_strip(each: Sequence[Moments]) -> Strip:
    strip = Strip(max(one.pole for one in each), min(one.right for one in each))
    if strip.width <= 0:
        raise InputError(
            f"No contour serves all of these moments: one has pole = {strip.pole:g}, and another "
            f"right = {strip.right:g}."
        )
    return strip


def _band(x: ArrayLike) -> tuple[float, float]:
    """In ln(1/x). It is never narrower than that of a single x."""
    points = positive_points(x)
    if points.size > 2 or points[0] > points[-1]:
        raise InputError(f"x = {checks.shown(x)} must be a number, or a range (low, high).")
    low, high = -math.log(points[-1]), -math.log(points[0])
    if high > 600:
        raise InputError(f"x = {points[0]:g} is too small to tune for.")
    if low < -600:
        raise InputError(f"x = {points[-1]:g} is too large to tune for.")
    middle = (low + high) / 2
    half = _BAND * (abs(middle) or _BAND)
    return min(low, middle - half), max(high, middle + half)


def _spread(low: float, high: float) -> float:
    """The length of a band, on the scale along which its points are even."""
    if low * high > 0:
        return abs(math.log(high / low))
    return math.asinh(high / _EVEN) - math.asinh(low / _EVEN)


def _between(low: float, high: float, shares: Real) -> Real:
    if low * high > 0:
        return low * (high / low) ** shares
    return _EVEN * np.sinh(math.asinh(low / _EVEN) + shares * _spread(low, high))
