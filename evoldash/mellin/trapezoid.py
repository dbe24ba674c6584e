"""Sums over the nodes of some bands, for all x at once, as real matrix products."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real, as_slice
from ..scratch import scratch
from .hyperbola import Band, Layout
from .null_rules import as_real, least_bound, null_rules

# Halving the step multiplies the error by exp(−π·strip/step). The strip assumed here is narrower
# than the one the step was chosen for, which makes the estimate an upper one.
_SAFE_STRIP = 0.5
# Relative, of a row's own moments near a saddle that lies far to the right, as they hold ln Γ.
OWN_ROUNDING = 2e-13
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
    for which the last node of each band stands.
    """

    def __init__(self, layouts: Sequence[Layout], x: Real) -> None:
        self.size = x.size
        self.z = z = np.concatenate([layout.band.z for layout in layouts])
        self.noise = np.finfo(float).eps * (4 + 2 * np.log1p(abs(z)))
        self.gain, self.own_rounding = np.empty((2, x.size))
        self._blocks: list[_Block] = []
        self._at_vertices = np.zeros((len(layouts), x.size))
        nodes, logs, nulls = slice(0, 0), np.log(x), []
        for i, (band, members) in enumerate(layouts):
            nodes = slice(nodes.stop, nodes.stop + band.count)
            self.gain[members] = gain_of(band)
            self.own_rounding[members] = OWN_ROUNDING * min(0.3 + band.contour.gap / 25, 2)
            self.noise[nodes.stop - 1] = 1.0
            powers = np.exp((1 - z[nodes]) * logs[members, None])
            weights = powers * band.weights
            halves = np.ascontiguousarray(as_real(weights).T).reshape(2, band.count, -1)
            self._blocks.append(_Block(nodes, as_slice(members), halves, abs(weights).T))
            self._at_vertices[i, members] = powers[:, 0].real
            nulls.append(null_rules(band, -logs[members].max()))
        self._nulls = np.zeros((len(nulls[0]), 2 * z.size, 2 * len(layouts)))
        for i, (block, null) in enumerate(zip(self._blocks, nulls, strict=True)):
            self._nulls[:, 2 * block.nodes.start : 2 * block.nodes.stop, 2 * i : 2 * i + 2] = null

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

    def wrong_node(self, rows: Complex, mixing: Real) -> Real:
        """The most that one wrong node can have added to each mixture of (rows, cases, nodes).

        The shape is (mixtures, cases · x). The next call may overwrite it.
        """
        sums = rows.reshape(-1, self.z.size).view(float) @ self._nulls
        bounds = least_bound(mixing @ sums.reshape(len(sums), len(rows), -1))
        bounds = bounds.reshape(-1, len(self._blocks))
        result = scratch("term", len(bounds), self.size)
        return bounds.dot(self._at_vertices, out=result).reshape(len(mixing), -1)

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


def _product_into(result: Real, columns: Index | slice, left: Real, right: Real) -> None:
    if isinstance(columns, slice):
        np.matmul(left, right, out=result[..., columns])
    else:
        result[..., columns] = left @ right
