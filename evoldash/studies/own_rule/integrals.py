"""The integral along a rule's path, taken finely, and beyond its end."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.special import erfc

from ...arrays import Complex, Function, Index, Real

EPSILON = float(np.finfo(float).eps)
_POINTS, _WEIGHTS = legendre.leggauss(20)
# From a panel's terms to the last coefficients of its Legendre series, which bound its error.
_LAST = legendre.legvander(_POINTS, 19)[:, -3:] * 10
_MOST_PANELS = 1500
_MOST_HALVINGS = 36
# Up the vertical, singularities are seen as far as x^−z turns by this many radians.
_MOST_TURNING = 3000.0


class Sampled(NamedTuple):
    """Each array but `z` has a row for each x."""

    z: Complex
    terms: Real
    doubts: Real
    is_stuck: np.ndarray  # halving does not help: there is a singularity on the way

    @property
    def values(self) -> Real:
        return self.terms.sum(axis=1)


def powers(x: Real, z: Complex) -> Complex:
    """x^(1−z), with a first axis for x."""
    return np.exp(np.multiply.outer(np.log(x), 1 - z))


def along(function: Function, corners: Complex, x: Real, goals: Real) -> Sampled:
    """Im ∫ x^(1−z) f^z dz/π on a polygon. Sides are halved until each is within `goals`."""
    middles, halves = (corners[1:] + corners[:-1]) / 2, np.diff(corners) / 2
    nodes, kept, doubts, spent = [], [], np.zeros(x.size), 0
    is_stuck = np.full(x.size, False)
    for halvings in range(_MOST_HALVINGS + 1):
        z = middles[:, None] + halves[:, None] * _POINTS
        weights = halves[:, None] * _WEIGHTS / math.pi
        terms = powers(x, z) * (weights * function(z.ravel()).reshape(z.shape))
        errors = abs(terms @ _LAST).sum(axis=2)
        rounding = (
            EPSILON * abs(terms).sum(axis=2) * (8 + np.outer(1 + abs(np.log(x)), abs(middles)))
        )
        rough = errors > np.maximum(goals[:, None], 100 * rounding)
        again = rough.any(axis=0)
        spent += middles.size
        if halvings == _MOST_HALVINGS:
            is_stuck = (errors > np.maximum(100 * goals[:, None], 1e9 * rounding)).any(axis=1)
        if halvings == _MOST_HALVINGS or spent + 2 * again.sum() > _MOST_PANELS:
            again[:] = False
        nodes.append(z[~again].ravel())
        kept.append(terms[:, ~again].imag.reshape(x.size, -1))
        doubts += (errors + rounding)[:, ~again].sum(axis=1)
        if not again.any():
            break
        middles, halves = middles[again], halves[again] / 2
        middles, halves = np.append(middles - halves, middles + halves), np.tile(halves, 2)
    return Sampled(np.concatenate(nodes), np.concatenate(kept, axis=1), doubts, is_stuck)


def beyond(
    function: Function, start: complex, x: Real, expected: Real, within: Real
) -> tuple[Real, Real]:
    """The integral from `start` straight up, and its error. It stops early at what is `expected`.

    A vertical passes no singularity that the path has not passed, and needs no guess of where
    the integrand falls. It is faded out smoothly, which sums a tail that only oscillates.
    """
    values, doubts = np.zeros(x.size), np.full(x.size, np.inf)
    so_far, spoilt, last = np.zeros(x.size), np.zeros(x.size), np.full(x.size, np.inf)
    t = np.maximum(abs(np.log(x)), 1e-6)
    waiting: Index = np.arange(x.size)
    for low, high in _stages(min(1 / t.max(), 1.0)):
        corners = start + 1j * np.linspace(low, high, 3)
        stage = along(function, corners, x[waiting], within[waiting] / 300)
        fading = erfc(10 * ((stage.z.imag - start.imag - low) / (high - low) - 0.5)) / 2
        found = so_far[waiting] + stage.terms @ fading
        so_far[waiting] += stage.values
        spoilt[waiting] += stage.doubts
        doubt = abs(found - last[waiting]) + spoilt[waiting]
        last[waiting] = found
        agrees = abs(found - expected[waiting]) + doubt <= within[waiting]
        better = agrees | (doubt <= np.maximum(doubts, within)[waiting])
        values[waiting[better]], doubts[waiting[better]] = found[better], doubt[better]
        hopeful = (high * t[waiting] < _MOST_TURNING) & (
            spoilt[waiting] <= doubts[waiting] + within[waiting]
        )
        if not (waiting := waiting[hopeful & ~agrees]).size:
            break
    return values, doubts


def _stages(first: float) -> Iterator[tuple[float, float]]:
    yield 0.0, first
    while True:
        yield first, (first := 2 * first)
