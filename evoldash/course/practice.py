"""The method at work: mending a contour, reusing it, and where it ends."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Real
from ..evolution.theory import VARIANTS
from ..inputs.source import Input
from ..mellin.contours import Parabola
from ..plots.chart import INK, Axis, Chart, Line, level
from ..plots.contours.plane import plain_plane
from ..plots.palette import VARIANTS as STYLES
from ..plots.palette import VERMILION
from ..studies.contours.lab import Lab, run_lab
from ..studies.contours.schemes import TUNED
from ..studies.contours.study import PAPER_TOLERANCE, study_contour
from ..tables.evolve import evolve
from .lesson import PROTON, SCALES, THEORY, Knob, Lesson, Scene, count_of, integrand_of, percent
from .mending import mending

_SMALL_X = 1e-5
_USED_AT = (5, 7, 10, 20, 50, 100, 200, 500, 1000)
_X = np.geomspace(_SMALL_X, 0.5, 60)
_WAYS = {"truncated": "expanded", "exact": "not expanded", "x-space": "with a simpler αs"}
_AWKWARD = "negative-gluon"
_AWKWARD_X = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1)


def _errors(q1: float) -> Real:
    studies = (study_contour(integrand_of("g", _SMALL_X, q), "kosower", q1) for q in _USED_AT)
    return np.array([study.errors([4])[0] for study in studies])


def every_q(q1: float) -> Scene:
    errors, axis = _errors(q1), Axis("Q (GeV), where it is used", 5, 1000, log=True)
    chart = Chart(
        f"One parabola, made at {q1:g} GeV",
        axis,
        Axis("error of four nodes", 1e-8, 0.1, log=True),
        [Line("the error", _USED_AT, np.maximum(errors, 1e-8), VERMILION, width=3)],
        guides=[level(percent(PAPER_TOLERANCE), PAPER_TOLERANCE, axis)],
        legend="bottom_right",
    )
    reading = f"The worst error is {percent(errors.max())}, at {_USED_AT[errors.argmax()]} GeV."
    return Scene(chart, reading, bool(errors.max() < PAPER_TOLERANCE))


@cache
def _gluons() -> dict[str, Real]:
    theories = {key: THEORY.variant(key) for key in VARIANTS}
    theories["NNLO"] = replace(theories["exact"], order="NNLO")
    return {key: evolve(PROTON, each, _X, SCALES)["g"] for key, each in theories.items()}


def _offsets(q: float) -> dict[str, Real]:
    column = SCALES.index(q)
    return {key: g[:, column] / _gluons()["exact"][:, column] - 1 for key, g in _gluons().items()}


def _spread(q: float) -> float:
    return float(np.ptp([_offsets(q)[key] for key in VARIANTS], axis=0).max())


def three_answers(q: float) -> Scene:
    labels = {key: f"NLO, {way}" for key, way in _WAYS.items()} | {"NNLO": "NNLO"}
    lines = [Line(labels[key], _X, 100 * y, *STYLES[key][:2]) for key, y in _offsets(q).items()]
    lines[-1] = replace(lines[-1], colour=INK, dash="dotted")
    axes = Axis("x", _X[0], _X[-1], log=True), Axis("difference, in percent", -6, 4)
    chart = Chart(f"The gluon at Q = {q:g} GeV", *axes, lines, legend="bottom_right")
    reading = (
        f"The three NLO answers differ by up to {percent(_spread(q))}. Four nodes are good to "
        f"about {percent(PAPER_TOLERANCE)}, less than the width of these lines."
    )
    return Scene(chart, reading)


def _awkward(x: float) -> Lab:
    integrand = integrand_of("g", x, 10, Input.preset(_AWKWARD))
    return run_lab(integrand, ("kosower", TUNED), 4, 100.0, PAPER_TOLERANCE)


def tuned(x: float) -> Scene:
    lab = _awkward(x)
    needs = {study.key: count_of(study.needed or 0, "node") for study in lab.studies}
    parabola = f"needs {needs['kosower']}" if "kosower" in needs else "does not exist here"
    reading = f"Kosower's parabola {parabola}. The tuned contour needs {needs[TUNED]}."
    return Scene(plain_plane(lab, {}), reading, "kosower" not in needs)


def _first_failure() -> float:
    return next(x for x in reversed(_AWKWARD_X) if tuned(x).reached)


LESSONS = {
    "mend": mending(
        "Spoil it, and mend it",
        (
            "This is the landscape from above, as on a hiker's map: stronger colour is higher, "
            "and the grey lines that cross mark the saddle. The stars are the nodes. Only the "
            "upper half needs any, since the lower is its mirror image.",
            "This contour is too straight, and too far out. Drag its pink rings. The middle one "
            "moves the tip, the lower one bends it, and the upper one spaces the nodes.",
        ),
        {},
        Parabola(1.1, 0.26, -0.4),
        5,
        "Put the tip where the grey lines cross. Then pull the lower ring left, until the "
        "contour runs down the yellow valley.",
        "A good contour starts at the saddle, and follows the yellow valley.",
    ),
    "every-q": Lesson(
        "One contour for every Q",
        (
            "Finding the saddle costs more than the four nodes do. But evolution is slow, so the "
            "landscape hardly moves with $Q$. Make the parabola once, at one energy, and use it at "
            "all others.",
            "Then the nodes are the same for every $Q$, and most of the work on their moments is "
            f"shared. The plot shows what that costs, for gluons at $x = {_SMALL_X:.5f}$.",
        ),
        every_q,
        {"q1": 2},
        {"q1": Knob("Make the parabola at (GeV)", SCALES)},
        f"Choose one parabola that keeps the error below {percent(PAPER_TOLERANCE)} at every $Q$.",
        "It serves best near the energy at which it was made.",
        lambda: (
            f"Made at 2 GeV, it is off by up to {percent(_errors(2).max())}; made at 100 GeV, by "
            f"{percent(_errors(100).max())}. Most of the evolution happens early, so a parabola "
            "from the middle of the range serves all of it."
        ),
        lambda: {"q1": 100},
        {"view": "map", "distribution": "g", "q1": 2.0},
    ),
    "three-answers": Lesson(
        "Three answers, all NLO",
        (
            "The probability of splitting is known only as a series in $α_{s}$, the strength of "
            "the force. Keeping two terms is called NLO, and three NNLO.",
            "Even with two terms, there are choices: expand the solution in $α_{s}$ too (eq. "
            "2.11) or not (eq. 8.8), and compute $α_{s}$ exactly (eq. 8.3) or by a simpler "
            "formula (eq. 8.1). All are right, to NLO. The plot shows how they differ.",
        ),
        three_answers,
        {"q": 10},
        {"q": Knob("Q (GeV)", SCALES)},
        "Would eight nodes in place of four make a prediction better?",
        "Compare the error of four nodes with the gaps between the curves.",
        lambda: (
            f"No. At 10 GeV the choices differ by {percent(_spread(10))}, which is "
            f"{_spread(10) / PAPER_TOLERANCE:.0f} times what four nodes may be off by. Only the "
            "next term of the series can settle that."
        ),
        in_the_lab={"view": "variants", "distribution": "g"},
    ),
    "tuned": Lesson(
        "Where the parabola fails",
        (
            "The recipe needs a saddle on the real axis. A distribution that changes sign, as "
            "this gluon does before it evolves, may have none, or one that bends the wrong way.",
            "Then let the computer do what you did by hand: move a contour's rings until few "
            "nodes suffice. That is the tuned contour. You now know all that the lab shows: a "
            "landscape, a contour on it, the hump along it, and the error against the nodes.",
        ),
        tuned,
        {"x": 0.1},
        {"x": Knob("x", _AWKWARD_X)},
        "Find an $x$ at which Kosower's parabola does not exist.",
        "This gluon is negative at small $x$.",
        lambda: (
            f"From $x = {_first_failure():g}$ down. The tuned contour still needs only "
            f"{_awkward(_first_failure()).studies[0].needed} nodes there. Open the lab to try your "
            "own distributions, or go on to the puzzles."
        ),
        lambda: {"x": _first_failure()},
        {"input": _AWKWARD, "distribution": "g", "x": 1e-4, "contours": ["kosower", TUNED]},
    ),
}
