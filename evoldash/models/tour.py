"""The guided tour. Formulae stand between dollar signs, with ^{…} and _{…}."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Stop:
    """`settings` are changes from the defaults."""

    title: str
    text: str
    question: str
    settings: dict[str, Any]


STOPS = (
    Stop(
        "Why Mellin space",
        "$f(x)$ counts the quarks or gluons that carry a share $x$ of a proton's momentum. Probed "
        "at a higher energy $Q$, they are seen to split, with a probability $P$: "
        "$∂f/∂ ln Q² = P ⊗ f$. That convolution ties every $x$ to all "
        "larger ones. The Mellin transform, or moment, $f^{z} = ∫_{0}^{1} dx x^{z−1} f(x)$ makes "
        "it a plain product, solved at once for each $z$. Press Play, and watch partons pile up "
        "at small $x$.",
        "The shares on the right are the moments at $z = 2$. Why does their total stay fixed?",
        {"view": "distributions", "q": 2.0},
    ),
    Stop(
        "The way back",
        "The price is an integral back to $x$: $x f = (1/2πi) ∫ dz F(z)$, with "
        "$F = x^{1−z} f^{z}$, on any path that passes right of all poles. The textbook takes a "
        "vertical line. It crosses stripe after stripe of phase, so the integrand oscillates. A "
        "computer samples it at a few points, the nodes; here most lie above the window.",
        "Raise Nodes until the error is below the dashed line. Why do the first dozen buy nothing?",
        {"contours": ["textbook"], "x": 1e-5, "nodes": 16},
    ),
    Stop(
        "The saddle",
        "Along the real axis $F$ has a minimum, between the pole on its left and the growth of "
        "$x^{−z}$ on its right. In the plane that point, $c_{0}$, is a saddle: "
        "the grey lines cross "
        "there. On the path of steepest descent the phase stays constant, so nothing cancels.",
        "Slide $x$ up to 0.9 and read the axis. Why must the saddle move to the right?",
        {"contours": ["descent", "textbook"], "x": 1e-5},
    ),
    Stop(
        "A parabola is enough",
        "Tracing that path is costly. Kosower takes the parabola $z = c_{0} + "
        "it + c_{3} t²/2$ with "
        "$c_{3} = F^{(3)}/3F^{(2)}$, from the derivatives at the saddle: it has the same "
        "curvature there. The two part only where "
        "the integrand has already died away.",
        "How far does the phase drift on the parabola? Go back two stops, and compare the line.",
        {"contours": ["kosower", "descent"], "x": 1e-5, "q": 2.0},
    ),
    Stop(
        "Four nodes",
        "On the parabola $F ≈ F(c_{0}) e^{−u}$ with $u = (t/c_{2})²$. So "
        "$x f = ∫_{0}^{∞} du u^{−1/2} e^{−u} h(u) ≈ Σ w_{j} h(u_{j})$, a "
        "Gauss-Laguerre rule. The bracket $h$, top right, is nearly flat. One node gets within 2%.",
        "Raise Nodes from 1 to 4. How many digits does each node buy?",
        {"contours": ["kosower", "diagonal"], "nodes": 1},
    ),
    Stop(
        "Spoil it",
        "Every contour right of the poles gives the same integral, but not with the same few "
        "nodes. This one is too straight, and too far out. Drag its pink handles to mend it: "
        "they move $c_{0}$, the curvature $c_{3}$ and the spacing $c_{2}$.",
        "What happens when $c_{0}$ crosses the pole at $z = 1/2$, and why can no nodes cure it?",
        {"contours": ["kosower"], "c0": 1.3, "c2": 0.25, "c3": -0.3},
    ),
    Stop(
        "One contour for every Q",
        "Evolution is slow, like $ln ln Q²$. So the parabola is made once for each $x$, "
        "at one scale, and used at every $Q$. Here the gluon's is made at $Q_{1} = Q_{0} = 2$ GeV. "
        "Read up a column to see what that costs, and click a cell to open it in the lab.",
        "Where does the old contour stop paying? Set Q1 to 100 under Contours: what changes?",
        {"view": "map", "distribution": "g", "q1": 2.0},
    ),
    Stop(
        "Three answers, all NLO",
        "Four nodes give $2·10^{−4}$. But one may expand the solution in $α_{s}$ or "
        "not, and run $α_{s}$ exactly or by the $Λ$ formula. The results differ by "
        "terms of order $α_{s}³$ in the equation, and by about a percent.",
        "Which error matters more, that of the four nodes or that of stopping at NLO?",
        {"view": "variants", "distribution": "g"},
    ),
)
