"""Coefficient functions of x·g1 = ½ Σ e² x (Δq + Δq̄) + …, at μ = Q."""

from ..coefficients import StructureFunction, photon
from ..constants import TR
from ..transforms import DELTA, L0, L1, NF, X
from ..unpolarised.coefficients import C3_ONE_LOOP

GLUON = 4 * TR * NF * ((2 * X - 1) * (L1 - L0 - 1) + 2 * (1 - X))
_ORDERS = ({"plus": 0.5 * DELTA}, {"plus": 0.5 * C3_ONE_LOOP, "gluon": 0.5 * GLUON})

FUNCTIONS = {"xg1": StructureFunction(photon, _ORDERS)}
