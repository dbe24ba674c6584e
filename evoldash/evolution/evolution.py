"""An evolution as a whole: from the input's moments at any points to those at each scale."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real
from ..qcd.flavours import PLUS
from ..qcd.splitting import NON_SINGLET_POLE, SINGLET_POLE, Nodes
from .operators.interface import Solver
from .propagator import Composed, Propagator, probes, solver_for
from .route import Route
from .state import State

_FEW_SCALES = 3
_KEPT_PROPAGATORS = 4

Transform = Callable[[State, Nodes], State]


class Growth(NamedTuple):
    """About how much an evolution magnifies moments. It is rounded, so that many are equal."""

    pole: float
    extent: tuple[float, float]  # as in `Route`
    three_loops: float  # about the largest a² on the way at NNLO, and otherwise 0

    @property
    def power(self) -> float:
        """It falls no faster than z^−power."""
        return 1.5 * self.extent[1]

    def log(self, c: Real) -> Real:
        """At real points, downwards and upwards.

        Evolution acts like P0/β0: a pole at small x and a logarithm at large x. The three-loop
        kernels add poles of higher order.
        """
        extents, gap = np.array(self.extent)[:, None], c - self.pole
        if self.pole == SINGLET_POLE:
            near_pole = 1.4 * abs(extents) / gap + self.three_loops * (400 + 150 / gap) / gap
        else:
            near_pole = 0.4 * abs(extents) / gap + self.three_loops * 10 / gap**5
        return near_pole * (extents != 0) - extents * np.log1p(c)


@lru_cache(maxsize=64)
def _shared_nodes(packed_z: bytes, loops: int) -> Nodes:
    return Nodes(np.frombuffer(packed_z, dtype=complex), loops)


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
        nnlo = route.theory.loops > 2
        return Growth(
            SINGLET_POLE if self.singlet else NON_SINGLET_POLE,
            (math.floor(4 * down) / 4, math.ceil(4 * up) / 4),
            2.0 ** round(2 * math.log2(route.strongest)) if nnlo else 0.0,
        )

    @cached_property
    def unchanged(self) -> Index:
        """The scales at which the result is the input itself."""
        return self.route.at_input[: 0 if self.transform else None]

    @property
    def composed(self) -> bool:
        """Whether its operators are multiplied out, and so take many inputs at once."""
        return self.reused and self.route.q.size <= _FEW_SCALES

    def responses(self, z: Complex, rtol: float, attempt: int) -> tuple[Complex, Complex]:
        """The whole operator, on the even rows and on the odd.

        Both are (rows at Q, scales, rows at Q0, points); the first has its versions in front.
        """
        nf0, nf, scales = self.route.nf0, int(self.route.nf.max()), self.route.q.size
        even = np.zeros((2, PLUS + nf, scales, PLUS + nf0, z.size), dtype=complex)
        odd = np.zeros((nf, scales, PLUS + nf0, z.size), dtype=complex)
        propagator, versions = self._made(z, rtol, attempt), 1
        for row, probe in enumerate(probes(nf0, z.size)):
            for leg, state in propagator(probe):
                state = self.transform(state, propagator.nodes) if self.transform else state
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
            yield leg.rows, self.transform(state, propagator.nodes) if self.transform else state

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
        theory, stride = self.route.theory, 1.4 * rtol ** (1 / 6) / 2**attempt
        solver = self.solver or solver_for(theory, stride, series=not attempt)
        nodes = _shared_nodes(z.tobytes(), theory.loops)
        return Propagator(self.route, nodes, solver, self.singlet)
