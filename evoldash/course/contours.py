"""From the straight path to four nodes on a parabola."""

from dataclasses import replace

import numpy as np

from ..mellin.contours import Parabola, laguerre_nodes
from ..plots.chart import FAINT, INK, Axis, Chart, Line, Marks, Patch
from ..plots.contours.running_sum import running_sum_chart
from ..plots.palette import VERMILION
from ..studies.contours.integrand import kosower_parabola, reference_value
from ..studies.contours.running_sum import running_sum
from ..studies.contours.study import PAPER_TOLERANCE, ContourStudy, study_contour
from .lesson import PROTON, Knob, Lesson, Scene, count_of, integrand_of, percent, steps
from .way_back import X

_BENDS = (0, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, *steps(0.1, 1, 0.1))
_DIRECT = 1.3
# Here the residue and the rest are of one size, so that both are seen.
_RESIDUE_X = 0.1
_RESIDUE_FACTOR, _SMALL_X_POWER, _ = PROTON.terms["u"][0]
_POLE = 1 - _SMALL_X_POWER
_RESIDUE = _RESIDUE_FACTOR * _RESIDUE_X**_SMALL_X_POWER
_NODES_Q = 10.0


def _parabola(x: float) -> Parabola:
    return kosower_parabola(integrand_of("uv", x), PROTON.q0)


def _detour(bend: float) -> float:
    path = replace(_parabola(X), c3=bend * _parabola(X).c3)
    return running_sum(integrand_of("uv", X), path).detour


def bend(share: float) -> Scene:
    path = replace(_parabola(X), c3=share * _parabola(X).c3)
    walk = running_sum(integrand_of("uv", X), path)
    reading = (
        f"The sum ends at {walk.end:.5f}, and the true $x·f$ is {walk.exact:.5f}. To get there it "
        f"travels {walk.detour:.2f} times as far as it needs to."
    )
    chart = running_sum_chart(walk, (-0.25, 1.25), (-1.3, 1.3, 1.3))
    return Scene(chart, reading, walk.detour < _DIRECT)


def residue(c0: float) -> Scene:
    walk = running_sum(integrand_of("uv", _RESIDUE_X), replace(_parabola(_RESIDUE_X), c0=c0))
    reading = f"The sum ends at {walk.end:.4f}, and the true $x·f$ is {walk.exact:.4f}."
    if crossed := c0 < _POLE:
        reading += (
            f" Missing: {walk.exact - walk.end:.4f}. The residue of the pole is {_RESIDUE:.4f}."
        )
    return Scene(running_sum_chart(walk, (-0.9, 1.5), (-2.4, 2.4, 2.4)), reading, crossed)


def _study() -> ContourStudy:
    return study_contour(integrand_of("uv", X, _NODES_Q), "kosower")


def nodes(count: int) -> Scene:
    study = _study()
    applied, c2 = study.sum(count), float(_parabola(X).c2)
    t = np.linspace(1e-6, 3.6 * c2, 120)
    curve, at_nodes = study.along(t).density, study.along(applied.z.imag).density
    # A bar's width is its node's weight, so that its area is what that node adds.
    edges = c2 * np.append(0, np.cumsum(laguerre_nodes(count)[1]))
    bars = [
        Patch(f"node {j}", [a, a, b, b], [0, top, top, 0], VERMILION + ("55" if j % 2 else "33"))
        for j, (a, b, top) in enumerate(zip(edges, edges[1:], at_nodes, strict=False), 1)
    ]
    gaussian = curve[0] * np.exp(-((t / c2) ** 2))
    chart = Chart(
        f"The area from {count_of(count, 'node')}",
        Axis("t, the height on the parabola", 0, float(t[-1])),
        Axis("what each stretch adds", 0, 1.1 * float(curve[0])),
        [
            Line("the hump", t, curve, VERMILION, width=3),
            Line("a Gaussian", t, gaussian, FAINT, "dashed", 2),
        ],
        [Marks("nodes", applied.z.imag, at_nodes, INK, 10, in_legend=True)],
        patches=bars,
    )
    reading = (
        f"The bars add up to {applied.value:.6f}, and the true $x·f$ is "
        f"{reference_value(study.integrand)[0]:.6f}. The error is {percent(applied.error)}."
    )
    return Scene(chart, reading, count == study.needed)


def _errors_by_count() -> str:
    return ", ".join(percent(error) for error in _study().errors(range(1, 5)))


LESSONS = {
    "bend": Lesson(
        "Bend the contour",
        (
            "The path of the integral is called a contour; the small map shows it. Walk along it, "
            "and keep a running sum of $F dz$. Each step is a small complex number, an arrow, so "
            "the sum draws a curve from 0 to the answer.",
            "On the straight contour the arrows keep turning, and the sum spirals. Bend the "
            "contour to the left, into the valley: at 1 it is Kosower's parabola, which hugs the "
            "steepest way down from the saddle.",
        ),
        bend,
        {"share": 0},
        {"share": Knob("Bend", _BENDS)},
        f"Bend it until the sum travels less than {_DIRECT} times the direct distance. Does its "
        "end move?",
        "On the left, $x^{−z}$ is tiny. A contour that goes there has soon nothing more to add.",
        lambda: (
            f"The detour falls from {_detour(0):.1f} times to {_detour(1):.2f}, and the end stays "
            "put: that is Cauchy's theorem. The contour changes the effort, never the answer."
        ),
        lambda: {"share": 1},
        {"contours": ["kosower", "descent"], "x": 1e-5, "q": 2.0},
    ),
    "residue": Lesson(
        "Do not cross the pole",
        (
            "Cauchy's theorem has one condition: as the contour moves, it must not pass over a "
            f"pole. Here is the same running sum at $x = {_RESIDUE_X}$, with a slider that shifts "
            "the whole parabola.",
            "Near a pole $p$, $F$ looks like $R/(z − p)$. The number $R$ is called its residue.",
        ),
        residue,
        {"c0": 1.35},
        {"c0": Knob("The contour crosses the real axis at", steps(-0.05, 1.85, 0.1))},
        "Shift the contour until the answer breaks. What exactly is missing?",
        f"The pole is the cross on the small map, at $z = {_POLE}$.",
        lambda: (
            f"Left of {_POLE} the sum lacks exactly the residue, ${_RESIDUE_FACTOR:.5g} √x = "
            f"{_RESIDUE:.4f}$. That is the small-$x$ power which the pole stands for. No amount of "
            "care along the contour brings it back."
        ),
        lambda: {"c0": 0.25},
        {"contours": ["kosower"], "x": _RESIDUE_X, "q": 2.0, "c0": 0.25},
    ),
    "nodes": Lesson(
        "Four nodes",
        (
            "On the parabola, all that is left to integrate is one hump; here is half of it. The "
            "top of a pass is rounded, so the hump is nearly a Gaussian, $exp(−t²/width²)$. A "
            "computer samples it at a few points, the nodes, at the cost of one moment each.",
            "The area of a Gaussian is known, so one node, which measures its height, is almost "
            "enough. Further nodes only have to measure the small difference. The Gauss-Laguerre "
            "rule (eq. 4.4) places and weights them so that each corrects two more terms of it.",
        ),
        nodes,
        {"count": 1},
        {"count": Knob("Nodes", range(1, 9))},
        f"Find the fewest nodes that bring the error below {percent(PAPER_TOLERANCE)}.",
        "The bars look crude, but their errors cancel by design. Read the number.",
        lambda: (
            f"It takes {_study().needed}. With one to four nodes the errors are "
            f"{_errors_by_count()}. "
            "With $n$ nodes the rule is exact for a Gaussian times any polynomial in $t²$ of "
            "degree $2n − 1$. The saddle gave us the Gaussian, and the bend removed the waves: "
            f"that is why {_study().needed} suffice."
        ),
        lambda: {"count": _study().needed},
        {"contours": ["kosower", "diagonal"], "nodes": 1},
    ),
}
