"""The quality of one contour over a grid of x and Q."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from ..errors import InputError
from ..tables.evolved import Evolved
from .contour import study_contour
from .integrand import Integrand

MAP_X = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9)
_SCALES = (1.5, 3.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5)


@dataclass(frozen=True)
class Cell:
    x: float
    q: float
    needed: int | None = None
    error: float = math.nan
    problem: str = ""


@dataclass(frozen=True)
class QualityMap:
    """`cells` may be only those that are done."""

    contour: str
    subject: Evolved
    nodes: int
    tolerance: float
    scales: tuple[float, ...]
    cells: tuple[Cell, ...]


def map_scales(q0: float) -> tuple[float, ...]:
    """Q0 takes the place of any round scale near it."""
    return tuple(sorted({q0, *(q for q in _SCALES if abs(math.log(q / q0)) > 0.35)}))


@lru_cache(maxsize=1024)
def measure(
    evolved: Evolved, x: float, contour: str, nodes: int, q1: float, tolerance: float
) -> Cell:
    q = evolved.q
    try:
        analytic = replace(evolved, source=evolved.source.analytic_at(x))
        study = study_contour(Integrand(analytic, x), contour, q1, tolerance)
        return Cell(x, q, study.needed, study.errors([nodes])[0])
    except InputError as error:
        return Cell(x, q, problem=str(error))
