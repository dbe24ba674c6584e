"""Flavour names, and the basis in which distributions evolve.

The basis has 14 rows: the photon, the gluon, then q + q̄ for d u s c b t, then q − q̄.
"""

import numpy as np

QUARKS = ("d", "u", "s", "c", "b", "t")
FLAVOURS = ("g", *QUARKS, *(quark + "bar" for quark in QUARKS))
DISTRIBUTIONS = (*FLAVOURS, "uv", "dv", "singlet")
# With QED. The photon comes last, so that all else keeps its place.
PARTICLES = (*FLAVOURS, "photon")
ALL_DISTRIBUTIONS = (*DISTRIBUTIONS, "photon")

PHOTON = 0
GLUON = 1
PLUS = 2
MINUS = 8
ROWS = 14

# From a value for each of PARTICLES.
_ONE = np.eye(len(QUARKS))
TO_BASIS = np.zeros((ROWS, len(PARTICLES)))
TO_BASIS[PHOTON, -1] = TO_BASIS[GLUON, 0] = 1
TO_BASIS[PLUS:, 1:-1] = np.block([[_ONE, _ONE], [_ONE, -_ONE]])

# To ALL_DISTRIBUTIONS. Valence comes straight from q − q̄, free of the sea's rounding.
FROM_BASIS = np.vstack(
    [
        (TO_BASIS.T / abs(TO_BASIS).sum(axis=0)[:, None])[:-1],
        np.eye(ROWS)[[MINUS + 1, MINUS]],
        np.eye(ROWS)[PLUS:MINUS].sum(axis=0),
        np.eye(ROWS)[PHOTON],
    ]
)
