"""Flavour names, and the basis in which distributions evolve.

A *state* holds the gluon, then q + q̄ for d u s c b t, then q − q̄, along its first axis.
"""

import numpy as np

from ..arrays import Complex

QUARKS = ("d", "u", "s", "c", "b", "t")
FLAVOURS = ("g", *QUARKS, *(quark + "bar" for quark in QUARKS))
DISTRIBUTIONS = (*FLAVOURS, "uv", "dv", "singlet")

GLUON = 0
PLUS = 1
MINUS = 7

_ONE = np.eye(len(QUARKS))
TO_STATE = np.zeros((13, 13))
TO_STATE[GLUON, 0] = 1
TO_STATE[PLUS:, 1:] = np.block([[_ONE, _ONE], [_ONE, -_ONE]])

# A row for each of DISTRIBUTIONS. Valence comes straight from q − q̄, free of the sea's rounding.
FROM_STATE = np.vstack(
    [
        TO_STATE / abs(TO_STATE).sum(axis=1, keepdims=True),
        np.eye(13)[[MINUS + 1, MINUS]],
        np.eye(13)[PLUS:MINUS].sum(axis=0),
    ]
)


def distributions(state: Complex) -> Complex:
    """The moments of DISTRIBUTIONS, along the first axis."""
    rows = FROM_STATE @ state.reshape(13, -1).view(float)
    return rows.view(complex).reshape(-1, *state.shape[1:])
