"""Tables by the default method."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real, as_slice
from ..errors import InputError, warn_of_accuracy
from ..evolution.operators.interface import Solver
from ..evolution.route import Route, starting_nf
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..qcd.flavours import DISTRIBUTIONS, FROM_BASIS
from .inversion import Attempt, first_attempt, invert
from .job import Job, Shape, Transform, unchanged, yardstick
from .table import Table

RTOL_RANGE = (1e-14, 0.1)
# Scales are taken in blocks, which bounds the memory that the intermediate arrays need.
_BLOCK = 64
_KEPT_SETUPS = 4
# A grid's first knot may be a rounded version of the round x that is asked for.
_NEARLY = 0.99

_Setup = list[tuple[slice, Job, Attempt]]


class Tabulator:
    """Inverts evolved moments on a grid, and keeps the operators of its last few set-ups."""

    def __init__(
        self,
        theory: Theory,
        q0: float,
        x: ArrayLike,
        q: ArrayLike,
        rtol: float,
        at_mass: str,
        transform: Transform = unchanged,
        solver: Solver | None = None,
        reused: bool = False,
    ) -> None:
        checks.instance("theory", theory, Theory)
        self.theory = theory
        self.q0 = checks.scale("q0", q0)
        self.x, self.q = checks.grid_points(x, q)
        self.rtol = checks.number("rtol", rtol, *RTOL_RANGE)
        self.at_mass = checks.choice("at_mass", at_mass, ("lower", "upper"))
        self.transform, self.solver, self._reused = transform, solver, reused
        self.inside = self.x < 1
        self._count_inside = np.count_nonzero(self.inside)
        self._routes: dict[int, list[tuple[slice, Route]]] = {}
        self._setups: dict[tuple[int, Shape], _Setup] = {}

    def routes(self, nf0: int) -> list[tuple[slice, Route]]:
        """The blocks of scales, and the route to each."""
        if nf0 not in self._routes:
            blocks = (slice(start, start + _BLOCK) for start in range(0, self.q.size, _BLOCK))
            self._routes[nf0] = [
                (rows, Route(self.theory, self.q0, nf0, self.q[rows], self.at_mass))
                for rows in blocks
            ]
        return self._routes[nf0]

    def setup(self, nf0: int, shape: Shape) -> _Setup:
        setup = self._setups.get((nf0, shape))
        if setup is None:
            setup = []
            for rows, route in self.routes(nf0):
                job = Job(
                    route,
                    self.x[self.inside],
                    self.rtol,
                    self.transform,
                    self.solver,
                    reused=self._reused,
                )
                setup.append((rows, job, first_attempt(job, shape)))
            self._setups = dict([*self._setups.items(), ((nf0, shape), setup)][-_KEPT_SETUPS:])
        return setup

    def starting_nf(self, source: Input) -> int:
        """Refuses an input that does not suit this grid and theory."""
        checks.instance("source", source, Input)
        if source.q0 != self.q0:
            raise InputError(f"The input has q0 = {source.q0!r}, but q0 = {self.q0!r} is needed.")
        if self._count_inside < self.x.size and (source.basis.b <= 0).any():
            raise InputError("x = 1 is not allowed for an input that has a term with b ≤ 0.")
        if source.fit and self.x.min() < _NEARLY * (lowest := source.fit.x_range[0]):
            warn_of_accuracy(
                f"The input was fitted for x ≥ {lowest:g} only. At x = {self.x.min():g} it is an "
                "extrapolation, which table.error does not cover."
            )
        return starting_nf(source, self.theory)

    def arrays(self, source: Input, nf0: int) -> tuple[Real, Real, bool]:
        """Values and errors of shape (distributions, q, x), and whether all meet the tolerance."""
        terms = source.basis
        size = (len(DISTRIBUTIONS), self.q.size, self.x.size)
        if not (terms.a.size and self._count_inside):
            return np.zeros(size), np.zeros(size), True
        setup = self.setup(nf0, Shape.of(terms))
        if len(setup) == 1 and self._count_inside == self.x.size:
            return self._block(source, *setup[0][1:])
        values, errors, met = np.zeros(size), np.zeros(size), True
        columns = as_slice(np.flatnonzero(self.inside))
        for rows, job, attempt in setup:
            cells = np.s_[:, rows, columns]
            values[cells], errors[cells], block_met = self._block(source, job, attempt)
            met &= block_met
        return values, errors, met

    def table(self, source: Input) -> Table:
        nf0 = self.starting_nf(source)
        values, errors, met = self.arrays(source, nf0)
        if not met:
            self.warn(errors, yardstick(values), f"rtol = {self.rtol:g} was not reached", self.rtol)
        return self.wrapped(nf0, values, errors)

    def wrapped(self, nf0: int, values: Real, errors: Real) -> Table:
        alpha_s = np.concatenate([route.alpha_s for _, route in self.routes(nf0)])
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

    def _block(self, source: Input, job: Job, attempt: Attempt) -> tuple[Real, Real, bool]:
        known = job.route.at_input
        if not known.size or self.transform is not unchanged:
            return invert(job, source.basis, attempt)
        values, errors, met = invert(job, source.basis, attempt, excused=known)
        rows = source.basis.combined(FROM_BASIS)
        rounding = replace(rows, weights=2e-16 * abs(rows.weights) * (4 + rows.b))
        values[:, known], errors[:, known] = (
            each.values(job.x)[:, None] for each in (rows, rounding)
        )
        return values, errors, met


class Evolver:
    """Evolves many inputs with one theory on one grid, doing the shared work once."""

    def __init__(
        self,
        theory: Theory,
        q0: float,
        x: ArrayLike,
        q: ArrayLike,
        rtol: float = 1e-6,
        *,
        at_mass: str = "lower",
    ) -> None:
        self._tabulator = Tabulator(theory, q0, x, q, rtol, at_mass, reused=True)
        if self._tabulator.inside.any():
            self._tabulator.setup(theory.nf_at(self._tabulator.q0), Shape())

    def __call__(self, source: Input) -> Table:
        return self._tabulator.table(source)
