"""The contours that compete, each with its quadrature rule and its settings.

To be fair to the rivals, each starts from the saddle of the very integrand it is given (Kosower's
parabola does not: it is made once for all Q), and an infinite one is cut where the rest of the
integral falls below a tenth of the tolerance.
"""

import cmath
import contextlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from ...errors import ContourError, collected_warnings
from ...mellin.contours import (
    Contour,
    Parabola,
    Quadrature,
    Ray,
    Talbot,
    gauss_laguerre,
    gauss_legendre,
    midpoint,
)
from ...mellin.descent import Descent
from ...mellin.saddle import find_parabolas, quietest_gaps
from ...mellin.tune import TunedRule, Tuner
from .integrand import Integrand, default_hyperbola, kosower_parabola, reference_value, single

TUNED = "tuned"
CONTOURS = {
    "kosower": "Kosower parabola",
    TUNED: "Tuned hyperbola",
    "descent": "Steepest descent",
    "diagonal": "GRV diagonal",
    "textbook": "Textbook line",
    "talbot": "Talbot",
    "midpoint": "Parabola, midpoint",
    "default": "Default hyperbola",
}
CUSTOM = "custom"
LABELS = {**CONTOURS, CUSTOM: "Your contour"}
DIAGONAL = cmath.exp(0.75j * math.pi)
# A crossing that is not a saddle's leaves the rest of the strip to the singularity on the right.
_MOST_OF_A_STRIP = 0.7


@dataclass(frozen=True)
class Scheme:
    """A contour, the part of it that matters, and its rules for any node counts."""

    contour: Contour
    length: float
    rules: Callable[[Sequence[int]], list[Quadrature]]
    # A tuned scheme has a contour for each count, and knows the fewest that is enough.
    tuned: Callable[[int], TunedRule] | None = None
    fewest: TunedRule | None = None


def _each(rule: Callable[[int], Quadrature]) -> Callable[[Sequence[int]], list[Quadrature]]:
    return lambda counts: [rule(n) for n in counts]


def is_wide_enough(parabola: Parabola, integrand: Integrand) -> bool:
    """A saddle narrower than the integrand's unit hugs a pole that adds next to nothing."""
    return bool(parabola.c2 > 0.95 * integrand.unit)


@lru_cache(maxsize=64)
def true_saddle(integrand: Integrand) -> Parabola | None:
    """The parabola through the saddle of the integrand at Q, if it has one."""
    moments, x = integrand.moments, np.array([integrand.x])
    parabola = single(find_parabolas(moments.analytic, x, moments.pole, moments.right))
    return None if math.isnan(parabola.c0) else parabola


@lru_cache(maxsize=64)
def vertex(integrand: Integrand) -> tuple[float, float]:
    """Where the rivals cross the real axis, and the width of the integrand there."""
    if (saddle := true_saddle(integrand)) and is_wide_enough(saddle, integrand):
        return float(saddle.c0), float(saddle.c2)
    moments, t = integrand.moments, np.array([integrand.t])
    with np.errstate(all="ignore"):
        gap = quietest_gaps(moments.analytic, moments.pole, t, moments.right).item()
    gap = min(max(gap, 2.5 * integrand.unit), _MOST_OF_A_STRIP * moments.strip.width)
    return moments.pole + gap, math.sqrt(2 * gap * integrand.unit)


def cut(integrand: Integrand, contour: Contour, trials: np.ndarray, tolerance: float) -> float:
    """The first of `trials` beyond which the tail, about |F|/(π ln(1/x)), is negligible."""
    tails = abs(integrand(contour.point(trials), 1e-3)) / (math.pi * integrand.t)
    matters = np.flatnonzero(tails > tolerance / 10 * abs(reference_value(integrand)[0]))
    return float(trials[min(matters.max(initial=0) + 1, trials.size - 1)])


def on_ray(integrand: Integrand, ray: Ray, tolerance: float) -> Scheme:
    length = cut(integrand, ray, vertex(integrand)[1] * np.geomspace(1, 1e4, 120), tolerance)
    return Scheme(ray, length, _each(partial(gauss_legendre, ray, length)))


def on_parabola(parabola: Parabola) -> Scheme:
    return Scheme(parabola, 6 * float(parabola.c2), _each(partial(gauss_laguerre, parabola)))


@lru_cache(maxsize=64)
def steepest_descent(integrand: Integrand) -> Descent:
    saddle = true_saddle(integrand)
    if saddle is None:
        raise ContourError(
            "There is no path of steepest descent to follow: at this Q the integrand has no "
            "saddle on the real axis right of its poles."
        )
    with np.errstate(all="ignore"):
        return Descent(integrand, float(saddle.c0), float(saddle.c2))


def _talbot(integrand: Integrand, tolerance: float) -> Scheme:
    """Through the saddle, or at the radius of Abate and Valkó if that lies further right.

    That radius is cut back to what a strip has room for.
    """
    pole, width = integrand.moments.pole, integrand.moments.strip.width
    nodes_for_tolerance = -1.7 * math.log10(tolerance)
    theirs = min(0.4 * nodes_for_tolerance / integrand.t, _MOST_OF_A_STRIP * width)
    radius = max(vertex(integrand)[0] - pole, theirs)
    return _midpoint(integrand, Talbot(pole, radius), np.linspace(0.2, 3.1, 60), tolerance)


def _tuned(integrand: Integrand, tolerance: float) -> Scheme:
    with collected_warnings():  # the reference value has given them
        tuner = Tuner([integrand.moments], integrand.x, tolerance)
    fewest = tuner.fewest()
    return on_tuned(partial(tuner.beside, fewest), fewest, fewest.nodes)


def on_tuned(tuned: Callable[[int], TunedRule], fewest: TunedRule, nodes: int) -> Scheme:
    rule = tuned(nodes)
    return Scheme(rule.contour, 1.5 * rule.length, _each(lambda n: tuned(n).rule), tuned, fewest)


def starting_parabola(integrand: Integrand, q1: float) -> Parabola:
    """One to drag: Kosower's, or where that is of no use a plain one through the vertex."""
    with contextlib.suppress(ContourError):
        if is_wide_enough(parabola := kosower_parabola(integrand, q1), integrand):
            return parabola
    c0, c2 = vertex(integrand)
    return Parabola(*(float(f"{c:.5g}") for c in (c0, c2, -2 * integrand.unit / c2**2)))


def _midpoint(
    integrand: Integrand, contour: Contour, trials: np.ndarray, tolerance: float
) -> Scheme:
    length = cut(integrand, contour, trials, tolerance)
    return Scheme(contour, length, _each(partial(midpoint, contour, length)))


def scheme(integrand: Integrand, key: str, q1: float, tolerance: float) -> Scheme:
    """The scheme called `key` in CONTOURS. Raises ContourError where it does not exist."""
    match key:
        case "kosower":
            return on_parabola(kosower_parabola(integrand, q1))
        case "tuned":
            return _tuned(integrand, tolerance)
        case "descent":
            path = steepest_descent(integrand)
            return Scheme(path, path.length, path.rules)
        case "diagonal":
            return on_ray(integrand, Ray(vertex(integrand)[0], DIAGONAL), tolerance)
        case "textbook":
            return on_ray(integrand, Ray(vertex(integrand)[0], 1j), tolerance)
        case "talbot":
            return _talbot(integrand, tolerance)
        case "midpoint":
            parabola = kosower_parabola(integrand, q1)
            return _midpoint(integrand, parabola, parabola.c2 * np.geomspace(1, 20, 80), tolerance)
        case _:
            return _midpoint(
                integrand, default_hyperbola(integrand), np.linspace(0.3, 9, 90), tolerance
            )
