"""Straight paths, and the saddle."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from ...mellin.contours import Parabola
from ...plots.chart import INK, Axis, Line, Patch
from ..lesson import Guess, Knob, Lesson, Scene, Sliders, aside, decimal, steps
from ..pictures.along import integrand_along, path_on, phase_along, stacked
from ..pictures.plane import SIGNS
from ..pictures.relief import Relief, Terrain
from ..pictures.things import PATH
from ..walk import walk
from .example import EXAMPLE, POLE, TOP, F, Q, in_the_lab, parabola, plane

_CROSSINGS = Knob("The path crosses the real axis at", steps(0.55, 1.19, 0.04), 1.11)


def _upright(c: float) -> Parabola:
    return replace(parabola(), c0=c, c3=0.0)


def _peak(c: float) -> float:
    return float(abs(F(np.array([c + 0j]))[0]))


@cache
def _pass() -> float:
    return min(_CROSSINGS.stops, key=_peak)


def landscape() -> Lesson:
    terrain = Terrain(F, 0.2, 1.3, TOP, ceiling=4)
    floor = terrain.ground({"pole": POLE + 1e-3j}, ((0.5, 1), (-1, 0, 1), (0, 1, 2, 4)))
    key: list[Line | Patch] = [Line("the path", [], [], PATH, width=3), *SIGNS]

    def scene(c: float) -> Scene:
        path = terrain.lifted(c + 1j * TOP * np.linspace(-1, 1, 121))
        reading = f"At its highest, on the real axis, the path climbs to $|F| = {_peak(c):.3f}$."
        lack = "Another path stays lower." * (c != _pass())
        relief = Relief("The landscape of $F$: drag to turn it", floor, path, key)
        return Scene([relief], reading, lack, in_the_lab(_upright(c)))

    return Lesson(
        EXAMPLE,
        (
            f"Now the real task: one value of $x·f$ at {Q:g} GeV, where we have only the evolved "
            "moments. We keep this example for a while. The landscape's height is the size of "
            "$F(z) = x^{1−z} f^{z}$. The chimney is the pole. The wall on the right is the growth "
            "of $x^{−z}$.",
            "Colour shows the phase of $F$, its angle as a complex number: [positive|yellow] "
            "where $F$ is positive, [negative|blue] where it is negative, and other hues between.",
            "We rebuilt $x·f$ along $Re z = 1$. Any upright [path|path] right of the pole does it "
            "too: that is Fourier again, for $f$ times another power of $x$. So we may choose, and "
            "we look for a special place.",
        ),
        Guess(
            "Slide the path left, towards the pole. What will its highest point do?",
            {
                "Sink all the way": "It sinks off the wall, but then climbs the chimney.",
                "Sink, and then rise": "Off the wall, and up the chimney.",
                "Stay as high": "The integral stays. The height sinks, and then rises.",
            },
            right=1,
        ),
        Sliders({"c": _CROSSINGS}, scene),
        "Find the path whose highest point is lowest.",
        "Where would a walker cross between two mountains?",
        (
            f"It crosses at $z = {_pass():g}$. This is a mountain pass, or saddle: the lowest "
            "point along the real axis, and the highest along the path. There the ground is "
            "level, so a computer finds it by solving $F′ = 0$.",
        ),
    )


def _saddle_scene(c: float) -> Scene:
    along = walk(F, _upright(c), TOP)
    rate = math.degrees(np.angle(F(np.array([c + 1e-5j]))[0]) / 1e-5)
    ends = np.array([-0.6, 0.6])
    slope = Line("the slope in the middle", ends, rate * ends, INK, "dashed", 1.5)
    peak = float(along.density.max())
    hump = integrand_along(along.t, along.density, Axis("", -peak, 1.1 * peak, ticks=((0, "0"),)))
    reading = f"In the middle, the phase turns by {decimal(round(rate / 10))}° for each 0.1 of $t$."
    lack = aside(c, _pass(), "Here the phase falls.", "The phase still rises.")
    pictures = stacked(path_on(plane(), along), [phase_along(along, slope), hump])
    return Scene(pictures, reading, lack, in_the_lab(along.contour))


def saddle() -> Lesson:
    return Lesson(
        EXAMPLE,
        (
            "Here is the landscape from above: stronger colour is higher, and lines join equal "
            "heights. Crosses are poles: evolution brings some of its own. The plots show what "
            "you meet as you walk up the [path|path]. Touch one picture, and a ring marks that "
            "place in the others.",
            "The integrand is what each step adds to $∫ F dz/2πi$. Its [positive|yellow] area less "
            "its [negative|blue] area is $x·f$. Where the phase of $F$ turns fast, the integrand "
            "waves, and a computer needs many samples to follow it.",
        ),
        Guess(
            "On this path the phase rises as you cross the real axis. What will it do there on a "
            "path close to the pole?",
            {
                "Rise faster": "It falls, and so must stand still in between.",
                "Hardly change": "It falls fast, and so must stand still in between.",
                "Fall": "So somewhere in between, it must stand still.",
            },
            right=2,
        ),
        Sliders({"c": _CROSSINGS}, _saddle_scene),
        "Slide the path until the phase stands still in the middle, at $t = 0$.",
        "Make the dashed line level.",
        (
            f"At the saddle, $z = {_pass():g}$, and that is no accident. Since "
            "$ln F = ln |F| + i·phase$ is analytic, a step up changes it by $i$ times what a step "
            "right does. So the phase turns going up exactly as fast as $ln |F|$ grows going "
            "right. At the saddle the ground is level, so the phase stands still.",
            "Then the middle of the path adds up to one round hump. Further right it breaks into "
            "waves, and near the pole it sharpens into a spike. Only the ripples on either side "
            "are left to deal with.",
        ),
    )
