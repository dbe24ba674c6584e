"""What a splitting is, before any plot."""

import numpy as np

from ...arrays import Complex
from ...plots.chart import FAINT, INK, Axis, Line, Marks, Patch, Text
from ..lesson import Guess, Knob, Lesson, Scene, Sliders, aside, steps
from ..pictures.things import GLUON, QUARK, Sketch

_PARENT = 0.6
_WANTED = 0.25
_PROTON, _VERTEX = 1.05 + 0j, 5.0 + 0j
_PIXELS_PER_SHARE = 14


def _stroke(label: str, z: Complex, colour: str, share: float) -> Line:
    return Line(label, z.real, z.imag, colour, width=1 + _PIXELS_PER_SHARE * share, in_legend=False)


def _spring(start: complex, end: complex) -> Complex:
    s = np.linspace(0, 1, 200)
    return start + (end - start) * (s + 0.055j * np.sin(12 * np.pi * s) * np.sin(np.pi * s) ** 0.3)


def _scene(y: float) -> Scene:
    kept, given = y * _PARENT, (1 - y) * _PARENT
    quark, gluon = _VERTEX + 3.6 + 1.6j, _VERTEX + 3.6 - 1.6j
    angles = np.linspace(0, 2 * np.pi)
    outline = _PROTON + 0.85 * np.cos(angles) + 1.9j * np.sin(angles)
    others = [_PROTON + np.array([0, 2]) + 1j * height for height in (-1.25, -0.8, 1.2)]
    sketch = Sketch(
        "",
        Axis("", 0, 10),
        Axis("", -3, 3),
        [
            *(_stroke("other partons", z, f"{FAINT}88", (1 - _PARENT) / 3) for z in others),
            _stroke("gluon", _spring(_VERTEX, gluon), GLUON, given),
            _stroke("parent", np.array([_PROTON, _VERTEX]), QUARK, _PARENT),
            _stroke("quark", np.array([_VERTEX, quark]), QUARK, kept),
        ],
        [Marks("splitting", [_VERTEX.real], [0], INK, 14)],
        texts=[
            Text(_PROTON.real, 2.3, "proton"),
            Text(3.4, 0, f"x = {_PARENT}", INK, "center", (0, 20)),
            Text(quark.real - 0.6, quark.imag, f"quark, x = {kept:.3g}", INK, "center", (0, 22)),
            Text(gluon.real - 0.6, gluon.imag, f"gluon, x = {given:.3g}", INK, "center", (0, -28)),
        ],
        patches=[Patch("proton", outline.real, outline.imag, f"{FAINT}33")],
    )
    reading = f"The quark goes on with $x = {kept:.3g}$, and the gluon with $x = {given:.3g}$."
    lack = aside(y, _WANTED, "Now the gluon has too much.", "The quark still keeps too much.")
    return Scene([sketch], reading, lack)


def splitting() -> Lesson:
    return Lesson(
        "",
        (
            "A fast proton is a swarm of quarks and gluons, together called partons. Each carries "
            "a share $x$ of the proton's momentum.",
            "Look closer, and what seemed one [quark|quark] may turn out to be two partons. It "
            "has split: it gave off a [gluon|gluon], and kept a fraction $y$ of what it had. "
            "This course is about adding up all such splittings, fast.",
        ),
        Guess(
            f"A quark has $x = {_PARENT}$. It splits with $y = 0.5$. What is its $x$ then?",
            {
                "0.1": f"It keeps half of its own {_PARENT}, and so has {_PARENT / 2}.",
                f"{_PARENT / 2}": f"Half of {_PARENT}.",
                "0.5": f"$y$ is a fraction of the quark's own share, so it has {_PARENT / 2}.",
            },
            right=1,
        ),
        Sliders({"y": Knob("The fraction y that it keeps", steps(0.05, 0.95, 0.05), 0.85)}, _scene),
        "Split it so that the gluon gets three times as much as the quark keeps.",
        "Cut the quark's momentum into four equal parts.",
        (
            f"At $y = {_WANTED}$. No momentum is lost: it is shared among more partons, each with "
            "a smaller $x$. And shares multiply: the new $x$ is $y$ times the old one. That small "
            "fact will make everything easy.",
        ),
    )
