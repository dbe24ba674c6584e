"""Contours to mend, from easy to hard."""

from ..mellin.contours import Parabola
from .mending import mending

LESSONS = {
    "wrong-side": mending(
        "The wrong side",
        ("This parabola has a good shape, and its nodes are well spaced. Yet it is far off.",),
        {"x": 0.01},
        Parabola(0.2, 0.44, -1.9),
        6,
        "Only one ring needs to move. Where is the pole?",
        "The tip must be right of the pole, and near the saddle.",
    ),
    "crowded": mending(
        "Crowded nodes",
        ("This contour is the right one. But look at where its nodes are.",),
        {"x": 0.1},
        Parabola(1.36, 0.3, -0.65),
        5,
        "The nodes must reach as far as the hump does. Pull the upper ring up.",
        "The spacing must match the width of the hump.",
    ),
    "large-x": mending(
        "Left behind",
        ("This contour was made for a smaller $x$. Here $x = 0.7$, and the landscape has moved.",),
        {"x": 0.7},
        Parabola(4.0, 3.0, -0.3),
        5,
        "Start with the tip. Then open the parabola into the valley, and spread the nodes.",
        "As $x$ nears 1, $x^{−z}$ grows slowly, so the saddle lies far to the right and is wide.",
    ),
    "gluon": mending(
        "The gluon",
        (
            "Gluons at $x = 0.0001$ and 100 GeV. Evolution adds poles of its own, and all three "
            "rings are off.",
        ),
        {"distribution": "g", "x": 1e-4, "q": 100.0},
        Parabola(2.0, 0.6, 0.4),
        4,
        "First bend it to the left. Put the tip on the saddle, and then adjust the spacing until "
        "the error is least.",
        "Near the best contour the error is small in every direction, so one ring at a time "
        "will get there.",
    ),
    "no-saddle": mending(
        "No saddle",
        (
            "This gluon starts out negative at small $x$. On the real axis there is no saddle to "
            "aim for, and Kosower's recipe gives up. You need not.",
        ),
        {"input": "negative-gluon", "distribution": "g", "x": 1e-5},
        Parabola(1.35, 0.15, -5.0),
        4,
        "Give the poles more room: move the tip right, open the parabola, and spread the nodes.",
        "A saddle is a guide, not a need: any low, smooth way round the poles will do.",
        Parabola(1.6, 0.33, -1.3),
    ),
}
