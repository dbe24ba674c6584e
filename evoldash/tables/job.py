"""What the default method is asked to do, and which contours that calls for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Real
from ..evolution.operators.interface import Solver
from ..evolution.route import Route
from ..evolution.state import State
from ..inputs.terms import TermSums
from ..mellin.hyperbola import Layout, lay_out
from ..qcd.flavours import DISTRIBUTIONS, FLAVOURS
from ..qcd.splitting import SINGLET_POLE, Nodes

# rtol is relative to the value, or to this share of the largest flavour if that is more.
FLOOR = 1e-4
_EPSILON = float(np.finfo(float).eps)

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
    three_loops: float  # about the largest a² on the way at NNLO, and otherwise 0
    rtol: float
    retry: int = 0

    @classmethod
    def of(cls, job: Job, shape: Shape, retry: int = 0) -> "Demand":
        down, up = job.route.extent
        extent = math.floor(4 * down) / 4, math.ceil(4 * up) / 4
        nnlo = job.route.theory.loops > 2
        three_loops = 2.0 ** round(2 * math.log2(job.route.strongest)) if nnlo else 0.0
        return cls(shape, job.kernel_pole, extent, three_loops, job.rtol, retry)

    def layouts(self, x: Real, log_size: Callable[[Real], Real]) -> list[Layout]:
        extents = np.array(self.extent)[:, None]

        def evolved_size(c: Real) -> Real:
            # Evolution acts like P0/β0: a pole at small x and a logarithm at large x. The
            # three-loop kernels add poles of higher order.
            gap = c - self.kernel_pole
            if self.kernel_pole == SINGLET_POLE:
                near_pole = 1.4 * abs(extents) / gap + self.three_loops * (400 + 150 / gap) / gap
            else:
                near_pole = 0.4 * abs(extents) / gap + self.three_loops * 10 / gap**5
            return log_size(c) + near_pole * (extents != 0) - extents * np.log1p(c)

        accuracy = self.rtol * FLOOR / 100**self.retry
        headroom = math.log(self.rtol * FLOOR / (100 * _EPSILON)) - 2 * self.retry
        loss = min(max(headroom, 1.0), 4.0 if self.retry else 6.0)
        pole, power = self.shape.pole, self.shape.steepest + 2 + 1.5 * self.extent[1]
        return lay_out(x, pole, evolved_size, accuracy=accuracy, loss=loss, power=power)
