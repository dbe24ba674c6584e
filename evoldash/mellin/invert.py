"""The default method for any function of z."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..cautions import announced
from ..errors import InputError, collected_warnings, warn_of_accuracy
from .inversion import RTOL_RANGE, Inverter, bands_for
from .line import along_a_line
from .moments import Moments

# Errors are relative to the largest |x·f| at these powers of x, so that a zero asks for nothing.
NEIGHBOURS = np.array([1, 0.95, 1.05])
_SPOT_CHECKS = 12
_MOST_CHECKS = 2000


@dataclass(frozen=True, eq=False)
class Inverted:
    """`values` is x·f at `x`, and `errors` holds their estimated absolute errors."""

    x: Real
    values: Real
    errors: Real
    cautions: tuple[str, ...] = ()


def open_points(x: object) -> Real:
    points = checks.x_points(x)
    if points.max() == 1:
        raise InputError("x = 1.0 is not allowed: the inverse transform needs 0 < x < 1.")
    return points


def invert(moments: Moments, x: ArrayLike, rtol: float = 1e-6) -> Inverted:
    """x·f = (1/2πi) ∫ x^(1−z) f^z dz, to `rtol` or with an `AccuracyWarning`.

    `rtol` is relative to the largest |x·f| at x^0.95, x and x^1.05.
    """
    checks.instance("moments", moments, Moments)
    points, rtol = open_points(x), checks.number("rtol", rtol, *RTOL_RANGE)
    with collected_warnings() as said:
        result = inverted(moments, points, rtol)
    sizes = abs(result.values)
    if (missed := result.errors > rtol * sizes).any():
        around = (points[missed, None] ** NEIGHBOURS).ravel().clip(1e-300, 1 - 1e-16)
        nearby = abs(Inverter(around, 1e-3)(moments).values).reshape(-1, NEIGHBOURS.size)
        sizes[missed] = np.nanmax(nearby, axis=1, initial=0)
    relative = result.errors / (sizes + 1e-290)
    if relative.max() > rtol:
        said.append(
            f"rtol = {rtol:g} was not reached at {(relative > rtol).sum()} of {points.size} "
            f"points. The worst is x = {points[relative.argmax()]:.12g}, with a relative error "
            f"of {relative.max():.1e}. See result.errors."
        )
    return replace(result, cautions=announced((*moments.cautions_at(points), *said)))


def inverted(moments: Moments, x: Real, rtol: float) -> Inverted:
    """Refuses what has no inverse, and warns of singularities that the contours leave out."""
    moments.check()
    inverter = Inverter(x, rtol)
    inverse = inverter(moments) if moments.is_trusted else inverter.confirmed(moments)
    values, errors = inverse.values.ravel(), inverse.errors.ravel()
    with np.errstate(all="ignore"):
        lost = ~(errors < 1e-2 * abs(values)) & (errors != 0)
        for at in x[lost][:_SPOT_CHECKS].tolist():
            _diagnose(moments, at, rtol)
        if not np.isfinite(values + errors).all():
            raise InputError(
                f"The result overflows at x = {x[~np.isfinite(values + errors)][0]:g}."
            )
        result = Inverted(x, values, errors)
        if not moments.is_trusted:
            _cross_check(moments, result, rtol)
    return result


def _diagnose(moments: Moments, x: float, rtol: float) -> None:
    band = bands_for(np.array([x]), moments.size(0), rtol)[0].band
    z = band.contour.point(band.step * np.arange(band.count))
    values = moments(z)
    finite = np.isfinite(values)
    reached = int(finite.argmin()) if not finite.all() else z.size
    logs = np.log(abs(values[:reached]) + 1e-320) + (1 - z[:reached].real) * np.log(x)
    if reached > 2 and logs[-1] > max(logs[-2], logs[0] - 3):
        raise InputError(
            f"The function grows to the left faster than x^−z falls at x = {x:g}: at z = "
            f"{z[reached - 1]:.4g} its size is {abs(values[reached - 1]):.2g}. The contours bend "
            "left, so it cannot be inverted there."
        )
    if reached < z.size:
        raise InputError(
            f"The function is not finite at z = {z[reached]:.6g}, on the contour for x = {x:g}. "
            "If it overflows there, write it with logarithms, such as scipy.special.loggamma."
        )


def _cross_check(moments: Moments, result: Inverted, rtol: float) -> None:
    """Where a vertical line disagrees, its value is taken."""
    x, values, errors = result.x, result.values, result.errors

    def disagrees(i: int) -> bool:
        contour = bands_for(x[i : i + 1], moments.size(0), 1e-13)[0].band.contour
        value, error = along_a_line(moments, x[i], float(contour.pole + contour.gap))
        if not abs(value - values[i]) > 10 * (error + errors[i]) + rtol / 3 * abs(value):
            return False
        values[i], errors[i] = value, error
        return True

    order = np.argsort(x)
    spots = np.unique(order[np.linspace(0, x.size - 1, _SPOT_CHECKS).round().astype(int)])
    wrong = [i for i in spots.tolist() if disagrees(i)]
    if wrong:
        others = np.setdiff1d(order, spots)
        wrong += [i for i in others[:_MOST_CHECKS].tolist() if disagrees(i)]
        errors[others[_MOST_CHECKS:]] = np.inf
        warn_of_accuracy(
            f"The function seems to have poles off the real axis, or right of pole = "
            f"{moments.pole:g}, which a contour that bends left misses. At {len(wrong)} of "
            f"{x.size} points, such as x = {x[wrong[0]]:g}, a vertical line gives another result, "
            "and that one is used."
        )
