"""Contours to mend, from easy to hard."""

from ...mellin.contours import Parabola
from ...studies.contours.study import PAPER_TOLERANCE, study_parabola
from ..lesson import Guess, Lesson, decimal, percent
from ..puzzle import Puzzle

_RINGS = ("The tip", "The spacing", "The bend")


def _lesson(who: str, puzzle: Puzzle, guess: Guess, *story: str, hint: str, moral: str) -> Lesson:
    found, tolerance = puzzle.solution, percent(PAPER_TOLERANCE)
    needed = study_parabola(puzzle.integrand, found, PAPER_TOLERANCE).needed
    whose = "One such parabola" if puzzle.mended else "The parabola that the saddle gives"
    return Lesson(
        f"{who} at $x = {decimal(puzzle.integrand.x)}$ and $Q$ = {puzzle.evolved.q:g} GeV",
        story,
        guess,
        puzzle,
        f"Drag the rings until {puzzle.most} nodes keep the error below {tolerance}.",
        hint,
        (
            f"{moral} {whose} has its tip at {found.c0:.3g}, a spacing of {found.c2:.2g} and a "
            f"bend of {-found.c3:.2g}, and needs {needed} nodes.",
        ),
    )


def _which_ring(right: int, why: str) -> Guess:
    """No place of the other two makes up for that one."""
    blamed = f"{_RINGS[right]} must move. {why}"
    replies = {ring: why if n == right else blamed for n, ring in enumerate(_RINGS)}
    return Guess(
        "One ring is so wrong that the others cannot make up for it. Which?", replies, right
    )


def mend() -> Lesson:
    return _lesson(
        "Valence up quarks",
        Puzzle({"x": 1e-3, "q": 10.0}, Parabola(0.54, 0.2, -1.0), 4),
        Guess(
            "Could four nodes do, if only the bend and the spacing were changed?",
            {
                "Yes, if they are just right": "For many tips, yes. This one is too near the pole.",
                "No, the tip must move": "So near the pole, the integrand is a spike.",
            },
            right=1,
        ),
        "Now steer the same example by hand, with three [ring|rings]. One moves the parabola's "
        "tip, and one bends it. The third sets the spacing of the nodes, and with it the width of "
        "the [gaussian|Gaussian] that the rule divides by.",
        "A good way to need few nodes is to make the integrand look like that Gaussian.",
        hint="Put the tip on the saddle. Bend the contour just until the blue ripples are gone. "
        "Then change the spacing until the dashed Gaussian fits the hump.",
        moral="The tip need not be on the saddle: with patience, places further right do as well, "
        "or better. What the saddle gives is all three numbers at once, with no search.",
    )


def wrong_side() -> Lesson:
    return _lesson(
        "Valence up quarks",
        Puzzle({"x": 0.01, "q": 10.0}, Parabola(0.3, 0.47, -1.6), 4),
        _which_ring(0, "It is left of the pole, so the residue is lost."),
        "A new $x$, and a parabola whose sum is nowhere near the true value.",
        hint="Which side of the rightmost cross is the contour on?",
        moral="The contour must pass right of every pole.",
    )


def crowded() -> Lesson:
    return _lesson(
        "Valence up quarks",
        Puzzle({"x": 0.1, "q": 10.0}, Parabola(1.5, 0.26, -0.55), 4),
        _which_ring(1, "The nodes sit on the hump's top, and miss its sides."),
        "On this contour the integrand is one clean hump. Yet it takes dozens of nodes.",
        hint="Compare the dashed Gaussian with the hump.",
        moral="The spacing must roughly match the width of the hump.",
    )


def large_x() -> Lesson:
    return _lesson(
        "Valence up quarks",
        Puzzle({"x": 0.7, "q": 10.0}, Parabola(2.5, 1.9, -0.28), 3),
        Guess(
            "How will the nodes made for this $x$ be spaced, against those shown?",
            {
                "More closely": "More widely: near $x = 1$, $x^{−z}$ changes slowly.",
                "More widely": "Near $x = 1$, $x^{−z}$ changes slowly.",
                "The same": "More widely, since $x^{−z}$ changes slowly.",
            },
            right=1,
        ),
        "This contour was made for a smaller $x$. Since then, the landscape has moved. The error "
        "may grow at first, until all three rings have followed.",
        hint="Put the tip on the saddle, and make the spacing four times as wide. Then open the "
        "parabola into the yellow valley, and fit the Gaussian.",
        moral="As $x$ nears 1, the wall flattens, so the saddle lies far to the right and is wide.",
    )


def gluon() -> Lesson:
    return _lesson(
        "Gluons",
        Puzzle({"distribution": "g", "x": 1e-4, "q": 100.0}, Parabola(1.8, 0.38, 0.7), 4),
        _which_ring(2, "This parabola opens to the right, and climbs the wall."),
        "A new landscape: the poles of gluons lie further right than those of valence quarks.",
        hint="Follow the contour away from the axis: does it go uphill or downhill? Mend that "
        "slowly, and watch the error.",
        moral="A contour must open to the left, where $x^{−z}$ dies away.",
    )


def no_saddle() -> Lesson:
    problem = {"input": "negative-gluon", "distribution": "g", "x": 1e-5, "q": 10.0}
    return _lesson(
        "The awkward gluons",
        Puzzle(problem, Parabola(1.3, 0.11, -8.0), 4, Parabola(1.6, 0.33, -1.3)),
        Guess(
            "Which way must the tip go?",
            {
                "Left, to lower ground": "The poles make the integrand rough. It needs room.",
                "Right, up the wall": "Out there the integrand waves, but is smooth.",
            },
            right=1,
        ),
        "Here $f$ starts out negative at small $x$. There is no saddle to aim for, and Kosower's "
        "recipe gives up. You need not. The Gaussian is no guide here: go by the error.",
        hint="Move the tip to about 1.6, and triple the spacing. "
        "Then open the parabola slowly, and watch the error.",
        moral="A saddle is a guide, not a need: a smooth way round the poles will do.",
    )
