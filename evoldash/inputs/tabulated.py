"""Distributions on a grid of x and Q, as published sets give them."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # which loads a subpackage when it is first used

from .. import checks
from ..arrays import Real
from ..errors import InputError
from ..qcd.flavours import QUARKS

# A scale that was rounded for printing still counts as the knot.
_SAME_SCALE = 1e-7
# A block may start this far from the mass that it is meant to start at.
_NEAR_A_MASS = 1e-3
# Of the largest flavour. Some sets have this much in a flavour that is not active: the second
# figure where it is the error of an inversion, and so the same at every Q.
_NOISE, _FROZEN_NOISE = 1e-5, 3e-3
_NOISY_FROM = 0.7  # in x


@dataclass(frozen=True, eq=False)
class Block:
    """x·f by flavour, each of shape (x, q)."""

    x: Real
    q: Real
    values: Mapping[str, Real]

    def holds(self, quark: str) -> np.ndarray:
        """For each Q knot, whether the quark or its antiquark is more than noise."""
        rows = self.x > min(1e-3, self.x[-2])
        sizes = {name: abs(grid[rows]).max(axis=0) for name, grid in self.values.items()}
        own = np.maximum(sizes.get(quark, 0 * self.q), sizes.get(f"{quark}bar", 0))
        largest = np.max([0 * self.q, *sizes.values()], axis=0)
        still = np.diff(own) == 0
        frozen = np.append(still, False) | np.append(False, still)
        return own > np.where(frozen, _FROZEN_NOISE, _NOISE) * largest

    def is_negative(self) -> np.ndarray:
        """For each Q knot, whether a flavour is so by more than noise."""
        rows = self.x <= max(_NOISY_FROM, self.x[0])
        values = np.array([grid[rows] for grid in self.values.values()], ndmin=3)
        largest = abs(values).max(axis=0, initial=0)
        return (values < -_FROZEN_NOISE * largest).any(axis=(0, 1)) if self.values else self.q < 0


def heaviest_held(blocks: Sequence[Block]) -> int:
    """The number of flavours that the columns need."""
    held = [nf for nf in (4, 5, 6) if any(block.holds(QUARKS[nf - 1]).any() for block in blocks)]
    return max(held, default=3)


def masses_of(nf: int | None = None, masses: Sequence[float] = ()) -> list[float]:
    """Where c, b and t become active. With a fixed nf, that is at once or never."""
    if nf:
        return [0.0 if quark <= nf else math.inf for quark in (4, 5, 6)]
    return list(itertools.accumulate(masses, max))


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Blocks that follow each other in Q. At a scale that two share, the upper one counts."""

    blocks: Sequence[Block]
    masses: Sequence[float]
    jumps: bool  # whether the distributions jump at the masses, as they do at NNLO

    @property
    def knots(self) -> Real:
        """In Q, of all blocks."""
        return np.concatenate([block.q for block in self.blocks])

    def nearest_knot(self, q: float) -> float:
        knots = self.knots
        return float(knots[abs(np.log(knots / checks.scale("q", q))).argmin()])

    def onset(self, quark: str) -> tuple[float, float]:
        """The last Q knot without the quark and the first with it; 0 and ∞ stand for none."""
        held = np.concatenate([*(block.holds(quark) for block in self.blocks), [True]])
        knots = np.concatenate([[0], self.knots, [math.inf]])
        return float(knots[held.argmax()]), float(knots[held.argmax() + 1])

    def first_with(self, quark: str) -> float:
        """The lowest start that takes the quark from the grid, and not from matching."""
        mass, knots = self.masses[QUARKS.index(quark) - 3], self.knots
        held = np.concatenate([block.holds(quark) for block in self.blocks])
        first = knots[held & (knots > mass * (1 - _NEAR_A_MASS))].min(initial=math.inf)
        return float(first) * (1 - _SAME_SCALE)

    def negative_between(self) -> tuple[float, float] | None:
        """The knots on either side of all those with negative values; 0 and ∞ stand for none."""
        (places,) = np.concatenate([block.is_negative() for block in self.blocks]).nonzero()
        knots = [0.0, *self.knots.tolist(), math.inf]
        return (knots[places[0]], knots[places[-1] + 2]) if places.size else None

    def at(self, q: float) -> tuple[Real, dict[str, Real]]:
        """The x knots up to 1, and x·f on them, by a spline in ln Q that stays clear of masses."""
        low, high = self.blocks[0].q[0], self.blocks[-1].q[-1]
        if not low * (1 - _SAME_SCALE) <= q <= high * (1 + _SAME_SCALE):
            raise InputError(f"q0 = {q:g} is outside the set's grid, {low:g} to {high:g} GeV.")
        q = min(max(q, low), high)
        block = [each for each in self.blocks if each.q[0] <= q][-1]
        below = min(int(np.searchsorted(block.q, q, "right")) - 1, block.q.size - 2)
        region = int(np.searchsorted(self.masses, q))
        used = np.searchsorted(self.masses, block.q * (1 - _SAME_SCALE)) == region
        # A knot on the mass below counts if it holds that quark: some sets give it the lower nf.
        if region:
            heavy = block.holds(QUARKS[2 + region])
            used |= (abs(self.masses[region - 1] / block.q - 1) < _NEAR_A_MASS) & heavy
        if not self.jumps or used.sum() < 3:
            used[below : below + 2] = True
        inside = block.x < 1 + 1e-12
        nearby = below + (q >= block.q[-1])
        absent = [
            quark
            for quark, mass in zip(QUARKS[3:], self.masses, strict=True)
            if q <= mass and not block.holds(quark)[nearby]
        ]
        names = [name for name in block.values if name[0] not in absent]
        if not names:
            return block.x[inside], {}
        grids = np.array([block.values[name][inside][:, used] for name in names])
        spline = scipy.interpolate.CubicSpline(np.log(block.q[used]), grids, axis=2)
        return block.x[inside], dict(zip(names, spline(np.log(q)), strict=True))
