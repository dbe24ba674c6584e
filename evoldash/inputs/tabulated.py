"""Distributions on a grid of x and Q, as published sets give them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from .. import checks
from ..arrays import Real
from ..errors import InputError
from ..qcd.flavours import QUARKS

# A scale that was rounded for printing still counts as the knot.
_SAME_SCALE = 1e-7


@dataclass(frozen=True, eq=False)
class Block:
    """x·f by flavour, each of shape (x, q)."""

    x: Real
    q: Real
    values: Mapping[str, Real]


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Blocks that follow each other in Q. At a scale that two share, the upper one counts."""

    blocks: Sequence[Block]
    masses: Sequence[float]
    jumps: bool  # whether the distributions jump at the masses, as they do at NNLO

    def nearest_knot(self, q: float) -> float:
        knots = np.concatenate([block.q for block in self.blocks])
        return float(knots[abs(np.log(knots / checks.scale("q", q))).argmin()])

    def at(self, q: float) -> tuple[Real, dict[str, Real]]:
        """The x knots below 1, and x·f on them, by a spline in ln Q that stays clear of masses."""
        low, high = self.blocks[0].q[0], self.blocks[-1].q[-1]
        if not low * (1 - _SAME_SCALE) <= q <= high * (1 + _SAME_SCALE):
            raise InputError(f"q0 = {q:g} is outside the set's grid, {low:g} to {high:g} GeV.")
        q = min(max(q, low), high)
        block = [each for each in self.blocks if each.q[0] <= q][-1]
        below = min(int(np.searchsorted(block.q, q, "right")) - 1, block.q.size - 2)
        region = int(np.searchsorted(self.masses, q))
        used = np.searchsorted(self.masses, block.q * (1 - _SAME_SCALE)) == region
        # A knot on the mass below counts if it holds that quark: some sets give it the lower nf.
        if region and (heavy := block.values.get(QUARKS[2 + region])) is not None:
            used |= (abs(self.masses[region - 1] / block.q - 1) < _SAME_SCALE) & heavy.any(axis=0)
        if not self.jumps or used.sum() < 3:
            used[below : below + 2] = True
        inside = block.x < 1
        mass_of = dict(zip(QUARKS[3:], self.masses, strict=False))
        values = {}
        for name, grid in block.values.items():
            if q > mass_of.get(name[0], 0) or grid[:, below].any():
                values[name] = CubicSpline(np.log(block.q[used]), grid[inside][:, used], axis=1)(
                    np.log(q)
                )
        return block.x[inside], values
