"""The default method for any function of z."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex, Mask, Real
from ..cautions import announced
from ..errors import InputError, collected_warnings, warn_of_accuracy
from .banded.inverter import RTOL_RANGE, TINY, Inverter
from .checked.partition import checked_inverse
from .checked.sums import Estimate, noise_at
from .moments import Moments

# Errors are relative to the largest |x·f| at these powers of x, so that a zero asks for nothing.
NEIGHBOURS = np.array([1, 0.95, 1.05])
_LARGEST_X = 1e300


@dataclass(frozen=True, eq=False)
class Inverted:
    """`values` is x·f at `x`, and `errors` holds their estimated absolute errors."""

    x: Real
    values: Real
    errors: Real
    cautions: tuple[str, ...] = ()


def positive_points(x: object) -> Real:
    return checks.points("x", x, 0, _LARGEST_X, most=checks.MOST_X, open_low=True)


def invert(moments: Moments, x: ArrayLike, rtol: float = 1e-6) -> Inverted:
    """x·f = (1/2πi) ∫ x^(1−z) f^z dz for x > 0, to `rtol` or with an `AccuracyWarning`.

    `rtol` is relative to the largest |x·f| at x^0.95, x and x^1.05.
    """
    checks.instance("moments", moments, Moments)
    points, rtol = positive_points(x), checks.number("rtol", rtol, *RTOL_RANGE)
    with collected_warnings() as said:
        result = best_estimate(moments, points, rtol)
    found = Estimate(result.values, result.errors)
    sizes = abs(result.values)
    if (missed := ~found.meets(rtol) & np.isfinite(result.errors)).any():
        sizes[missed] = np.maximum(sizes[missed], yardstick(moments, points[missed]))
    if (missed := ~Estimate(sizes, result.errors).meets(rtol)).any():
        said.append(_about_misses(moments, result, sizes, missed, rtol, explained=bool(said)))
    return replace(result, cautions=announced((*moments.cautions_at(points), *said)))


def yardstick(moments: Moments, x: Real) -> Real:
    """What errors are relative to. It is good to three digits, and is 0 where none is known."""
    with collected_warnings(), np.errstate(all="ignore"):
        around = (x[:, None] ** NEIGHBOURS).ravel().clip(TINY, _LARGEST_X)
        values, errors = _estimate(moments, around, 1e-3)
    known = np.where(abs(values) > errors, abs(values), 0)
    return known.reshape(x.size, -1).max(axis=1)


def best_estimate(moments: Moments, x: Real, rtol: float) -> Inverted:
    """Warns of what speaks against the strip, and refuses a function that has no result at all."""
    moments.check()
    with collected_warnings() as said, np.errstate(all="ignore"):
        values, errors = _estimate(moments, x, rtol)
        if np.isnan(values).all():
            if (_up_a_line(moments)[1] != 0).any():
                raise InputError(" ".join(said) or _why_none(moments, float(x[0])))
            values[:], errors[:] = 0, TINY
            said.append("The function is zero, or underflows, wherever it was tried.")
    for text in said:
        warn_of_accuracy(text)
    return Inverted(x, values, errors)


def _estimate(moments: Moments, x: Real, rtol: float) -> Estimate:
    found, trusted = Estimate.none(x.size), moments.is_trusted & (x < 1)
    if trusted.any():
        values, errors, _ = Inverter(x[trusted], rtol)(moments)
        errors = np.where(np.isfinite(values), errors + TINY, np.inf)
        found.improve(np.flatnonzero(trusted), Estimate(values.ravel(), errors.ravel()))
    zero = moments.vanishes_at(x)
    found.values[zero], found.errors[zero] = 0, TINY
    if (rest := np.flatnonzero(~trusted & ~zero)).size:
        checked = checked_inverse(moments, moments.strip, x[rest], rtol)
        found.values[rest], found.errors[rest] = checked
    return found


def _about_misses(
    moments: Moments, result: Inverted, sizes: Real, missed: Mask, rtol: float, *, explained: bool
) -> str:
    with np.errstate(all="ignore"):
        relative = np.where(missed, np.nan_to_num(result.errors / sizes, nan=np.inf), 0)
        worst = relative.argmax()
        x, value, error = result.x[worst], result.values[worst], result.errors[worst]
        noise = 0.0 if moments.is_trusted else noise_at(moments, moments.strip, x)
    if math.isnan(value):
        how = "where no contour gives a finite result"
    elif relative[worst] > 0.1:
        how = f"where x·f = {value:.2g} ± {error:.1e}"
        how += "" if explained else ": it may be zero there, or jump"
    else:
        how = f"with a relative error of {relative[worst]:.1e}"
    if noise > max(1e-3 * rtol, 1e-13):
        how += f". The function has noise of {noise:.0e} on that contour"
    return (
        f"rtol = {rtol:g} was not reached at {missed.sum()} of {missed.size} points. The worst is "
        f"x = {x:.16g}, {how}. See result.errors."
    )


def _up_a_line(moments: Moments) -> tuple[Complex, Real]:
    """Points, and the function's size there."""
    z = moments.pole + moments.strip.gap(np.array(0.93)) + 1j * np.geomspace(0.1, 1e4, 60)
    return z, abs(moments(z))


def _why_none(moments: Moments, x: float) -> str:
    z, sizes = _up_a_line(moments)
    finite = np.isfinite(sizes)
    reached = sizes[: finite.argmin() if not finite.all() else None]
    if reached.size and reached[-1] > 1e20 * reached[0]:
        return (
            f"The function grows to the left faster than x^−z falls at x = {x:g}, and along a "
            f"vertical line too: at z = {z[reached.size - 1]:.4g} its size is {reached[-1]:.2g}. "
            "The integral does not exist."
        )
    why = (
        "The result or the function is too large, or too small, for double precision."
        if finite.all()
        else f"The function is not finite at z = {z[reached.size]:.4g}. If it overflows, write it "
        "with logarithms, such as scipy.special.loggamma."
    )
    return f"No contour gives a finite result at x = {x:g}. {why}"
