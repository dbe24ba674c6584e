"""The fewest nodes for some moments, with an error that luck plays no part in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex, Real
from ..errors import InputError, warn_of_accuracy
from .contours import Hyperbola, Rule, midpoint
from .invert import NEIGHBOURS, inverted, open_points
from .moments import Moments
from .search import Goal, Search

RTOL_RANGE = (1e-11, 0.1)
MOST_NODES = 64
_MOST_MOMENTS = 200
# A single x is tuned for from x^0.9 to x^1.1.
_BAND = 0.1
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

    @property
    def z(self) -> Complex:
        return midpoint(self.contour, self.length, self.nodes).z

    def weights(self, x: ArrayLike) -> Complex:
        """One for each node. For a sequence of x, a row for each."""
        points, (low, high) = open_points(x), self.x_range
        if (outside := (points < low * (1 - 1e-9)) | (points > high * (1 + 1e-9))).any():
            warn_of_accuracy(
                f"x = {points[outside][0]:g} is outside the range that this rule was tuned for, "
                f"{low:.4g} to {high:.4g}. Its error there is not known."
            )
        z, weights = midpoint(self.contour, self.length, self.nodes)
        rows = weights / math.pi * points[:, None] ** (1 - z)
        return rows if np.ndim(x) else rows[0]

    def __repr__(self) -> str:
        low, high = self.x_range
        return (
            f"<Rule of {self.nodes} nodes for {low:.4g} ≤ x ≤ {high:.4g}, error {self.error:.1e}>"
        )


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
    rule = Tuner(each, x, rtol).fewest()  # type: ignore[arg-type]
    if not rule.error <= rtol:
        warn_of_accuracy(
            f"No rule of up to {MOST_NODES} nodes reaches rtol = {rtol:g}. The best has "
            f"{rule.nodes}, and an error of {rule.error:.1e}. Ask for less, or split the range of x."
        )
    return rule


class Tuner:
    """Tunes on some points of the band of x, and confirms on others between them."""

    def __init__(self, each: Sequence[Moments], x: ArrayLike, rtol: float) -> None:
        self._rtol, (low, high) = rtol, _band(x)
        self._x_range = math.exp(-high), math.exp(-low)
        self._function = type(each[0]).together(each, rtol / 100)
        count = 5 + round(7 * math.log(high / low))
        places = (np.arange(count) + 0.02) / (count - 0.96), np.linspace(0, 1, 6 * count + 2)
        t = low * (high / low) ** np.concatenate(places)
        found = [
            inverted(one, np.exp(-np.outer(NEIGHBOURS, t)).ravel(), rtol / 100) for one in each
        ]
        values = np.array([one.values for one in found]).reshape(len(each), NEIGHBOURS.size, -1)
        exact, scale = values[:, 0], abs(values).max(axis=1) + 1e-290
        self._doubt = float((np.array([one.errors[: t.size] for one in found]) / scale).max())
        self._training, self._confirming = (
            Goal(t[part], exact[:, part], scale[:, part]) for part in (np.s_[:count], np.s_[count:])
        )
        pole = max(one.pole for one in each)
        with np.errstate(all="ignore"):
            self._search = Search(self._function, pole, self._training, self._saddles(pole))

    def _saddles(self, pole: float) -> Real:
        """The least and the greatest gap at which an integrand is smallest."""
        t = self._training.t
        gaps = np.geomspace(0.5 / t.max(), 100 / t.min(), 40)
        sizes = abs(self._function(pole + gaps * (1 + 0.4j))) * gaps
        logs = np.log(sizes[sizes.any(axis=1) | ~sizes.any()] + 1e-300)
        least = np.nan_to_num(logs + t[[0, -1], None, None] * gaps, nan=np.inf).argmin(axis=2)
        return gaps[[least.min(), least.max()]]

    def fewest(self) -> TunedRule:
        """Up from a guess until a count is enough, and then down until one is not."""
        goal, tried = _MARGIN * self._rtol, {}
        spread = math.log(self._training.t.max() / self._training.t.min())
        n = max(round(-math.log10(self._rtol) * (0.8 + 0.7 * spread)), 1)
        with np.errstate(all="ignore"):
            while (rule := tried.setdefault(n, self._tuned(n))).error > goal:
                best = min(tried.values(), key=lambda each: each.error)
                if n >= MOST_NODES or best.error < 2 * self._doubt:
                    return best
                digits = min(math.log10(rule.error / goal), 4)
                n = min(n + max(int(digits * (0.7 + 0.5 * spread)), 1, n // 6), MOST_NODES)
            while rule.nodes > 1:
                fewer = tried.get(rule.nodes - 1) or self._tuned(rule.nodes - 1)
                # A second, longer search pays where there is room to gain.
                if goal < fewer.error < 30 * goal and fewer.nodes > 1.3 * -math.log10(self._rtol):
                    fewer = self._tuned(fewer.nodes, effort=3)
                if not fewer.error <= goal:
                    break
                rule = fewer
        return rule

    def _tuned(self, n: int, effort: int = 1) -> TunedRule:
        contour, length = self._search.contour(self._search.best(n, 0.6 * self._rtol, effort)[0])
        (error,) = self.confirmed([midpoint(contour, length, n)])
        return TunedRule(contour, length, n, self._x_range, error)

    def confirmed(self, rules: Sequence[Rule]) -> list[float]:
        """The largest error of each, the reference's own included."""
        return [error + self._doubt for error in self._worst(self._confirming, rules)]

    def on_the_same_contour(self, rule: TunedRule, counts: Sequence[int]) -> list[Rule]:
        """For each count, the midpoint rule of the best length."""
        factors = np.array([0.8, 0.9, 1, 1.1, 1.2])
        lengths = [rule.length * (n / rule.nodes) ** 0.3 * factors for n in counts]
        trials = [
            midpoint(rule.contour, h, n)
            for n, row in zip(counts, lengths, strict=True)
            for h in row
        ]
        best = np.reshape(self._worst(self._training, trials), (-1, factors.size)).argmin(axis=1)
        return [
            trials[factors.size * i + (2 if n == rule.nodes else best[i])]
            for i, n in enumerate(counts)
        ]

    def _worst(self, goal: Goal, rules: Sequence[Rule]) -> list[float]:
        edges = np.cumsum([rule.z.size for rule in rules])[:-1]
        values = np.split(self._function(np.concatenate([rule.z for rule in rules])), edges, axis=1)
        misses = (goal.misses(z, w / math.pi * f) for (z, w), f in zip(rules, values, strict=True))
        return [float(np.nan_to_num(abs(each), nan=np.inf, posinf=np.inf).max()) for each in misses]


def _band(x: ArrayLike) -> tuple[float, float]:
    """In ln(1/x). It is never narrower than that of a single x."""
    points = open_points(x)
    if points.size > 2 or points[0] > points[-1]:
        raise InputError(f"x = {checks.shown(x)} must be a number, or a range (low, high).")
    low, high = -math.log(points[-1]), -math.log(points[0])
    if high > 600:
        raise InputError(f"x = {points[0]:g} is too small to tune for.")
    middle = (low + high) / 2
    return min(low, (1 - _BAND) * middle), max(high, (1 + _BAND) * middle)
