"""The moments of all flavours that an evolution holds."""

from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Real
from ..qcd.flavours import MINUS, PLUS


class Rows(NamedTuple):
    """Those of the basis that are held: the gluon, the photon too if `bosons` is 2, and quarks."""

    bosons: int
    quarks: int

    @property
    def even(self) -> slice:
        return slice(PLUS - self.bosons, PLUS + self.quarks)

    @property
    def odd(self) -> slice:
        return slice(MINUS, MINUS + self.quarks)


class State(NamedTuple):
    """Moments of some `Rows`. `versions` is as in `Solver.singlet`."""

    even: Complex  # (bosons + quarks, versions, scales, points): the bosons, then q + q̄
    odd: Complex  # (quarks, scales, points): q − q̄
    frozen: int = 0  # how many of the quarks are not active

    @classmethod
    def of(cls, moments: Complex, rows: Rows, nf: int) -> "State":
        return cls(moments[rows.even, None, None], moments[rows.odd, None], rows.quarks - nf)

    @property
    def nf(self) -> int:
        return len(self.odd) - self.frozen

    @property
    def rows(self) -> Rows:
        return Rows(len(self.even) - len(self.odd), len(self.odd))

    @property
    def gluon(self) -> Complex:
        return self.even[-1 - len(self.odd)]

    @property
    def plus(self) -> Complex:
        return self.even[-len(self.odd) :]

    @property
    def active(self) -> "State":
        return State(self.even[: -self.frozen], self.odd[: -self.frozen]) if self.frozen else self

    def at(self, scales: slice) -> "State":
        return State(self.even[:, :, scales], self.odd[:, scales], self.frozen)

    def copy(self) -> "State":
        return State(self.even.copy(), self.odd.copy(), self.frozen)

    def with_quarks(self, quarks: int, nf: int) -> "State":
        """With the heaviest dropped, or with more, which start at zero."""
        more = quarks - len(self.odd)
        if more <= 0:
            return State(self.even[: len(self.even) + more], self.odd[:quarks], quarks - nf)
        even = np.zeros((len(self.even) + more, *self.even.shape[1:]), dtype=complex)
        odd = np.zeros((quarks, *self.odd.shape[1:]), dtype=complex)
        even[:-more], odd[:-more] = self.even, self.odd
        return State(even, odd, quarks - nf)

    def with_frozen_of(self, earlier: "State") -> "State":
        count = earlier.frozen
        if not count:
            return self
        state = self.with_quarks(self.nf + count, self.nf)
        state.even[-count:], state.odd[-count:] = earlier.even[-count:], earlier.odd[-count:]
        return state

    def mixed(self, mixing: Real) -> Complex:
        """Combinations of the basis' rows, shape (combinations, versions, scales, points)."""
        even, odd = mixing[:, self.rows.even], mixing[:, self.rows.odd]
        return np.tensordot(even, self.even, 1) + np.tensordot(odd, self.odd, 1)[:, None]
