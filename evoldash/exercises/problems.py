"""The exercises, by notebook and number. What they expect is computed, never stored."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..arrays import Real
from ..course.lesson import PROTON, THEORY, integrand_of
from ..errors import ContourError, InputError, collected_warnings
from ..evolution.theory import VARIANTS, Theory
from ..inputs.source import Input
from ..mellin.contours import Parabola
from ..studies.contours.integrand import kosower_parabola, reference_value
from ..studies.contours.study import PAPER_TOLERANCE, study_contour, study_parabola
from ..tables.crossing import crossing
from ..tables.distribution import Evolved
from ..tables.evolve import evolve
from ..tables.kosower import Kosower
from .judging import Feedback, Judge, numbers

_LEADING = Theory(order="LO", alpha_s=0.27, q_ref=2.0, nf=4)
_AT_EACH_SCALE = ("at 2 GeV", "at 10 GeV", "at 100 GeV")
_EXACT = THEORY.variant("exact")
_NO_GLUON = Input(2.0, {"u": [(1.0, 0.5, 3.0)]})
_CHOICES_OF_Q1 = (3, 100, 10_000)


class Exercise(NamedTuple):
    hint: str
    judge: Judge


def _moments(name: str, z: float, source: Input = PROTON) -> Real:
    return np.array([Evolved(source, _LEADING, name, q)(z).real for q in (2.0, 10.0, 100.0)])


def _parabola(x: float) -> Parabola:
    return kosower_parabola(integrand_of("uv", x), 100.0)


def _needed_at_twice_c0() -> int:
    moved = replace(_parabola(0.1), c0=2 * _parabola(0.1).c0)
    return study_parabola(integrand_of("uv", 0.1), moved, PAPER_TOLERANCE).needed or 0


def _left_of_the_pole() -> float:
    moved = replace(_parabola(0.1), c0=0.0)
    return study_parabola(integrand_of("uv", 0.1), moved, PAPER_TOLERANCE).sum(64).value


def _error(name: str, x: object, q: object, rule: Kosower) -> float:
    with collected_warnings():
        table = evolve(PROTON, THEORY, np.array(x), np.array(q), 1e-9, rule)
        return float(abs(table.error[name] / table[name]).max())


def _first_count(name: str, x: float, tolerance: float) -> int:
    return next(n for n in range(4, 65) if _error(name, x, 10, Kosower(n)) < tolerance)


def _best_q1(x: object, q: object) -> float:
    return min(_CHOICES_OF_Q1, key=lambda q1: _error("g", x, q, Kosower(4, q1)))


def _needed(contour: str) -> int:
    return study_contour(integrand_of("uv", 1e-3, 10), contour, 100.0, 1e-7).needed or 0


def _meets_the_kernel_pole(answer: object) -> Feedback:
    if not isinstance(answer, Input) or [*map(len, answer.terms.values())] != [1]:
        return Feedback(False, 'Give an ed.Input with one term: ed.Input(2.0, {"u": [(A, a, b)]}).')
    try:
        with collected_warnings():
            evolve(answer, THEORY, 1e-4, 10.0, method=Kosower())
    except ContourError as error:
        if error.reason == "kernel-pole":
            return Feedback(
                True, "The input's pole is so far left that the kernel's sets the power."
            )
        return Feedback(False, f"It fails, but for the reason {error.reason!r}.")
    except InputError as error:
        return Feedback(False, str(error))
    return Feedback(False, "Kosower's rule still works: the saddle is right of the kernel's pole.")


def _gluon(theory: Theory) -> float:
    return evolve(PROTON, theory, 1e-5, 10.0)["g"].item()


def _spread_and_step() -> tuple[float, float]:
    spread = float(np.ptp([_gluon(THEORY.variant(name)) for name in VARIANTS]))
    return spread, abs(_gluon(replace(_EXACT, order="NNLO")) - _gluon(_EXACT))


def _band(order: str) -> float:
    return float(np.ptp([_gluon(replace(_EXACT, order=order, mu_r_ratio=r)) for r in (0.5, 1, 2)]))


def _zero_of_a() -> float:
    return float(brentq(lambda x: crossing(PROTON, _EXACT, x, 10.0).a["g"].item(), 0.005, 0.3))


EXERCISES = {
    "1.1": Exercise(
        "The table holds x·f, and f dx = x·f d(ln x). Adapt the line that gives `momentum`.",
        numbers(
            _AT_EACH_SCALE,
            lambda: _moments("uv", 1),
            "The number of valence quarks is conserved, so P0 vanishes at z = 1.",
            slips={"That is the moment at z = 2: one x too many.": lambda: _moments("uv", 2)},
        ),
    ),
    "1.2": Exercise(
        'Put table["g"] + table["singlet"] in place of table["uv"] in the line for `momentum`.',
        numbers(
            _AT_EACH_SCALE,
            lambda: _moments("g", 2) + _moments("singlet", 2),
            "Splitting shares momentum out, but neither makes nor destroys any.",
            slips={
                "That is the quarks alone: add the gluon.": lambda: _moments("singlet", 2),
                "That is the gluon alone: add the singlet.": lambda: _moments("g", 2),
            },
        ),
    ),
    "1.3": Exercise(
        "Evolve the new input on the same x. Its total momentum is not 1, so divide by it.",
        numbers(
            ("the gluon's share",),
            lambda: _moments("g", 2, _NO_GLUON)[-1] / _moments("singlet", 2, _NO_GLUON)[0],
            "Quarks radiate, so there is no proton without gluons.",
            slips={"Divide by the total momentum.": lambda: _moments("g", 2, _NO_GLUON)[-1]},
        ),
    ),
    "2.1": Exercise(
        "Set the derivative of z·ln(1/x) − (b + 1)·ln z to zero. Then search z up to 100.",
        numbers(
            ("the estimate", "the true minimum"),
            lambda: (4 / math.log(1 / 0.9), float(_parabola(0.9).c0)),
            "As x nears 1, the saddle runs off to the right like 1/(1 − x).",
        ),
    ),
    "2.2": Exercise(
        "app.ContourLab(app.Settings(x=0.1, q=2.0, c0=...)).verdict has `needed` and `figures`.",
        numbers(
            ("the number of nodes",),
            _needed_at_twice_c0,
            "Off the saddle the integrand is larger and oscillates, and that costs nodes.",
        ),
    ),
    "2.3": Exercise(
        "Type c0 = 0 under Contours, and raise Nodes to 64. Subtract the sum from the converged "
        "value.",
        numbers(
            ("what is missing",),
            lambda: reference_value(integrand_of("uv", 0.1))[0] - _left_of_the_pole(),
            "It is the residue of the pole, 2.1875·√x.",
            slips={"That is the sum itself, not what it lacks.": _left_of_the_pole},
        ),
    ),
    "3.1": Exercise(
        'Loop over n from 4, until table.error["uv"] / table["uv"] is below 1e-6.',
        numbers(
            ("the count at x = 0.3", "the count at x = 1e-5"),
            lambda: [_first_count("uv", x, 1e-6) for x in (0.3, 1e-5)],
            "At small x the saddle is close to the pole, which a polynomial follows badly.",
        ),
    ),
    "3.2": Exercise(
        'Compare table.error["g"] for the three.',
        numbers(
            ("q1",),
            lambda: _best_q1(1e-5, 1e4),
            "The contour is best near the scale at which it was made.",
        ),
    ),
    "3.3": Exercise(
        'As in 3.1, with table["c"].',
        numbers(
            ("the count",),
            lambda: _first_count("c", 0.7, PAPER_TOLERANCE),
            "Charm is a difference of parts that are each far larger, and inherits their errors.",
        ),
    ),
    "4.1": Exercise(
        'For each q1, take the largest of table.error["g"] / table["g"].',
        numbers(
            ("q1",),
            lambda: _best_q1((1e-5, 1e-2, 0.3), np.geomspace(5, 1000, 8)),
            "A q1 that is too high costs little, and one that is too low costs much.",
        ),
    ),
    "4.2": Exercise(
        'app.ContourLab(app.Settings(contours=["midpoint"], tolerance=1e-7)).verdict.needed',
        numbers(
            ("the count for Gauss-Laguerre", "the count for the midpoint rule"),
            lambda: (_needed("kosower"), _needed("midpoint")),
            "Gauss-Laguerre wins the first digits, but the midpoint rule converges faster later.",
        ),
    ),
    "4.3": Exercise(
        "The input's pole is at z = 1 − a, and the kernel's at 0 for valence, 1 for the singlet.",
        _meets_the_kernel_pole,
    ),
    "5.1": Exercise(
        "The first cell prints all four values.",
        numbers(
            ("the spread", "the distance"),
            _spread_and_step,
            "The spread samples only some terms of the next order, so it is a hint, not a bound.",
        ),
    ),
    "5.2": Exercise(
        "ed.Theory(order=..., alpha_s=theory.alpha_s, q_ref=2.0, nf=4, mu_r_ratio=...)",
        numbers(
            ("the width at NLO", "the width at NNLO"),
            lambda: (_band("NLO"), _band("NNLO")),
            "The band measures the missing orders. At so small an x, it shrinks only slowly.",
        ),
    ),
    "5.3": Exercise(
        "Give scipy.optimize.brentq a function of x, and the ends 0.005 and 0.3.",
        numbers(
            ("x",),
            _zero_of_a,
            "There the gluon stands still at leading order: it rises below, and falls above.",
        ),
    ),
}
