"""Distributions on a grid of x and Q, as published sets give them."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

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
_ROUNDED = 1e-5
# Of the largest flavour. Some sets have this much in a flavour that is not active: the second
# figure where it is the error of an inversion, and so the same at every Q.
_NOISE, _FROZEN_NOISE = 1e-5, 3e-3
_NOISY_FROM = 0.7  # in x
# A quark is frozen if it changes by less than the first share, while the rest does by the second.
_STILL, _EVOLVING = 1e-6, 1e-4
_INTRINSIC = 5e-4  # of the momentum: less than this in a frozen quark is noise
_SOON = 1.01  # times the first Q knot
_ON_A_THRESHOLD = 0.03  # a quark that sets in this close to it is not shifted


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

    def momentum(self, names: Iterable[str]) -> float:
        """On the first Q knot, of their absolute values."""
        columns = (self.values[name][:, 0] for name in names if name in self.values)
        return sum(float(np.trapezoid(abs(column), self.x)) for column in columns)

    def is_negative(self) -> np.ndarray:
        """For each Q knot, whether a flavour is so by more than noise."""
        rows = self.x <= max(_NOISY_FROM, self.x[0])
        values = np.array([grid[rows] for grid in self.values.values()], ndmin=3)
        largest = abs(values).max(axis=0, initial=0)
        return (values < -_FROZEN_NOISE * largest).any(axis=(0, 1)) if self.values else self.q < 0


def frozen_knots(blocks: Sequence[Block], quark: str) -> int:
    """How many Q knots, from the first, hold one and the same quark while the rest evolves.

    It is 0 unless they are several, and the quark is more than noise.
    """
    first, pair = blocks[0], (quark, f"{quark}bar")
    if first.momentum(pair) <= _INTRINSIC * first.momentum(first.values):
        return 0

    def unchanged(names: Iterable[str], share: float) -> int:
        starts = {name: first.values[name][:, :1] for name in names if name in first.values}
        limit = share * max(abs(start).max() for start in starts.values())
        count = 0
        for block in itertools.takewhile(lambda each: np.array_equal(each.x, first.x), blocks):
            changes = [abs(block.values.get(n, 0 * start) - start) for n, start in starts.items()]
            moved = np.max(changes, axis=(0, 1)) > limit
            if moved.any():
                return count + int(moved.argmax())
            count += moved.size
        return count

    count = unchanged(pair, _STILL)
    return count if count > 1 and count > unchanged(first.values, _EVOLVING) else 0


def heaviest_held(blocks: Sequence[Block]) -> int:
    """The number of flavours that the columns need. A quark that is frozen for good needs none."""
    knots = sum(block.q.size for block in blocks)
    for nf in (6, 5, 4):
        quark = QUARKS[nf - 1]
        if any(b.holds(quark).any() for b in blocks) and frozen_knots(blocks, quark) < knots:
            return nf
    return 3


def thresholds_of(nf: int | None, thresholds: Sequence[float] | None) -> list[float]:
    """Where c, b and t become active. With a fixed nf, that is at once or never."""
    if nf:
        return [0.0 if quark <= nf else math.inf for quark in (4, 5, 6)]
    return list(itertools.accumulate(thresholds or (), max))


def roundest(low: float, high: float) -> float:
    """The number with the fewest digits from `low` to `high`, or else their middle."""
    middle = (low + high) / 2
    return next((r for n in range(9) if low <= (r := round(middle, n)) <= high), middle)


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Blocks that follow each other in Q. At a scale that two share, the upper one counts.

    With `intrinsic` quarks it is the lower one, as for an input, and no column is taken for noise.
    """

    blocks: Sequence[Block]
    thresholds: Sequence[float]
    jumps: bool  # whether the distributions jump at the thresholds, as they do at NNLO
    intrinsic: bool = False
    snapped: Callable[[float], float] = float  # as its theory takes a scale that is typed
    guessed: tuple[str, ...] = ()  # the quarks whose thresholds are known only to lie between knots

    @property
    def knots(self) -> Real:
        """In Q, of all blocks."""
        return np.concatenate([block.q for block in self.blocks])

    @property
    def has_photon(self) -> bool:
        return any("photon" in each.values and each.values["photon"].any() for each in self.blocks)

    @property
    def has_frozen_quarks(self) -> bool:
        heavy = zip(QUARKS[3:], self.thresholds, strict=True)
        return any(self.knots[0] < at and frozen_knots(self.blocks, quark) for quark, at in heavy)

    def threshold(self, quark: str) -> float:
        return self.thresholds[QUARKS.index(quark) - 3]

    def nearest_knot(self, q: float) -> float:
        knots = self.knots
        return float(knots[abs(np.log(knots / checks.scale("q", q))).argmin()])

    def onset(self, quark: str) -> tuple[float, float]:
        """The last Q knot without the quark and the first with it; 0 and ∞ stand for none.

        An intrinsic quark counts from where it starts to evolve.
        """
        held = np.concatenate([*(block.holds(quark) for block in self.blocks), [True]])
        first = (self.intrinsic and frozen_knots(self.blocks, quark)) or held.argmax()
        knots = np.concatenate([[0], self.knots, [math.inf]])
        return float(knots[first]), float(knots[first + 1])

    def shifted_onset(self, quark: str, threshold: float) -> tuple[float, float] | None:
        """The `onset`, if it is not at `threshold`."""
        empty, filled = self.onset(quark)
        # At the very start, a quark that is zero is only an input, and has had no time to grow.
        sets_in = _SOON * self.knots[0] < empty and filled < math.inf and 0 < threshold < math.inf
        late, early = empty / (1 + _ON_A_THRESHOLD), filled / (1 - _ON_A_THRESHOLD)
        return (empty, filled) if sets_in and not late <= threshold <= early else None

    def keeps_below(self, quark: str, threshold: float) -> bool:
        return self.onset(quark)[1] < (1 - _ON_A_THRESHOLD) * threshold

    def as_it_sets_in(self) -> Self:
        """With the thresholds that its columns show.

        Between two knots, that is the roundest multiple of the threshold that was stated.
        """
        shown, guessed = list(self.thresholds), []
        for place, (quark, at) in enumerate(zip(QUARKS[3:], self.thresholds, strict=True)):
            if gap := self.shifted_onset(quark, at):
                edges = (float(b.q[0]) for b in self.blocks[1:] if gap[0] <= b.q[0] <= gap[1])
                edge = next(edges, None)
                shown[place] = edge or at * roundest(gap[0] / at, gap[1] / at)
                guessed += [quark] * (not edge)
        if shown == list(self.thresholds):
            return self
        thresholds = thresholds_of(None, shown)
        return replace(self, thresholds=thresholds, jumps=True, guessed=tuple(guessed))

    def first_with(self, quark: str) -> float:
        """The lowest start that takes the quark from the grid, and not from matching."""
        at, knots = self.threshold(quark), self.knots
        if self.intrinsic:
            return math.nextafter(at, math.inf)
        held = np.concatenate([block.holds(quark) for block in self.blocks])
        first = knots[held & (knots > at * (1 - _NEAR_A_MASS))].min(initial=math.inf)
        return float(first) * (1 - _SAME_SCALE)

    def negative_between(self) -> tuple[float, float] | None:
        """The knots on either side of all those with negative values; 0 and ∞ stand for none."""
        (places,) = np.concatenate([block.is_negative() for block in self.blocks]).nonzero()
        knots = [0.0, *self.knots.tolist(), math.inf]
        return (knots[places[0]], knots[places[-1] + 2]) if places.size else None

    def at(self, q: float) -> tuple[Real, dict[str, Real]]:
        """The x knots up to 1, and x·f on them, by a spline in ln Q that crosses no threshold."""
        low, high = self.blocks[0].q[0], self.blocks[-1].q[-1]
        if not low * (1 - _SAME_SCALE) <= q <= high * (1 + _SAME_SCALE):
            raise InputError(f"q0 = {q:g} is outside the set's grid, {low:g} to {high:g} GeV.")
        q = min(max(self.snapped(q), low), high)
        block = self._block_at(q)
        below = min(int(np.searchsorted(block.q, q, "right")) - 1, block.q.size - 2)
        region = int(np.searchsorted(self.thresholds, q))
        used = np.searchsorted(self.thresholds, block.q * (1 - _SAME_SCALE)) == region
        # A knot on the threshold below counts if it holds that quark: some sets give it the lower
        # nf. With intrinsic quarks, only a block that starts there tells.
        if region:
            on_it = abs(self.thresholds[region - 1] / block.q - 1) < _NEAR_A_MASS
            used |= on_it & (on_it[0] if self.intrinsic else block.holds(QUARKS[2 + region]))
        if not self.jumps or used.sum() < 3:
            used[below : below + 2] = True
        inside = block.x < 1 + 1e-12
        nearby = below + (q >= block.q[-1])
        absent = [
            quark
            for quark, at in zip(QUARKS[3:], self.thresholds, strict=True)
            if q <= at and not self.intrinsic and not block.holds(quark)[nearby]
        ]
        names = [name for name in block.values if name[0] not in absent]
        if not names:
            return block.x[inside], {}
        grids = np.array([block.values[name][inside][:, used] for name in names])
        spline = scipy.interpolate.CubicSpline(np.log(block.q[used]), grids, axis=2)
        return block.x[inside], dict(zip(names, spline(np.log(q)), strict=True))

    def _block_at(self, q: float) -> Block:
        # The edge may be a rounded version of the threshold.
        if self.intrinsic and any(q <= at < q * (1 + _ROUNDED) for at in self.thresholds):
            q *= 1 - _ROUNDED
        return [self.blocks[0], *(each for each in self.blocks if each.q[0] <= q)][-1]
