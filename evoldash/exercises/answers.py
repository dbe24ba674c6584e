"""What the exercises ask for, as functions of their settings. It is computed, never stored."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from ..arrays import Real
from ..course.lesson import PROTON, THEORY, integrand_of
from ..errors import collected_warnings
from ..evolution.theory import VARIANTS, Theory
from ..inputs.source import Input
from ..mellin.contours import MOST_NODES, Parabola
from ..studies.contours.integrand import kosower_parabola, reference_value
from ..studies.contours.study import PAPER_TOLERANCE, ContourStudy, study_contour, study_parabola
from ..tables.crossing import crossing
from ..tables.distribution import Evolved
from ..tables.evolve import evolve
from ..tables.kosower import Kosower
from ..tables.table import Table

_LEADING = Theory(order="LO", alpha_s=0.27, q_ref=2.0, nf=4)
_EXACT = THEORY.variant("exact")
_NO_GLUON = Input(2.0, {"u": [(1.0, 0.5, 3.0)]})
_SCALES = (2.0, 10.0, 100.0)
_CHOICES_OF_Q1 = (3, 100, 10_000)


@lru_cache(maxsize=4)
def _notebook_table(source: Input, q: float) -> Table:
    return evolve(source, _LEADING, 1 / (1 + np.exp(-np.linspace(-30, 12, 400))), q)


def _moment(source: Input, name: str, z: float, q: float) -> float:
    moments = Evolved(source, _LEADING, name, q)
    if z > moments.pole:
        return float(moments(z).real)
    # The integral diverges, and a student gets the part of it that the notebook's grid covers.
    table = _notebook_table(source, q)
    return float(np.trapezoid(table[name][:, 0] * table.x ** (z - 1), np.log(table.x)))


def moments(name: str, z: float) -> Real:
    return np.array([_moment(PROTON, name, z, q) for q in _SCALES])


def total_moments(z: float) -> Real:
    return moments("g", z) + moments("singlet", z)


def radiated(name: str, z: float, q: float) -> float:
    return _moment(_NO_GLUON, name, z, q)


def share(name: str, z: float, q: float) -> float:
    return radiated(name, z, q) / (radiated("g", z, q) + radiated("singlet", z, q))


def _parabola(name: str, x: float, q: float) -> Parabola:
    return kosower_parabola(integrand_of(name, x, q), Kosower().q1)


def saddles(x: float, power: float = 4) -> tuple[float, float]:
    """As estimated for a moment that falls with this power of z, and as it is."""
    return power / math.log(1 / x), float(_parabola("uv", x, PROTON.q0).c0)


def _moved(name: str, x: float, q: float, factor: float) -> ContourStudy:
    parabola = _parabola(name, x, q)
    moved = replace(parabola, c0=factor * parabola.c0)
    return study_parabola(integrand_of(name, x, q), moved, PAPER_TOLERANCE)


def needed_at_twice_c0(x: float, q: float) -> float:
    return _moved("uv", x, q, 2).needed or math.nan


def sum_through_zero(name: str, x: float, q: float) -> float:
    return _moved(name, x, q, 0).sum(64).value


def missing(name: str, x: float, q: float) -> float:
    return reference_value(integrand_of(name, x, q))[0] - sum_through_zero(name, x, q)


def missing_unnormalised(name: str, x: float, q: float) -> float:
    return missing(name, x, q) / PROTON.terms["u"][0][0]


def _error(name: str, x: ArrayLike, q: ArrayLike, rule: Kosower) -> float:
    with collected_warnings():
        table = evolve(PROTON, THEORY, x, q, 1e-9, rule)
        return float(abs(table.error[name] / table[name]).max())


def first_counts(name: str, xs: Sequence[float], q: float, tolerance: float) -> list[float]:
    def first(x: float) -> float:
        if not evolve(PROTON, THEORY, x, q)[name].item():
            return math.nan
        counts = range(4, MOST_NODES + 1)
        return next((n for n in counts if _error(name, x, q, Kosower(n)) < tolerance), math.nan)

    return [first(x) for x in xs]


def best_q1(x: ArrayLike, q: ArrayLike) -> float:
    return min(_CHOICES_OF_Q1, key=lambda q1: _error("g", x, q, Kosower(4, q1)))


def needed_by_rule(x: float, q: float, tolerance: float) -> list[float]:
    integrand, q1 = integrand_of("uv", x, q), Kosower().q1
    studies = (study_contour(integrand, key, q1, tolerance) for key in ("kosower", "midpoint"))
    return [study.needed or math.nan for study in studies]


def _values(name: str, x: float, q: float, theories: Sequence[Theory]) -> list[float]:
    return [evolve(PROTON, theory, x, q)[name].item() for theory in theories]


def spread_and_step(name: str, x: float, q: float) -> tuple[float, float]:
    variants = _values(name, x, q, [THEORY.variant(key) for key in VARIANTS])
    orders = _values(name, x, q, [_EXACT, replace(_EXACT, order="NNLO")])
    return float(np.ptp(variants)), float(np.ptp(orders))


def bands(name: str, x: float, q: float) -> list[float]:
    def band(order: str) -> float:
        theories = [replace(_EXACT, order=order, mu_r_ratio=ratio) for ratio in (0.5, 1, 2)]
        return float(np.ptp(_values(name, x, q, theories)))

    return [band("NLO"), band("NNLO")]


def zero_of_a(name: str, q: float) -> float:
    def a(x: float) -> float:
        return crossing(PROTON, _EXACT, x, q).a[name].item()

    return float(brentq(a, 0.005, 0.3, rtol=1e-6))
