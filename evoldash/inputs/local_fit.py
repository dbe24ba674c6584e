"""A fit for the contour at one x, which must not invent poles or changes of sign.

A fit down to x = 1e-9 buys its accuracy there with tiny steep terms, whose poles lie right of the
true saddle. But f at x depends only on the input above x. So this fit ends a little below x, and
goes on from there as one power, whose pole is its rightmost.
"""

import math

import numpy as np

from ..arrays import Real
from ..qcd.flavours import QUARKS
from .fit import (
    Fit,
    end_powers,
    formula_of,
    leading_power,
    reported,
    selected,
    size_of,
    values_and_sizes,
)
from .grid import Grid
from .presets import Term, Terms

# Every larger x shares one fit: its saddle lies far from any pole.
_HIGHEST_END = 0.1
# Above this x, the powers of 1 − x hide those of x.
_SMALL_X = 0.007
_A_OFFSETS = (0, 0.25, 0.5, 1, 1.5, 2, 3)
# Steep terms, and terms that cancel, are huge to the left of the saddle, where the nodes lie.
_B_OFFSETS = (-8, -4, -2, -1, 0, 1, 2, 4, 7)
_STEEPEST = 12.0
_RIDGE = 1e-4
_GOOD_ENOUGH = 3e-4
# Far below the fit's end, being off by the whole value counts like a misfit of this size above it.
_PULL = 3e-3
_DECADES_BELOW = np.array([0.5, 1, 1.5, 2, 3, 4, 6, 9, 14, 30])


def lowest_fitted(x: float) -> float:
    """A power of ten, so that nearby x share a fit."""
    return min(10.0 ** math.floor(math.log10(x) + 1e-9), _HIGHEST_END)


def local_fit(grid: Grid, lowest: float) -> tuple[Terms, Fit]:
    """Flavours mix as they evolve, so all of the sea has one pole, and all q − q̄ another."""
    lowest = max(0.7 * lowest, min(grid.x[0], 0.07))
    count = max(round(-10 * math.log10(10 * lowest)), 4)
    x = np.append(np.geomspace(lowest, 0.1, count, endpoint=False), np.linspace(0.1, 0.95, 43))
    if formula := formula_of(grid):
        return reported(formula, grid, x)
    a_sea, a_valence = _leading_powers(grid, min(lowest, max(_SMALL_X, grid.x[0])))
    data, sizes = values_and_sizes(grid, x)
    valence = {quark: data[quark] - data[f"{quark}bar"] for quark in QUARKS}
    terms = {boson: _fitted(x, data[boson], sizes[boson], a_sea) for boson in ("g", "photon")}
    for quark in QUARKS:
        anti, size = f"{quark}bar", sizes[quark]
        terms[anti] = _fitted(x, data[anti], np.minimum(sizes[anti], 10 * size), a_sea)
        if quark in "ud":
            size = np.minimum(size, size_of(valence[quark], 1e-4 * size))
        terms[quark] = terms[anti] + _fitted(x, valence[quark], size, a_valence)
    return reported(terms, grid, x)


def _fitted(x: Real, y: Real, size: Real, a0: float) -> list[Term]:
    target = y / size
    if abs(target).max() < _GOOD_ENOUGH:
        return []
    b0 = min(end_powers(x, target, size, min(a0, -0.5), (0,))[1], _STEEPEST)
    bs = [b0 + offset for offset in _B_OFFSETS if b0 + offset >= min(b0, 1)]
    powers = [(round(a0 + offset, 3), round(b, 2)) for offset in _A_OFFSETS for b in bs]
    a, b = np.array(powers).T

    below = x[0] * 10.0**-_DECADES_BELOW
    continued = size[0] * (below / x[0]) ** a0
    points, sizes = np.append(x, below), np.append(size, continued / _PULL)
    columns = points[:, None] ** a * (1 - points[:, None]) ** b / sizes[:, None]
    peaks = columns.max(axis=0) + 1e-300
    goal = np.append(target, np.full(below.size, _PULL * target[0]))
    chosen = selected(columns / peaks, goal, _RIDGE, _GOOD_ENOUGH)
    return [(float(f"{weight / peaks[i]:.10g}"), *powers[i]) for i, weight in chosen]


def _leading_powers(grid: Grid, lowest: float) -> tuple[float, float]:
    """Of the gluon and the sea, and of q − q̄, as the grid shows them at `lowest`."""
    x = np.geomspace(lowest, 0.9, 60)
    data, sizes = values_and_sizes(grid, x)
    sea = np.array([data[f"{quark}bar"] for quark in QUARKS])
    differences = np.array([data[quark] for quark in QUARKS]) - sea
    valence = leading_power(x, differences[:2], sizes["u"] + sizes["d"])
    if valence is None:
        valence = leading_power(x, differences, np.max([sizes[q] for q in QUARKS], axis=0))
    # A gluon on its way to a change of sign counts only beside the sea.
    both = [leading_power(x, rows, sizes["g"]) for rows in (sea, np.vstack([data["g"], sea]))]
    steepest = min((a for a in (*both, valence) if a is not None), default=0.0)
    return steepest, steepest if valence is None else valence
