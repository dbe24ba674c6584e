"""What a table is asked to hold, whatever the input."""

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..errors import InputError, warn_of_accuracy
from ..evolution.evolution import Evolution, Transform
from ..evolution.operators.interface import Solver
from ..evolution.route import Route, starting_nf
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..mellin.inversion import Inverter
from ..qcd.flavours import DISTRIBUTIONS
from .table import Table, yardstick

RTOL_RANGE = (1e-14, 0.1)
# Scales are taken in blocks, which bounds the memory that the intermediate arrays need.
_BLOCK = 64
# A grid's first knot may be a rounded version of the round x that is asked for.
_NEARLY = 0.99


class Request:
    """The checked arguments of `evolve`. The last three are those of `Evolution`."""

    def __init__(
        self,
        theory: Theory,
        q0: float,
        x: ArrayLike,
        q: ArrayLike,
        rtol: float,
        at_mass: str = "lower",
        transform: Transform | None = None,
        solver: Solver | None = None,
        reused: bool = False,
    ) -> None:
        checks.instance("theory", theory, Theory)
        self.theory = theory
        self.q0 = checks.scale("q0", q0)
        self.x, self.q = checks.grid_points(x, q)
        self.rtol = checks.number("rtol", rtol, *RTOL_RANGE)
        self._at_mass = checks.choice("at_mass", at_mass, ("lower", "upper"))
        self.transform, self.solver, self._reused = transform, solver, reused
        self.inside = (self.x < 1).nonzero()[0]
        self.inverter = Inverter(self.x[self.inside], self.rtol, yardstick)
        self._evolutions: dict[int, list[tuple[slice, Evolution]]] = {}

    def starting_nf(self, source: Input) -> int:
        """Refuses an input that does not suit this grid and theory."""
        checks.instance("source", source, Input)
        if source.q0 != self.q0:
            raise InputError(f"The input has q0 = {source.q0!r}, but q0 = {self.q0!r} is needed.")
        if self.inside.size < self.x.size and (source.basis.b <= 0).any():
            raise InputError("x = 1 is not allowed for an input that has a term with b ≤ 0.")
        if source.fit and self.x.min() < _NEARLY * (lowest := source.fit.x_range[0]):
            warn_of_accuracy(
                f"The input was fitted for x ≥ {lowest:g} only. At x = {self.x.min():g} it is an "
                "extrapolation, which table.error does not cover."
            )
        return starting_nf(source, self.theory)

    def evolutions(self, nf0: int) -> list[tuple[slice, Evolution]]:
        """The blocks of scales, and the evolution to each."""
        if nf0 not in self._evolutions:
            blocks = []
            for rows in (slice(start, start + _BLOCK) for start in range(0, self.q.size, _BLOCK)):
                route = Route(self.theory, self.q0, nf0, self.q[rows], self._at_mass)
                evolution = Evolution(route, self.transform, self.solver, reused=self._reused)
                blocks.append((rows, evolution))
            self._evolutions[nf0] = blocks
        return self._evolutions[nf0]

    def table(self, nf0: int, values: Real, errors: Real) -> Table:
        alpha_s = np.concatenate([each.route.alpha_s for _, each in self.evolutions(nf0)])
        return Table(self.x, self.q, alpha_s, values, errors)

    def warn(self, errors: Real, sizes: Real, complaint: str, limit: float) -> None:
        """Warn of errors above `limit` times `sizes`, and refuse what is not even finite."""
        with np.errstate(all="ignore"):
            relative = np.nan_to_num(errors / sizes, nan=np.inf, posinf=np.inf)
        row, scale, point = np.unravel_index(relative.argmax(), relative.shape)
        place = f"{DISTRIBUTIONS[row]} at x = {self.x[point]:.12g}, Q = {self.q[scale]:g} GeV"
        if not (np.isfinite(sizes).all() and np.isfinite(errors).all()):
            raise InputError(
                f"The result overflows for {place}: x is too small, or the scale too close to "
                "the Landau pole."
            )
        if relative.max() > limit:
            warn_of_accuracy(
                f"{complaint} in {(relative > limit).sum()} of {relative.size} values. The worst "
                f"is {place}, with a relative error of {relative.max():.1e}. See table.error."
            )
