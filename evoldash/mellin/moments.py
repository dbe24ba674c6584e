"""The seam between a function of z and everything that inverts or studies it."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex, Function, Index, Mask, Real
from ..errors import InputError
from .contours import Hyperbola, Parabola
from .saddle import kosower_parabolas
from .strip import Strip


class Size(NamedTuple):
    """A model of a function's size, from which contours are laid out. Equal models share them."""

    pole: float  # contours pass right of it
    log: Callable[[Real], Real]  # ln of the size at real points, a row for each case to be served
    power: float  # the function falls no faster than z^−power
    fall: float = 3.0  # and, along the tail, about as fast as z^−fall at least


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
    """Any f^z that is analytic for `pole` < Re z < `right`, and real on the real axis there.

    `function` maps an array of complex numbers to an array of values.
    """

    shape = (1, 1)
    is_trusted = False  # whether its singularities and its size are known, and need no checks
    _right = math.inf

    def __init__(self, function: Function, pole: float, right: float = math.inf) -> None:
        if not callable(function):
            raise InputError(f"function = {checks.shown(function)} must be a function of z.")
        self._function, self._pole = function, checks.number("pole", pole, -1e3, 1e3)
        self._right = checks.number("right", right, self._pole, math.inf, open_low=True)

    @property
    def pole(self) -> float:
        return self._pole

    @property
    def right(self) -> float:
        return self._right

    @property
    def strip(self) -> Strip:
        return Strip(self.pole, self.right)

    @property
    def why_zero(self) -> str:
        return "The result is zero at this x, to within rounding: there is no integral to study."

    def cautions_at(self, x: ArrayLike) -> tuple[str, ...]:
        """What speaks against a result at `x`, beyond its numerical error."""
        return ()

    def vanishes_at(self, x: Real) -> Mask:
        """Where x·f is known to be zero."""
        return np.zeros(x.size, dtype=bool)

    def __repr__(self) -> str:
        if self.right < math.inf:
            return f"<Moments on the strip {self.pole:g} < Re z < {self.right:g}>"
        return f"<Moments with their rightmost pole at z = {self.pole:g}>"

    def __call__(self, z: ArrayLike, rtol: float = 1e-8) -> Complex:
        """f^z, in the shape of `z`. A function that is costly may make use of `rtol`."""
        points = np.asarray(z, dtype=complex)
        with np.errstate(all="ignore"):
            return self._at(points.ravel(), rtol).reshape(points.shape)[()]

    def _at(self, z: Complex, rtol: float) -> Complex:
        advice = "It must be vectorised: write it with NumPy, or wrap it in numpy.vectorize."
        try:
            values = np.asarray(self._function(z.copy()), dtype=complex)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The function fails on an array of complex numbers ({error}). {advice}"
            ) from error
        if values.shape != z.shape:
            raise InputError(
                f"The function gives the shape {values.shape} for {z.size} values of z. {advice}"
            )
        return values

    @staticmethod
    def together(each: Sequence["Moments"], rtol: float) -> Function:
        """One function with a row for each. A subclass may share work between them."""
        return lambda z: np.array([one(z, rtol) for one in each])

    def check(self) -> None:
        """Refuses a function that is not what it must be."""
        unit = min((self.right - self.pole) / 7, 1)
        c = self.pole + unit * np.array([0.37, 0.93, 2.3, 5.9])
        on, above, below = self(c + unit * np.array([[0], [0.2j], [-0.2j]]))
        if not (finite := np.isfinite(on + above + below)).all():
            raise InputError(
                f"The function is not finite at or near z = {c[~finite][-1]:.6g}, which is right "
                f"of pole = {self.pole:g}."
            )
        misfit = abs(on.imag) + abs(above - below.conj())
        # Less may be noise, and a cut that begins further right leaves room for a contour.
        if (complex_ := misfit > 1e-4 * (abs(on) + abs(above)))[0]:
            last = np.flatnonzero(complex_)[-1]
            end = "" if complex_[-1] else f", with its end between there and {c[last + 1]:.6g}"
            raise InputError(
                f"The function is not real on the real axis, or not analytic near it: it is "
                f"{on[last]:.4g} at z = {c[last]:.6g}. Is there a cut right of "
                f"pole = {self.pole:g}{end}?"
            )

    def analytic(self, z: Complex) -> Complex:
        """f^z for taking derivatives: perhaps less accurate, but free of adaptive steps."""
        return self(z)

    def size(self, attempt: int) -> Size:
        """Measured on the function itself."""
        near, far = self._log_size(self.pole + np.array([40.0, 80.0]))[0]
        slope = float(np.clip((near - far) / np.log(2), -10, 60))
        return Size(self.pole, self._log_size, (max(slope, 6) + 2) * 2**attempt, min(slope, 3) - 1)

    def _log_size(self, c: Real) -> Real:
        # Over the first stretch of a contour: on the axis alone, it may be near a zero.
        z = Hyperbola(self.pole, (c - self.pole)[:, None]).point(np.linspace(0, 2, 6))
        logs = np.nan_to_num(np.log(abs(self(z)).max(axis=1) + 1e-300), nan=1e3, posinf=1e3)
        return np.where(c - self.pole < 0.6 * self.strip.width, logs, 1e3)[None]

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterable[Samples]:
        return [Samples(np.zeros(1, dtype=int), self(z)[None, None])]

    def parabolas(self, x: Real, q1: float) -> Parabola:
        """Kosower's contours. For a function that evolves, they are those of the scale `q1`."""
        return kosower_parabolas(
            self.analytic, x, self.pole, self.pole, "this function", self.right
        )

    def poles(self, left: float) -> dict[str, Real]:
        """Those known right of `left`, by where they come from."""
        return {"pole": np.array([self.pole, self.right][: 1 + (self.right < math.inf)])}
