"""A user's function as a grid, with knots wherever it needs them."""

import contextlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .. import checks
from ..arrays import Real
from ..errors import InputError, warn_of_accuracy
from ..qcd.flavours import PARTICLES
from .grid import MOST_KNOTS, Grid

_AIM = 3e-8
_WARN_ABOVE = 1e-5
# A function need not be defined beyond this.
_HIGHEST_X = 0.999
_SHORTEST_PIECE = 1e-7


def usual_knots(x_min: float) -> Real:
    parts = (
        np.geomspace(x_min, 0.1, 120),
        np.linspace(0.1, 0.9, 65),
        1 - np.geomspace(0.1, 1e-3, 40),
    )
    return np.unique([float(f"{x:.12g}") for x in np.hstack(parts)])


def sampled(function: Any, x_min: float) -> Grid:
    """Pieces are halved until the spline meets the function in their middles."""
    read = _reader(function)
    known = {at: read(at) for at in usual_knots(x_min).tolist()}
    with contextlib.suppress(Exception):
        for at in (1 - np.geomspace(1e-3, 1e-7, 50)[1:]).tolist():
            known[at] = read(at)
    x = np.array(sorted(known))
    while True:
        rows = np.array([known[at] for at in x.tolist()]).T
        grid = Grid.of(x, dict(zip(PARTICLES, rows, strict=True)))
        tested = (x[1:] <= _HIGHEST_X) & (np.diff(np.log(x)) > _SHORTEST_PIECE)
        middles = np.sqrt(x[1:] * x[:-1])[tested]
        known |= {at: read(at) for at in middles.tolist() if at not in known}
        misses = _misses(grid, middles, np.array([known[at] for at in middles.tolist()]).T)
        worst = misses.max(axis=0)
        room = min(int((worst > _AIM).sum()), MOST_KNOTS - grid.x.size)
        if not room:
            break
        # The last of the knots are handed out a few at a time, to the pieces that need them most.
        count = room if grid.x.size + room < MOST_KNOTS else (room + 1) // 2
        x = np.sort(np.append(x, middles[np.argsort(-worst)[:count]]))
    if worst.max() > _WARN_ABOVE:
        row, at = np.unravel_index(misses.argmax(), misses.shape)
        warn_of_accuracy(
            f"The function is too rough for a spline of {MOST_KNOTS} knots: {PARTICLES[row]} is "
            f"off by {worst.max():.1e} at x = {middles[at]:.3g}, which table.error does not cover."
        )
    return grid


def _misses(grid: Grid, x: Real, true: Real) -> Real:
    """In about the measure of rtol."""
    largest = abs(true).max(axis=0)
    floor = 1e-4 * np.maximum(largest, 1e-4 * largest[x > 0.01].max()) + 1e-200
    # The neighbours keep a change of sign from demanding an exact zero.
    around = np.pad(abs(true), ((0, 0), (2, 2)))
    sizes = np.max([abs(true), 0.3 * around[:, 4:], 0.3 * around[:, :-4]], axis=0)
    return abs(grid.at(x) - true) / np.maximum(sizes, floor)


def _reader(function: Any) -> Callable[[float], list[float]]:
    by_flavour = isinstance(function, Mapping) and all(map(callable, function.values()))
    if not (by_flavour or callable(function)):
        raise InputError(
            f"function = {checks.shown(function)} must be a function of x, or map flavours to such."
        )

    def read(at: float) -> list[float]:
        found = {name: each(at) for name, each in function.items()} if by_flavour else function(at)
        if not isinstance(found, Mapping):
            raise InputError(f"function({at:g}) = {checks.shown(found)} must map flavours to x·f.")
        row = [0.0] * len(PARTICLES)
        for name, value in found.items():
            column = PARTICLES.index(checks.choice("flavour", name, PARTICLES))
            row[column] = checks.number(f"x·f of {name} at x = {at:g}: value", value, -1e40, 1e40)
        return row

    return read
