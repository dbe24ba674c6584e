"""What one meets on a walk up a contour, from its lower end."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Complex, Real
from ..mellin.contours import Parabola, legendre_nodes
from ..studies.contours.integrand import Integrand

_STEPS = 120  # on each half
_FARTHEST = 200.0
_NEGLIGIBLE = 30  # in the exponent of x^−z


@dataclass(frozen=True)
class Walk:
    """At heights `t`. `density` is Re F dz / 2πi dt, and `sums` its integral up to there."""

    contour: Parabola
    t: Real
    values: Complex
    density: Real
    sums: Real
    end: float

    @property
    def phase(self) -> Real:
        """In degrees, from that at the crossing."""
        turned = np.unwrap(np.angle(self.values))
        return np.degrees(turned - turned[_STEPS])


def density_along(integrand: Integrand, contour: Parabola, t: Real) -> Real:
    """Eq. 3.8, for one half of the contour."""
    return (integrand(contour.point(t)) * contour.velocity(t)).imag / (2 * np.pi)


def walk(integrand: Integrand, contour: Parabola, top: float) -> Walk:
    """From −`top` to `top`. The sums include what lies below. The halves mirror each other."""
    t = np.linspace(-top, top, 2 * _STEPS + 1)
    bend = -float(contour.c3) / 2 * integrand.t
    far = min(np.sqrt(_NEGLIGIBLE / bend), _FARTHEST) if bend > 0 else _FARTHEST
    edges = np.append(t[_STEPS:], np.arange(top, far, 1 / integrand.t)[1:])
    points, weights = legendre_nodes(4)
    widths = np.diff(edges)
    parts = density_along(integrand, contour, edges[:-1, None] + widths[:, None] * points)
    upper = np.append(0, np.cumsum(parts @ weights * widths))
    sums = upper[-1] + np.append(-upper[_STEPS:0:-1], upper[: _STEPS + 1])
    values, density = integrand(contour.point(t)), density_along(integrand, contour, t)
    return Walk(contour, t, values, density, sums, float(2 * upper[-1]))
