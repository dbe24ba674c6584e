"""The default method: evolved moments inverted to a tolerance, with error estimates.

The first attempt uses contours that depend on the input only through its rightmost pole, so its
operators serve many inputs. Any x that misses the tolerance is tried again on contours fitted to
the input at hand, with finer steps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import betaln

from ..arrays import Complex, Real
from ..mellin.beta import FAR
from ..mellin.hyperbola import Band, Layout, lay_out
from ..mellin.trapezoid import Trapezoid
from ..qcd.splitting import SINGLET_POLE, Nodes
from .flavours import FLAVOURS, distributions
from .operators.interface import Solver
from .propagator import Propagator, solver_for
from .route import Route
from .terms import TermSums

# rtol is relative to the value, or to this share of the largest flavour if that is more.
FLOOR = 1e-4
# Where `clear_of_poles` puts every input no steeper than x·f ~ x^−0.25.
USUAL_POLE = 1.25
_RETRIES = 3
_EPSILON = float(np.finfo(float).eps)

# From an evolved state to the rows that are wanted in x space.
Readout = Callable[[Complex, Nodes, Route], Complex]


def read_distributions(state: Complex, _nodes: Nodes, _route: Route) -> Complex:
    return distributions(state)


def yardstick(values: Real) -> Real:
    """What rtol is relative to. The first axis runs over distributions, flavours first."""
    sizes = abs(values)
    return np.maximum(sizes, FLOOR * sizes[: len(FLAVOURS)].max(axis=0) + 1e-290, out=sizes)


@dataclass(frozen=True)
class Job:
    """What is to be inverted, apart from the input. No x may be 1."""

    route: Route
    x: Real
    rtol: float
    readout: Readout = read_distributions
    solver: Solver | None = None
    kernel_pole: float = SINGLET_POLE


def clear_of_poles(terms: TermSums, kernel_pole: float = SINGLET_POLE) -> float:
    """A point at or right of every pole, rounded so that similar inputs share contours."""
    return math.ceil(4 * max(terms.pole, kernel_pole + 0.01)) / 4


@lru_cache(maxsize=64)
def _nodes(bands: tuple[Band, ...], loops: int) -> Nodes:
    return Nodes(np.concatenate([band.contour.point(band.u) for band in bands]), loops)


def lay_out_for(
    job: Job, x: Real, pole: float, log_size: Callable[[Real], Real], retry: int
) -> list[Layout]:
    extents = np.array([0.0, *job.route.extent])[:, None]

    def evolved_size(c: Real) -> Real:
        # Evolution acts like P0/β0: a pole at small x and a logarithm at large x.
        near_pole = abs(extents) * (1.4 if job.kernel_pole else 0.4) / (c - job.kernel_pole)
        return log_size(c) + near_pole - extents * np.log1p(c)

    accuracy = job.rtol * FLOOR / 100**retry
    headroom = math.log(job.rtol * FLOOR / (100 * _EPSILON))
    loss = min(max(headroom - 2 * retry, 1.0), 4.0 if retry else 8.0)
    return lay_out(x, pole, evolved_size, accuracy=accuracy, loss=loss)


class Attempt:
    """Nodes, weights and operators for some x."""

    def __init__(self, job: Job, x: Real, layouts: list[Layout], retry: int) -> None:
        self._job = job
        self._size = x.size
        self._nodes = _nodes(tuple(layout.band for layout in layouts), job.route.theory._loops)
        stride = 1.4 * job.rtol ** (1 / 6) / 2**retry
        solver = job.solver or solver_for(job.route.theory, stride)
        singlet = job.kernel_pole == SINGLET_POLE
        self._propagator = Propagator(job.route, self._nodes, solver, singlet)

        # ln Γ is good to rounding, but it is large. Each band's last node stands for its tail.
        reach = np.minimum(abs(self._nodes.z), FAR) + 4
        self._uncertainty = _EPSILON * reach * np.log(reach)
        self._bands = []
        stop = 0
        for band, members in layouts:
            start, stop = stop, stop + band.count
            self._uncertainty[stop - 1] = 1.0
            self._bands.append((slice(start, stop), _run(members), Trapezoid(band, x[members])))

    def __call__(self, terms: TermSums) -> tuple[Real, Real]:
        """Values and errors, each of shape (rows, scales, x)."""
        start, gross = terms.moments_and_sizes(self._nodes.z)
        moments = self._job.readout(self._propagator(start), self._nodes, self._job.route)
        rows, versions, scales, count = moments.shape

        sizes = abs(moments[:, 0])
        cancellation = gross.max(axis=0) / (abs(start).max(axis=0) + 1e-300)
        # Rounding in the largest flavour leaks into all others; cancelling terms add to it.
        leak = (4 * _EPSILON + (cancellation - 1) * self._uncertainty) * sizes.max(axis=0)
        noise = (self._uncertainty * sizes + leak * (sizes > 0)).reshape(-1, count)
        best = moments[:, 0].reshape(-1, count)
        drift = (moments[:, 1] - moments[:, 0]).reshape(-1, count) if versions > 1 else None

        values, errors = np.empty((2, rows * scales, self._size))
        for nodes, members, rule in self._bands:
            values[:, members], error = rule(best[:, nodes])
            error += rule.bound(noise[:, nodes])
            if drift is not None:
                error += abs(rule.signed(drift[:, nodes]))
            errors[:, members] = error
        return values.reshape(rows, scales, -1), errors.reshape(rows, scales, -1)


def _run(indices: np.ndarray) -> np.ndarray | slice:
    """Ascending `indices` as a slice, where they allow it: slices are copied much faster."""
    first, last = int(indices[0]), int(indices[-1])
    return slice(first, last + 1) if last - first + 1 == indices.size else indices


def first_attempt(job: Job, pole: float) -> Attempt:
    """For a typical input with this pole: one that falls like (1−x)³."""
    with np.errstate(all="ignore"):
        layouts = lay_out_for(job, job.x, pole, lambda c: betaln(c - pole, 4), retry=0)
        return Attempt(job, job.x, layouts, retry=0)


def invert(
    job: Job, terms: TermSums, first: Attempt | None = None, excused: np.ndarray | None = None
) -> tuple[Real, Real, bool]:
    """Values and errors of shape (rows, scales, x), and whether all meet the tolerance.

    The scales marked in `excused` need not meet it.
    """
    pole = clear_of_poles(terms, job.kernel_pole)
    with np.errstate(all="ignore"):
        values, errors = (first or first_attempt(job, pole))(terms)
        for retry in range(1, _RETRIES + 2):
            met = errors <= job.rtol * yardstick(values)
            if excused is not None:
                met[:, excused] = True
            if met.all() or retry > _RETRIES:
                break
            missed = ~met.all(axis=(0, 1))
            x = job.x[missed]
            layouts = lay_out_for(job, x, pole, terms.log_size, retry)
            new_values, new_errors = Attempt(job, x, layouts, retry)(terms)
            keep = (errors[..., missed] < new_errors) | np.isnan(new_errors)
            values[..., missed] = np.where(keep, values[..., missed], new_values)
            errors[..., missed] = np.where(keep, errors[..., missed], new_errors)
    return values, errors, bool(met.all())
