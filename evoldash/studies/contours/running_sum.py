"""The inverse transform as it builds up along a contour."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Complex, Real
from ...mellin.contours import Parabola
from .integrand import Integrand, reference_value

_STEPS = 6000
_FARTHEST = 80.0
_NEGLIGIBLE = 30  # in the exponent of x^−z


@dataclass(frozen=True)
class RunningSum:
    """∫ F dz / 2πi from the lower end of `contour` up to each of many points on it."""

    contour: Parabola
    sums: Complex
    exact: float
    poles: Real

    @property
    def end(self) -> float:
        return float(self.sums[-1].real)

    @property
    def detour(self) -> float:
        """The length of its path, over the distance between its ends."""
        return float(abs(np.diff(self.sums)).sum() / abs(self.end))


def running_sum(integrand: Integrand, contour: Parabola) -> RunningSum:
    """The midpoint rule, in steps that are finest near the poles. The halves mirror each other."""
    bend = max(-float(contour.c3) / 2 * integrand.t, _NEGLIGIBLE / _FARTHEST**2)
    scale = np.sqrt(_NEGLIGIBLE / bend) / np.sinh(4)
    u, step = np.linspace(0, 4, _STEPS, endpoint=False, retstep=True)
    t, widths = scale * np.sinh(u + step / 2), scale * np.cosh(u + step / 2) * step
    upper = integrand(contour.point(t)) * contour.velocity(t) * widths / (2j * np.pi)
    sums = np.cumsum(np.concatenate([[0], upper[::-1].conj(), upper]))
    poles = integrand.moments.poles(-10)["input pole"]
    return RunningSum(contour, sums, reference_value(integrand)[0], poles)
