"""From moments back to x: waves, poles, and what lies beyond them."""

from functools import cache

import numpy as np

from ...inputs.source import Input
from ...plots.chart import FAINT, INK, Axis, Chart, Line, Marks, Patch
from ..lesson import (
    PROTON,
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
    steps,
)
from ..pictures.things import MOMENT, PATH, SUM

_WAVE_X = np.geomspace(1e-4, 1, 240)
# The sum repeats itself every 2π/spacing in ln x, by when x·f has died away.
_WAVE_SPACING = 0.4
_WAVE_COUNTS = range(1, 31)
_CLOSE = 0.01
_POWER_TO_FIND = 0.3
_VALENCE = integrand_of("uv", 0.1).moments
_POLE = _VALENCE.pole
_CONTINUED = steps(-1.2, 1.6, 0.1)


@cache
def _waves() -> np.ndarray:
    """The trapezoid rule along z = 1 + it, a row for each node."""
    t = _WAVE_SPACING * np.arange(_WAVE_COUNTS[-1])[:, None]
    waves = (_WAVE_X ** (-1j * t) * _VALENCE(1 + 1j * t)).real
    return _WAVE_SPACING / np.pi * np.where(t, 1, 0.5) * waves


def _gap(count: int) -> float:
    true = PROTON.xf("uv", _WAVE_X)
    return float(abs(_waves()[:count].sum(axis=0) - true).max() / true.max())


def _waves_needed() -> int:
    return next(count for count in _WAVE_COUNTS if _gap(count) < _CLOSE)


def _wave_scene(count: int) -> Scene:
    t, top = _WAVE_SPACING * np.arange(count), _WAVE_SPACING * _WAVE_COUNTS[-1]
    plane = Chart(
        "The $z$ used",
        Axis("Re z", 0, 2, ticks=((0, "0"), (1, "1"), (2, "2"))),
        Axis("t", -0.5, top),
        [Line("", [1, 1], [-1, top], FAINT, width=1, in_legend=False)],
        [Marks("used", 1 + 0 * t, t, SUM, 5), Marks("latest", [1], t[-1:], PATH, 10)],
    )
    curves = Chart(
        f"$x·f$ from {count_of(count, 'wave')}",
        Axis("x", _WAVE_X[0], 1, log=True),
        Axis("", -0.25, 0.75),
        [
            Line("the latest wave", _WAVE_X, _waves()[count - 1], PATH, width=1.5),
            Line("the waves, added", _WAVE_X, _waves()[:count].sum(axis=0), SUM, width=3),
            Line("the true $x·f$", _WAVE_X, PROTON.xf("uv", _WAVE_X), INK, "dashed", 1.5),
        ],
    )
    reading = (
        f"The latest wave comes from the moment at $z = 1 + {t[-1]:.3g}i$. The sum misses by up "
        f"to {percent(_gap(count))} of the peak."
    )
    lack = aside(count, _waves_needed(), "It still misses by more.", "Fewer waves will do.")
    return Scene([plane, curves], reading, lack, {"view": "distributions", "q": PROTON.q0})


def waves() -> Lesson:
    return Lesson(
        "Valence up quarks at 2 GeV, where we know the answer",
        (
            "Fourier showed how to rebuild any curve: measure how much of each wave it holds, and "
            "add the waves up. A real power of $x$ only rises or falls. But an imaginary power is "
            "a wave in $ln x$: $x^{it} = cos(t ln x) + i sin(t ln x)$.",
            "The moment at $z = 1 + it$ is $∫ (x·f) x^{it} d(ln x)$. So it measures how much of "
            "the [path|wave] with frequency $t$ is in $x·f$. That is why we need complex $z$.",
            "To rebuild $x·f$, multiply each moment by its wave $x^{−it}$, [sum|add them up] over "
            "all $t$, and divide by $2π$. As $dz = i dt$, that is $x·f = ∫ F(z) dz/2πi$, up the "
            "whole line, with $F(z) = x^{1−z} f^{z}$.",
        ),
        Guess(
            "As faster waves are added, which part of the curve will be the last to come right?",
            {
                "The slow rise at small $x$": "Slow waves build that. The steep fall comes last.",
                "The steep fall near $x = 1$": "Only fast waves can follow a fast change.",
                "All parts alike": "Only fast waves can follow the steep fall, so it comes last.",
            },
            right=1,
        ),
        Sliders({"count": Knob("Waves", _WAVE_COUNTS, 1)}, _wave_scene),
        f"Find the fewest waves whose sum misses by less than {percent(_CLOSE)} of the peak.",
        "The first wave is flat. Each further one stands for both $t$ and $−t$, which together "
        "are real.",
        (
            f"It takes {_waves_needed()}. They give only a rough curve, but at every $x$ of the "
            "plot at once. Each costs one moment, and more digits cost many more. Often we want "
            "many digits at a single $x$. For that job, the next lessons find a better path than "
            "this line.",
        ),
    )


def _pole_scene(z: float, a: float) -> Scene:
    source, x = Input(PROTON.q0, {"u": [(1.0, a, 3.0)]}), np.geomspace(1e-12, 1, 160)
    weighted = x ** (z - 1) * source.xf("u", x)
    beyond = round(z - source.basis.pole, 6)
    if beyond > 0:
        area = source.basis.moments(np.array([z + 0j])).real.max()
        reading = f"The curve dies away towards small $x$, and the area is {area:.3g}."
    else:
        reading = "The curve never comes down, and the axis goes on for ever: the area is infinite."
    chart = Chart(
        f"$x^{{z}} f(x)$ for $z = {z:g}$: its area in $ln x$ is the moment",
        Axis("x", x[0], 1, log=True),
        Axis("", 0, 1.5),
        [Line("weighted", x, weighted, MOMENT, width=3, in_legend=False)],
        patches=[Patch("the moment", [x[0], *x], [0, *weighted], f"{MOMENT}55", in_legend=True)],
    )
    lack = aside(beyond, 0, "A larger $z$ has an infinite area too.", "This area is finite.")
    lack = lack if a == _POWER_TO_FIND else f"First set $a$ to {_POWER_TO_FIND}."
    same = {"input": "custom", "q0": source.q0, "terms": [("u", 1.0, a, 3.0)], "q": source.q0}
    return Scene([chart], reading, lack, same)


def poles() -> Lesson:
    knobs = {
        "z": Knob("z", steps(0.3, 1.3, 0.1), 1),
        "a": Knob("The power a", steps(-0.1, 0.6, 0.1), 0.5),
    }
    return Lesson(
        "A made-up distribution, $x·f = x^{a} (1 − x)^{3}$",
        (
            "To find a better path, we must know where $z$ may go. At small $x$, let $x·f$ behave "
            "like a power, $x^{a}$. Here is the [moment|moment's area] again, with small $x$ "
            "stretched out by a logarithmic axis.",
            "Lower $z$, and the weight favours small $x$ more and more, until the area becomes "
            "infinite. That value of $z$ is called a pole.",
        ),
        Guess(
            "A smaller $a$ means more partons at small $x$. Where does that move the pole?",
            {
                "To a larger $z$": "With more partons there, a milder weight is too much already.",
                "Nowhere": "It moves to a larger $z$: a milder weight is too much already.",
                "To a smaller $z$": "The other way: a milder weight is too much already.",
            },
            right=0,
        ),
        Sliders(knobs, _pole_scene),
        f"Set $a = {_POWER_TO_FIND}$, and find the pole: the largest $z$ with an infinite area.",
        "At the pole, the curve is exactly level at small $x$.",
        (
            f"At $z = {1 - _POWER_TO_FIND:g}$. The curve goes like $x^{{z−1+a}}$, so the pole is "
            f"at $z = 1 − a$. Our valence up quarks have $a = {1 - _POLE:g}$, and so a pole at "
            f"$z = {_POLE:g}$.",
        ),
    )


def _continued_scene(z: float) -> Scene:
    poles, axis = _VALENCE.poles(_CONTINUED[0])["input pole"], Axis("z", -1.3, 1.7)
    # Off the round numbers, and so off the poles.
    seen = np.arange(axis.high, z, -0.005) - 1e-4
    formula = _VALENCE(seen).real
    formula[1:][np.diff(np.searchsorted(poles, seen)) != 0] = np.nan
    finite = np.array([each for each in _CONTINUED if each > _POLE and each >= z])
    on_a_pole, value = np.isclose(z, poles).any(), float(_VALENCE(z + 1e-9).real)
    chart = Chart(
        "The moment $f^{z}$, for real $z$",
        axis,
        Axis("", -80, 80),
        [Line("the formula", seen, formula, MOMENT, width=3)],
        [Marks("areas", finite, _VALENCE(finite).real, INK, 6, in_legend=True)],
        [Line("your $z$", [z, z], [-80, 80], INK, "dashed", 1)],
        patches=[
            Patch(
                "the area is infinite here",
                [axis.low, axis.low, _POLE, _POLE],
                [-80, 80, 80, -80],
                f"{FAINT}30",
                in_legend=True,
            )
        ],
    )
    area = f"The area is {decimal(value)}" if z > _POLE else "The area is infinite"
    gives = "divides by zero" if on_a_pole else f"gives {decimal(value)}"
    lack = "The formula is finite here." if not on_a_pole else "That is the first." * (z == _POLE)
    return Scene([chart], f"{area}, and the formula {gives}.", lack, {"q": PROTON.q0})


def continuation() -> Lesson:
    return Lesson(
        "Valence up quarks at 2 GeV",
        (
            "Left of the pole the area is infinite, and yet the best paths will end up there. "
            "How can a moment exist where its area does not?",
            "Do the integral by hand, where it is finite. For $x·f = √x$ alone, the area is "
            "$1/(z − ½)$. For our quarks it is a sum of such fractions. That [moment|formula] goes "
            "on where the area stops. It is analytic: its slope is the same, whichever way $z$ "
            "moves in the complex plane. No other analytic function agrees with the areas, so it "
            "is called their analytic continuation. From now on, $f^{z}$ means the formula.",
        ),
        Guess(
            f"What will the formula give just left of the pole at $z = {_POLE:g}$?",
            {
                "Infinity, as the area does": "It is large and negative, but finite.",
                "A large positive number": "$z − ½$ changes sign, so it is large and negative.",
                "A large negative number": "So there it is no area: it only continues one.",
            },
            right=2,
        ),
        Sliders({"z": Knob("z", _CONTINUED, 1.2)}, _continued_scene),
        "Follow the formula to the left, and find the next pole.",
        "Between two poles the curve turns round. It then runs off the plot again.",
        (
            f"At $z = {decimal(_POLE - 1)}$. Each power $x^{{a}}$ in $x·f$ has its own pole, at "
            "$z = 1 − a$. Poles are single points. So a path can go round them, through complex "
            "$z$, and find finite moments all the way.",
        ),
    )
