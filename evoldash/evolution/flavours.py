"""Flavour names, and the basis in which distributions evolve.

The basis has 13 rows: the gluon, then q + q̄ for d u s c b t, then q − q̄.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Real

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


def active_columns(mixing: Real, nf: int) -> tuple[Real, Real]:
    """The columns of `mixing` that act on the even and on the odd part of a state."""
    return mixing[:, : PLUS + nf], mixing[:, MINUS : MINUS + nf]


class State(NamedTuple):
    """Moments of the active rows of the basis. `versions` is as in `Solver.singlet`."""

    even: Complex  # (1 + nf, versions, scales, points): the gluon, then q + q̄
    odd: Complex  # (nf, scales, points): q − q̄

    @classmethod
    def of(cls, moments: Complex, nf: int) -> "State":
        return cls(moments[: PLUS + nf, None, None], moments[MINUS : MINUS + nf, None])

    @property
    def nf(self) -> int:
        return len(self.odd)

    @property
    def gluon(self) -> Complex:
        return self.even[GLUON]

    @property
    def plus(self) -> Complex:
        return self.even[PLUS:]

    def at(self, scales: slice) -> "State":
        return State(self.even[:, :, scales], self.odd[:, scales])

    def with_flavours(self, nf: int) -> "State":
        """One flavour more, which starts at zero, or with the heaviest dropped."""
        if nf == self.nf:
            return self
        if nf < self.nf:
            return State(self.even[: PLUS + nf], self.odd[:nf])
        even = np.zeros((PLUS + nf, *self.even.shape[1:]), dtype=complex)
        odd = np.zeros((nf, *self.odd.shape[1:]), dtype=complex)
        even[:-1], odd[:-1] = self
        return State(even, odd)

    def mixed(self, mixing: Real) -> Complex:
        """Combinations of the 13 rows, shape (combinations, versions, scales, points)."""
        even, odd = active_columns(mixing, self.nf)
        return np.tensordot(even, self.even, 1) + np.tensordot(odd, self.odd, 1)[:, None]
