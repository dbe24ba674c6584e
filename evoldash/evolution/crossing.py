"""Crossing functions (section 7)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex
from ..qcd.constants import CA
from ..qcd.crossing import KERNELS
from ..qcd.splitting import Nodes
from .evolve import tabulate
from .evolver import Tabulator, check_type
from .flavours import GLUON, MINUS, PLUS, QUARKS, distributions
from .inversion import Readout
from .kosower import Kosower
from .route import Route
from .source import Input
from .table import Table
from .theory import Theory

S_MIN_RANGE = (1e-30, 1e38)


@dataclass(frozen=True)
class Crossing:
    """x·A and x·B of eq. 7.2, each a table like that of `evolve`."""

    a: Table
    b: Table

    def c(self, s_min: float) -> Table:
        """x·C of eq. 7.1. `s_min` is an invariant mass squared, in GeV²."""
        a, b = self.a, self.b
        logarithm = np.log(checks.number("s_min", s_min, *S_MIN_RANGE) / a.q[:, None] ** 2)
        values = a._values * logarithm + b._values
        errors = a.error._values * abs(logarithm) + b.error._values
        return Table(a.x, a.q, a.alpha_s, *(CA / (2 * math.pi) * each for each in (values, errors)))


def crossing(
    source: Input,
    theory: Theory,
    x: ArrayLike,
    q: ArrayLike,
    rtol: float = 1e-6,
    method: Kosower | None = None,
) -> Crossing:
    """The crossing functions of the evolved distributions. The arguments are those of `evolve`.

    A and B change sign, and often have no saddle of their own. Kosower's rule is therefore
    applied on the contours of f, with K as one more slowly varying factor.
    """
    check_type("source", source, Input)
    a, b = (Tabulator(theory, source.q0, x, q, rtol, "lower", _readout(kind)) for kind in KERNELS)
    return Crossing(tabulate(a, source, method), tabulate(b, source, method))


def _readout(kind: str) -> Readout:
    return lambda state, nodes, route: distributions(crossed(kind, state, nodes, route))


def crossed(kind: str, state: Complex, nodes: Nodes, route: Route) -> Complex:
    """K^A or K^B applied to an evolved state (eqs. 7.8 and 7.9)."""
    nf = route.nf[:, None]
    kernels = KERNELS[kind](nodes.sums, nf)
    active = np.arange(len(QUARKS))[:, None, None, None] < nf
    result = kernels.qq * state
    result[PLUS:MINUS] += active * (2 * kernels.qg * state[GLUON])
    result[GLUON] = kernels.gq * state[PLUS:MINUS].sum(axis=0) + kernels.gg * state[GLUON]
    return result
