"""The quality of one contour over a grid of x and Q."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import InputError
from ...tables.cautions import cautions_for
from ...tables.distribution import Evolved
from .fitted import against_the_contour, against_the_values, error_of, study_or_blame
from .integrand import Integrand, reference_value

MAP_X = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9)
_SCALES = (1.5, 3.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5)


@dataclass(frozen=True)
class Cell:
    x: float
    q: float
    needed: int | None = None
    error: float = math.nan  # for a fit, against the grid's own result
    problem: str = ""
    about_fit: str = ""  # what the fit, and not the contour, is known to cause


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


def check_rows(rows: Sequence[Evolved], x: float = 0.1) -> None:
    """Refuses a map of which no row has an integral, with the reason of the highest."""
    refusals = []
    for row in reversed(rows):
        try:
            reference_value(Integrand(replace(row, source=row.source.analytic_at(x)), x))
            return
        except InputError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def map_cautions(rows: Iterable[Evolved], x: Sequence[float] = MAP_X) -> tuple[str, ...]:
    """Those of the input and the theory that hold anywhere on the map."""
    found = (cautions_for(row.source, row.theory, x, row.q) for row in rows)
    return tuple(dict.fromkeys(itertools.chain(*found)))


@lru_cache(maxsize=1024)
def measure(
    evolved: Evolved, x: float, contour: str, nodes: int, q1: float, tolerance: float
) -> Cell:
    q = evolved.q
    try:
        analytic = replace(evolved, source=evolved.source.analytic_at(x))
        integrand = Integrand(analytic, x)
        study = study_or_blame(integrand, contour, q1, tolerance)
        applied = study.sum(nodes)
        error = abs(error_of(applied.value, integrand))
        if study.scheme.tuned:
            error = max(error, *study.errors([nodes]))
        blame = (
            against_the_values(integrand, tolerance, applied.error),
            against_the_contour(integrand, contour, q1, tolerance, study.needed),
        )
        return Cell(x, q, study.needed, error, about_fit=" ".join(filter(None, blame)))
    except InputError as error:
        return Cell(x, q, problem=str(error))
