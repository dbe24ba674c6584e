"""Contours, and the quadrature rules that go on them."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy.special import roots_genlaguerre, roots_legendre

from ..arrays import Complex, Real

MOST_NODES = 128
# Near the axis, a hyperbola of this shape is close to the steepest descent of a power of z.
WIDTH = 1.4
BEND = 0.96


class Contour(Protocol):
    """The upper half of a contour, leaving the real axis at s = 0."""

    def point(self, s: Real) -> Complex: ...

    def velocity(self, s: Real) -> Complex: ...


@dataclass(frozen=True)
class Parabola:
    """z = c0 + i t + c3 t²/2 (eq. 3.7), with t = c2 √u. Arrays stand for many at once."""

    c0: float | Real
    c2: float | Real
    c3: float | Real

    def point(self, s: Real) -> Complex:
        return self.c0 + 1j * s + self.c3 / 2 * s * s

    def velocity(self, s: Real) -> Complex:
        return 1j + self.c3 * s


@dataclass(frozen=True)
class Hyperbola:
    """z = pole + gap·(1 + i·width·sinh u − bend·(cosh u − 1)). Arrays stand for many at once."""

    pole: float
    gap: float | Real
    width: float | Real = WIDTH
    bend: float | Real = BEND

    def point(self, s: Real) -> Complex:
        return self.pole + self.gap * (
            1 + 1j * self.width * np.sinh(s) - self.bend * (np.cosh(s) - 1)
        )

    def velocity(self, s: Real) -> Complex:
        return self.gap * (1j * self.width * np.cosh(s) - self.bend * np.sinh(s))


@dataclass(frozen=True)
class Ray:
    start: float
    direction: complex

    @classmethod
    def at(cls, start: float, degrees: float) -> "Ray":
        tilt = math.radians(90 - degrees)  # so that 90° is exactly vertical
        return cls(start, complex(math.sin(tilt), math.cos(tilt)))

    def point(self, s: Real) -> Complex:
        return self.start + self.direction * s.astype(complex)

    def velocity(self, s: Real) -> Complex:
        return np.full(s.shape, self.direction, dtype=complex)


@dataclass(frozen=True)
class Talbot:
    """z = shift + radius·θ (cot θ + i), for 0 < θ < π."""

    shift: float
    radius: float

    def point(self, s: Real) -> Complex:
        return self.shift + self.radius * s * (1 / np.tan(s) + 1j)

    def velocity(self, s: Real) -> Complex:
        return self.radius * (1 / np.tan(s) - s / np.sin(s) ** 2 + 1j)


@dataclass(frozen=True, eq=False)
class Quadrature:
    """x·f = Σ Im(weights · F(z)): the weights hold 1/π. Unchecked, and rows stand for many."""

    z: Complex
    weights: Complex

    def terms(self, integrand: Complex) -> Real:
        return (self.weights * integrand).imag


@lru_cache(maxsize=MOST_NODES)
def laguerre_nodes(n: int) -> tuple[Real, Real]:
    """√u_j, and the weights for an integral over √u (eqs. 4.3 to 4.5)."""
    u, weights = roots_genlaguerre(n, -0.5)
    return np.sqrt(u), weights * np.exp(u) / 2


@lru_cache(maxsize=256)
def legendre_nodes(n: int) -> tuple[Real, Real]:
    points, weights = roots_legendre(n)
    return (points + 1) / 2, weights / 2


def _rule(contour: Contour, length: float | Real, points: Real, weights: Real) -> Quadrature:
    s = length * points
    return Quadrature(contour.point(s), length * (weights / math.pi) * contour.velocity(s))


def gauss_laguerre(parabola: Parabola, n: int) -> Quadrature:
    return _rule(parabola, parabola.c2, *laguerre_nodes(n))


def gauss_legendre(contour: Contour, length: float, n: int) -> Quadrature:
    return _rule(contour, length, *legendre_nodes(n))


def in_panels(contour: Contour, edges: Real, n: int) -> Quadrature:
    """Gauss-Legendre with `n` nodes between each pair of `edges`."""
    (points, weights), widths = legendre_nodes(n), np.diff(edges)[:, None]
    return _rule(
        contour, 1.0, (edges[:-1, None] + widths * points).ravel(), (widths * weights).ravel()
    )


def midpoint(contour: Contour, length: float, n: int) -> Quadrature:
    return _rule(contour, length, (np.arange(n) + 0.5) / n, np.full(n, 1 / n))
