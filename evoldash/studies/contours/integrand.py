"""Moments at one x: what the contour studies look at."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ... import checks
from ...arrays import Complex
from ...errors import InputError, collected_warnings
from ...mellin.banded.inverter import bands_for
from ...mellin.contours import Hyperbola, Parabola
from ...mellin.invert import best_estimate
from ...mellin.moments import Moments
from ...tables.distribution import Evolved

X_RANGE = (1e-12, 0.99999)
REFERENCE_RTOL = 1e-8


@dataclass(frozen=True)
class Integrand:
    """F(z) = x^(1−z) f^z, whose inverse transform is x·f."""

    moments: Moments
    x: float

    def __post_init__(self) -> None:
        checks.number("x", self.x, *X_RANGE)

    def __call__(self, z: Complex, rtol: float = 1e-8) -> Complex:
        with np.errstate(all="ignore"):
            return self.x ** (1 - z) * self.moments(z, rtol)

    @property
    def t(self) -> float:
        return -float(np.log(self.x))

    @property
    def unit(self) -> float:
        """A distance in z over which F changes markedly: by x^−z, or by both edges of a strip."""
        return min(1 / self.t, self.moments.strip.width / 5)


@lru_cache(maxsize=64)
def _reference(integrand: Integrand) -> tuple[float, float, list[str]]:
    with collected_warnings() as cautions:
        inverse = best_estimate(integrand.moments, np.array([integrand.x]), REFERENCE_RTOL)
    value, error = inverse.values.item(), inverse.errors.item()
    if abs(value) > 10 * error:
        return value, error, cautions
    is_absent = isinstance(integrand.moments, Evolved) and not value
    if integrand.moments.is_trusted or is_absent or not cautions:
        raise InputError(integrand.moments.why_zero)
    # A misjudged strip, a jump or noise can make the error as large as the value.
    raise InputError(f"x·f is not known well enough here to judge a contour. {' '.join(cautions)}")


def reference_value(integrand: Integrand) -> tuple[float, float]:
    """x·f and its error."""
    return _reference(integrand)[:2]


def cautions_about(integrand: Integrand) -> list[str]:
    """Those that the input and the theory carry, and those of the reference value."""
    carried = integrand.moments.cautions_at(integrand.x)
    return list(dict.fromkeys([*carried, *_reference(integrand)[2]]))


def single(parabolas: Parabola) -> Parabola:
    """The first of an array of parabolas, in plain numbers."""
    return Parabola(*(float(np.ravel(c)[0]) for c in (parabolas.c0, parabolas.c2, parabolas.c3)))


@lru_cache(maxsize=64)
def kosower_parabola(integrand: Integrand, q1: float) -> Parabola:
    return single(integrand.moments.parabolas(np.array([integrand.x]), q1))


def default_hyperbola(integrand: Integrand) -> Hyperbola:
    """The contour that the default method lays out for this x alone."""
    (layout,) = bands_for(np.array([integrand.x]), integrand.moments.size(0), REFERENCE_RTOL)
    return layout.band.contour
