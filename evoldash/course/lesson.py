"""What a lesson is made of.

In its texts, a formula stands between dollar signs, and [path|these words] get the colour of one
of `pictures.things`.
"""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..inputs.source import Input
from ..plots.chart import Chart
from ..studies.contours.integrand import Integrand
from ..studies.contours.paper_table import paper_theory
from ..tables.distribution import Evolved
from .pictures.relief import Relief
from .puzzle import Puzzle

PROTON = Input.preset("toy")
THEORY = paper_theory()
SCALES: tuple[float, ...] = (2, 3, 5, 10, 20, 30, 50, 100, 200, 500, 1000, 10_000)


class Knob(NamedTuple):
    label: str
    stops: Sequence[float]
    start: float


class Scene(NamedTuple):
    """A lesson at one stop of each knob.

    `lack` says what keeps it from the goal, if anything does. `in_the_lab` holds the settings
    under which the dashboard shows the same example.
    """

    pictures: Sequence[Chart | Relief]
    reading: str
    lack: str
    in_the_lab: Mapping[str, Any] | None = None


class Sliders(NamedTuple):
    knobs: Mapping[str, Knob]
    scene: Callable[..., Scene]  # takes a stop of each knob, by its name

    def scenes(self) -> dict[tuple[float, ...], Scene]:
        stops = itertools.product(*(knob.stops for knob in self.knobs.values()))
        return {each: self.scene(**dict(zip(self.knobs, each, strict=True))) for each in stops}


class Guess(NamedTuple):
    """Asked before the control moves. Each option has its reply, for after the goal."""

    question: str
    replies: Mapping[str, str]
    right: int


@dataclass(frozen=True)
class Lesson:
    example: str  # what the pictures show, and at which x and Q
    story: tuple[str, ...]
    guess: Guess
    control: Sliders | Puzzle
    goal: str
    hint: str
    answer: tuple[str, ...]


def steps(low: float, high: float, step: float) -> list[float]:
    return (np.arange(low, high + step / 2, step).round(6) + 0.0).tolist()


def aside(value: float, wanted: float, below: str, above: str) -> str:
    """What a scene lacks, on either side of the one stop that meets the goal."""
    return "" if value == wanted else below if value < wanted else above


def decimal(number: float, digits: int = 3) -> str:
    """With no exponent, and a true minus sign."""
    return np.format_float_positional(number, digits, fractional=False, trim="-").replace("-", "−")


def percent(share: float) -> str:
    return f"{decimal(100 * abs(round(share, 9)), 2)}%"


def count_of(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def integrand_of(name: str, x: float, q: float = PROTON.q0, source: Input = PROTON) -> Integrand:
    return Integrand(Evolved(source, THEORY, name, float(q)), x)
