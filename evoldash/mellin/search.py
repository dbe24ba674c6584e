"""The search for a hyperbola on which a few nodes of the midpoint rule are enough.

A trial is four numbers: ln of the vertex's odds in the strip, of the width, of the bend, and of the
decay of x^−z at the contour's end. The best of many trials are improved by the method of Levenberg
and Marquardt, all at once.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Complex, Real, complex_exp
from .contours import Hyperbola
from .strip import Strip

_TRIALS, _CLIMBERS, _STEPS = 64, 8, 9
_NUDGE = 1e-5
_MANY = 12


@dataclass(frozen=True, eq=False)
class Goal:
    """The values of x·f that a rule is to give, and what its errors are relative to."""

    t: Real  # ln(1/x)
    exact: Real  # (cases, t)
    scale: Real

    def misses(self, z: Complex, terms: Complex) -> Real:
        """From weights times moments (cases, ..., nodes) to relative errors (..., cases · t)."""
        return self.sums(z, terms) - (self.exact / self.scale).ravel()

    def sums(self, z: Complex, terms: Complex) -> Real:
        waves = complex_exp((z[..., None] - 1) * self.t)
        found = (np.moveaxis(terms, 0, -2) @ waves).imag / self.scale
        return found.reshape(*found.shape[:-2], -1)


class Search:
    """`function` gives (cases, points). `gaps` are those of the saddles, the least and the most."""

    _GROWTH = np.array([0.5, 0.5, 0.5, 0.75])  # of a good trial, with ln of the count of nodes

    def __init__(
        self, function: Callable[[Complex], Complex], strip: Strip, goal: Goal, gaps: Real
    ) -> None:
        self._function, self._strip, self._goal = function, strip, goal
        self._gaps = np.log(strip.odds(gaps))
        self._found: dict[int, Real] = {}
        self._lost = False

    def contour(self, trial: Real) -> tuple[Hyperbola, float]:
        """With the length in u that the nodes cover."""
        gap, width, bend, length = (each.item() for each in self._shape(trial))
        return Hyperbola(self._strip.pole, gap, width / gap, bend / gap), length

    def best(self, n: int, enough: float, effort: int = 1, patient: bool = False) -> Real:
        """Trials for `n` nodes, the best first. It stops at one whose error is below `enough`."""
        trials = self._guesses(n, effort)
        order = np.argsort(_costs(self._misses(trials, n)))
        trials = trials[order[: _CLIMBERS * effort]]
        misses, slopes = self._linearised(trials, n)
        damping = np.full(len(trials), 1e-2)
        for step in range(_STEPS * effort):
            worst = np.nan_to_num(abs(misses).max(axis=1), nan=np.inf).min()
            # So far from the goal, the remaining steps would not reach it.
            hopeless = not patient and worst > enough * 5.0 ** (_STEPS * effort - step)
            if worst < enough or hopeless:
                break
            ahead = trials + _steps(misses, slopes, damping)
            new_misses, new_slopes = self._linearised(ahead, n)
            better = _costs(new_misses) < _costs(misses)
            for old, new in ((trials, ahead), (misses, new_misses), (slopes, new_slopes)):
                old[better] = new[better]
            damping = np.where(better, damping / 6, damping * 10)
        return trials[np.argsort(np.nan_to_num(abs(misses).max(axis=1), nan=np.inf))]

    def remember(self, n: int, trials: Real, error: float) -> None:
        """Later searches start from them too, and from further afield if many nodes did no good."""
        self._found[n] = trials
        self._lost = n >= _MANY and not error < 0.03

    def _guesses(self, n: int, effort: int) -> Real:
        """Around the saddles, and around what was best for a nearby count."""
        random = np.random.default_rng([n, effort])
        count, normal = _TRIALS * effort, random.normal
        trials = self._fresh_guesses(random, count, n)
        if self._found:
            near = min(self._found, key=lambda other: abs(other - n))
            known = self._found[near][:4] + math.log(n / near) * self._GROWTH
            spread = np.geomspace(0.02, 0.4, 3 * count // 4)[:, None]
            around = np.resize(known, (spread.size, 4)) + spread * normal(size=(spread.size, 4))
            trials[: spread.size] = around
        return np.vstack([trials, self._wide_guesses(random, 4 * count)]) if self._lost else trials

    def _fresh_guesses(self, random: np.random.Generator, count: int, n: int) -> Real:
        gap = random.uniform(self._gaps[0] - 0.2, self._gaps[1] + 0.7, count)
        width = np.log(self._strip.gap(np.exp(gap))) + random.normal(0.3, 0.5, count)
        usual = math.log(1.5 + 1.2 * min(n, 9)) - 0.2 * np.ptp(np.log(self._goal.t))
        decay = random.normal(usual, 0.5, count)
        return np.column_stack([gap, width, width + random.normal(-0.4, 0.6, count), decay])

    def _wide_guesses(self, random: np.random.Generator, count: int) -> Real:
        """Tall and little bent, as a contour must be to pass around singularities off the axis."""
        gap = random.uniform(0, 2.3, count) - math.log(self._goal.t.max())
        width = np.log(self._strip.gap(np.exp(gap))) + random.uniform(0, 5, count)
        bend, decay = width - random.uniform(0, 4, count), random.normal(2.4, 0.3, count)
        return np.column_stack([gap, width, bend, decay])

    def _shape(self, trials: Real) -> tuple[Real, Real, Real, Real]:
        odds, width, bend, decay = np.moveaxis(np.exp(trials)[..., None], -2, 0)
        length = np.arccosh(1 + decay / (bend * self._goal.t.min()))
        return self._strip.gap(odds), width, bend, length

    def _nodes(self, trials: Real, n: int) -> tuple[Complex, Complex]:
        gap, width, bend, length = self._shape(trials)
        contour, u = (
            Hyperbola(self._strip.pole, gap, width / gap, bend / gap),
            length * (np.arange(n) + 0.5) / n,
        )
        return contour.point(u), contour.velocity(u) * length / (n * math.pi)

    def _values(self, z: Complex) -> Complex:
        return self._function(z.ravel()).reshape(-1, *z.shape)

    def _misses(self, trials: Real, n: int) -> Real:
        z, weights = self._nodes(trials, n)
        return self._goal.misses(z, weights * self._values(z))

    def _linearised(self, trials: Real, n: int) -> tuple[Real, Real]:
        """The moments are analytic, so one more value at each node gives all four derivatives."""
        z, weights = self._nodes(trials[:, None] + _NUDGE * np.eye(5, 4, -1), n)
        here, step = z[:, :1], _NUDGE * z[:, :1].imag
        at, beside = np.moveaxis(self._values(np.array([here, here + step])), 1, 0)
        misses = self._goal.misses(z, weights * (at + (beside - at) * (z - here) / step))
        return misses[:, 0], (misses[:, 1:] - misses[:, :1]) / _NUDGE


class SearchBothWays(Search):
    """For a range that reaches x = 1, from where x^−z does not fall to the left.

    A trial ends with the bend over the width, of either sign, and ln of the length.
    """

    _GROWTH = np.array([0, 0, 0, 0.2])

    def _fresh_guesses(self, random: np.random.Generator, count: int, n: int) -> Real:
        gap = random.uniform(self._gaps[0] - 1, self._gaps[1] + 0.5, count)
        width = np.log(self._strip.room(self._strip.gap(np.exp(gap))))
        width += random.uniform(-1.5, 2, count)
        tilt, length = random.uniform(-1, 1, count), random.uniform(0, 1.6, count)
        return np.column_stack([gap, width, tilt, length])

    def _wide_guesses(self, random: np.random.Generator, count: int) -> Real:
        return self._fresh_guesses(random, count, _MANY)

    def _shape(self, trials: Real) -> tuple[Real, Real, Real, Real]:
        odds, width, _, length = np.moveaxis(np.exp(trials)[..., None], -2, 0)
        return self._strip.gap(odds), width, width * trials[..., 2:3], length


def _costs(misses: Real) -> Real:
    return np.nan_to_num((misses * misses).sum(axis=-1), nan=np.inf)


def _steps(misses: Real, slopes: Real, damping: Real) -> Real:
    """No step changes a number by more than a factor of about 1.6."""
    misses, slopes = (np.nan_to_num(each, nan=0, posinf=0, neginf=0) for each in (misses, slopes))
    unit = abs(slopes).max(axis=(1, 2), keepdims=True) + 1e-300
    slopes, misses = slopes / unit, (misses[:, :, None] / unit).clip(-1e100, 1e100)
    normal = slopes @ slopes.swapaxes(1, 2)
    ridge = damping[:, None, None] * np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1e-30
    steps = -np.linalg.solve(normal + ridge * np.eye(4), slopes @ misses)[..., 0]
    return steps / np.maximum(2 * abs(steps).max(axis=1, keepdims=True), 1)
