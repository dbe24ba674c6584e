"""A search for singularities in a strip that is said to have none.

A function that is analytic within a circle has no negative Fourier coefficients on it. The circles
are drawn in the logarithm of the strip's odds, where a dozen cover six decades.
"""

import math
from enum import Enum, auto
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Function, Real
from ..strip import Strip

# The strip's edges lie at ±π/2. Circles are one radius apart, and overlap by half.
_RADIUS = 1.4
# No count divides another, so two of them cannot agree by aliasing.
_COUNTS, _CONFIRMING = (38, 62, 110, 238), 322
_COEFFICIENTS = 6
_NOTHING, _FAINT, _NOISE = 1e-9, 1e-6, 1e-3
_HALVINGS, _MOST_UNCLEAR = 6, 16
_NEAREST = 4e-3


class Sight(Enum):
    SMOOTH = auto()
    ROUGH = auto()  # analytic within, but something lies just outside
    SINGULAR = auto()
    UNCLEAR = auto()
    BLANK = auto()  # not finite, zero, or rounded to a few values


class Circle(NamedTuple):
    centre: float
    radius: float

    def upper_half(self, count: int) -> Complex:
        return self.centre + self.radius * np.exp(2j * np.pi * np.arange(count // 2 + 1) / count)

    def halves(self) -> list["Circle"]:
        """Two that share its stretch of the axis between them."""
        return [Circle(self.centre + side * self.radius / 4, self.radius / 2) for side in (-1, 1)]


class Survey(NamedTuple):
    singular: tuple[float, float] | None  # the first singularity has its real part between these
    height: float  # up to which there are signs of singularities beside the strip


def survey(function: Function, strip: Strip, farthest: float, floor: float = _NOTHING) -> Survey:
    """A departure from analyticity counts if it is above `floor`, as a share of the function."""
    low, high = strip.log_odds_range(_NEAREST, farthest)
    circles = [Circle(centre, _RADIUS) for centre in np.arange(low, high + _RADIUS / 2, _RADIUS)]
    look = cache(partial(_look, function, strip, floor))
    found, shares, rough = None, [], []
    for halving in range(_HALVINGS + 1):
        suspects = []
        for i, circle in enumerate(circles):
            sight, share = look(circle)
            if sight is Sight.SINGULAR:
                found = circle
                shares.append(share)
                suspects += circles[i : i + 2]
                break
            if sight is Sight.UNCLEAR and len(suspects) < _MOST_UNCLEAR:
                suspects.append(circle)
            if sight is Sight.ROUGH and not halving:
                rough.append(circle)
        circles = [half for each in suspects for half in each.halves()]
    height = float(strip.gap(np.exp([each.centre + 1 for each in rough])).max(initial=0))
    if found is None:
        return Survey(None, height)
    # Even a faint pole grows as the circles close in on it. The errors of a function do not.
    if max(shares) < _FAINT and shares[-1] < 25 * shares[0]:
        return survey(function, strip, farthest, _FAINT)
    gaps = strip.gap(np.exp(found.upper_half(200))).real
    return Survey((strip.pole + float(gaps.min()), strip.pole + float(gaps.max())), height)


def _look(function: Function, strip: Strip, floor: float, circle: Circle) -> tuple[Sight, float]:
    """With the share of the function that is not analytic within the circle."""
    last: Real = np.zeros(_COEFFICIENTS)
    trend, suspected, falling = None, False, False
    for count in (*_COUNTS, _CONFIRMING):
        if count == _CONFIRMING and not suspected:
            break
        w = circle.upper_half(count)
        gaps = strip.gap(np.exp(w))
        values = function(strip.pole + gaps)
        usable = np.isfinite(values) & (abs(values) > 1e-290)
        if not usable.all():
            return Sight.UNCLEAR if usable.any() else Sight.BLANK, math.nan
        if trend is None:
            trend = _trend(values, w - circle.centre, gaps)
        level = np.exp(np.log(values) - _basis(w - circle.centre, gaps) @ trend)
        spectrum = np.fft.hfft(level, count) / count
        negative, finest = spectrum[-_COEFFICIENTS:], spectrum[count // 2 :][:_COEFFICIENTS]
        size = float(np.linalg.norm(negative))
        share = size / abs(level).max()
        # Noise does not fall so fast with the count.
        falling = count > _COUNTS[1] and bool(np.linalg.norm(last) > 10 * size)
        # Functions are mostly made of ln Γ, whose rounding grows with z.
        if share < floor + 1e-14 * abs(gaps).max():
            break
        if np.unique(values.real).size < 0.8 * values.size:
            return Sight.BLANK, share
        # A steep function that the nodes do not resolve can give the same twice, by chance.
        same = bool(np.linalg.norm(negative - last) < 0.1 * size < math.inf)
        same = same and bool(np.linalg.norm(finest) < 0.7 * size)
        if same and suspected:
            return Sight.SINGULAR, share
        last, suspected = negative, same
    if not share < _NOISE:
        return Sight.UNCLEAR, share
    return Sight.ROUGH if falling and not _only_steep(level, len(spectrum)) else Sight.SMOOTH, share


def _only_steep(values: Complex, count: int) -> bool:
    """Then few nodes resolve its logarithm, which they do not near a singularity."""
    phases = np.unwrap(np.angle(values))
    logs = np.log(abs(values)) + 1j * (phases - phases[0])
    return bool(abs(np.fft.hfft(logs, count)[_COUNTS[0] :]).max() < _NOTHING * count)


def _basis(w: Complex, gaps: Complex) -> Complex:
    return np.column_stack([np.ones(w.size), w, gaps / abs(gaps[0]), np.exp(-w)])


def _trend(values: Complex, w: Complex, gaps: Complex) -> Real:
    """A power, exp(z) and exp(1/z). Without them, a steep function would hide a pole."""
    return np.linalg.lstsq(_basis(w, gaps).real, np.log(abs(values)), rcond=None)[0]
