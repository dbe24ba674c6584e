"""The default method: evolved moments inverted to a tolerance, with error estimates.

The first attempt uses contours that depend on the input only through its rough `Shape`, so its
operators serve many inputs. Any x that misses the tolerance is tried again on contours fitted to
the input at hand, with finer steps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import betaln

from ..arrays import Real, as_slice
from ..mellin.hyperbola import Band, Layout, lay_out
from ..mellin.trapezoid import Trapezoid
from ..qcd.splitting import SINGLET_POLE, Nodes
from .flavours import DISTRIBUTIONS, FLAVOURS, FROM_BASIS, State, active_columns
from .operators.interface import Solver
from .propagator import Composed, Propagator, solver_for
from .route import Route
from .terms import TermSums

# rtol is relative to the value, or to this share of the largest flavour if that is more.
FLOOR = 1e-4
_RETRIES = 3
_FEW_SCALES = 3
_EPSILON = float(np.finfo(float).eps)
_MOST_CACHED_X = 2000

# glibc hands freed memory back to the system until it has seen a block this large freed. Faulting
# those pages in again on every call would take a quarter of a table's time.
np.empty(16_000_000, dtype=np.uint8)

Transform = Callable[[State, Nodes], State]


def unchanged(state: State, _nodes: Nodes) -> State:
    return state


def yardstick(values: Real) -> Real:
    """What rtol is relative to. The first axis runs over distributions, flavours first."""
    sizes = abs(values)
    return np.maximum(sizes, FLOOR * sizes[: len(FLAVOURS)].max(axis=0) + 1e-290, out=sizes)


@dataclass(frozen=True)
class Job:
    """What is to be inverted, apart from the input. No x may be 1.

    The evolved state goes through `transform`, and the results are the distributions `names`.
    """

    route: Route
    x: Real
    rtol: float
    transform: Transform = unchanged
    solver: Solver | None = None
    names: tuple[str, ...] = DISTRIBUTIONS
    kernel_pole: float = SINGLET_POLE
    reused: bool = False  # for many inputs, so that a longer set-up pays


class Shape(NamedTuple):
    """Bounds on an input's moments, rounded so that similar inputs share contours."""

    pole: float = 1.25  # no pole lies further right
    hardest: int = 3  # about the lowest power of 1 − x, which rules at large x
    steepest: int = 8  # no power of 1 − x is higher

    @classmethod
    def of(cls, terms: TermSums, kernel_pole: float = SINGLET_POLE) -> "Shape":
        pole = math.ceil(4 * max(terms.pole, kernel_pole + 0.01)) / 4
        powers = terms.b.tolist()
        hardest, steepest = 3 + 4 * int((min(powers) - 2) / 4), 4 * math.ceil(max(powers) / 4)
        return cls(pole, hardest, max(steepest, 8))


class Demand(NamedTuple):
    """All that the contours depend on, apart from x and the size of the input's moments."""

    shape: Shape
    kernel_pole: float
    extent: tuple[float, float]
    rtol: float
    retry: int = 0

    @classmethod
    def of(cls, job: Job, shape: Shape, retry: int = 0) -> "Demand":
        down, up = job.route.extent
        extent = math.floor(4 * down) / 4, math.ceil(4 * up) / 4
        return cls(shape, job.kernel_pole, extent, job.rtol, retry)

    def layouts(self, x: Real, log_size: Callable[[Real], Real]) -> list[Layout]:
        extents = np.array(self.extent)[:, None]

        def evolved_size(c: Real) -> Real:
            # Evolution acts like P0/β0: a pole at small x and a logarithm at large x.
            residue = 1.4 if self.kernel_pole == SINGLET_POLE else 0.4
            return (
                log_size(c)
                + abs(extents) * residue / (c - self.kernel_pole)
                - extents * np.log1p(c)
            )

        accuracy = self.rtol * FLOOR / 100**self.retry
        headroom = math.log(self.rtol * FLOOR / (100 * _EPSILON)) - 2 * self.retry
        loss = min(max(headroom, 1.0), 4.0 if self.retry else 7.0)
        pole, power = self.shape.pole, self.shape.steepest + 2 + 1.5 * self.extent[1]
        return lay_out(x, pole, evolved_size, accuracy=accuracy, loss=loss, power=power)


@lru_cache(maxsize=64)
def _nodes(bands: tuple[Band, ...], loops: int) -> Nodes:
    return Nodes(np.concatenate([band.z for band in bands]), loops)


@lru_cache(maxsize=16)
def _typical_rule(packed_x: bytes, demand: Demand) -> Trapezoid:
    """For the one term that stands for all inputs of this shape."""
    x = np.frombuffer(packed_x)
    return Trapezoid(
        demand.layouts(x, lambda c: betaln(c - demand.shape.pole, demand.shape.hardest + 1)), x
    )


@lru_cache(maxsize=256)
def _active_mixing(names: tuple[str, ...], nf: int, present: bytes) -> tuple[Real, Real]:
    """From the even rows and the odd ones present; and how much of each group a result holds."""
    even, odd = active_columns(FROM_BASIS[[DISTRIBUTIONS.index(name) for name in names]], nf)
    shares = np.array([abs(even).max(axis=1), abs(odd).max(axis=1)]).T
    return np.concatenate([even, odd[:, np.frombuffer(present, dtype=bool)]], axis=1), shares


class Result(NamedTuple):
    values: Real  # (rows, scales, x)
    errors: Real
    worst: Real  # (scales, x): the largest error of any row, in the measure of rtol


class Attempt:
    """Nodes, weights and operators for some x."""

    def __init__(self, job: Job, rule: Trapezoid, retry: int = 0) -> None:
        self._job, self._rule = job, rule
        self._nodes = _nodes(rule.bands, job.route.theory._loops)
        stride = 1.4 * job.rtol ** (1 / 6) / 2**retry
        solver = job.solver or solver_for(job.route.theory, stride)
        singlet = job.kernel_pole == SINGLET_POLE
        propagator = Propagator(job.route, self._nodes, solver, singlet)
        compose = job.reused and job.route.q.size <= _FEW_SCALES
        self._propagator = Composed(propagator, self._nodes.z.size) if compose else propagator

    def __call__(self, terms: TermSums) -> Result:
        start, gross = terms.moments_and_sizes(self._nodes.z)
        cancellation = gross.max(axis=0) / (abs(start).max(axis=0) + 1e-300)
        noise = self._rule.noise + abs(cancellation - 1) * self._rule.moment_rounding
        grid = self._job.route.q.size, self._rule.size
        both, worst = np.empty((2, len(self._job.names), *grid)), np.empty(grid)
        for leg, state in self._propagator(start):
            rows = as_slice(leg.rows)
            part = both[:, :, rows]
            state = self._job.transform(state, self._nodes)
            in_place = isinstance(rows, slice)
            flat = (part if in_place else np.empty(part.shape)).reshape(*part.shape[:2], -1)
            worst[rows] = self._invert_into(flat, state, noise).reshape(-1, grid[1])
            if not in_place:
                both[:, :, rows] = flat.reshape(part.shape)
        return Result(both[0], both[1], worst)

    def _invert_into(self, out: Real, state: State, noise: Real) -> Real:
        """Puts values and errors in `out`, and returns the worst relative error at each point.

        The error has three parts: the step of the rule, the solver's steps, and rounding.
        """
        rule, count, evens = self._rule, noise.size, len(state.even)
        present = state.odd[:, 0].any(axis=1)
        mixing, shares = _active_mixing(self._job.names, state.nf, present.tobytes())

        moments = np.empty((2, mixing.shape[1], *state.odd.shape[1:]), dtype=complex)
        best, doubt = moments
        best[:evens], best[evens:] = state.even[:, 0], state.odd[present]
        np.multiply(best, rule.alternation, out=doubt)
        doubt[:evens] += state.even[:, -1] - best[:evens]
        sums = rule.sums(moments.reshape(-1, count)).reshape(2, len(best), -1)
        values, errors = np.matmul(mixing, sums, out=out)
        np.abs(errors, out=errors)

        # Rounding in the largest row leaks into all those that it mixes with.
        sizes = abs(best)
        largest = np.array([sizes[:evens].max(axis=0), sizes[evens:].max(axis=0, initial=0)])
        errors += shares @ rule.bound((largest * noise).reshape(-1, count)).reshape(2, -1)
        scale = yardstick(values)
        return np.divide(errors, scale, out=scale).max(axis=0)


def first_attempt(job: Job, shape: Shape) -> Attempt:
    make = _typical_rule if job.x.size <= _MOST_CACHED_X else _typical_rule.__wrapped__
    with np.errstate(all="ignore"):
        return Attempt(job, make(job.x.tobytes(), Demand.of(job, shape)))


def invert(
    job: Job, terms: TermSums, first: Attempt | None = None, excused: np.ndarray | None = None
) -> tuple[Real, Real, bool]:
    """Values and errors of shape (rows, scales, x), and whether all meet the tolerance.

    The scales numbered in `excused` need not meet it.
    """
    with np.errstate(all="ignore"):
        result = (first or first_attempt(job, Shape.of(terms, job.kernel_pole)))(terms)
        if excused is not None:
            result.worst[excused] = 0
        for retry in range(1, _RETRIES + 1):
            if result.worst.max() <= job.rtol:
                break
            again = ~(result.worst.max(axis=0) <= job.rtol)
            x = job.x[again]
            shape = Shape.of(terms)._replace(pole=max(terms.pole, job.kernel_pole))
            demand = Demand.of(job, shape, retry)
            new = Attempt(job, Trapezoid(demand.layouts(x, terms.log_size), x), retry)(terms)
            keep = (result.worst[:, again] < new.worst) | np.isnan(new.worst)
            for whole, part in zip(result, new, strict=True):
                whole[..., again] = np.where(keep, whole[..., again], part)
    return result.values, result.errors, bool(result.worst.max() <= job.rtol)
