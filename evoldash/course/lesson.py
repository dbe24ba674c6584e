"""What a lesson is made of. In its texts, formulae stand between dollar signs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..inputs.source import Input
from ..plots.chart import Chart
from ..plots.contours.relief import Relief
from ..studies.contours.integrand import Integrand
from ..studies.contours.lab import Lab
from ..studies.contours.paper_table import paper_theory
from ..tables.distribution import Evolved

PROTON = Input.preset("toy")
THEORY = paper_theory()
SCALES = (2, 3, 5, 10, 20, 30, 50, 100, 200, 500, 1000, 10_000)


class Knob(NamedTuple):
    label: str
    stops: Sequence[float]


class Scene(NamedTuple):
    """A lesson at one setting of its knobs. A `Lab` is shown as a plane with handles."""

    figure: Chart | Relief | Lab
    reading: str
    reached: bool = False


@dataclass(frozen=True)
class Lesson:
    """`scene` takes the values in `start`, which the knobs or the plane's handles then change.

    With a `solution`, which reaches it, the task is a goal. Without one it is a question.
    `in_the_lab` holds the settings under which the dashboard shows the same thing.
    """

    title: str
    story: tuple[str, ...]
    scene: Callable[..., Scene]
    start: Mapping[str, Any]
    knobs: Mapping[str, Knob]
    task: str
    hint: str
    answer: Callable[[], str]
    solution: Callable[[], Mapping[str, Any]] | None = None
    in_the_lab: Mapping[str, Any] = field(default_factory=dict)


def steps(low: float, high: float, step: float) -> list[float]:
    return np.arange(low, high + step / 2, step).round(6).tolist()


def percent(share: float) -> str:
    """To two digits, with no exponent."""
    digits = np.format_float_positional(100 * abs(share), 2, fractional=False, trim="-")
    return f"{digits}%" if 1e-9 < abs(share) < 1e4 else f"{100 * abs(share):.0e}%"


def count_of(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def integrand_of(name: str, x: float, q: float = PROTON.q0, source: Input = PROTON) -> Integrand:
    return Integrand(Evolved(source, THEORY, name, float(q)), x)
