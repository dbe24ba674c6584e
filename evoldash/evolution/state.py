"""The moments of all active flavours."""

from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Real
from ..qcd.flavours import GLUON, MINUS, PLUS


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

    def copy(self) -> "State":
        return State(self.even.copy(), self.odd.copy())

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
