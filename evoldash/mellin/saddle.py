"""The saddle point, and the parabola through it (sections 3 and 4)."""

import math

import numpy as np

from ..arrays import Function, Real
from ..errors import ContourError
from .contours import Parabola
from .strip import Strip

_CIRCLE = np.exp(2j * np.pi * np.arange(9) / 16)


def find_parabolas(moments: Function, x: Real, pole: float, right: float = math.inf) -> Parabola:
    """For each x, the parabola through the first minimum of |x^−z f^z| in the strip.

    c0, c2 and c3 come as columns. They are NaN where there is no minimum.
    """
    t, strip = -np.log(x)[:, None], Strip(pole, right)
    # Off round numbers, where a kernel may be 0/0.
    gaps = _ladder(strip, 2**-10.03, 1000 / t.min(), 8)
    with np.errstate(all="ignore"):
        along = moments(pole + gaps + 0j).real
        rise = np.diff(t * gaps + np.log(abs(along)), axis=1)
        steady = np.isfinite(rise) & (np.sign(along[1:]) == np.sign(along[:-1]))
        # Next to a zero, |F| dips without having a saddle.
        minimum = (rise[:, :-1] < 0) & (rise[:, 1:] >= 0) & steady[:, :-1] & steady[:, 1:]
        rung = minimum.argmax(axis=1)[:, None]

        before, after = (np.take_along_axis(rise, rung + k, axis=1) for k in (0, 1))
        shift = np.nan_to_num(before / (before - after) - 0.5).clip(-1, 1)
        gap = strip.gap(strip.odds(gaps[rung + 1]) * 2 ** (shift / 8))
        for _ in range(5):
            first, second, third = _derivatives(moments, strip, gap, t)
            step = first / (second - first**2)
            gap = np.clip(gap - step, gaps[rung], gaps[rung + 2])
            if (abs(step) < 1e-7 * gap).all():
                break
        found = minimum.any(axis=1, keepdims=True) & (second > 0)
        found &= first**2 < 1e-8 * second
        missing = np.where(found, 0, np.nan)
        return Parabola(pole + gap + missing, np.sqrt(2 / second) + missing, third / (3 * second))


def quietest_gaps(moments: Function, pole: float, t: Real, right: float = math.inf) -> Real:
    """How far right of `pole` the integrand is least, for each ln(1/x) and each row of `moments`.

    It is measured a little off the axis, so it exists where a change of sign leaves no saddle.
    """
    rates = t if t.min() > 0 else np.append(abs(t[t != 0]), 1)
    strip, nearest = Strip(pole, right), 0.5 / rates.max()
    gaps = _ladder(strip, nearest, 200 / rates.min(), 4)
    gaps = gaps[strip.room(gaps) > 0.99 * min(nearest, strip.width / 4)]
    rooms = strip.room(gaps)
    sizes = np.atleast_2d(abs(moments(pole + gaps + 0.4j * rooms)) * rooms)
    logs = np.log(sizes[sizes.any(axis=1) | ~sizes.any()] + 1e-300)
    return gaps[np.nan_to_num(logs + t[:, None, None] * gaps, nan=np.inf).argmin(axis=2)]


def _ladder(strip: Strip, nearest: float, farthest: float, per_octave: int) -> Real:
    low, high = strip.log_odds_range(nearest, farthest)
    return strip.gap(np.exp(np.arange(low, high, math.log(2) / per_octave)))


def _derivatives(moments: Function, strip: Strip, gap: Real, t: Real) -> tuple[Real, Real, Real]:
    """F′/F, F″/F and F‴/F at pole + gap, by Cauchy's formula on a small circle."""
    room = strip.room(gap)
    radius = room / (8 * np.sqrt(1 + t * room))
    offsets = radius * _CIRCLE
    values = moments((strip.pole + gap + offsets).ravel()).reshape(offsets.shape) * np.exp(
        t * offsets
    )
    value, first, second, third = np.fft.hfft(values, axis=1).T[:4, :, None]
    return first / value / radius, 2 * second / value / radius**2, 6 * third / value / radius**3


def kosower_parabolas(
    moments: Function,
    x: Real,
    input_pole: float,
    kernel_pole: float,
    subject: str,
    right: float = math.inf,
) -> Parabola:
    """As `find_parabolas`, but refusing every x at which the construction does not apply."""
    pole = max(input_pole, kernel_pole)
    parabolas = find_parabolas(moments, x, pole, right)
    c0, c3 = np.ravel(parabolas.c0), np.ravel(parabolas.c3)
    failed = np.flatnonzero(np.isnan(c0) | (c3 >= 0))
    if not failed.size:
        return parabolas

    at = failed[0]
    opening = f"Kosower's contour does not exist for {subject} at x = {x[at]:.6g}: "
    if not np.isnan(c0[at]):
        raise ContourError(
            f"{opening}the third derivative F‴ ≥ 0 at the saddle z = {c0[at]:.4g}, so the "
            "parabola would open to the right, where the integrand grows.",
            "third-derivative",
        )
    if input_pole < kernel_pole:
        hidden = np.ravel(find_parabolas(moments, x[at : at + 1], input_pole).c0)[0]
        if hidden <= kernel_pole:
            raise ContourError(
                f"{opening}the saddle z = {hidden:.4g} lies left of the kernel pole at "
                f"z = {kernel_pole:g}, which the contour must enclose.",
                "kernel-pole",
            )
    if right < math.inf:
        raise ContourError(
            f"{opening}the integrand has no minimum on the real axis between z = {pole:.4g} and "
            f"{right:.4g}, so there is no saddle in the strip.",
            "no-minimum",
        )
    raise ContourError(
        f"{opening}the integrand has no minimum on the real axis right of its pole at "
        f"z = {pole:.4g}, so there is no saddle to use. This happens when it changes sign.",
        "no-minimum",
    )
