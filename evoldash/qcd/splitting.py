"""The splitting functions of all orders at a set of points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Complex
from . import lo, nlo
from .constants import beta
from .harmonic import HarmonicSums, harmonic_sums

_ORDERS = (lo, nlo)

NON_SINGLET_POLE = 0.0
SINGLET_POLE = 1.0


@dataclass(frozen=True)
class Kernels:
    """P_k of eq. 2.5 for one nf, the order k first and the points last.

    The non-singlet kinds are q + q̄ differences, q − q̄ differences and the sum of all q − q̄. Each
    order tells one more of them apart, and only those are given.
    """

    non_singlet: Complex  # (orders, kinds, points)
    singlet: Complex  # (orders, 2, 2, points), acting on (Σ, g)
    beta: tuple[float, ...]


@dataclass(frozen=True)
class Nodes:
    """Points in the z plane, with the part of the kernels that depends on nothing else."""

    z: Complex
    loops: int

    @cached_property
    def sums(self) -> HarmonicSums:
        return harmonic_sums(self.z)

    @cached_property
    def _coefficients(self) -> Complex:
        orders = _ORDERS[: self.loops]
        return np.array([order.splitting(self.sums).coefficients(self.z.size) for order in orders])

    def kernels(self, nf: int) -> Kernels:
        entries = self._coefficients.reshape(-1, 3) @ np.array([1, nf, nf * nf], dtype=complex)
        entries = entries.reshape(self.loops, 7, -1)
        singlet = entries[:, 3:].reshape(self.loops, 2, 2, -1)
        return Kernels(entries[:, : self.loops], singlet, beta(nf, self.loops))
