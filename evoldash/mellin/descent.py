"""The true path of steepest descent: the points z(v) where F(z) = F(c0) exp(−v²)."""

import cmath
from collections.abc import Sequence

import numpy as np
import scipy  # which loads a subpackage when it is first used

from ..arrays import Complex, Function, Real
from ..errors import ContourError
from .contours import Quadrature, laguerre_nodes

# The path is followed until F has fallen by exp(−25), and is worth showing from exp(−4) on.
_END = 5.0
_ENOUGH = 2.0
_MOST_STEPS = 150
_NUDGE = 1e-4


class Descent:
    """Traced from the saddle `c0` of `integrand`, whose Gaussian width there is `c2`."""

    def __init__(self, integrand: Function, c0: float, c2: float) -> None:
        self._integrand = integrand
        self._peak = complex(integrand(np.array([c0 + 0j]))[0])
        v, z, velocity = self._trace(c0, c2)
        self.length = v[-1]
        if self.length < _ENOUGH:
            raise ContourError(
                f"The path of steepest descent cannot be followed past z = {z[-1]:.3g}."
            )
        self._path = scipy.interpolate.CubicHermiteSpline(v, z, velocity)

    def point(self, s: Real) -> Complex:
        return self._path(s)

    def velocity(self, s: Real) -> Complex:
        return self._path(s, 1)

    @property
    def is_cut_short(self) -> bool:
        """Whether part of the integral lies beyond its end."""
        speed = abs(self.velocity(np.array([0, self.length])))
        return bool(self.length < _END or speed[1] < 0.05 * speed[0])

    @property
    def obstacle(self) -> str | None:
        """What keeps a rule in v from converging quickly, or at all, as a clause."""
        v = self._path.x
        # |dz/dv| = 2v·|F/F′| vanishes at a zero of F, and peaks near another saddle.
        z, speed = self.point(v), abs(self.velocity(v))
        if speed[-1] < 0.05 * speed[0]:
            return f"it ends at a zero of F, at z = {z[-1]:.3g}, and leaves out what lies beyond"
        if self.length < _END:
            return f"it runs into another saddle, at z = {z[-1]:.3g}"
        slowing = speed[:-1] / speed[1:]
        if slowing.max() > 1.05:
            return f"it swerves at another saddle, near z = {z[slowing.argmax()]:.3g}"
        return None

    def rules(self, counts: Sequence[int]) -> list[Quadrature]:
        """Gauss-Laguerre rules in u = v². Nodes past the traced end are left out."""
        nodes = [laguerre_nodes(n) for n in counts]
        nodes = [(v[v < self.length], weights[v < self.length]) for v, weights in nodes]
        v, weights = (np.concatenate(parts) for parts in zip(*nodes, strict=True))
        z = self.point(v)
        slope, rough = np.empty_like(z), np.full(z.shape, True)
        for _ in range(2):
            if rough.any():
                miss, first, second = self._local(z[rough], v[rough])
                step = -miss / (first - miss * second / (2 * first))
                z[rough], slope[rough] = z[rough] + step, first + second * step
                # The slope is off by about the square of the miss, and a node counts like exp(−v²).
                rough[rough] = ~(abs(miss / v[rough]) ** 2 * np.exp(-(v[rough] ** 2)) < 1e-11)
        edges = np.cumsum([each[0].size for each in nodes])[:-1]
        pairs = zip(
            np.split(z, edges), np.split(weights * -2 * v / (np.pi * slope), edges), strict=True
        )
        return [Quadrature(*pair) for pair in pairs]

    def _local(self, z: Complex, v: Real) -> tuple[Complex, Complex, Complex]:
        """ln(F/F0) + v², which vanishes on the path, and its first two derivatives in z."""
        nudge = _NUDGE * z.imag
        below, at, above = self._integrand(np.concatenate([z - nudge, z, z + nudge])).reshape(3, -1)
        down, up = np.log(below / at), np.log(above / at)
        return np.log(at / self._peak) + v * v, (up - down) / (2 * nudge), (up + down) / nudge**2

    def _trace(self, c0: float, c2: float) -> tuple[list[float], list[complex], list[complex]]:
        """Predict along the tangent, correct by Halley's method, and adapt the step to the miss."""
        v, z, velocity = [0.0], [complex(c0)], [1j * c2]
        step, bend = 0.25, 0j
        for _ in range(_MOST_STEPS):
            ahead = v[-1] + step
            move = step * velocity[-1] + step * step / 2 * bend
            guess = z[-1] + move
            miss, slope, curvature = (
                complex(each[0]) for each in self._local(np.array([guess]), np.array([ahead]))
            )
            correction = -miss / (slope - miss * curvature / (2 * slope)) if slope else cmath.nan
            strain = max(abs(correction / move), abs(miss))
            if not (strain < 0.15 and (guess + correction).imag > 0):
                step /= 2
                if step < 1e-3:
                    break
                continue
            v.append(ahead)
            z.append(guess + correction)
            slope += curvature * correction
            velocity.append(-2 * ahead / slope)
            bend = -(2 + curvature * velocity[-1] ** 2) / slope
            if ahead >= _END:
                break
            step = min(step * min(2.0, (0.04 / (strain + 1e-9)) ** (1 / 3)), 0.8)
        return v, z, velocity
