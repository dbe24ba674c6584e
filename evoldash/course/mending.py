"""Lessons in which a parabola is dragged until few nodes suffice."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from ..mellin.contours import Parabola
from ..models.settings import Settings
from ..studies.contours.integrand import kosower_parabola
from ..studies.contours.lab import Lab, run_lab
from ..studies.contours.study import PAPER_TOLERANCE
from .lesson import Lesson, Scene, count_of, percent

_Q1 = 100.0


def _lab(problem: Mapping[str, Any], most: int, parabola: Parabola) -> Lab:
    return run_lab(Settings(**problem).integrand(), (), most, _Q1, PAPER_TOLERANCE, parabola)


def _scene(problem: Mapping[str, Any], most: int, **coefficients: float) -> Scene:
    lab = _lab(problem, most, Parabola(**coefficients))
    verdict, error = lab.verdict, lab.sums[0].error
    assert verdict
    if verdict.grade == "wrong":
        return Scene(lab, verdict.sentence)
    needs = count_of(verdict.needed, "node") if verdict.needed else "too many nodes"
    reading = (
        f"With {count_of(most, 'node')} the error is {percent(error)}. To stay below "
        f"{percent(PAPER_TOLERANCE)}, this contour needs {needs}."
    )
    return Scene(lab, reading, verdict.needed is not None and verdict.needed <= most)


def mending(
    title: str,
    story: tuple[str, ...],
    problem: Mapping[str, Any],
    start: Parabola,
    most: int,
    hint: str,
    moral: str,
    mended: Parabola | None = None,
) -> Lesson:
    """`problem` holds the lab's settings. Unless `mended` is given, Kosower's is the solution."""

    def solution() -> dict[str, float]:
        return asdict(mended or kosower_parabola(Settings(**problem).integrand(), _Q1))

    def answer() -> str:
        found = solution()
        needed = _lab(problem, most, Parabola(**found)).studies[0].needed
        return (
            f"{moral} With the tip at {found['c0']:.3g}, a spacing of {found['c2']:.2g} and a "
            f"curvature of {found['c3']:.2g}, it needs {needed} nodes."
        )

    return Lesson(
        title,
        story,
        partial(_scene, problem, most),
        asdict(start),
        {},
        f"Mend this contour, so that it needs {most} nodes or fewer.",
        hint,
        answer,
        solution,
        {**problem, **asdict(start), "contours": ["kosower"], "nodes": most},
    )
