"""The default method: evolved moments inverted to a tolerance, with error estimates.

The first attempt uses contours that depend on the input only through its rough `Shape`, so its
operators serve many inputs. Any x that misses the tolerance is tried again on contours fitted to
the input at hand, with finer Magnus steps.
"""

import itertools
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import betaln

from ..arrays import Index, Real, as_slice
from ..evolution.propagator import Composed, Propagator, solver_for
from ..evolution.state import State, active_columns
from ..inputs.terms import TermSums
from ..mellin.hyperbola import Band
from ..mellin.trapezoid import Trapezoid
from ..qcd.flavours import DISTRIBUTIONS, FROM_BASIS
from ..qcd.splitting import SINGLET_POLE, Nodes
from .job import Demand, Job, Shape, yardstick

_RETRIES = 3
_FEW_SCALES = 3
_MOST_CACHED_X = 2000
# Relative, of a distribution's own moments near the saddle.
_OWN_ROUNDING = 2e-13

# glibc hands freed memory back to the system until it has seen a block this large freed. Faulting
# those pages in again on every call would take a quarter of a table's time.
np.empty(16_000_000, dtype=np.uint8)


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


class _Mixing(NamedTuple):
    """From the even rows of a state, and the odd ones that are present, to the results."""

    odd_rows: Index
    matrix: Real  # (results, rows)
    shares: Real  # (results, 2): how much a result holds of the even rows, and of the odd


@lru_cache(maxsize=256)
def _mixing(names: tuple[str, ...], nf: int, present: bytes) -> _Mixing:
    even, odd = active_columns(FROM_BASIS[[DISTRIBUTIONS.index(name) for name in names]], nf)
    odd_rows = np.flatnonzero(np.frombuffer(present, dtype=bool))
    return _Mixing(
        odd_rows,
        np.concatenate([even, odd[:, odd_rows]], axis=1),
        np.array([abs(even).max(axis=1), abs(odd).max(axis=1)]).T,
    )


class Result(NamedTuple):
    values: Real  # (rows, scales, x)
    errors: Real
    worst: Real  # (scales, x): the largest error of any row, in the measure of rtol


class Attempt:
    """Nodes, weights and operators for some x."""

    def __init__(self, job: Job, rule: Trapezoid, retry: int = 0) -> None:
        self._job, self._rule = job, rule
        self._nodes = _nodes(rule.bands, job.route.theory.loops)
        stride = 1.4 * job.rtol ** (1 / 6) / 2**retry
        solver = job.solver or solver_for(job.route.theory, stride, series=not retry)
        singlet = job.kernel_pole == SINGLET_POLE
        propagator = Propagator(job.route, self._nodes, solver, singlet)
        compose = job.reused and job.route.q.size <= _FEW_SCALES
        self._propagator = Composed(propagator, self._nodes.z.size) if compose else propagator

    def __call__(self, terms: TermSums) -> Result:
        start, cancelled = terms.moments_and_cancellation(self._nodes.z)
        noise = self._rule.noise + cancelled * self._rule.moment_rounding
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
        rule, evens = self._rule, len(state.even)
        mixing = _mixing(self._job.names, state.nf, state.odd.any(axis=(1, 2)).tobytes())
        moments = np.concatenate([state.even[:, 0], state.odd.take(mixing.odd_rows, axis=0)])

        fine, doubt = sums = rule.sums(moments)
        # Scaling the error down presumes that the rule of twice the step is converging. Where it
        # is far off, the nodes do not resolve the integrand, and nothing can be presumed.
        coarse = abs(np.add.reduce(doubt))
        share = np.minimum(coarse / (abs(fine).max(axis=0) + 1e-300), 1)
        unresolved = (coarse * share * share * share).ravel()
        doubt *= rule.gain
        doubt += _OWN_ROUNDING * fine
        if state.even.shape[1] > 1:
            doubt[:evens] += rule.sums(state.even[:, 1] - moments[:evens])[0]
        values, errors = np.matmul(mixing.matrix, sums.reshape(2, len(moments), -1), out=out)
        np.abs(errors, out=errors)

        # Rounding in the largest row leaks into all those that it mixes with.
        sizes = abs(moments)
        largest = np.concatenate([sizes[:evens].max(axis=0), sizes[evens:].max(axis=0, initial=0)])
        leaks = rule.bound(largest * noise).reshape(2, -1)
        errors += mixing.shares.dot(leaks + unresolved)
        scale = yardstick(values)
        return np.divide(errors, scale, out=scale).max(axis=0)


def first_attempt(job: Job, shape: Shape) -> Attempt:
    make = _typical_rule if job.x.size <= _MOST_CACHED_X else _typical_rule.__wrapped__
    with np.errstate(all="ignore"):
        return Attempt(job, make(job.x.tobytes(), Demand.of(job, shape)))


def _confronted(*pair: Result) -> list[Result]:
    """Two attempts that differ by far more than their errors are both in doubt by that much."""
    apart = abs(pair[0].values - pair[1].values)
    doubt = np.where(apart > 30 * (pair[0].errors + pair[1].errors), apart, 0)
    widened = [(values, errors + doubt) for values, errors, _ in pair]
    return [Result(v, e, (e / yardstick(v)).max(axis=0)) for v, e in widened]


def invert(
    job: Job, terms: TermSums, first: Attempt | None = None, excused: np.ndarray | None = None
) -> tuple[Real, Real, bool]:
    """Values and errors of shape (rows, scales, x), and whether all meet the tolerance.

    The scales numbered in `excused` need not meet it.
    """
    with np.errstate(all="ignore"):
        result = (first or first_attempt(job, Shape.of(terms, job.kernel_pole)))(terms)
        for retry in itertools.count(1):
            if excused is not None:
                result.worst[excused] = 0
            met = bool(result.worst.max() <= job.rtol)
            if met or retry > _RETRIES:
                break
            again = ~(result.worst.max(axis=0) <= job.rtol)
            x = job.x[again]
            shape = Shape.of(terms)._replace(pole=max(terms.pole, job.kernel_pole))
            demand = Demand.of(job, shape, retry)
            new = Attempt(job, Trapezoid(demand.layouts(x, terms.log_size), x), retry)(terms)
            old = Result(*(whole[..., again] for whole in result))
            old, new = _confronted(old, new)
            keep = (old.worst < new.worst) | np.isnan(new.worst)
            for whole, kept, better in zip(result, old, new, strict=True):
                whole[..., again] = np.where(keep, kept, better)
    return result.values, result.errors, met
