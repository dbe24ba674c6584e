"""The seam between a function of z and everything that inverts or studies it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Complex, Function, Index, Real
from .contours import Parabola
from .saddle import kosower_parabolas


class Size(NamedTuple):
    """A model of a function's size, from which contours are laid out. Equal models share them."""

    pole: float  # contours pass right of it
    log: Callable[[Real], Real]  # ln of the size at real points, a row for each case to be served
    power: float  # the function falls no faster than z^−power


class Mixing(NamedTuple):
    """Results as sums of rows. The rows come in groups, and rounding leaks within each."""

    matrix: Real  # (results, rows)
    groups: tuple[slice, ...]
    shares: Real  # (results, groups): how much a result holds of each


UNMIXED = Mixing(np.ones((1, 1)), (slice(None),), np.ones((1, 1)))


class Samples(NamedTuple):
    """A function at the nodes, for some of its cases."""

    cases: Index
    rows: Complex  # (rows, cases, nodes)
    mixing: Mixing = UNMIXED
    rounding: Real | float = 0.0  # relative, at each node, beyond that of plain arithmetic
    deviations: Complex | None = None  # about the error of each of the first rows


class Invertible(Protocol):
    """Moments with `shape` = (results, cases) values at each z.

    `attempt` counts the times that they have missed a tolerance, and asks for more care.
    """

    @property
    def shape(self) -> tuple[int, int]: ...

    def size(self, attempt: int) -> Size: ...

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterable[Samples]:
        """Each need be valid only until the next is taken."""


class Moments:
    """One function f^z, real on the real axis, and singular only there, at or left of `pole`."""

    shape = (1, 1)

    def __init__(self, function: Function, pole: float) -> None:
        self._function, self._pole = function, pole

    @property
    def pole(self) -> float:
        return self._pole

    @property
    def why_zero(self) -> str:
        return "The result is zero at this x, to within rounding: there is no integral to study."

    def __call__(self, z: Complex, rtol: float = 1e-8) -> Complex:
        """f^z. A function that is costly may make use of `rtol`."""
        return self._function(z)

    def analytic(self, z: Complex) -> Complex:
        """f^z for taking derivatives: perhaps less accurate, but free of adaptive steps."""
        return self(z)

    def size(self, attempt: int) -> Size:
        return Size(self.pole, self._log_size, 10.0 * 2**attempt)

    def _log_size(self, c: Real) -> Real:
        # A little off the axis, where the function may have zeros.
        return np.log(abs(self(c + 0.3j * (c - self.pole))) + 1e-300)[None]

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterable[Samples]:
        return [Samples(np.zeros(1, dtype=int), self(z)[None, None])]

    def parabolas(self, x: Real, q1: float) -> Parabola:
        """Kosower's contours. For a function that evolves, they are those of the scale `q1`."""
        return kosower_parabolas(self.analytic, x, self.pole, self.pole, "this function")

    def poles(self, left: float) -> dict[str, Real]:
        """Those known right of `left`, by where they come from."""
        return {"pole": np.array([self.pole])}
