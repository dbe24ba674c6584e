"""Flavour names, and the basis in which distributions evolve.

The basis has 13 rows: the gluon, then q + q̄ for d u s c b t, then q − q̄.
"""

import numpy as np

QUARKS = ("d", "u", "s", "c", "b", "t")
FLAVOURS = ("g", *QUARKS, *(quark + "bar" for quark in QUARKS))
DISTRIBUTIONS = (*FLAVOURS, "uv", "dv", "singlet")

GLUON = 0
PLUS = 1
MINUS = 7

_ONE = np.eye(len(QUARKS))
TO_BASIS = np.zeros((13, 13))
TO_BASIS[GLUON, 0] = 1
TO_BASIS[PLUS:, 1:] = np.block([[_ONE, _ONE], [_ONE, -_ONE]])

# A row for each of DISTRIBUTIONS. Valence comes straight from q − q̄, free of the sea's rounding.
FROM_BASIS = np.vstack(
    [
        TO_BASIS / abs(TO_BASIS).sum(axis=1, keepdims=True),
        np.eye(13)[[MINUS + 1, MINUS]],
        np.eye(13)[PLUS:MINUS].sum(axis=0),
    ]
)
