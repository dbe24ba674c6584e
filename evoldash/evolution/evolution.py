"""An evolution as a whole: from the input's moments at any points to those at each scale."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real
from ..caches import MOST_POINTS_KEPT, cached_if
from ..qcd.flavours import QUARKS, ROWS
from ..qcd.kind import Kind
from ..qcd.splitting import Nodes
from .operators.interface import Solver
from .poles import Pole, circles, poles_from, without_poles
from .propagator import Composed, Propagator, probes, solver_for
from .route import Leg, Route
from .state import Rows, State
from .zeros import Zeros

_FEW_SCALES = 3
_KEPT_PROPAGATORS = 4
_RTOL_OF_RESIDUES = 1e-13

# It may give rows of another meaning, as long as it has one more even row than odd ones.
Transform = Callable[[State, Nodes, Real], State]
_BETA0 = 25 / 3
# On its way left, a contour comes this much closer to a pole than its vertex is. That matters
# for poles of third order and above.
_CLOSER = 1.3


class Growth(NamedTuple):
    """About how much an evolution magnifies moments. It is rounded, so that many are equal."""

    pole: float
    extent: tuple[float, float]  # as in `Route`
    residues: tuple[tuple[float, ...], ...]  # as in `Singularity`, for the orders that are kept
    coupling: float  # about the largest a on the way, if a residue needs it
    left: float  # contours pass right of this

    @property
    def power(self) -> float:
        """It falls no faster than z^−power."""
        return 1.5 * self.extent[1]

    def log(self, c: Real) -> Real:
        """At real points, downwards and upwards.

        Evolution acts like Σ P_k/β0 ∫ a^k d ln a: poles at small x, and a logarithm at large x.
        """
        extents, inverse = np.array(self.extent)[:, None], 1 / (c - self.pole)
        near_pole = sum(
            (self.coupling**k / k if k else abs(extents))
            * residue
            / _BETA0
            * (inverse * (_CLOSER if power > 2 else 1)) ** power
            for k, residues in enumerate(self.residues)
            for power, residue in enumerate(residues, 1)
        )
        return near_pole * (extents != 0) - extents * np.log1p(c)


@cached_if(lambda packed_z, *_: len(packed_z) <= 16 * MOST_POINTS_KEPT, maxsize=64)
def _shared_nodes(packed_z: bytes, loops: int, kind: Kind) -> Nodes:
    return Nodes(np.frombuffer(packed_z, dtype=complex), loops, kind)


@dataclass(frozen=True, eq=False)
class Evolution:
    """The state at each scale of `route` goes through `transform`, if there is one.

    Its `poles` right of the contours, up to z = `clear_to`, are taken out of all that it gives.
    """

    route: Route
    transform: Transform | None = None
    solver: Solver | None = None  # in place of the theory's own
    singlet: bool = True  # as in `Propagator`
    reused: bool = False  # for many inputs, so that a longer set-up pays
    clear_to: float = 0.0
    _kept: dict[tuple[bytes, float], Propagator | Composed] = field(
        default_factory=dict, init=False, repr=False
    )

    @cached_property
    def zeros(self) -> Zeros:
        return self.route.zeros(self.singlet)

    @cached_property
    def poles(self) -> list[Pole]:
        zeros = [zero for zero in self.zeros.right if zero.z < self.clear_to]
        if not zeros:
            return []
        z, route = circles(zeros), self.route
        even, odd = self._whole_responses(z.ravel(), _RTOL_OF_RESIDUES, 0)
        whole = np.zeros((route.q.size, ROWS, ROWS, z.size), dtype=complex)
        whole[:, self.last_rows.even, self.first_rows.even] = even[0].swapaxes(0, 1)
        whole[:, self.last_rows.odd, self.first_rows.odd] = odd.swapaxes(0, 1)
        return poles_from(zeros, whole.reshape(*whole.shape[:-1], *z.shape), route.nf)

    @property
    def first_rows(self) -> Rows:
        return self.route.rows(self.route.nf0)

    @property
    def last_rows(self) -> Rows:
        """Enough for any of its results."""
        return Rows(1, len(QUARKS)) if self.transform else self.route.rows(int(self.route.nf.max()))

    @cached_property
    def growth(self) -> Growth:
        route = self.route
        down, up = route.extent
        kind = route.theory.physics
        pole, residues = kind.singlet if self.singlet else kind.non_singlet
        residues = residues[: route.theory.loops]
        return Growth(
            pole,
            (math.floor(4 * down) / 4, math.ceil(4 * up) / 4),
            residues,
            2 ** (round(2 * math.log2(route.strongest)) / 2) if any(residues[1:]) else 0.0,
            pole + self.zeros.radius,
        )

    @cached_property
    def unchanged(self) -> Index:
        """The scales at which the result is the input itself."""
        return self.route.at_input[: 0 if self.transform else None]

    @property
    def composed(self) -> bool:
        """Whether its operators are multiplied out, and so take many inputs at once."""
        return self.reused and self.route.q.size <= _FEW_SCALES and not self.poles

    def transformed(self, leg: Leg, state: State, nodes: Nodes) -> State:
        return self.transform(state, nodes, leg.couplings) if self.transform else state

    def responses(self, z: Complex, rtol: float, attempt: int) -> tuple[Complex, Complex]:
        """The whole operator, on the even rows and on the odd.

        Both are (rows at Q, scales, rows at Q0, points); the first has its versions in front.
        """
        even, odd = self._whole_responses(z, rtol, attempt)
        first, last = self.first_rows, self.last_rows
        for pole in self.poles:
            residue = pole.residue.swapaxes(0, 1)[..., None]
            even -= residue[last.even, :, first.even] / (z - pole.z)
            odd -= residue[last.odd, :, first.odd] / (z - pole.z)
        return even, odd

    def _whole_responses(self, z: Complex, rtol: float, attempt: int) -> tuple[Complex, Complex]:
        first, last, scales = self.first_rows, self.last_rows, self.route.q.size
        even = np.zeros((2, sum(last), scales, sum(first), z.size), dtype=complex)
        odd = np.zeros((last.quarks, scales, sum(first), z.size), dtype=complex)
        propagator, versions = self._made(z, rtol, attempt), 1
        for row, probe in enumerate(probes(first, z.size)):
            for leg, state in propagator(probe):
                state = self.transformed(leg, state, propagator.nodes)
                versions = max(versions, state.even.shape[1])
                even[:, : len(state.even), leg.rows, row] = state.even.swapaxes(0, 1)
                odd[: len(state.odd), leg.rows, row] = state.odd
        return even[:versions], odd[:, :, : first.quarks]

    def __call__(
        self, moments: Complex, z: Complex, rtol: float, attempt: int = 0
    ) -> Iterator[tuple[Index, State]]:
        """From the input's moments in the basis, the numbers of some scales and their state."""
        propagator = self.propagator(z, rtol, attempt)
        for leg, state in propagator(moments):
            state = self.transformed(leg, state, propagator.nodes)
            yield leg.rows, without_poles(state, self.poles, leg.rows, moments, z)

    def propagator(self, z: Complex, rtol: float, attempt: int = 0) -> Propagator | Composed:
        """Each further attempt halves the steps. First attempts are kept, if they are `reused`."""
        packed = z.tobytes()
        if not attempt and (kept := self._kept.get((packed, rtol))):
            return kept
        made = self._made(z, rtol, attempt)
        if attempt or not self.reused:
            return made
        kept = Composed(made) if self.composed else made
        if len(self._kept) >= _KEPT_PROPAGATORS:
            self._kept.clear()
        self._kept[packed, rtol] = kept
        return kept

    def _made(self, z: Complex, rtol: float, attempt: int) -> Propagator:
        theory, stride = self.route.theory, 1.1 * rtol ** (1 / 6) / 2**attempt
        solver = self.solver or solver_for(theory, stride, series=not attempt)
        nodes = _shared_nodes(z.tobytes(), theory.loops, theory.physics)
        return Propagator(self.route, nodes, solver, self.singlet)
