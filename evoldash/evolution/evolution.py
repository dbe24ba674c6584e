"""An evolution as a whole: from the input's moments at any points to those at each scale."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real
from ..caches import MOST_POINTS_KEPT, cached_if
from ..qcd.flavours import PLUS, QUARKS
from ..qcd.kind import Kind
from ..qcd.splitting import Nodes
from .operators.interface import Solver
from .propagator import Composed, Propagator, probes, solver_for
from .route import Leg, Route
from .state import State

_FEW_SCALES = 3
_KEPT_PROPAGATORS = 4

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
    """The state at each scale of `route` goes through `transform`, if there is one."""

    route: Route
    transform: Transform | None = None
    solver: Solver | None = None  # in place of the theory's own
    singlet: bool = True  # as in `Propagator`
    reused: bool = False  # for many inputs, so that a longer set-up pays
    _kept: dict[tuple[bytes, float], Propagator | Composed] = field(
        default_factory=dict, init=False, repr=False
    )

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
        )

    @cached_property
    def unchanged(self) -> Index:
        """The scales at which the result is the input itself."""
        return self.route.at_input[: 0 if self.transform else None]

    @property
    def composed(self) -> bool:
        """Whether its operators are multiplied out, and so take many inputs at once."""
        return self.reused and self.route.q.size <= _FEW_SCALES

    def transformed(self, leg: Leg, state: State, nodes: Nodes) -> State:
        return self.transform(state, nodes, leg.couplings) if self.transform else state

    def responses(self, z: Complex, rtol: float, attempt: int) -> tuple[Complex, Complex]:
        """The whole operator, on the even rows and on the odd.

        Both are (rows at Q, scales, rows at Q0, points); the first has its versions in front.
        """
        nf0, scales = self.route.nf0, self.route.q.size
        nf = len(QUARKS) if self.transform else int(self.route.nf.max())
        even = np.zeros((2, PLUS + nf, scales, PLUS + nf0, z.size), dtype=complex)
        odd = np.zeros((nf, scales, PLUS + nf0, z.size), dtype=complex)
        propagator, versions = self._made(z, rtol, attempt), 1
        for row, probe in enumerate(probes(nf0, z.size)):
            for leg, state in propagator(probe):
                state = self.transformed(leg, state, propagator.nodes)
                versions = max(versions, state.even.shape[1])
                even[:, : PLUS + state.nf, leg.rows, row] = state.even.swapaxes(0, 1)
                odd[: state.nf, leg.rows, row] = state.odd
        return even[:versions], odd[:, :, :nf0]

    def __call__(
        self, moments: Complex, z: Complex, rtol: float, attempt: int = 0
    ) -> Iterator[tuple[Index, State]]:
        """From the input's 13 rows of moments, the numbers of some scales and the state there."""
        propagator = self.propagator(z, rtol, attempt)
        for leg, state in propagator(moments):
            yield leg.rows, self.transformed(leg, state, propagator.nodes)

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
