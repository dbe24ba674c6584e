"""Sums over the nodes of some bands, for all x at once, as real matrix products."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real, as_slice, complex_exp
from ..scratch import scratch
from .hyperbola import Band, Layout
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
    sizes: Real  # (nodes, x)


class Trapezoid:
    """x·f = Σ Im(weight · moment). The nodes are those of all the bands, in order.

    `gain` scales the difference from the rule of twice the step down to the error of this rule.
    Summing `noise` times the moments' sizes bounds the error from rounding, and from the tail,
    for which the last node of each band stands. `spread` holds x^(1−z) at the vertex of each band,
    for the x that it serves.
    """

    def __init__(self, layouts: Sequence[Layout], x: Real) -> None:
        self.size = x.size
        self.z = z = np.concatenate([layout.band.z for layout in layouts])
        self.noise = np.finfo(float).eps * (4 + 2 * np.log1p(abs(z)))
        self.gain = np.empty(x.size)
        self._blocks: list[_Block] = []
        self.spread = np.zeros((len(layouts), x.size))
        nodes, logs, checks = slice(0, 0), np.log(x), []
        for i, (band, members) in enumerate(layouts):
            nodes = slice(nodes.stop, nodes.stop + band.count)
            self.gain[members] = gain_of(band)
            self.noise[nodes.stop - 1] = 1.0
            powers = complex_exp((1 - z[nodes]) * logs[members, None])
            weights = powers * band.weights
            halves = np.ascontiguousarray(as_real(weights).T).reshape(2, band.count, -1)
            self._blocks.append(_Block(nodes, as_slice(members), halves, abs(weights).T))
            self.spread[i, members] = powers[:, 0].real
            checks.append(_checks(band, -logs[members].max()))
        self._checks = np.zeros((len(checks[0]), 2 * z.size, 2 * len(layouts)))
        for i, ((nodes, *_), own) in enumerate(zip(self._blocks, checks, strict=True)):
            self._checks[:, 2 * nodes.start : 2 * nodes.stop, 2 * i : 2 * i + 2] = own

    def sums(self, moments: Complex) -> Real:
        """From (..., nodes) to (2, ..., x): the rule, and how far that of twice the step is off.

        The next call may overwrite the result.
        """
        rows = np.ascontiguousarray(moments).reshape(-1, moments.shape[-1])
        sums = rows.view(float) @ self._whole[0] if self._is_small(rows) else self._sums(rows)
        return sums.reshape(2, *moments.shape[:-1], -1)

    def bound(self, uncertainties: Real) -> Real:
        """The most that the sums can move when each moment moves by its uncertainty."""
        small = self._is_small(uncertainties)
        return uncertainties.dot(self._whole[1]) if small else self._bound(uncertainties)

    def at_bands(self, rows: Complex, mixing: Real) -> tuple[Real, Real]:
        """Two errors of each mixture of (rows, cases, nodes), as (mixtures · cases, bands).

        They are the most that one wrong node can have added, and the mixture's own rounding.
        Times `spread`, they are errors at each x.
        """
        sums = rows.reshape(-1, self.z.size).view(float) @ self._checks
        mixed = mixing @ sums.reshape(len(sums), len(rows), -1)
        sizes = abs(mixed.view(complex)).reshape(len(sums), -1, len(self.spread))
        return np.minimum.reduce(sizes[:-1]), sizes[-1]

    def _is_small(self, rows: Complex) -> bool:
        return rows.size * self.size <= _SMALL_PRODUCT and rows.shape[1] <= _FEW_NODES

    @cached_property
    def _whole(self) -> tuple[Real, Real]:
        """Each of the two as one matrix. Its zeros cost a small job less than a call per band."""
        count = self.noise.size
        return self._sums(np.eye(2 * count).view(complex)).copy(), self._bound(np.eye(count))

    def _sums(self, rows: Complex) -> Real:
        result, sums = scratch("sums", 2, 2, len(rows), self.size)
        for nodes, members, weights, _ in self._blocks:
            halves = rows[:, nodes].view(float).reshape(len(rows), 2, -1).swapaxes(0, 1)
            _product_into(result, members, halves, weights)
        _SUM_AND_DIFFERENCE.dot(result.reshape(2, -1), out=sums.reshape(2, -1))
        return sums

    def _bound(self, uncertainties: Real) -> Real:
        result = np.empty((len(uncertainties), self.size))
        for nodes, members, _, sizes in self._blocks:
            _product_into(result, members, uncertainties[:, nodes], sizes)
        return result


def _checks(band: Band, t: float) -> Real:
    """The null rules, and one more pair that gives the rounding in the term at the vertex."""
    nulls = null_rules(band, t)
    rounding = np.zeros_like(nulls[:1])
    # The moments hold ln Γ, which grows with z, and so does its rounding.
    rounding[0, 0, 0] = min(_OWN_ROUNDING * (1 + band.contour.gap / 4), 6e-13) * band.contour.gap
    return np.concatenate([nulls, rounding])


def _product_into(result: Real, columns: Index | slice, left: Real, right: Real) -> None:
    if isinstance(columns, slice):
        np.matmul(left, right, out=result[..., columns])
    else:
        result[..., columns] = left @ right
