"""Our evolution against a published set's own grid."""

import numpy as np

from ...evolution.theory import Theory
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated
from ...mellin.banded.inverter import FLOOR
from ...tables.evolve import evolve
from ..evolution.distributions import Curves
from ..evolution.variants import PLOT_RTOL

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
        if y.any() and name in theory.flavours
    }
    return Curves("x", x[shown], knot, curves, theory.physics)
