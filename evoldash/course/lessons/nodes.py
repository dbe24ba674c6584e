"""A few nodes on the parabola."""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from ...mellin.contours import laguerre_nodes
from ...plots.chart import Axis, Chart, Line, Marks, Patch
from ...studies.contours.study import PAPER_TOLERANCE, ContourStudy, study_contour, study_parabola
from ..lesson import Guess, Knob, Lesson, Scene, Sliders, aside, count_of, percent
from ..pictures.along import integrand_along, path_on, stacked, sum_along, t_axis
from ..pictures.things import GAUSSIAN, NODE, PATH, POLYNOMIAL, Trace
from ..walk import density_along, walk
from .example import EXAMPLE, HUMP, TOP, F, exact, in_the_lab, parabola, plane

_TINY = 0.01


def _study() -> ContourStudy:
    return study_parabola(F, parabola(), PAPER_TOLERANCE)


def _where_tiny(width: float) -> Patch:
    edge = width * np.sqrt(-np.log(_TINY))
    t = np.repeat([-TOP, -edge, edge, TOP], 2)
    label = f"Gaussian below {percent(_TINY)}"
    return Patch(label, t, np.tile([-9, 9, 9, -9], 2), f"{GAUSSIAN}30", in_legend=True)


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
    hump = integrand_along(along.t, along.density, HUMP)
    dashed = Line("the Gaussian", along.t, gaussian(along.t), GAUSSIAN, "dashed", 2)
    hump = replace(hump, lines=[*(hump.lines or ()), dashed], marks=[nodes_at(t, heights)])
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
        patches=[_where_tiny(width)],
    )
    levels = np.cumsum([0, *applied.terms[::-1], *applied.terms]) / 2
    corners = np.repeat([-TOP, *t, TOP], 2)[1:-1], levels.repeat(2)
    stairs = Line("by the nodes", *corners, NODE, width=1.5)
    total = sum_along(along, exact())
    total = replace(total, lines=[*(total.lines or ()), stairs])
    reading = (
        f"With {count_of(count, 'node')} the sum is {applied.value:.5g}, and the true $x·f$ is "
        f"{exact():.5g}. The error is {percent(applied.error)}."
    )
    lack = aside(count, _study().needed or 0, "The error is still larger.", "Fewer will do.")
    # The key has much that is new, and leaves out what is known by now.
    known = [replace(marks, in_legend=False) for marks in mapped.marks or ()]
    mapped = replace(mapped, marks=[*known, nodes_at(z.real, z.imag)], patches=None)
    return Scene(
        stacked(mapped, [hump, rest, total]), reading, lack, in_the_lab(contour, nodes=count)
    )


def nodes() -> Lesson:
    needed, straight = _study().needed or 0, study_contour(F, "textbook").needed
    errors = ", ".join(percent(error) for error in _study().errors(range(1, needed + 1)))
    return Lesson(
        EXAMPLE,
        (
            "A computer cannot walk the path. It takes samples, at points called nodes. Each node "
            "costs one moment, and gives two dots, as the hump is symmetric.",
            "At the saddle $ln F$ has no slope, so it falls like $−t²$: the hump is nearly a "
            "[gaussian|Gaussian], $exp(−t²/width²)$. Divide the hump by that Gaussian. "
            "[path|What is left] is smooth: nearly flat across the hump, and falling only where "
            "the Gaussian is tiny.",
            "Draw the [polynomial|polynomial] in $t²$ through the nodes. The area of a Gaussian "
            "times a polynomial is known exactly, and we take it for the answer.",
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
            "Why so few? Our estimate is a sum of $n$ samples, each times a fixed factor. We may "
            "choose the $n$ places too, as multiples of the width. That makes $2n$ free numbers, "
            "enough to get $2n$ areas exactly right: those of the Gaussian times $1, t², t⁴$ and "
            "so on. This is the Gauss-Laguerre rule.",
            "So although the polynomial drawn has only degree $n − 1$ in $t²$, the rule is exact "
            f"up to degree $2n − 1$. With {needed} nodes that is {2 * needed - 1}. The saddle and "
            "the bend left so smooth a curve that such a polynomial follows it wherever the "
            "Gaussian matters.",
        ),
    )
