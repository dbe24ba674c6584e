"""What a table is asked to hold, whatever the input."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..errors import InputError
from ..evolution.evolution import Evolution
from ..evolution.operators.interface import Solver
from ..evolution.route import Route, starting_nf
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..mellin.banded.inverter import RTOL_RANGE, Inverter
from .cautions import cautions_for
from .grids import GridEvolution
from .readings import Reading, reading_of, refuse_products
from .table import Table, yardstick

# Scales are taken in blocks, which bounds the memory that the intermediate arrays need.
_BLOCK = 64
# A pole on the right matters if it is nearer than this, or than the contours for large x.
FAR = 1000.0


class Scales(NamedTuple):
    """A block of the scales, and the evolution to them."""

    rows: slice
    evolution: Evolution
    of_grids: GridEvolution


class Request:
    """The checked arguments of `evolve`. The last two are those of `Evolution`."""

    def __init__(
        self,
        theory: Theory,
        q0: float,
        x: ArrayLike,
        q: ArrayLike,
        rtol: float,
        at_mass: str = "lower",
        reading: Reading | None = None,
        solver: Solver | None = None,
        reused: bool = False,
    ) -> None:
        checks.instance("theory", theory, Theory)
        self.theory = theory
        self.q0 = checks.scale("q0", q0)
        self.x, self.q = checks.grid_points(x, q)
        self.rtol = checks.number("rtol", rtol, *RTOL_RANGE)
        self._at_mass = checks.choice("at_mass", at_mass, ("lower", "upper"))
        self.reading = reading or reading_of("f", theory)
        self.solver, self._reused = solver, reused
        self.inside = (self.x < 1).nonzero()[0]
        self._highest_inside = max(self.x[self.inside].tolist(), default=0.0)
        self.inverter = Inverter(self.x[self.inside], self.rtol, yardstick)
        self._scales: dict[int, list[Scales]] = {}

    def tighter(self) -> "Request":
        rtol = max(self.rtol / 1000, RTOL_RANGE[0])
        settings = self._at_mass, self.reading, self.solver
        return Request(self.theory, self.q0, self.x, self.q, rtol, *settings)

    def starting_nf(self, source: Input) -> int:
        """Refuses an input that does not suit this grid and theory."""
        checks.instance("source", source, Input)
        if source.q0 != self.q0:
            raise InputError(f"The input has q0 = {source.q0!r}, but q0 = {self.q0!r} is needed.")
        if self.inside.size < self.x.size and not source.grid and (source.basis.b <= 0).any():
            raise InputError("x = 1 is not allowed for an input that has a term with b ≤ 0.")
        return starting_nf(source, self.theory)

    def cautions(self, source: Input) -> tuple[str, ...]:
        return cautions_for(source, self.theory, self.x, self.q)

    def scales(self, nf0: int) -> list[Scales]:
        if nf0 not in self._scales:
            blocks = []
            clear_to = FAR / (1 - self._highest_inside)
            for rows in (slice(start, start + _BLOCK) for start in range(0, self.q.size, _BLOCK)):
                route = Route(self.theory, self.q0, nf0, self.q[rows], self._at_mass)
                evolution = Evolution(
                    route,
                    self.reading.transform,
                    self.solver,
                    reused=self._reused,
                    clear_to=clear_to,
                )
                if self.reading.degree > 1 and evolution.poles:
                    refuse_products()
                of_grids = GridEvolution(
                    evolution, self.x[self.inside], self.rtol, self.reading.rows
                )
                blocks.append(Scales(rows, evolution, of_grids))
            self._scales[nf0] = blocks
        return self._scales[nf0]

    def alpha_s(self, nf0: int) -> Real:
        return np.concatenate([each.evolution.route.alpha_s for each in self.scales(nf0)])

    def table(self, nf0: int, values: Real, errors: Real, cautions: tuple[str, ...] = ()) -> Table:
        alpha_s = self.alpha_s(nf0)
        return Table(self.x, self.q, alpha_s, values, errors, self.reading.names, cautions)

    def missed_rtol(self, values: Real, errors: Real) -> tuple[str, ...]:
        complaint = f"rtol = {self.rtol:g} was not reached"
        return self.misses(errors, yardstick(values), complaint, self.rtol)

    def misses(self, errors: Real, sizes: Real, complaint: str, limit: float) -> tuple[str, ...]:
        """A caution if errors are above `limit` times `sizes`. What is not finite is refused."""
        with np.errstate(all="ignore"):
            relative = np.nan_to_num(errors / sizes, nan=np.inf, posinf=np.inf)
        row, scale, point = np.unravel_index(relative.argmax(), relative.shape)
        place = f"{self.reading.names[row]} at x = {self.x[point]:.12g}, Q = {self.q[scale]:g} GeV"
        if not (np.isfinite(sizes).all() and np.isfinite(errors).all()):
            raise InputError(
                f"The result overflows for {place}: x is too small, or the scale too close to "
                "the Landau pole."
            )
        if relative.max() <= limit:
            return ()
        return (
            f"{complaint} in {(relative > limit).sum()} of {relative.size} values. The worst "
            f"is {place}, with a relative error of {relative.max():.1e}. See table.error.",
        )
