"""The splitting functions of all orders at a set of points."""

import itertools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..arrays import Complex, Real
from ..caches import MOST_POINTS_KEPT, cached_if
from .constants import beta
from .harmonic import HarmonicSums, harmonic_sums
from .kind import Kind
from .registry import USUAL_KIND

T = TypeVar("T")
_MOST_REMEMBERED = 16


@dataclass(frozen=True, eq=False)
class Kernels:
    """P_k of eq. 2.5 for one nf, the order k first and the points last.

    The non-singlet kinds are q + q̄ differences, q − q̄ differences and the sum of all q − q̄. Each
    order tells one more of them apart, and only those are given.
    """

    non_singlet: Complex  # (orders, kinds, points)
    singlet: Complex  # (orders, 2, 2, points), acting on (Σ, g)
    beta: tuple[float, ...]

    def rescaled(self, log_ratio: float) -> "Kernels":
        """The series in a(μR) instead of a(μF), with `log_ratio` = ln(μR²/μF²)."""
        return _rescaled(self, log_ratio) if log_ratio else self

    @property
    def is_small(self) -> bool:
        return self.singlet.shape[-1] <= MOST_POINTS_KEPT

    @property
    def half_traces(self) -> Complex:
        return (self.singlet[:, 0, 0] + self.singlet[:, 1, 1]) / 2

    @cached_property
    def commutators(self) -> Complex:
        """Entries 11, 12 and 21 of each of `commutator_indices`: shape (3, terms, points)."""
        (qq, qg), (gq, _) = self.singlet.transpose(1, 2, 0, 3)
        traceless = np.array([qq - self.half_traces, qg, gq])
        indices = commutator_indices(len(self.beta))
        result = np.empty((3, len(indices), qq.shape[-1]), dtype=complex)
        for term, (outermost, *rest) in enumerate(indices):
            left = traceless[:, outermost]
            result[:, term] = _bracket(left, result[:, indices.index((*rest,))]) if rest else left
        return result


@cached_if(lambda kernels, _: kernels.is_small, maxsize=16)
def _rescaled(kernels: Kernels, log_ratio: float) -> Kernels:
    mixing = rescaling(kernels.beta, log_ratio)
    non_singlet = np.tensordot(mixing, kernels.non_singlet, 1)
    return Kernels(non_singlet, np.tensordot(mixing, kernels.singlet, 1), kernels.beta)


def rescaling(beta: tuple[float, ...], log_ratio: float) -> Real:
    """Takes the factors of a, a², … at μF to those at μR, with `log_ratio` = ln(μR²/μF²)."""
    orders = len(beta)
    # On a power series in a, −d/dlnμ² is this matrix. It is nilpotent, so its exponential ends.
    slope = sum(np.eye(orders, k=-1 - k) * b for k, b in enumerate(beta)) * np.arange(1, orders + 1)
    total = term = np.eye(orders)
    for k in range(1, orders):
        term = term @ slope * (log_ratio / k)
        total = total + term
    return total


def commutator_indices(orders: int) -> list[tuple[int, ...]]:
    """(k,) for P_k less its trace, (i, j) for [P_i, P_j], (k, i, j) for [P_k, [P_i, P_j]], …"""
    pairs = list(itertools.combinations(range(orders), 2))
    outer = [each for depth in range(3) for each in itertools.product(range(orders), repeat=depth)]
    return [(k,) for k in range(orders)] + [(*ks, *pair) for ks in outer for pair in pairs]


def _bracket(left: Complex, right: Complex) -> Complex:
    """The commutator of traceless matrices, each held as its entries 11, 12 and 21."""
    return np.array(
        [
            left[1] * right[2] - left[2] * right[1],
            2 * (left[0] * right[1] - left[1] * right[0]),
            2 * (left[2] * right[0] - left[0] * right[2]),
        ]
    )


@dataclass(frozen=True)
class Nodes:
    """Points in the z plane, with the part of the kernels that depends on nothing else."""

    z: Complex
    loops: int
    kind: Kind = USUAL_KIND
    _memory: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)
    _kernels: dict[int, Kernels] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def sums(self) -> HarmonicSums:
        return harmonic_sums(self.z)

    def remembered(self, key: Hashable, make: Callable[[], T]) -> T:
        """For what others work out from these points, such as coefficient functions."""
        try:
            return self._memory[key]
        except KeyError:
            if len(self._memory) >= _MOST_REMEMBERED:
                self._memory.clear()
            return self._memory.setdefault(key, make())

    @cached_property
    def _coefficients(self) -> Complex:
        modules = map(self.kind.formulae, self.kind.orders[: self.loops])
        orders = [module.splitting(self.sums) for module in modules]
        powers = max(order.powers for order in orders)
        return np.array([order.coefficients(self.z.size, powers) for order in orders])

    def kernels(self, nf: int) -> Kernels:
        if nf not in self._kernels:
            self._kernels[nf] = self._for_nf(nf)
        return self._kernels[nf]

    def _for_nf(self, nf: int) -> Kernels:
        *lower, entries = self._coefficients.swapaxes(0, 1)
        for coefficient in reversed(lower):
            entries = coefficient + nf * entries
        singlet = entries[:, 3:].reshape(self.loops, 2, 2, -1)
        return Kernels(entries[:, : min(self.loops, 3)], singlet, beta(nf, self.loops))
