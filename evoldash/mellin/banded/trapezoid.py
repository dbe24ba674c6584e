"""Sums over the nodes of some bands, for all x at once, as real matrix products."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Index, Real, as_slice, complex_exp
from ...scratch import scratch
from .bands import Band, Layout
from .null_rules import as_real, null_rules

# Halving the step multiplies the error by exp(−π·strip/step). The strip assumed here is narrower
# than the one the step was chosen for, which makes the estimate an upper one.
_SAFE_STRIP = 0.5
_OWN_ROUNDING = 1e-14
_SMALL_PRODUCT = 40_000
_FEW_NODES = 150
_SUM_AND_DIFFERENCE = np.array([[1.0, 1.0], [1.0, -1.0]])


def gain_of(band: Band) -> float:
    return math.exp(-math.pi * _SAFE_STRIP / band.step)


class _Block(NamedTuple):
    nodes: slice
    members: Index | slice
    weights: Real  # (even and odd nodes, real and imaginary part of each, x)


class Trapezoid:
    """x·f = Σ Im(weight · moment). The nodes are those of all the bands, in order.

    `gain` scales the difference from the rule of twice the step down to the error of this rule.
    Other errors are found once for each band, and `profiles` carries them to its x: its first rows
    are x^(1−z) at each band's vertex, and the others at its last node, which stands for the tail.
    `noise` is the least relative rounding of the moments.
    """

    def __init__(self, layouts: Sequence[Layout], x: Real) -> None:
        self.size, self.bands = x.size, len(layouts)
        self.z = z = np.concatenate([layout.band.z for layout in layouts])
        self.noise = np.finfo(float).eps * (4 + 2 * np.log1p(abs(z)))
        self.gain = np.empty(x.size)
        self.profiles = np.zeros((2 * self.bands, x.size))
        self._reach = np.zeros((z.size, self.bands))
        self._blocks: list[_Block] = []
        nodes, logs, checks = slice(0, 0), np.log(x), []
        for i, (band, members) in enumerate(layouts):
            nodes = slice(nodes.stop, nodes.stop + band.count)
            own, weights, t = z[nodes], band.weights, -logs[members].max()
            powers = complex_exp((1 - own) * logs[members, None])
            halves = np.ascontiguousarray(as_real(powers * weights).T).reshape(2, band.count, -1)
            self._blocks.append(_Block(nodes, as_slice(members), halves))
            self.gain[members] = gain_of(band)
            self.profiles[i :: self.bands, members] = abs(powers[:, [0, -1]]).T
            self._reach[nodes, i] = abs(weights) * np.exp(t * (own.real - own[0].real))
            checks.append(_checks(band, t, abs(weights[-1])))
        self._checks = np.zeros((2 * z.size, checks[0].shape[1], self.bands, 2))
        for i, ((nodes, *_), check) in enumerate(zip(self._blocks, checks, strict=True)):
            self._checks[2 * nodes.start : 2 * nodes.stop, :, i] = check

    def sums(self, moments: Complex) -> Real:
        """From (..., nodes) to (2, ..., x): the rule, and how far that of twice the step is off.

        The next call may overwrite the result.
        """
        rows = np.ascontiguousarray(moments).reshape(-1, moments.shape[-1])
        small = rows.size * self.size <= _SMALL_PRODUCT and rows.shape[1] <= _FEW_NODES
        sums = rows.view(float) @ self._whole if small else self._sums(rows)
        return sums.reshape(2, *moments.shape[:-1], -1)

    def at_bands(self, rows: Complex, mixing: Real) -> tuple[Real, Real]:
        """Errors of each mixture of (rows, cases, nodes), with a row for each mixture and case.

        The first, for each band, is the most that one wrong node can have added. The second, for
        each of `profiles`, is the mixture's own rounding, and its tail.
        """
        sums = (
            rows.reshape(-1, self.z.size).view(float).dot(self._checks.reshape(2 * self.z.size, -1))
        )
        mixed = mixing.dot(sums.reshape(len(rows), -1)).view(complex)
        sizes = abs(mixed).reshape(-1, *self._checks.shape[1:3]).transpose(1, 0, 2).copy()
        return np.minimum.reduce(sizes[:-2]), np.concatenate(sizes[-2:], axis=1)

    def bound_at_bands(self, uncertainties: Real) -> Real:
        """The most that the sums can move when each moment does, for the first of `profiles`."""
        return uncertainties.dot(self._reach)

    @cached_property
    def _whole(self) -> Real:
        """As one matrix. Its zeros cost a small job less than a call for each band."""
        whole = np.zeros((2, 2 * self.z.size, self.size))
        for nodes, members, (even, odd) in self._blocks:
            middle = nodes.start + nodes.stop
            whole[:, 2 * nodes.start : middle, members] = even
            whole[:, middle : 2 * nodes.stop, members] = odd, -odd
        return whole

    def _sums(self, rows: Complex) -> Real:
        result, sums = scratch("sums", 2, 2, len(rows), self.size)
        for nodes, members, weights in self._blocks:
            halves = rows[:, nodes].view(float).reshape(len(rows), 2, -1).swapaxes(0, 1)
            if isinstance(members, slice):
                np.matmul(halves, weights, out=result[..., members])
            else:
                result[..., members] = halves @ weights
        _SUM_AND_DIFFERENCE.dot(result.reshape(2, -1), out=sums.reshape(2, -1))
        return sums


def _checks(band: Band, t: float, last_weight: float) -> Real:
    """Pairs of weights (2 · nodes, pairs, 2): the null rules, the rounding, and the tail."""
    nulls, gap = null_rules(band, t), band.contour.gap
    ends = np.zeros_like(nulls[:2])
    # The moments hold ln Γ, which grows with z, and so does its rounding.
    ends[0, 0, 0] = min(_OWN_ROUNDING * (0.2 + gap / 3), 6e-13) * gap
    ends[1, -2, 0] = ends[1, -1, 1] = 2 * last_weight
    return np.concatenate([nulls, ends]).swapaxes(0, 1)
