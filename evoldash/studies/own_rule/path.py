"""The curve through a rule's nodes, from the nodes and weights alone."""

import math
from functools import cached_property, lru_cache

import numpy as np
import scipy  # which loads a subpackage when it is first used

from ...arrays import Complex, Index, Real
from ...mellin.contours import Quadrature
from ...mellin.rule import Rule

# Files hold as few as five digits.
DIGITS_KEPT = 1e-4
# The distances between nodes tell the size of their weights to within this, in its logarithm.
PLAUSIBLE = 0.3
_CORNERS = 24


class Path:
    """In the upper half-plane, by the distance s from where it crosses the real axis.

    `z` holds the distinct nodes in order, and `steps` the part of the path, π·w, that each
    stands for. `places` is the s of every node of the rule, in the rule's own order.
    """

    def __init__(self, rule: Quadrature) -> None:
        z, steps, where = _folded(rule)
        order = _in_order(z, steps)
        self.z, self.steps = z[order], steps[order]
        self.is_closed = _returns_to_the_axis(self.z)
        self.misfit = _misfit(self.z, self.steps)
        self.is_straight, self._tangents = self._directions()
        self.crossing = self._crossing()
        above = self.z.imag > 0
        knots = np.concatenate([[self.crossing], self.z[above], [self._end()]])
        s = np.append(0, abs(np.diff(knots)).cumsum())
        places = np.zeros(z.size)
        places[order[above]] = s[1:-1]
        self.places, self.length = places[where], float(s[-1])
        first = knots[1] - knots[0]
        # An arc meets its chord at the same angle at both ends.
        start = _unit(first) ** 2 / self._tangents[above][:1] if above.any() else [1j]
        tangents = np.concatenate([start, self._tangents[above], self._tangents[-1:]])
        distinct = np.append(True, np.diff(s) > 0)
        self._knots = s[distinct], knots[distinct], tangents[distinct]

    def point(self, s: Real) -> Complex:
        """Beyond its end, it goes straight on."""
        beyond = np.maximum(s - self.length, 0)
        return self._spline(s - beyond) + beyond * self._tangents[-1]

    def velocity(self, s: Real) -> Complex:
        return self._spline(np.minimum(s, self.length), 1)

    @property
    def end(self) -> complex:
        return complex(self._knots[1][-1])

    @property
    def degrees(self) -> float:
        """Its direction at the end."""
        return math.degrees(np.angle(self._tangents[-1]))

    def corners(self) -> Complex:
        """Of a polygon that follows it, with short sides near the axis, where integrands peak."""
        halvings = max(math.ceil(math.log2(self.length / 0.02)), 1)
        s = np.append(0, self.length / 2.0 ** np.arange(halvings + 1))
        if not self.is_straight:
            s = np.append(s, np.quantile(self._knots[0], np.linspace(0, 1, _CORNERS)))
        return self.point(np.unique(s))

    @cached_property
    def _spline(self) -> "scipy.interpolate.PPoly":
        return scipy.interpolate.CubicHermiteSpline(*self._knots)

    def _directions(self) -> tuple[bool, Complex]:
        """The weights point along the path, unless they hold some other factor as well."""
        z, steps = self.z, _unit(self.steps)
        if z.size == 1:
            return True, np.array([steps[0] if abs(steps[0].imag) > 0.1 else 1j]) * (
                -1 if steps[0].imag < -0.1 else 1
            )
        if not z.imag.any():
            return True, np.full(z.size, 1j)
        chords, line = _unit(np.diff(z)), _unit(z[-1] - z[0])
        on_a_line = (abs(((z - z[0]) / line).imag) <= DIGITS_KEPT * abs(z)).all()
        if on_a_line and (z.size > 2 or abs((steps[0] / steps[1]).imag) < DIGITS_KEPT):
            return True, np.full(z.size, line)
        steps = steps * 1j ** round(np.angle(self.misfit) / (math.pi / 2))
        if (abs(np.angle((steps[:-1] + steps[1:]) / chords)) < math.pi / 4).all():
            return False, steps
        return False, _unit(np.append(chords[0], chords) + np.append(chords, chords[-1]))

    def _crossing(self) -> float:
        """Re z is continued to Im z = 0 by a cubic, which is exact for rays and parabolas."""
        z, tangents = self.z, self._tangents
        if (on_axis := int(np.append(z.imag > 0, True).argmax())) > 0:
            return float(z[on_axis - 1].real)
        y = z.imag[:2]
        if not (tangents.imag[:2] > 1e-6).all():
            return float(z[0].real)
        slopes = tangents.real[:2] / tangents.imag[:2]
        if self.is_straight:
            return float(z[0].real - slopes[0] * y[0])
        if y[0] > 4 * (y[1] - y[0]):
            return float(z[0].real - slopes[0] * y[0] / 2)
        return float(scipy.interpolate.CubicHermiteSpline(y, z.real[:2], slopes)(0))

    def _end(self) -> complex:
        """The steps add up to the whole path. Failing that, it ends half a step past a node."""
        last, tangent, step = self.z[-1], self._tangents[-1], abs(self.steps[-1])
        if not self.z.imag.any():
            return complex(self.crossing, 1e-9 * (1 + abs(self.crossing)))
        if self.is_closed:
            return complex(last.real)
        if abs(self.misfit - 1) > 0.4:
            step = abs(last - self.z[-2])
        rest = ((self.crossing + self.steps.sum() - last) / tangent).real
        return complex(
            last + tangent * (max(rest, 0) if -0.05 * step < rest < 0.6 * step else step / 2)
        )


@lru_cache(maxsize=8)
def path_of(rule: Rule) -> Path:
    with np.errstate(all="ignore"):
        return Path(rule)


def _unit(z: Complex) -> Complex:
    return np.exp(1j * np.angle(z))


def _folded(rule: Quadrature) -> tuple[Complex, Complex, Index]:
    """Im(w F(z)) = Im(−w̄ F(z̄)), as F is real on the axis. Nodes that then coincide are joined."""
    below = rule.z.imag < 0
    height = np.where(abs(rule.z.imag) > 1e-14 * abs(rule.z.real), abs(rule.z.imag), 0)
    # By height first. A mirror image may differ in its last digits.
    keys = [np.ldexp(part.round(11), power) for part, power in map(np.frexp, (height, rule.z.real))]
    _, first, where = np.unique(keys[0] + 1j * keys[1], return_index=True, return_inverse=True)
    steps = np.zeros(first.size, dtype=complex)
    np.add.at(steps, where, math.pi * np.where(below, -rule.weights.conj(), rule.weights))
    return (rule.z.real + 1j * height)[first], steps, where


def _in_order(z: Complex, steps: Complex) -> Index:
    """The shortest way through them: upwards, away from the lowest, or round their middle."""
    middle = (z.real.min() + z.real.max()) / 2
    keys = z.imag, abs(z - z[0]), np.angle(z - middle), -np.angle(z - middle)
    orders = [np.argsort(key, kind="stable") for key in keys]
    order = min(orders, key=lambda each: z[each[0]].imag + abs(np.diff(z[each])).sum())
    backwards = _returns_to_the_axis(z[order]) and _misfit(z[order], steps[order]).real < 0
    return order[::-1] if backwards else order


def _returns_to_the_axis(z: Complex) -> bool:
    """Whether it comes down again, to within a step."""
    return z.size > 3 and bool(z[-1].imag < min(z.imag.max() / 2, z[-2].imag - z[-1].imag + 1e-12))


def _misfit(z: Complex, steps: Complex) -> complex:
    """The factor that the weights lack to measure the way from node to node: about 1, if none."""
    ratios = 2 * np.diff(z) / (steps[:-1] + steps[1:])
    ratios = ratios[np.isfinite(ratios)]
    return complex(np.median(ratios.real), np.median(ratios.imag)) if ratios.size else 1
