"""From parton distributions to their moments."""

from functools import cache

import numpy as np

from ...arrays import Real
from ...plots.chart import INK, Axis, Chart, Line, Marks, Patch
from ...tables.distribution import Evolved
from ...tables.evolve import evolve
from ...tables.table import Table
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
    percent,
    steps,
)
from ..pictures.things import GLUON, MOMENT, QUARK

_X = np.append(np.geomspace(1e-3, 0.1, 50, endpoint=False), np.linspace(0.1, 1, 46))
_FEW, _MANY = 0.5, 1e-3
_GLUON_SHRUNK = 30
# Even in ln(x/(1−x)), where the trapezoid rule converges fast.
_ODDS = np.linspace(-50, 12, 310)
_Z = (0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, *steps(2, 4, 0.5))


@cache
def _evolved() -> Table:
    return evolve(PROTON, THEORY, _X, SCALES, rtol=1e-5)


def _change(name: str, x: float, q: float) -> float:
    row = _evolved()[name][np.argmin(abs(_X - x))]
    return float(row[SCALES.index(q)] / row[0])


def _halving_scale() -> float:
    return next(q for q in SCALES if _change("uv", _FEW, q) < 0.5)


def _partons(q: float) -> Scene:
    lines = []
    for name, label, colour, scale in (
        ("uv", "valence up quarks", QUARK, 1),
        ("g", f"gluons ÷ {_GLUON_SHRUNK}", GLUON, _GLUON_SHRUNK),
    ):
        curves = _evolved()[name] / scale
        lines.append(Line(f"{label}, at 2 GeV", _X, curves[:, 0], colour, "dotted", 1.5, False))
        lines.append(Line(label, _X, curves[:, SCALES.index(q)], colour, width=3))
    axes = Axis("x, the share of the momentum", _X[0], 1, log=True), Axis("", 0, 1.8)
    mark = Line(f"$x = {_FEW}$", [_FEW, _FEW], [0, 1.8], INK, "dashed", 1)
    reading = (
        f"Against 2 GeV (dotted): {100 * _change('uv', _FEW, q):.0f}% as many up quarks at "
        f"$x = {_FEW}$, and {_change('g', _MANY, q):.1f} times as many gluons at $x = {_MANY}$."
    )
    lack = aside(
        q, _halving_scale(), "More than half are still there.", "A lower $Q$ does it already."
    )
    chart = Chart(f"$x·f$ at $Q$ = {q:g} GeV", *axes, lines, guides=[mark])
    return Scene([chart], reading, lack, {"view": "distributions", "q": float(q)})


def partons() -> Lesson:
    return Lesson(
        "A toy proton, given at 2 GeV",
        (
            "The parton distribution $f(x)$ counts partons: there are $f(x) dx$ of them between "
            "$x$ and $x + dx$. Plots show $x·f$, as $f$ is huge at small $x$. Here are the "
            "[gluon|gluons], and the [quark|valence up quarks], of which a proton has two.",
            "To look closer, probe the proton at a higher energy $Q$. You then see more "
            "splittings. This change of $f$ with $Q$ is called evolution.",
        ),
        Guess(
            f"As $Q$ rises, what happens to the number of up quarks near $x = {_FEW}$?",
            {
                "It rises": f"It falls. Few quarks have $x$ above {_FEW}, so more leave than come.",
                "It stays": f"The number at all $x$ together stays. At $x = {_FEW}$ it falls.",
                "It falls": f"Few quarks have $x$ above {_FEW}, so more leave than come.",
            },
            right=2,
        ),
        Sliders({"q": Knob("Q (GeV)", SCALES, 2)}, _partons),
        f"Find the lowest $Q$ at which less than half of the up quarks at $x = {_FEW}$ are left.",
        "Go one step at a time, and read the line under the slider.",
        (
            f"At {_halving_scale():g} GeV, of the slider's steps. Those quarks have not vanished: "
            "each has given off gluons, and so slid to a smaller $x$. Splitting drains large $x$ "
            "and fills small $x$.",
        ),
    )


def moment(name: str, z: float) -> float:
    return float(Evolved(PROTON, THEORY, name, PROTON.q0)(z).real)


def _area(z: float) -> Scene:
    x = np.linspace(0.01, 1, 150) ** 2
    f = PROTON.xf("uv", x) / x
    weighted = x ** (z - 1) * f
    chart = Chart(
        f"$x^{{z−1}} f(x)$ for $z = {z:g}$",
        Axis("x", 0, 1),
        Axis("", 0, 3),
        [
            Line("$f(x)$", x, f, QUARK, "dotted", 2),
            Line("weighted", x, weighted, MOMENT, width=3, in_legend=False),
        ],
        patches=[Patch("the moment", [0, *x], [0, *weighted], f"{MOMENT}55", in_legend=True)],
    )
    reading = f"The area is {moment('uv', z):.3g}"
    reading += ", with the part that is above the frame." if weighted.max() > 3 else "."
    lack = aside(z, 1, "That counts each as more than 1.", "That counts each as less than 1.")
    return Scene([chart], reading, lack, {"view": "distributions", "q": PROTON.q0})


def moments() -> Lesson:
    return Lesson(
        "Valence up quarks at 2 GeV",
        (
            "Multiply [quark|$f(x)$] by a power of $x$, and take the area under the result: "
            "$f^{z} = ∫_{0}^{1} x^{z−1} f(x) dx$. That one number is the [moment|moment] at $z$. "
            "(The raised $z$ on $f$ is a label, not a power.)",
            "Each $z$ weights the values of $x$ in its own way, and all the moments together say "
            "as much as $f$ does. As a function of $z$, they are called its Mellin transform.",
        ),
        Guess(
            "If you raise $z$, what does the area do?",
            {
                "It shrinks": "$x$ is below 1, so a higher power of it is smaller.",
                "It stays": "It shrinks: $x$ is below 1, so a higher power of it is smaller.",
                "It grows": "It would for $x$ above 1. Below 1, a higher power is smaller.",
            },
            right=0,
        ),
        Sliders({"z": Knob("z", _Z, 2)}, _area),
        "A proton has two valence up quarks. Find the $z$ at which the area counts them.",
        "To count, every quark must have the same weight, whatever its $x$.",
        (
            f"At $z = 1$ the weight $x^{{0}}$ is 1, and the area is {moment('uv', 1):.3g}. At "
            "$z = 2$ each quark is weighted by its $x$, so the area is their share of the "
            f"momentum: {percent(moment('uv', 2))}. A large $z$ looks mostly at large $x$, and a "
            "small $z$ at small $x$.",
        ),
    )


@cache
def _evolved_finely() -> Table:
    return evolve(PROTON, THEORY, 1 / (1 + np.exp(-_ODDS)), SCALES)


def _areas(z: float) -> Real:
    """The moment at each scale, as the area under the evolved curve."""
    table = _evolved_finely()
    return table["uv"].T @ (table.x ** (z - 1) * (1 - table.x)) * (_ODDS[1] - _ODDS[0])


def _factors(z: float) -> Real:
    together = Evolved.together([Evolved(PROTON, THEORY, "uv", float(q)) for q in SCALES], 1e-8)
    with np.errstate(all="ignore"):
        found = together(np.array([z + 0j]))[:, 0].real
    return found / found[0]


def _product(z: float) -> Scene:
    factors, areas = _factors(z), _areas(z) / _areas(z)[0]
    chart = Chart(
        f"The moment at $z = {z:g}$, over its value at 2 GeV",
        Axis("Q (GeV)", 1.7, 2 * SCALES[-1], log=True),
        Axis("", 0, 1.4),
        [Line("by one multiplication", SCALES, factors, MOMENT, width=3)],
        [Marks("as the area under the evolved curve", SCALES, areas, INK, 8, in_legend=True)],
    )
    at = SCALES.index(100)
    reading = (
        f"From 2 to 100 GeV this moment is multiplied by {factors[at]:.3f}. Evolving the whole "
        f"curve, and then measuring its area, gives {areas[at]:.3f}."
    )
    lack = aside(z, 1, "This one rises.", "This one falls.")
    return Scene([chart], reading, lack, {"view": "distributions", "q": 100.0})


def product() -> Lesson:
    return Lesson(
        "Valence up quarks, from 2 GeV upwards",
        (
            "As $Q$ rises, quarks arrive at $x$ from a parent at $x/y$, and others leave as they "
            "split in their turn. If $P(y)$ is the rate of splitting, $f(x)$ changes with $ln Q$ "
            "at the rate $∫ P(y) [f(x/y)/y − f(x)] dy$: gain less loss. That ties every $x$ to "
            "all larger ones, and is slow to solve.",
            "Now take moments. Shares multiply, so a splitting multiplies a quark's weight "
            "$x^{z−1}$ by $y^{z−1}$, whatever its $x$. So $f^{z}$ changes at a rate that is just "
            "$f^{z}$ times a number, $∫ P(y) (y^{z−1} − 1) dy$. Each [moment|moment] evolves "
            "alone, by one multiplication.",
        ),
        Guess(
            "This moment falls as $Q$ rises. Do all the others?",
            {
                "Yes, all fall": "Below $z = 1$ the weight favours small $x$, so those rise.",
                "Some at small $z$ rise": "Their weight favours small $x$, where quarks arrive.",
                "Some at large $z$ rise": "Large $z$ falls fastest. Those below $z = 1$ rise.",
            },
            right=1,
        ),
        Sliders({"z": Knob("z", _Z, 2)}, _product),
        "One moment does not change with $Q$ at all. Find it.",
        "For which $z$ do gain and loss cancel, whatever $y$ is?",
        (
            "The one at $z = 1$, which counts the quarks: a splitting slows a quark, but does not "
            "remove it. So evolving moments is easy. What is left is to get $f(x)$ back from them.",
        ),
    )
