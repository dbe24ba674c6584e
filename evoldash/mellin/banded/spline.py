"""Quadrature for an operator E(z) acting on a cubic spline in t = ln(1/x).

In t the operator is a convolution, so only the pieces of the spline at larger x count. The
transform of a piece that lies τ away carries exp((z − 1)·τ), and needs a contour made for that τ.
One hyperbola serves a whole range of τ.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real, complex_exp
from ..moments import Size
from .bands import Band, band_for_range

# Band b serves the τ from _RATIO^b up to _RATIO^(b + 1), and the pieces that end there.
_RATIO = 8.0
_TOP = 24.0
# A piece is taken whole if it is no longer than this share of its distance. Nearer ones are taken
# as powers (t − t_j)³₊, which would cancel each other ruinously from further away.
_SHORT = 0.5
# A knot this close, in lengths of its piece, adds nothing.
_TOO_CLOSE = 1e-8
_FACTORIALS = np.array([1.0, 1.0, 2.0, 6.0])
_EPSILON = float(np.finfo(float).eps)


class Block(NamedTuple):
    """What some coefficients of the spline add at the nodes of one band."""

    band: int
    columns: slice  # of the coefficients, four to a piece, lowest power first
    weights: Complex  # (columns, nodes)


def _band_of(distance: Real) -> np.ndarray:
    return np.floor(np.log(distance / _TOP) / math.log(_RATIO)).astype(int)


def _at_nodes(band: Band) -> tuple[Complex, Complex, Complex]:
    """s = z − 1, the weights, and the transforms of τ^m for m = 0 to 3."""
    s = band.z - 1
    return s, band.weights, _FACTORIALS[:, None] / s ** np.arange(1, 5)[:, None]


class SplineRule:
    """x·f = Σ Im(E(z) · weights · coefficients), over the `blocks` of that x.

    `knots` ascend in t from 0, and reach as far as all of `t`. `size` is that of E(z).
    """

    def __init__(self, knots: Real, t: Real, size: Size, accuracy: float) -> None:
        self._knots, self._lengths, self.t = knots, np.diff(knots), t
        last = np.searchsorted(knots, t) - 1
        close = (t - knots[last] < _TOO_CLOSE * self._lengths[last]) & (last > 0)
        self._last = last - close
        self._lowest, highest = _band_of(np.array([(t - knots[self._last]).min(), t.max()]))
        lows = _TOP * _RATIO ** np.arange(self._lowest, highest + 1.0)
        highs = np.minimum((1 + _SHORT) * _RATIO * lows, np.maximum(knots[-1], 2 * lows))
        self.bands = [
            band_for_range(*span, size, accuracy) for span in zip(lows, highs, strict=True)
        ]
        self.nearest = lows.tolist()  # the least τ of each band
        self.z = np.concatenate([band.z for band in self.bands])
        edges = np.cumsum([0, *(band.count for band in self.bands)]).tolist()
        self.nodes = [slice(*pair) for pair in itertools.pairwise(edges)]
        self.noise = _EPSILON * (8 + 2 * np.log1p(abs(self.z)))
        self.noise[np.array(edges[1:]) - 1] = 1.0  # the last node stands for the tail
        self._at_nodes = [_at_nodes(band) for band in self.bands]
        self._pieces: dict[int, Complex] = {}

    def blocks(self, point: int) -> list[Block]:
        last = int(self._last[point])
        distances = self.t[point] - self._knots[: last + 1]
        long = np.flatnonzero(self._lengths[:last] > _SHORT * distances[1:])
        near = int(long[0]) if long.size else last
        bands = (_band_of(distances) - self._lowest).tolist()
        blocks, stop = [], 0
        for band, members in itertools.groupby(bands):
            start, stop = stop, stop + len([*members])
            if stop > 1 or not near:  # the first knot ends no piece
                blocks.append(self._block(band, distances, range(start, stop), near))
        return blocks[::-1]

    def _block(self, band: int, distances: Real, knots: range, near: int) -> Block:
        """Piece j ends at knot j + 1, so the knots of a band draw on the pieces before them."""
        start, stop, first = knots.start, knots.stop, max(knots.start - 1, 0)
        s, factor, powers = self._at_nodes[band]
        waves = complex_exp(distances[start:stop, None] * s) * factor
        weights = np.zeros((stop - first, 4, s.size), dtype=complex)
        if (whole := min(near, stop - 1) - first) > 0:
            pieces, ends = self._whole_pieces(band)[first:], waves[first + 1 - start :, None]
            np.multiply(pieces[:whole], ends[:whole], out=weights[:whole])
        if near in knots:
            weights[near - first] += powers * waves[near - start]
        if (beyond := max(near + 1, start)) < stop:
            jumps = waves[beyond - start :] * powers[3]
            weights[beyond - first :, 3] += jumps
            weights[beyond - first - 1 : -1, 3] -= jumps
        return Block(band, slice(4 * first, 4 * stop), weights.reshape(-1, s.size))

    def _whole_pieces(self, band: int) -> Complex:
        """∫ u^m exp(s·(h − u)) du over each piece that is short enough: (pieces, m, nodes)."""
        if band not in self._pieces:
            s = self.z[self.nodes[band]] - 1
            short = self._lengths <= _SHORT * _TOP * _RATIO ** (self._lowest + band + 1.001)
            h = self._lengths[short, None]
            integrals = np.zeros((short.size, 4, s.size), dtype=complex)
            scales = _FACTORIALS * h ** np.arange(1, 5)
            integrals[short] = _phi(h * s) * scales[..., None]
            self._pieces[band] = integrals
        return self._pieces[band]


def _phi(w: Complex) -> Complex:
    """φ_k(w) = Σ w^i/(i + k)! for k = 1 to 4, on a new middle axis."""
    small = abs(w) < 1
    phi = np.empty((4, *w.shape), dtype=complex)
    near, far = w[small], w[~small]
    down, up = np.zeros_like(near), np.exp(far)
    for k in range(19, 0, -1):
        down *= near
        down += 1 / math.factorial(k)
        if k <= 4:
            phi[k - 1][small] = down
    for k in range(4):
        phi[k][~small] = up = (up - 1 / math.factorial(k)) / far
    return phi.swapaxes(0, 1)
