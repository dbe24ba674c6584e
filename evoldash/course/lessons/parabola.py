"""Bending the path, and shifting it."""

from dataclasses import replace

import numpy as np

from ...plots.chart import Axis, Line
from ..lesson import Guess, Knob, Lesson, Scene, Sliders, aside, decimal, steps
from ..pictures.along import integrand_along, path_on, phase_along, stacked, sum_along
from ..pictures.things import GAUSSIAN
from ..walk import Walk, walk
from .example import EXAMPLE, HUMP, POLE, TOP, F, exact, in_the_lab, parabola, plane

_BENDS = steps(0, 8, 0.5)
_SHIFTS = steps(0.23, 0.95, 0.06)
_LEVEL = 4  # degrees


def _stray(bend: float) -> float:
    """The most that the phase turns within one width of the middle, in degrees."""
    contour = replace(parabola(), c3=-bend)
    return float(np.degrees(abs(np.angle(F(contour.point(np.linspace(0, contour.c2)))))).max())


def _ending(along: Walk) -> str:
    return f"The sum ends at {decimal(along.end, 4)}, and the true $x·f$ is {exact():.4g}."


def _bend_scene(bend: float) -> Scene:
    along, width = walk(F, replace(parabola(), c3=-bend), TOP), float(parabola().c2)
    edges = Line(
        "the hump's width", width * np.array([-1, -1, np.nan, 1, 1]), [-200, 200, 0, -200, 200],
        GAUSSIAN, "dotted", 1.5,
    )  # fmt: skip
    plots = [
        phase_along(along, edges),
        integrand_along(along.t, along.density, HUMP),
        sum_along(along, exact()),
    ]
    reading = f"Across the hump the phase strays by {_stray(bend):.1f}°. {_ending(along)}"
    side = "Bend it more." if bend < -parabola().c3 else "That is bent too far."
    lack = side * (_stray(bend) >= _LEVEL)
    return Scene(stacked(path_on(plane(), along), plots), reading, lack, in_the_lab(along.contour))


def bend() -> Lesson:
    made = parabola()
    return Lesson(
        EXAMPLE,
        (
            "The phase stands still only near the saddle. But the [path|path], also called the "
            "contour, need not be straight. Keep its tip at the saddle, and bend it left into a "
            "parabola: $z = tip + it − b t²/2$. Far to the left $x^{−z}$ is tiny, as $x$ is below "
            "1, and the moments come from their analytic continuation.",
            "The new plot is the [sum|running sum]: the integrand's area, from the bottom of the "
            "path up to $t$.",
        ),
        Guess(
            "As the path bends, what happens to the end of the running sum?",
            {
                "It rises, as the blue goes": "Yellow goes with the blue, and the end stays.",
                "It stays exactly": "The contour changes the effort, and not the answer.",
                "It falls, as $F$ gets smaller": "What is lost had cancelled, so the end stays.",
            },
            right=1,
        ),
        Sliders({"bend": Knob("The bend b", _BENDS, 0)}, _bend_scene),
        f"Bend it until the phase strays by less than {_LEVEL}° across the hump.",
        "Make the phase level between the dotted lines. The path then runs down the yellow valley.",
        (
            "The ripples are gone, and one hump is left. The sum's end never moved. That is "
            "Cauchy's theorem, and is true of any analytic function.",
            "You searched, but nobody needs to. At the saddle, the derivatives of $F$ give the "
            f"bend, $b = −F‴/3F″ = {-made.c3:.2f}$, and the hump's width, "
            f"$√(2F/F″) = {made.c2:.2f}$. That is why the saddle matters: one point gives the "
            "whole contour, by formula. This recipe is from a paper of 1997 by David Kosower.",
        ),
    )


def _residue() -> float:
    circle = 0.05 * np.exp(2j * np.pi * np.arange(32) / 32)
    return float((circle * F(POLE + circle)).mean().real)


def _first_beyond() -> float:
    return max(c0 for c0 in _SHIFTS if c0 < POLE)


def _residue_scene(c0: float) -> Scene:
    along = walk(F, replace(parabola(), c0=c0), TOP)
    plots = [
        integrand_along(along.t, along.density, Axis("", -0.45, 0.45)),
        sum_along(along, exact(), low=-0.6),
    ]
    lack = aside(c0, _first_beyond(), "It misses further right too.", "This sum is still right.")
    pictures = stacked(path_on(plane(), along), plots)
    # Next to the pole the integrand is a spike, and only close nodes give the same sum.
    same = in_the_lab(replace(along.contour, c2=along.contour.c2 / 3), nodes=64)
    return Scene(pictures, _ending(along), lack, same)


def residue() -> Lesson:
    return Lesson(
        EXAMPLE,
        (
            "Bending the [path|contour] did not change where the [sum|sum] ends. Now we keep "
            "its shape, and shift the whole parabola sideways.",
        ),
        Guess(
            "As the parabola shifts far to the left, what happens to the end of the sum?",
            {
                "It never moves": "Not until the contour passes the pole. Then it jumps.",
                "It drifts away slowly": "It does not move at all, and then it jumps, at the pole.",
                "It stays, and then jumps": "The jump comes as the contour passes the pole.",
            },
            right=2,
        ),
        Sliders({"c0": Knob("The tip of the parabola", _SHIFTS, 0.71)}, _residue_scene),
        "Going left, find the first step at which the sum misses the true $x·f$.",
        "Watch the crosses on the landscape.",
        (
            f"At {_first_beyond():g}, just past the pole at {POLE:g}. Cauchy's theorem has a "
            "condition: as the contour moves, it must not pass over a pole.",
            f"Near that pole $F ≈ R/(z − {POLE:g})$. The number $R = {decimal(_residue(), 4)}$ is "
            "called its residue, and is exactly what the sum now lacks. No care along the contour "
            "brings it back.",
        ),
    )
