"""From parton distributions to their moments."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Real
from ..plots.chart import FAINT, INK, Axis, Chart, Line, Marks, Patch
from ..plots.palette import BLUE, VERMILION
from ..tables.distribution import Evolved
from ..tables.evolve import evolve
from ..tables.table import Table
from .lesson import PROTON, SCALES, THEORY, Knob, Lesson, Scene, percent, steps

_X = np.append(np.geomspace(1e-3, 0.1, 50, endpoint=False), np.linspace(0.1, 1, 46))
_FEW, _MANY = 0.5, 1e-3
_GLUON_SHRUNK = 30
# Even in ln(x/(1−x)), where the trapezoid rule converges fast.
_ODDS = np.linspace(-36, 12, 240)
_LEADING = replace(THEORY, order="LO")


@cache
def _evolved() -> Table:
    return evolve(PROTON, THEORY, _X, SCALES, rtol=1e-5)


def _change(name: str, x: float, q: float) -> float:
    row = _evolved()[name][np.argmin(abs(_X - x))]
    return float(row[SCALES.index(q)] / row[0])


def partons(q: float) -> Scene:
    lines = []
    for name, label, colour, scale in (
        ("uv", "valence up quarks", VERMILION, 1),
        ("g", f"gluons ÷ {_GLUON_SHRUNK}", BLUE, _GLUON_SHRUNK),
    ):
        curves = _evolved()[name] / scale
        lines.append(Line(f"{label}, at 2 GeV", _X, curves[:, 0], colour, "dotted", 1.5, False))
        lines.append(Line(label, _X, curves[:, SCALES.index(q)], colour, width=3))
    axes = Axis("x, the share of the momentum", _X[0], 1, log=True), Axis("x·f", 0, 1.8)
    left = _change("uv", _FEW, q)
    reading = (
        f"Against 2 GeV (dotted): {percent(left)} as many up quarks at $x = {_FEW}$, and "
        f"{_change('g', _MANY, q):.1f} times as many gluons at $x = {_MANY}$."
    )
    return Scene(Chart(f"Inside a proton at Q = {q:g} GeV", *axes, lines), reading, left < 0.5)


def _halving_scale() -> float:
    return next(q for q in SCALES if partons(q).reached)


def _moment(name: str, z: float, q: float = PROTON.q0) -> float:
    return float(Evolved(PROTON, _LEADING, name, float(q))(z).real)


def area(z: float) -> Scene:
    x = np.linspace(0.01, 1, 150) ** 2
    f = PROTON.xf("uv", x) / x
    weighted, moment = np.minimum(x ** (z - 1) * f, 50), _moment("uv", z)
    chart = Chart(
        f"The moment at z = {z:g} is {moment:.3g}",
        Axis("x", 0, 1),
        Axis("", 0, min(max(2.5 * moment / 0.6, 0.02), 8)),
        [
            Line("x^(z−1)·f(x)", x, weighted, VERMILION, width=3),
            Line("f(x), valence up quarks", x, np.minimum(f, 50), FAINT, "dotted", 1.5),
        ],
        patches=[Patch("the moment", [0, *x], [0, *weighted], f"{VERMILION}44")],
    )
    reading = f"The shaded area is {moment:.3g}."
    if z == 1:
        reading += " With no weight, it counts quarks: a proton has two valence up quarks."
    elif z == 2:
        total = _moment("g", 2) + _moment("singlet", 2)
        reading += (
            f" Weighted by $x$, it is their share of the momentum, {percent(moment)}. The areas "
            f"of all kinds of parton add up to {percent(total)}."
        )
    return Scene(chart, reading, z == 1)


@cache
def _evolved_finely() -> Table:
    return evolve(PROTON, _LEADING, 1 / (1 + np.exp(-_ODDS)), SCALES)


def _areas(z: float) -> Real:
    """The moment at each scale, as the area under the evolved curve."""
    table = _evolved_finely()
    return table["uv"].T @ (table.x ** (z - 1) * (1 - table.x)) * (_ODDS[1] - _ODDS[0])


def _factors(z: float) -> Real:
    moments = Evolved.together([Evolved(PROTON, _LEADING, "uv", float(q)) for q in SCALES], 1e-8)
    with np.errstate(all="ignore"):
        found = moments(np.array([z + 0j]))[:, 0].real
    return found / found[0]


def product(z: float) -> Scene:
    factors, areas = _factors(z), _areas(z) / _areas(z)[0]
    chart = Chart(
        f"The moment at z = {z:g}, as Q rises",
        Axis("Q (GeV)", 1.7, 1.2 * SCALES[-1], log=True),
        Axis("moment ÷ its value at 2 GeV", 0, 1.1),
        [Line("by one multiplication", SCALES, factors, VERMILION, width=3)],
        [Marks("as the area under the evolved curve", SCALES, areas, INK, 9, in_legend=True)],
        legend="bottom_left",
    )
    at = SCALES.index(100)
    reading = (
        f"From 2 to 100 GeV this moment is multiplied by {factors[at]:.4f}. Evolving the whole "
        f"curve, and then measuring its area, gives {areas[at]:.4f}."
    )
    return Scene(chart, reading)


LESSONS = {
    "partons": Lesson(
        "What is in a proton",
        (
            "A fast proton is a swarm of quarks and gluons, together called partons. Each carries "
            "a share $x$ of its momentum. The parton distribution $f(x)$ counts them: there are "
            "$f(x) dx$ between $x$ and $x + dx$. Plots show $x·f$, as $f$ is huge at small $x$.",
            "Probe the proton at a higher energy $Q$, and you see finer detail: what looked like "
            "one parton has split into two, which share its momentum. This change with $Q$ is "
            "called evolution. The course is about computing it, fast.",
        ),
        partons,
        {"q": 2},
        {"q": Knob("Q (GeV)", SCALES)},
        f"Raise $Q$ until fewer than half of the up quarks at $x = {_FEW}$ are left.",
        "Move the slider to the right, and read the line under it.",
        lambda: (
            f"By {_halving_scale():g} GeV. Those quarks have not vanished: each has radiated "
            "gluons, and so slid to a smaller $x$. Splitting drains large $x$ and fills small $x$."
        ),
        lambda: {"q": _halving_scale()},
        {"view": "distributions", "q": 2.0},
    ),
    "moments": Lesson(
        "A moment is an area",
        (
            "Multiply $f(x)$ by a power of $x$, and take the area under the result: "
            "$f^{z} = ∫_{0}^{1} x^{z−1} f(x) dx$. That one number is the moment at $z$. (The "
            "raised $z$ is a label, not a power.)",
            "A large $z$ looks mostly at large $x$, and a small $z$ at small $x$. So all the "
            "moments together say as much as $f$ does. As a function of $z$, they are called its "
            "Mellin transform.",
        ),
        area,
        {"z": 3},
        {"z": Knob("z", steps(1, 5, 0.25))},
        "A proton has two valence up quarks. Find the $z$ at which the area counts them.",
        "To count, every quark must have the same weight. Look at $z = 2$ on the way.",
        lambda: (
            f"At $z = 1$ the weight $x^{{0}}$ is 1, and the area is {_moment('uv', 1):.3g}. At "
            f"$z = 2$ it is their share of the momentum, {percent(_moment('uv', 2))}. Facts of "
            "this kind are called sum rules."
        ),
        lambda: {"z": 1},
        {"view": "input"},
    ),
    "product": Lesson(
        "Why Mellin space",
        (
            "A quark at $x$ may come from a parent at any larger share, which kept a fraction $y$ "
            "with the probability $P(y)$. So evolution ties every $x$ to all larger ones: $f(x)$ "
            "changes at the rate $∫ P(y) f(x/y) dy/y$. That is slow to solve.",
            "Now take moments. Since $x$ = parent × $y$, the weight $x^{z}$ splits into two "
            "factors, and the integral becomes a plain product: $f^{z}$ changes at the rate "
            "$P^{z} f^{z}$. Each moment evolves alone, by one multiplication.",
        ),
        product,
        {"z": 2},
        {"z": Knob("z", steps(1, 6, 0.5))},
        "One moment does not change with $Q$ at all. Which, and why?",
        "Which moment counted the quarks?",
        lambda: (
            f"The one at $z = 1$: its factor is {_factors(1)[-1]:.4f} even at 10,000 GeV. "
            "Radiating a gluon slows a quark, but does not remove it. So evolving moments is "
            "easy. What is left is to get $f(x)$ back from them."
        ),
        in_the_lab={"view": "distributions", "q": 2.0},
    ),
}
