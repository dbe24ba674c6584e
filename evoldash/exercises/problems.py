"""The exercises, by notebook and number."""

from typing import NamedTuple

import numpy as np

from ..course.lesson import THEORY
from ..errors import ContourError, InputError, collected_warnings
from ..inputs.source import Input
from ..studies.contours.study import PAPER_TOLERANCE
from ..tables.evolve import evolve
from ..tables.kosower import Kosower
from . import answers
from .judging import Feedback, Judge, numbers
from .slips import CHOICE, COUNT, DENSITY, MOMENT, SHARE, VALUE_OF_X, VALUE_OF_Z, Question

_AT_EACH_SCALE = ("at 2 GeV", "at 10 GeV", "at 100 GeV")
_IN_THE_LAB = {"name": ("uv",), "x": (1e-3,), "q": (10.0,)}
_SMALL_X_GLUON = {"name": "g", "x": 1e-5, "q": 10.0}


class Exercise(NamedTuple):
    hint: str
    judge: Judge


def _meets_the_kernel_pole(answer: object) -> Feedback:
    if not isinstance(answer, Input) or [*map(len, answer.terms.values())] != [1]:
        return Feedback(False, 'Give an ed.Input with one term: ed.Input(2.0, {"u": [(A, a, b)]}).')
    try:
        with collected_warnings():
            evolve(answer, THEORY, 1e-4, 10.0, method=Kosower())
    except ContourError as error:
        if error.reason == "kernel-pole":
            return Feedback(
                True,
                "The input's saddle lies left of the kernel's pole, which must be enclosed.",
            )
        return Feedback(False, f"It fails, but for the reason {error.reason!r}.")
    except InputError as error:
        return Feedback(False, str(error))
    return Feedback(False, "Kosower's rule still works: the saddle is right of the kernel's pole.")


EXERCISES = {
    "1.1": Exercise(
        "The table holds x·f, and f dx = x·f d(ln x). Adapt the line that gives `momentum`.",
        numbers(
            Question(
                _AT_EACH_SCALE,
                MOMENT,
                answers.moments,
                {"name": "uv", "z": 1},
                nearby={"name": ("u", "dv")},
                special={
                    "if you divide by the first, as the example does": lambda name, z: (
                        answers.moments(name, z) / answers.moments(name, z)[0]
                    )
                },
            ),
            "The number of valence quarks is conserved, so their P0 vanishes at z = 1.",
        ),
    ),
    "1.2": Exercise(
        'Put table["g"] + table["singlet"] in place of table["uv"] in the line for `momentum`.',
        numbers(
            Question(
                _AT_EACH_SCALE,
                SHARE,
                answers.total_moments,
                {"z": 2},
                special={
                    "from the quarks alone: add the gluon": lambda z: answers.moments("singlet", z),
                    "from the gluon alone: add the singlet": lambda z: answers.moments("g", z),
                },
            ),
            "Splitting shares momentum out, but neither makes nor destroys any.",
        ),
    ),
    "1.3": Exercise(
        "Evolve the new input on the same x. Its total momentum is not 1, so divide by it.",
        numbers(
            Question(
                ("the gluon's share",),
                SHARE,
                answers.share,
                {"name": "g", "z": 2, "q": 100.0},
                nearby={"name": ("singlet",), "q": (10.0,)},
                special={"if you do not divide by the total momentum": answers.radiated},
            ),
            "Quarks radiate, so a proton with no gluons at one scale has them at any higher one.",
        ),
    ),
    "2.1": Exercise(
        "Set the derivative of z·ln(1/x) − (b + 1)·ln z to zero. Then search z up to 100.",
        numbers(
            Question(
                ("the estimate", "the true minimum"),
                VALUE_OF_Z,
                answers.saddles,
                {"x": 0.9},
                nearby={"x": (0.1,)},
                special={"with b in place of b + 1": lambda x: answers.saddles(x, power=3)},
            ),
            "As x nears 1, the saddle runs off to the right like 1/(1 − x).",
        ),
    ),
    "2.2": Exercise(
        "app.ContourLab(app.Settings(x=0.1, q=2.0, c0=...)).verdict has `needed` and `figures`.",
        numbers(
            Question(
                ("the number of nodes",),
                COUNT,
                answers.needed_at_twice_c0,
                {"x": 0.1, "q": 2.0},
                _IN_THE_LAB,
            ),
            "Parts now cancel, but that costs only one more node. Towards the pole nothing "
            "cancels, and yet far more are needed. The saddle is not the only good vertex: "
            "it is the one whose parabola follows by formula.",
        ),
    ),
    "2.3": Exercise(
        "Type c0 = 0 under Contours, and raise Nodes to 64. Subtract the sum from the converged "
        "value.",
        numbers(
            Question(
                ("what is missing",),
                DENSITY,
                answers.missing,
                {"name": "uv", "x": 0.1, "q": 2.0},
                _IN_THE_LAB,
                special={
                    "from the sum itself, not from what it lacks": answers.sum_through_zero,
                    "without the factor that normalises uv": answers.missing_unnormalised,
                },
            ),
            "It is the residue of the pole, 2.1875·√x.",
        ),
    ),
    "3.1": Exercise(
        'Loop over n from 4, until table.error["uv"] / table["uv"] is below 1e-6.',
        numbers(
            Question(
                ("the count at x = 0.3", "the count at x = 1e-5"),
                COUNT,
                answers.first_counts,
                {"name": "uv", "xs": (0.3, 1e-5), "q": 10.0, "tolerance": 1e-6},
                nearby={"q": (1e4,)},
            ),
            "At small x the saddle is close to the pole, which a polynomial follows badly.",
        ),
    ),
    "3.2": Exercise(
        'Compare table.error["g"] for the three.',
        numbers(
            Question(("q1",), CHOICE, answers.best_q1, {"x": 1e-5, "q": 1e4}),
            "A q1 far below Q leaves the contour too near the poles. "
            "But q1 need not match Q: a higher one does about as well.",
        ),
    ),
    "3.3": Exercise(
        'As in 3.1, with table["c"].',
        numbers(
            Question(
                ("the count",),
                COUNT,
                answers.first_counts,
                {"name": "c", "xs": (0.7,), "q": 10.0, "tolerance": PAPER_TOLERANCE},
                nearby={"q": (1e4,)},
            ),
            "Charm is a difference of parts that are each far larger, and inherits their errors.",
        ),
    ),
    "4.1": Exercise(
        'For each q1, take the largest of table.error["g"] / table["g"].',
        numbers(
            Question(
                ("q1",),
                CHOICE,
                answers.best_q1,
                {"x": (1e-5, 1e-2, 0.3), "q": np.geomspace(5, 1000, 8)},
            ),
            "A q1 that is too high costs little, and one that is too low costs much.",
        ),
    ),
    "4.2": Exercise(
        'app.ContourLab(app.Settings(contours=["midpoint"], tolerance=1e-7)).verdict.needed',
        numbers(
            Question(
                ("the count for Gauss-Laguerre", "the count for the midpoint rule"),
                COUNT,
                answers.needed_by_rule,
                {"x": 1e-3, "q": 10.0, "tolerance": 1e-7},
                special={
                    "at the lab's default tolerance": lambda x, q, tolerance: (
                        answers.needed_by_rule(x, q, PAPER_TOLERANCE)
                    )
                },
            ),
            "Gauss-Laguerre saves at most a node on the first digits. From six digits on, the "
            "midpoint rule needs fewer.",
        ),
    ),
    "4.3": Exercise(
        "The input's pole is at z = 1 − a, with the saddle a little to its right. "
        "The valence kernel's pole is at z = 0.",
        _meets_the_kernel_pole,
    ),
    "5.1": Exercise(
        "The first cell prints all four values.",
        numbers(
            Question(
                ("the spread", "the distance"),
                DENSITY,
                answers.spread_and_step,
                _SMALL_X_GLUON,
                _IN_THE_LAB,
            ),
            "The spread samples only some terms of the next order, so it is a hint, not a bound.",
        ),
    ),
    "5.2": Exercise(
        "ed.Theory(order=..., alpha_s=theory.alpha_s, q_ref=2.0, nf=4, mu_r_ratio=...)",
        numbers(
            Question(
                ("the width at NLO", "the width at NNLO"),
                DENSITY,
                answers.bands,
                _SMALL_X_GLUON,
                _IN_THE_LAB,
            ),
            "The band is a guess at the missing orders. At so small an x, it shrinks only slowly.",
        ),
    ),
    "5.3": Exercise(
        "Give scipy.optimize.brentq a function of x, and the ends 0.005 and 0.3.",
        numbers(
            Question(("x",), VALUE_OF_X, answers.zero_of_a, {"name": "g", "q": 10.0}),
            "There the gluon stands still at leading order: it rises at smaller x, and falls at "
            "larger. As Q grows, that point moves to smaller x.",
        ),
    ),
}
