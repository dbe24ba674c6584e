"""A few nodes on the parabola."""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from ...mellin.contours import laguerre_nodes
from ...plots.chart import Axis, Chart, Line, Marks
from ...studies.contours.study import PAPER_TOLERANCE, ContourStudy, study_contour, study_parabola
from ..lesson import (
    Guess,
    Knob,
    Lesson,
    Scene,
    Sliders,
    aside,
    count_of,
    percent,
)
from ..pictures.along import integrand_along, path_on, stacked, sum_along, t_axis
from ..pictures.things import GAUSSIAN, NODE, PATH, POLYNOMIAL, Trace
from ..walk import density_along, walk
from .example import EXAMPLE, HUMP, TOP, F, exact, in_the_lab, parabola, plane


def _study() -> ContourStudy:
    return study_parabola(F, parabola(), PAPER_TOLERANCE)


def _nodes_scene(count: int) -> Scene:
    contour, applied = parabola(), _study().sum(count)
    along, width = walk(F, contour, TOP), float(contour.c2)
    upper = width * laguerre_nodes(count)[0]
    t, z = np.append(-upper[::-1], upper), np.append(applied.z[::-1].conj(), applied.z)

    def gaussian(at: np.ndarray) -> np.ndarray:
        return along.density.max() * np.exp(-((at / width) ** 2))

    def nodes_at(x: np.ndarray, y: np.ndarray) -> Marks:
        return Marks("nodes", x, y, NODE, 7, in_legend=True)

    heights = density_along(F, contour, t)
    left = heights / gaussian(t)
    through = Polynomial.fit(upper**2, left[count:], count - 1, domain=[0, TOP**2])
    mapped = path_on(plane(), along)
    hump = replace(
        integrand_along(along.t, along.density, HUMP),
        guides=[Line("the Gaussian", along.t, gaussian(along.t), GAUSSIAN, "dashed", 2)],
        marks=[nodes_at(t, heights)],
    )
    rest = Chart(
        "Integrand ÷ Gaussian",
        t_axis(TOP),
        Axis("", -3.2, 1.6, ticks=((-2, "−2"), (0, "0"), (1, "1"))),
        [
            Trace(
                "what is left", along.t, along.density / gaussian(along.t), PATH, "solid", 4, False
            ),
            Line("the polynomial", along.t, through(along.t**2), POLYNOMIAL, width=2),
        ],
        [nodes_at(t, left)],
    )
    levels = np.cumsum([0, *applied.terms[::-1], *applied.terms]) / 2
    stairs = Line(
        "by the nodes", np.repeat([-TOP, *t, TOP], 2)[1:-1], levels.repeat(2), NODE, width=1.5
    )
    total = sum_along(along, exact())
    total = replace(total, lines=[*(total.lines or ()), stairs])
    reading = (
        f"With {count_of(count, 'node')} the sum is {applied.value:.5g}, and the true $x·f$ is "
        f"{exact():.5g}. The error is {percent(applied.error)}."
    )
    lack = aside(count, _study().needed or 0, "The error is still larger.", "Fewer will do.")
    mapped = replace(mapped, marks=[*(mapped.marks or ()), nodes_at(z.real, z.imag)])
    return Scene(
        stacked(mapped, [hump, rest, total]), reading, lack, in_the_lab(contour, nodes=count)
    )


def nodes() -> Lesson:
    needed, straight = _study().needed or 0, study_contour(F, "textbook").needed
    errors = ", ".join(percent(error) for error in _study().errors(range(1, needed + 1)))
    return Lesson(
        EXAMPLE,
        (
            "A computer cannot walk the path. It samples some points, the nodes, and each costs "
            "one moment. (Its mirror image below the axis comes free.) The hump is nearly a "
            "[gaussian|Gaussian], $exp(−t²/width²)$, whose width the saddle gave us. Divide by it, "
            "and [path|what is left] is a slow, smooth curve.",
            "Draw the [polynomial|polynomial] in $t²$ that runs through the nodes. The area of a "
            "Gaussian times a polynomial is known exactly, and we take it for the answer. That "
            "is the Gauss-Laguerre rule (eq. 4.4).",
        ),
        Guess(
            f"On the straight line through the saddle, this $x·f$ takes {straight} nodes to be "
            f"within {percent(PAPER_TOLERANCE)}. How many will the parabola take?",
            {
                "Five or fewer": "The Gaussian does most of the work.",
                "About ten": f"It takes {needed}: the Gaussian does most of the work.",
                "About twenty": f"It takes {needed}: there are no waves left to follow.",
            },
            right=0,
        ),
        Sliders({"count": Knob("Nodes", range(1, 7), 1)}, _nodes_scene),
        f"Find the fewest nodes that bring the error below {percent(PAPER_TOLERANCE)}.",
        "The polynomial may miss far out, where the Gaussian is tiny. Read the error.",
        (
            f"It takes {needed}. The errors on the way are {errors}.",
            "Why so few? The polynomial through $n$ nodes has only degree $n − 1$. But the rule "
            "also chooses where the nodes go. Its $n$ places and $n$ weights are $2n$ numbers, "
            "enough to get $2n$ areas right: those of the Gaussian times $1, t², t⁴$ and so on. "
            "So it is exact up to degree $2n − 1$ in $t²$: the polynomial's misses cancel.",
            f"With {needed} nodes that is degree {2 * needed - 1}, which is plenty for so smooth "
            "a curve. The saddle and the bend made it smooth.",
        ),
    )
