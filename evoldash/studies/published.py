"""Our evolution against a published set's own grid."""

import math
from functools import lru_cache

import numpy as np

from ..checks import brief
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..inputs.tabulated import Tabulated
from ..mellin.inversion import FLOOR
from ..tables.evolve import evolve
from ..tables.evolved import Evolved
from ..tables.observables import arrays_of
from ..tables.readings import reading_of
from ..tables.request import Request
from .distributions import Curves
from .integrand import Integrand, reference_value
from .variants import PLOT_RTOL

_HIGHEST_X = 0.9


def against_grid(source: Input, theory: Theory, grid: Tabulated, q: float) -> Curves:
    """Ours less the set's, in the measure of rtol, on its x knots and the Q knot nearest `q`."""
    knot = grid.nearest_knot(q)
    x, theirs = grid.at(knot)
    shown = x <= max(_HIGHEST_X, x[0])
    ours = evolve(source, theory, x[shown], knot, PLOT_RTOL, at_mass="upper")
    floor = FLOOR * np.max([abs(y[shown]) for y in theirs.values()], axis=0, initial=1e-200)
    curves = {
        name: (ours[name][:, 0] - y[shown]) / np.maximum(abs(y[shown]), floor)
        for name, y in theirs.items()
        if y.any()
    }
    return Curves("x", x[shown], knot, curves, theory.physics)


@lru_cache(maxsize=64)
def about_the_fit(source: Input, integrand: Integrand) -> str:
    """For an integrand that rests on a fit to the grid `source`: how far their results differ."""
    evolved, x = integrand.moments, integrand.x
    assert isinstance(evolved, Evolved) and evolved.source.fit and source.grid
    reading = reading_of(evolved.quantity, evolved.theory)
    request = Request(evolved.theory, source.q0, x, evolved.q, 1e-6, reading=reading)
    exact = arrays_of(request, source)[0][reading.names.index(evolved.reading.names[0])].item()
    off = reference_value(integrand)[0] / exact - 1 if exact else math.inf
    lowest = brief(float(f"{evolved.source.fit.x_range[0]:.2g}"))
    below = " This x is below the grid: both are extrapolations." if x < source.known_from else ""
    return (
        f"A contour needs a formula, so this is a fit to the grid for x ≥ {lowest}. The grid "
        f"itself gives {exact:.7g}, and the fit's result is off by {off:.1e}.{below}"
    )
