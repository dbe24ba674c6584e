"""From moments back to x: waves, poles and the saddle."""

from functools import cache

import numpy as np

from ..arrays import Complex
from ..inputs.source import Input
from ..plots.chart import FAINT, INK, Axis, Chart, Line, Patch
from ..plots.contours.relief import Path, Relief, relief
from ..plots.palette import BLUE, GREEN, VERMILION
from ..studies.contours.integrand import kosower_parabola, reference_value
from ..studies.contours.schemes import steepest_descent
from .lesson import PROTON, Knob, Lesson, Scene, count_of, integrand_of, percent, steps

X = 1e-3
_WAVE_X = np.geomspace(1e-4, 1, 240)
# The sum repeats itself every 2π/spacing in ln x, by when x·f has died away.
_WAVE_SPACING = 0.4
_WAVE_COUNTS = (*range(1, 13), *range(14, 41, 2), 50, 60, 80)
_CLOSE = 0.01
_POWER_TO_FIND = 0.3
_CROSSINGS = steps(0.52, 1.2, 0.02)
_WINDOW = (0.1, 1.3, 1.3)


@cache
def _waves() -> np.ndarray:
    """The trapezoid rule along z = 1 + it, a row for each node."""
    t = _WAVE_SPACING * np.arange(_WAVE_COUNTS[-1])[:, None]
    moments = integrand_of("uv", X).moments(1 + 1j * t)
    return _WAVE_SPACING / np.pi * np.where(t, 1, 0.5) * (_WAVE_X ** (-1j * t) * moments).real


def waves(count: int) -> Scene:
    true, total = PROTON.xf("uv", _WAVE_X), _waves()[:count].sum(axis=0)
    gap = abs(total - true).max() / true.max()
    chart = Chart(
        f"x·f from {count_of(count, 'wave')}",
        Axis("x", _WAVE_X[0], 1, log=True),
        Axis("x·f", -0.25, 0.75),
        [
            Line("the true x·f", _WAVE_X, true, FAINT, "dotted", 2),
            Line("the waves, added", _WAVE_X, total, VERMILION, width=3),
            Line("the latest wave", _WAVE_X, _waves()[count - 1], BLUE, width=1.5),
        ],
        legend="top_left",
    )
    reading = (
        f"The latest wave comes from the moment at $z = 1 + {_WAVE_SPACING * (count - 1):.3g}i$. "
        f"The sum misses by up to {percent(gap)} of the peak."
    )
    return Scene(chart, reading, bool(gap < _CLOSE))


def _waves_needed() -> int:
    return next(count for count in _WAVE_COUNTS if waves(count).reached)


def poles(z: float, a: float) -> Scene:
    source, x = Input(PROTON.q0, {"u": [(1.0, a, 3.0)]}), np.geomspace(1e-12, 1, 200)
    weighted = np.minimum(x ** (z - 1) * source.xf("u", x), 5)
    beyond = round(z - source.basis.pole, 6)
    if beyond > 0:
        moment = f"{source.basis.moments(np.array([z + 0j])).real.max():.3g}"
        reading = f"The curve dies away towards small $x$, and the area is {moment}."
    else:
        moment = "infinite"
        reading = "The curve never comes down, and the axis goes on for ever: the area is infinite."
    chart = Chart(
        f"The moment at z = {z:g} is {moment}",
        Axis("x", x[0], 1, log=True),
        Axis("x^z·f: its area in ln x is the moment", 0, 1.5),
        [Line("x^z·f", x, weighted, VERMILION, width=3, in_legend=False)],
        patches=[Patch("the moment", [x[0], *x], [0, *weighted], f"{VERMILION}44")],
    )
    return Scene(chart, reading, a == _POWER_TO_FIND and beyond == 0)


def saddle_point() -> float:
    return float(kosower_parabola(integrand_of("uv", X), PROTON.q0).c0)


def _peak(c: float) -> float:
    return float(abs(integrand_of("uv", X)(np.array([c + 0j]))[0]))


def _lowest_crossing() -> float:
    return min(_CROSSINGS, key=_peak)


def _cancellation(c: float) -> float:
    """What the vertical line's parts add up to without their signs, over x·f."""
    integrand, t = integrand_of("uv", X), np.linspace(0, 7, 1500) ** 2
    gross = np.trapezoid(abs(integrand(c + 1j * t).real), t) / np.pi
    return float(gross / reference_value(integrand)[0])


@cache
def _valley() -> Complex:
    path = steepest_descent(integrand_of("uv", X))
    z = path.point(np.linspace(1e-3, path.length, 200))
    z = z[z.real > _WINDOW[0]]
    return np.concatenate([z[::-1].conj(), z])


def _landscape(c: float) -> Relief:
    paths = [
        Path("your path", c + 1j * _WINDOW[2] * np.linspace(-1, 1, 161), GREEN),
        Path("steepest way down", _valley(), INK, dotted=True),
    ]
    names = {"pole": 0.5 + 1e-3j, "saddle": saddle_point() + 0j}
    return relief(integrand_of("uv", X), _WINDOW, _peak(saddle_point()), paths, names)


def saddle(c: float) -> Scene:
    reading = (
        f"Your path climbs to $|F| = {_peak(c):.3g}$. Without their signs, its parts add up to "
        f"{_cancellation(c):.1f} times the answer: the rest must cancel."
    )
    return Scene(_landscape(c), reading, _peak(c) < 1.006 * _peak(saddle_point()))


LESSONS = {
    "waves": Lesson(
        "The way back: why z is complex",
        (
            "To rebuild a curve with a bump, smooth powers of $x$ are poor bricks. Waves are good "
            "ones. And a power with an imaginary exponent is a wave in $ln x$: "
            "$x^{−it} = cos(t ln x) − i sin(t ln x)$. That is why $z$ must be complex.",
            "The moment at $z = 1 + it$ says how much of the wave with frequency $t$ is in $x·f$. "
            "So walk up that line in the complex plane, and add the waves. In the limit the sum "
            "is an integral: $x·f = ∫ F(z) dz / 2πi$, with $F(z) = x^{1−z} f^{z}$.",
        ),
        waves,
        {"count": 1},
        {"count": Knob("Waves", _WAVE_COUNTS)},
        f"Add waves until the sum is everywhere within {percent(_CLOSE)} of the peak.",
        "The first wave is flat. Add one at a time at first, and watch what each mends.",
        lambda: (
            f"It takes {_waves_needed()} waves, for two digits, and each needs a moment to be "
            "evolved. The rest of the course gets four digits from four moments."
        ),
        lambda: {"count": _waves_needed()},
        {"contours": ["textbook"], "x": 1e-5, "nodes": 16},
    ),
    "poles": Lesson(
        "Poles: where the area is infinite",
        (
            "We may choose other values of $z$ for the way back, but not just any. At small $x$, "
            "let $x·f$ behave like a power, $x^{a}$. Here is the moment's area again, with small "
            "$x$ stretched out by a logarithmic axis.",
            "Lower $z$, and the weight favours small $x$ more and more, until the area becomes "
            "infinite. That value of $z$ is a pole. There are more poles further left, and the "
            "way back must pass to the right of them all.",
        ),
        poles,
        {"z": 0.8, "a": 0.5},
        {"z": Knob("z", steps(0.3, 1.3, 0.05)), "a": Knob("The power a", steps(-0.2, 0.6, 0.1))},
        f"Set $a = {_POWER_TO_FIND}$ and find the pole: the largest $z$ with an infinite area.",
        "At the pole, the curve is exactly level at small $x$.",
        lambda: (
            f"At $z = {1 - _POWER_TO_FIND:g}$. The curve goes like $x^{{z−1+a}}$, so the pole is "
            "at $z = 1 − a$. Read backwards: the rightmost pole sets the power at small $x$. The "
            "up quarks of this course have $a = 0.5$, and so a pole at $z = 0.5$."
        ),
        lambda: {"z": round(1 - _POWER_TO_FIND, 6), "a": _POWER_TO_FIND},
    ),
    "saddle": Lesson(
        "The saddle",
        (
            f"Fix $x = {X}$. This landscape is the size of $F(z)$ over the complex plane; drag it "
            "to turn it. The chimney is the pole. The wall is $x^{−z}$, which grows to the right. "
            "Yellow ground adds to the integral, and blue ground subtracts.",
            "By Cauchy's theorem, every path right of the pole gives the same $x·f$. But a high "
            "path adds and subtracts large numbers, which takes many samples to get right. We "
            "want the path that stays lowest.",
        ),
        saddle,
        {"c": 1.1},
        {"c": Knob("The path crosses the real axis at", _CROSSINGS)},
        "Slide the green path to where it has to climb the least.",
        "A walker between two mountains looks for the pass.",
        lambda: (
            f"The pass, or saddle, is at $z = {saddle_point():.2f}$. There the parts add up to "
            f"{_cancellation(_lowest_crossing()):.1f} times the answer, against "
            f"{_cancellation(_CROSSINGS[-1]):.0f} times at {_CROSSINGS[-1]}. The straight path "
            "still crosses blue stripes. The dotted one, the steepest way down from the saddle, "
            "stays on yellow: nothing cancels, and the whole answer comes from one short hump."
        ),
        lambda: {"c": _lowest_crossing()},
        {"contours": ["descent", "textbook"], "x": 1e-5},
    ),
}
