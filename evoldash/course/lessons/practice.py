"""The method at work: reusing a contour, what limits the result, and where the recipe ends."""

from dataclasses import replace
from functools import cache

import numpy as np

from ...arrays import Real
from ...evolution.theory import VARIANTS
from ...inputs.source import Input
from ...plots.chart import INK, Axis, Chart, Line, Marks, level
from ...plots.palette import CONTOURS
from ...plots.palette import VARIANTS as STYLES
from ...studies.contours.lab import Lab, run_lab
from ...studies.contours.schemes import TUNED, vertex
from ...studies.contours.study import PAPER_TOLERANCE, study_contour
from ...tables.evolve import evolve
from ..lesson import (
    PROTON,
    SCALES,
    THEORY,
    Guess,
    Knob,
    Lesson,
    Scene,
    Sliders,
    aside,
    count_of,
    decimal,
    integrand_of,
    percent,
)
from ..pictures.plane import ground
from ..pictures.things import NODE, PATH

_SMALL_X = 1e-5
_USED_AT = (5, 7, 10, 20, 50, 100, 200, 500, 1000)
_PERCENTS = tuple((10.0**power, percent(10.0**power)) for power in (-7, -5, -3, -1))
_X = np.geomspace(_SMALL_X, 0.5, 60)
_WAYS = {
    "truncated": "expanded, simpler $α_{s}$",
    "exact": "not expanded",
    "x-space": "simpler $α_{s}$",
}
_WIDE = 100 * PAPER_TOLERANCE
_AWKWARD = "negative-gluon"
_AWKWARD_Q = 10.0
_AWKWARD_X = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1)
_TOLERANCE = percent(PAPER_TOLERANCE)


def _errors(q1: float) -> Real:
    studies = (study_contour(integrand_of("g", _SMALL_X, q), "kosower", q1) for q in _USED_AT)
    return np.array([study.errors([4])[0] for study in studies])


def every_q() -> Lesson:
    errors = {q1: _errors(q1) for q1 in SCALES}
    lowest = next(q1 for q1 in SCALES if errors[q1].max() < PAPER_TOLERANCE)
    axis = Axis("Q (GeV), where it is used", 4.5, 1100, log=True)

    def scene(q1: float) -> Scene:
        chart = Chart(
            f"The error of four nodes, on the parabola made at {q1:g} GeV",
            axis,
            Axis("", 1e-8, 0.1, log=True, ticks=_PERCENTS),
            [Line("error", _USED_AT, errors[q1], PATH, width=3, in_legend=False)],
            [Marks("tried", _USED_AT, errors[q1], PATH, 7)],
            [level(_TOLERANCE, PAPER_TOLERANCE, axis)],
        )
        worst = _USED_AT[errors[q1].argmax()]
        reading = f"The worst error is {percent(errors[q1].max())}, at {worst} GeV."
        lack = aside(q1, lowest, "Some $Q$ is still above the line.", "A lower one will do too.")
        same = {"distribution": "g", "x": _SMALL_X, "q": float(worst), "q1": float(q1)}
        return Scene([chart], reading, lack, same | {"contours": ["kosower"]})

    return Lesson(
        f"Gluons at $x = {decimal(_SMALL_X)}$, from {_USED_AT[0]} to {_USED_AT[-1]} GeV",
        (
            "Finding the saddle takes more moments than the four nodes do. So find it once, at "
            "one energy, and use that parabola at all others. The nodes are then the same for "
            "every $Q$, and most of the work on their moments is shared.",
            "But the landscape moves as $Q$ changes. To see what that costs, we take a new and "
            "harder example: gluons at small $x$, which evolve fast.",
        ),
        Guess(
            "Which is the worse mistake: to make the parabola at too low an energy, or too high?",
            {
                "Too low": "The landscape moves most at low energies.",
                "Too high": "That costs little. Too low costs much.",
                "They are alike": "Too high costs little, and too low costs much.",
            },
            right=0,
        ),
        Sliders({"q1": Knob("Make the parabola at (GeV)", SCALES, 10)}, scene),
        f"Find the lowest energy whose parabola keeps the error below {_TOLERANCE} at every $Q$.",
        "The highest $Q$ is the last to come under the line.",
        (
            f"From {lowest:g} GeV up, any will do. Made at 2 GeV, the parabola is off by up to "
            f"{percent(errors[2].max())}. Made at 10,000 GeV, far above where it is used, it is "
            f"off by only {percent(errors[SCALES[-1]].max())}. Evolution slows down as $Q$ rises, "
            "so the landscapes at high energies are much alike.",
        ),
    )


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


def _first_wide() -> float:
    return next(q for q in SCALES if _spread(q) > _WIDE)


def _three_answers(q: float) -> Scene:
    lines = [Line(f"NLO, {_WAYS[k]}", _X, 100 * _offsets(q)[k], *STYLES[k][:2]) for k in VARIANTS]
    lines.append(Line("NNLO", _X, 100 * _offsets(q)["NNLO"], INK, "dotted"))
    ticks = tuple((n, f"{decimal(n)}%") for n in range(-8, 5, 2))
    axes = Axis("x", _X[0], _X[-1], log=True), Axis("", -7, 4, ticks=ticks)
    chart = Chart(f"The gluon at $Q$ = {q:g} GeV, against “not expanded”", *axes, lines)
    reading = f"The three NLO answers differ by up to {percent(round(_spread(q), 5))}."
    lack = aside(q, _first_wide(), "They are still closer than that.", "A lower $Q$ does it.")
    return Scene([chart], reading, lack, {"view": "variants", "distribution": "g", "q": float(q)})


def three_answers() -> Lesson:
    return Lesson(
        "Gluons, from 2 GeV upwards",
        (
            "The rate of splitting is known only as a series in $α_{s}$, the strength of the "
            "force. Keeping two terms is called NLO, for next-to-leading order, and three NNLO.",
            "Even with two terms, there are choices: cut the solution's own series after two "
            "terms too (“expanded”) or not, and compute $α_{s}$ exactly or by a simpler formula. "
            "All are right, to NLO. They start from the same gluons at 2 GeV, so there the curves "
            "are one. The dotted one will show what the third term changes.",
        ),
        Guess(
            f"Four nodes came within {_TOLERANCE}. After evolving, how far apart will the three "
            "NLO answers be?",
            {
                "Less than that": "They are a few per cent apart, which is far more.",
                "About as far": "They are a few per cent apart, which is far more.",
                "Far more": "They are a few per cent apart.",
            },
            right=2,
        ),
        Sliders({"q": Knob("Q (GeV)", SCALES, 2)}, _three_answers),
        f"Find the lowest $Q$ at which they differ by more than {percent(_WIDE)}.",
        "Leave the dotted curve aside, and read the line under the slider.",
        (
            f"At {_first_wide():g} GeV already, they differ by {percent(_spread(_first_wide()))}, "
            f"over a hundred times {_TOLERANCE}. So eight nodes in place of four would not make a "
            "prediction better. That takes the next term of the series.",
        ),
    )


def _awkward(x: float) -> Lab:
    integrand = integrand_of("g", x, _AWKWARD_Q, Input.preset(_AWKWARD))
    return run_lab(integrand, ("kosower", TUNED), 4, _AWKWARD_Q, PAPER_TOLERANCE, alone=True)


def _plane_of(lab: Lab) -> Chart:
    c0, width = vertex(lab.integrand)
    plane = ground(lab.integrand, c0 - 4 * width, c0 + 3 * width, 3.5 * width, room=(1.7, 1.3))
    count = lab.studies[0].needed or 4
    study = lab.studies[0].with_nodes(count)
    z, at = (
        np.append(half[::-1].conj(), half) for half in (study.profile.z[::2], study.sum(count).z)
    )
    name = "the tuned contour" if study.key == TUNED else "Kosower's parabola"
    return replace(
        plane,
        lines=[Line(name, z.real, z.imag, CONTOURS[study.key].colour, width=3)],
        marks=[*(plane.marks or ()), Marks("nodes", at.real, at.imag, NODE, 7, in_legend=True)],
    )


def tuned() -> Lesson:
    labs = {x: _awkward(x) for x in _AWKWARD_X}
    last = max(x for x, lab in labs.items() if lab.missing)
    most = max(lab.studies[0].needed or 0 for lab in labs.values() if lab.missing)

    def scene(x: float) -> Scene:
        shown = labs[x].studies[0]
        instead = " does not exist here. The tuned contour" * (shown.key == TUNED)
        reading = f"Kosower's parabola{instead} needs {count_of(shown.needed or 0, 'node')}."
        lack = aside(x, last, "It fails at a larger $x$ too.", "It still exists here.")
        same = {"input": _AWKWARD, "distribution": "g", "x": x, "contours": [shown.key]}
        same |= {"q": _AWKWARD_Q, "q1": _AWKWARD_Q}
        return Scene([_plane_of(labs[x])], reading, lack, same)

    return Lesson(
        "Another proton's gluons, evolved from 1 GeV to 10 GeV",
        (
            "Kosower's recipe for the parabola needs a saddle on the real axis, and a bend to the "
            "left. Here is an awkward case. Before it evolves, this $f$ is negative at small $x$. "
            "That is no count of partons, but some fits to data come out so.",
            "Without a recipe, the computer can do what you did by hand: move a contour about, "
            "and keep the best. That is the tuned contour.",
        ),
        Guess(
            "Where the recipe fails, how many nodes will the tuned contour need?",
            {
                "Still only a few": "A saddle saves the search, but is not the only good place.",
                "Dozens": f"At most {most}. The saddle saves a search, and no more.",
                "No number will do": f"At most {most}. A good contour needs no saddle.",
            },
            right=0,
        ),
        Sliders({"x": Knob("x", _AWKWARD_X, 0.01)}, scene),
        "Find the largest $x$ at which Kosower's parabola does not exist.",
        "Go towards the $x$ at which $f$ began negative, and watch the saddle.",
        (
            f"It fails from $x = {decimal(last)}$ down: there $F$ only rises along the real "
            "axis, right of the poles, and has no saddle. The tuned contour still needs at most "
            f"{most} nodes. But it costs a search, which the saddle saved.",
            "You now know what the lab shows: a landscape, a contour on it, the hump along it, and "
            "the error that few nodes leave. Open it to try your own distributions, or go on to "
            "the puzzles.",
        ),
    )
