"""An integrand that rests on a fit: the grid's own result, and what the fit is to blame for."""

import contextlib
import math
from dataclasses import replace
from functools import lru_cache

from ...errors import ContourError, InputError
from ...inputs.source import Input
from ...tables.distribution import Evolved
from ...tables.observables import arrays_of
from ...tables.readings import reading_of
from ...tables.request import Request
from .integrand import REFERENCE_RTOL, Integrand, reference_value
from .study import FAIR_NODES, GOOD_NODES, ContourStudy, study_contour

# The contours that are built on the saddle, which a fit's poles and zeros can move or remove.
_ON_THE_SADDLE = ("kosower", "midpoint", "descent")
# Another fit is a witness only if its result is this near the grid's.
_CREDIBLE = 1e-2


def _grid_behind(integrand: Integrand) -> Input | None:
    if not isinstance(integrand.moments, Evolved):
        return None
    source = integrand.moments.source
    if source.grid:
        return source
    return Input.of_grid(source.q0, source.fit.grid) if source.fit else None


def rests_on_a_fit(integrand: Integrand) -> bool:
    return _grid_behind(integrand) is not None


def true_value(integrand: Integrand) -> tuple[float, float]:
    """What a rule should give, and its error. For a fit, that is the grid's own result."""
    grid = _grid_behind(integrand)
    return _of_grid(grid, integrand) if grid else reference_value(integrand)


@lru_cache(maxsize=64)
def _of_grid(grid: Input, integrand: Integrand) -> tuple[float, float]:
    evolved = integrand.moments
    assert isinstance(evolved, Evolved)
    reading, solver = reading_of(evolved.quantity, evolved.theory), evolved.evolution.solver
    # A luminosity of a grid is an integral over evolved values, and costs far more.
    rtol = REFERENCE_RTOL if reading.degree == 1 else 1e-6
    request = Request(
        evolved.theory, grid.q0, integrand.x, evolved.q, rtol, reading=reading, solver=solver
    )
    value, error = arrays_of(request, grid)[:, reading.names.index(evolved.reading.names[0])]
    return value.item(), error.item()


def error_of(value: float, integrand: Integrand) -> float:
    """Relative to the true value."""
    true = true_value(integrand)[0]
    return value / true - 1 if true else math.inf


def uncertainty_of(integrand: Integrand) -> float:
    """That of the true value, relative to it."""
    true, error = true_value(integrand)
    return error / abs(true) if true else 0.0


def misfit_of(integrand: Integrand) -> float:
    """The relative error that is left with any contour and any count of nodes."""
    return error_of(reference_value(integrand)[0], integrand)


def two_digits(error: float) -> str:
    size = float(f"{abs(error):.2g}")
    return f"{100 * size:g}%" if 0.01 <= size < 100 else f"{size:.1e}".replace("e-0", "e-")


def about_the_fit(integrand: Integrand) -> str | None:
    """How far the fit's result is from the grid's, if there is a fit."""
    if not rests_on_a_fit(integrand):
        return None
    return (
        "A contour needs a formula, so this is a fit to the grid. The grid itself gives "
        f"{true_value(integrand)[0]:.7g}, and the fit {reference_value(integrand)[0]:.7g}."
    )


def against_the_values(integrand: Integrand, tolerance: float, of_rule: float) -> str:
    """A sentence, if the fit's result is known to miss the grid's. `of_rule` is the other error."""
    if abs(misfit := misfit_of(integrand)) <= tolerance + uncertainty_of(integrand):
        return ""
    if math.isinf(misfit):
        return "The fit is the cause: the grid's own result is zero."
    share = "is the cause" if abs(of_rule) < abs(misfit) / 2 else "has an error of its own"
    return f"The fit {share}: even converged, it is {two_digits(misfit)} off the grid's result."


def against_the_contour(
    integrand: Integrand, key: str, q1: float, tolerance: float, needed: int | None
) -> str:
    """A sentence, if the contour is costly or missing, but serves on another fit to the grid."""
    grid, evolved, x = _grid_behind(integrand), integrand.moments, integrand.x
    if not grid or key not in _ON_THE_SADDLE or (needed and needed <= GOOD_NODES):
        return ""
    assert isinstance(evolved, Evolved)
    # A fit for a smaller x holds at this one too.
    for fit in dict.fromkeys(grid.analytic_at(x * share) for share in (1, 0.1, 0.01, 1e-3)):
        other = Integrand(replace(evolved, source=fit), x)
        with contextlib.suppress(InputError):
            its = study_contour(other, key, q1, tolerance).needed
            better = its and its <= min(FAIR_NODES, (needed or math.inf) / 2)
            if better and abs(misfit_of(other)) < _CREDIBLE:
                return f"The fit is the cause: on another fit to the same grid, {its} nodes do."
    return ""


def study_or_blame(integrand: Integrand, key: str, q1: float, tolerance: float) -> ContourStudy:
    """As `study_contour`. If the contour is missing because of the fit, the error says so."""
    try:
        return study_contour(integrand, key, q1, tolerance)
    except ContourError as error:
        if blame := against_the_contour(integrand, key, q1, tolerance, None):
            raise ContourError(f"{error} {blame}", error.reason) from None
        raise
