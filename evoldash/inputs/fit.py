"""An analytic form for distributions that are known only by their values.

A grid that was made from a few terms x^a (1−x)^b gets those back. Otherwise terms are picked one
by one from a dictionary built around the powers at the two ends. A ridge penalty keeps them from
cancelling each other, which would cost digits in their moments.
"""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy  # which loads a subpackage when it is first used

from ..arrays import Real
from ..qcd.flavours import PARTICLES, QUARKS
from .formula_search import few_terms
from .grid import Grid
from .presets import Term, Terms

POOR_FIT = 1e-2
_FEWEST_POINTS = 8
_MOST_POINTS, _POINTS_FOR_A_FORMULA = 260, 100
_HIGHEST_X = 0.999
# Beyond this x a poor fit is no cause for a warning.
_JUDGED_UP_TO = 0.9
_GOOD_ENOUGH = 1e-7
_MOST_TERMS = 32
# A coefficient as large as the data costs as much as a relative misfit of this size.
_RIDGE = 1e-6
_A_OFFSETS = (0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 14, 20)
# Steeper terms would gain little, and be huge to the left, where contours go.
_B_OFFSETS = (-16, -8, -4, -2, -1, 0, 0.5, 1, 2, 3, 5, 8)
_LOWEST_A = -0.9
# Valence needs a > 0, for the number of quarks to be finite.
_LOWEST_VALENCE_A = 0.05
_HIGHEST_A = 6.0
# For a power that the first knots do not show, as that of a gluon which is about to turn negative.
_UNSEEN_POWERS = (-0.3, -0.6, _LOWEST_A)
# A part that is less than this share of its flavour may be mostly rounding.
_RESOLVED = 1e-3
# The power at the first knot is not quite the one that a part tends to.
_SLACK = 0.03


@dataclass(frozen=True, eq=False)
class Fit:
    """How well an input follows the values that it was fitted to, at the points `x`.

    `residuals` are by flavour, relative to the flavour's size near that x. A size counts as at
    least 1e-4 of the largest flavour there, and 1e-4 of the largest value at x > 0.01.
    """

    x: Real
    residuals: Mapping[str, Real]
    grid: Grid

    @property
    def residual(self) -> float:
        """The largest of all."""
        return max(float(abs(each).max()) for each in self.residuals.values())

    @property
    def is_poor(self) -> bool:
        judged = self.x <= _JUDGED_UP_TO
        return not all((abs(each[judged]) <= POOR_FIT).all() for each in self.residuals.values())

    @property
    def x_range(self) -> tuple[float, float]:
        """Outside it the input is an extrapolation."""
        return float(self.x[0]), float(self.x[-1])

    def __str__(self) -> str:
        name = max(self.residuals, key=lambda name: abs(self.residuals[name]).max())
        at, (low, high) = self.x[abs(self.residuals[name]).argmax()], self.x_range
        worst = f"worst for {name} at x = {at:.3g}"
        return f"residual {self.residual:.1e} for {low:.3g} ≤ x ≤ {high:.3g}, {worst}"

    def __repr__(self) -> str:
        return f"<Fit: {self}>"


def _knots(grid: Grid, most: int) -> Real:
    x = grid.x[grid.x <= _HIGHEST_X]
    return x[np.linspace(0, x.size - 1, min(most, x.size)).round().astype(int)]


@lru_cache(maxsize=16)
def formula_of(grid: Grid) -> Terms | None:
    """The few terms that give each flavour on all knots, to within rounding, if there are such."""
    x = _knots(grid, _POINTS_FOR_A_FORMULA)
    if x.size < _FEWEST_POINTS:
        return None
    data, sizes = values_and_sizes(grid, x)
    terms: Terms = {}
    for name in (*(f"{quark}bar" for quark in QUARKS), "g", *QUARKS, "photon"):
        known = [term for row in terms.values() for term in row]
        # If a quark can be its antiquark plus their difference, the sea cancels exactly in that.
        for base in (f"{name}bar", "") if terms.get(f"{name}bar") else ("",):
            rest = data[name] - data.get(base, 0)
            size = size_of(rest, 1e-2 * sizes[name]) if base else sizes[name]
            if (found := few_terms(x, rest, size, known)) is not None:
                terms[name] = terms.get(base, []) + found
                break
        else:
            return None
    return terms


def whole_fit(grid: Grid) -> tuple[Terms, Fit]:
    """The closest fit on all of the grid's range that is no steeper at small x than the grid."""
    x = _knots(grid, _MOST_POINTS)
    if x.size < _FEWEST_POINTS:
        x = np.geomspace(grid.x[0], grid.x[-2:].mean(), 4 * _FEWEST_POINTS)
    if formula := formula_of(grid):
        return reported(formula, grid, x)
    data, scales = values_and_sizes(grid, x)
    # A quark is fitted as its antiquark plus their difference.
    terms = {name: _fitted(x, data[name], scales[name], _LOWEST_A) for name in ("g", "photon")}
    for quark in QUARKS:
        anti = f"{quark}bar"
        terms[anti] = _fitted(x, data[anti], scales[anti], _LOWEST_A)
        difference = data[quark] - data[anti]
        if (abs(data[anti]) > 10 * scales[quark]).any():
            terms[quark] = _fitted(x, data[quark], scales[quark], _LOWEST_A)
            continue
        vanishes = abs(difference[0]) < 0.5 * scales[quark][0] and data[anti].any()
        lowest = (
            _LOWEST_VALENCE_A
            if vanishes and abs(difference[0]) < abs(difference).max()
            else _LOWEST_A
        )
        terms[quark] = terms[anti] + _fitted(x, difference, scales[quark], lowest)

    return reported(terms, grid, x)


def values_and_sizes(grid: Grid, x: Real) -> tuple[dict[str, Real], dict[str, Real]]:
    """By flavour. A misfit is relative to the size."""
    values = grid.at(x)
    largest = abs(values).max(axis=0)
    floor = 1e-4 * np.maximum(largest, largest[x > min(0.01, x[-2])].max()) + 1e-200
    data = dict(zip(PARTICLES, values, strict=True))
    return data, {name: size_of(y, floor) for name, y in data.items()}


def size_of(y: Real, floor: Real) -> Real:
    """The neighbours keep a change of sign from demanding an exact zero."""
    return np.max([abs(y), 0.3 * scipy.ndimage.maximum_filter1d(abs(y), 5), floor], axis=0)


def reported(terms: Terms, grid: Grid, x: Real) -> tuple[Terms, Fit]:
    data, scales = values_and_sizes(grid, x)
    residuals = {name: (_summed(terms[name], x) - data[name]) / scales[name] for name in PARTICLES}
    fit = Fit(
        x,
        {
            name: each
            for name, each in residuals.items()
            if terms[name] or name == "g" or abs(each).max() > POOR_FIT
        },
        grid,
    )
    return {name: row for name, row in terms.items() if row}, fit


def _summed(terms: list[Term], x: Real) -> Real:
    return sum((size * x**a * (1 - x) ** b for size, a, b in terms), np.zeros_like(x))


def _fitted(x: Real, y: Real, scale: Real, lowest_a: float) -> list[Term]:
    """With no power steeper than the values show, unless that leaves a poor fit."""
    if abs(y / scale).max() < _GOOD_ENOUGH:
        return []
    shown = leading_power(x, y[None], scale) or 0.0
    terms, misfit = _picked(x, y, scale, max(lowest_a, shown - _SLACK))
    for lowest in _UNSEEN_POWERS:
        if misfit > POOR_FIT:
            steeper = _picked(x, y, scale, max(lowest_a, lowest))
            terms, misfit = steeper if steeper[1] < misfit / 2 else (terms, misfit)
    return terms


def _picked(x: Real, y: Real, scale: Real, lowest_a: float) -> tuple[list[Term], float]:
    target = y / scale
    a0, b0 = end_powers(x, target, scale, lowest_a)
    bs = [b0 + offset for offset in _B_OFFSETS if b0 + offset >= min(b0, 1)]

    def attempt(steeper: Real, ridge: float) -> tuple[list[Term], float]:
        a_values = [*steeper.tolist(), *(a0 + offset for offset in _A_OFFSETS)]
        powers = [(round(a, 9), round(b, 9)) for a in a_values for b in bs]
        a, b = np.array(powers).T
        columns = x[:, None] ** a * (1 - x[:, None]) ** b / scale[:, None]
        peaks = columns.max(axis=0) + 1e-300
        chosen = selected(columns / peaks, target, ridge)
        terms = [(float(f"{size / peaks[i]:.13g}"), *powers[i]) for i, size in chosen]
        return terms, float(abs(_summed(terms, x) / scale - target).max())

    # The best fit may use steeper powers, and terms that cancel. The first put a pole to the right
    # of the saddles, the second cost digits: so take a tamer fit if it is nearly as good.
    steeper = np.linspace(lowest_a, a0, math.ceil((a0 - lowest_a) / 0.12), endpoint=False)
    best, misfit = attempt(steeper, _RIDGE)
    ridges = [ridge for ridge in (misfit / 10, misfit / 300) if ridge > _RIDGE]
    nearly = max(2 * misfit, min(30 * misfit, 1e-4), 1e-6)
    if misfit < POOR_FIT:
        nearly = min(nearly, 0.9 * POOR_FIT)
    for lower, ridge in itertools.product((steeper[:0], steeper), (*ridges, _RIDGE)):
        terms, tame_misfit = attempt(lower, ridge)
        if tame_misfit <= nearly:
            return terms, tame_misfit
    return best, misfit


def leading_power(x: Real, rows: Real, size: Real) -> float | None:
    """The power of x that the rows show together, at the lowest x where `size` resolves them.

    Next to a change of sign a slope says nothing, so a row that is about to have one is left out.
    """
    turns = (rows[:, x < 30 * x[0]] * rows[:, :1] < -(rows[:, :1] ** 2)).any(axis=1)
    y = np.linalg.norm(rows[~turns], axis=0)
    resolved = y > _RESOLVED * size
    if resolved.sum() < 2:
        return None
    x, y = x[resolved], y[resolved]
    count = max(int(np.searchsorted(x, 3 * x[0])), 4)
    slope = np.polyfit(np.log(x[:count]), np.log(y[:count]), 1)[0]
    return round(float(np.clip(slope, _LOWEST_A, _HIGHEST_A - 1)), 3)


def end_powers(
    x: Real, target: Real, scale: Real, lowest_a: float, degrees: tuple[int, ...] = (0, 2, 4)
) -> tuple[float, float]:
    """The a and b with which x^a (1−x)^b times a short polynomial in √x fits best."""
    bounds = np.array([[lowest_a, 0.0], [_HIGHEST_A, 40.0]])
    seen = abs(target) > 1e-2 * abs(target).max()
    logs = np.column_stack([np.log(x), np.log1p(-x), np.ones_like(x)])
    guess = np.linalg.lstsq(logs[seen], np.log(abs(target * scale)[seen]))[0][:2]

    def misfit(powers: Real, degree: int) -> Real:
        shape = np.exp(logs[:, :2] @ powers) / scale
        columns = shape[:, None] * np.sqrt(x)[:, None] ** np.arange(degree + 1)
        columns /= columns.max(axis=0) + 1e-300
        return columns @ np.linalg.lstsq(columns, target)[0] - target

    for degree in degrees:
        start = np.clip(guess, *bounds)
        best = scipy.optimize.least_squares(
            misfit, start, bounds=bounds, args=(degree,), max_nfev=30, gtol=1e-14
        )
        guess = best.x
        if abs(best.fun).max() < _GOOD_ENOUGH:
            break
    return float(guess[0]), float(guess[1])


def selected(
    columns: Real, target: Real, ridge: float, enough: float = _GOOD_ENOUGH
) -> list[tuple[int, float]]:
    """Orthogonal least squares: each step takes the column that removes the most misfit."""
    points, count = columns.shape
    # The penalty is one more row for each column, which matters only once that column is chosen.
    most = min(_MOST_TERMS, 2 * points // 3)
    left, misfit = np.vstack([columns, np.zeros((most, count))]), np.append(target, np.zeros(most))
    chosen: list[int] = []
    while len(chosen) < most and abs(misfit[:points]).max() > enough:
        norms = np.sqrt(np.einsum("ij,ij->j", left, left) + ridge**2)
        gains = abs(misfit @ left) / norms
        gains[chosen] = 0
        best = int(gains.argmax())
        if gains[best] < 3e-3 * np.linalg.norm(misfit):
            break
        left[points + len(chosen), best] = ridge
        chosen.append(best)
        direction = left[:, best] / norms[best]
        misfit -= direction * (direction @ misfit)
        left -= np.outer(direction, direction @ left)
    ridged = np.vstack([columns[:, chosen], ridge * np.eye(len(chosen))])
    goal = np.append(target, np.zeros(len(chosen)))
    return list(zip(chosen, np.linalg.lstsq(ridged, goal)[0], strict=True))
