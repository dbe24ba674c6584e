"""A landscape as it is seen on one screen: first coarse, and then sharp."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_dilation

from ...arrays import Complex, Real
from .integrand import Integrand
from .landscape import Landscape, Window, close_up, framed

# On the screen, a sharp pixel is at most this many across.
_GRAIN = 2.2
_MOST_PIXELS = 600_000
# Where a cubic and a line differ by less than this share, the cubic is good enough for a colour.
_SMOOTH = 0.02


class Sight(NamedTuple):
    """The size of the plane's frame on the screen, and its window if it has been moved."""

    width: int = 600
    height: int = 600
    window: Window | None = None

    @property
    def aspect(self) -> float:
        """In steps, so that screens share their samples."""
        steps = round(4 * math.log2(self.width / self.height))
        return 2 ** (min(max(steps, -14), 14) / 4)


def covering(land: Landscape, integrand: Integrand, sight: Sight) -> Landscape:
    if sight.window:
        return close_up(land, integrand, sight.window)
    return framed(integrand, *land.home, sight.aspect)


def sharpened(land: Landscape, integrand: Integrand, sight: Sight) -> Landscape:
    """`land` must be `covering`. The moments are interpolated, and computed only where rough."""
    step, window = land.real[1] - land.real[0], sight.window
    per_pixel = (
        (window.right - window.left) / sight.width
        if window
        else max((land.right - land.left) / sight.width, 2 * land.top / sight.height)
    )
    most = int(math.sqrt(_MOST_PIXELS / land.values.size))
    parts = max(min(math.ceil(step / per_pixel / _GRAIN), most), 1)
    # An odd count keeps a pixel on the saddle, which a close-up has.
    parts += bool(window) and parts % 2 == 0
    z = divided(land.real, parts) + 1j * divided(land.imaginary, parts)[:, None]
    with np.errstate(all="ignore"):
        moments = land.values * integrand.x ** (land.real + 1j * land.imaginary[:, None] - 1)
        cubic, linear = (_refined(_refined(moments, parts, n).T, parts, n).T for n in (4, 2))
        values = cubic * integrand.x ** (1 - z[0].real) * integrand.x ** (-1j * z[:, :1].imag)
        rough = ~(abs(cubic - linear) < _SMOOTH * abs(cubic)) | ~np.isfinite(values)
        rough = binary_dilation(rough)  # since the two also agree by chance
        values[rough] = _mirrored(integrand, z[rough], step / parts)
        return replace(land, detail=(values / land.saddle_height).astype(np.complex64))


def smoothed(land: Landscape) -> Landscape:
    """A draft on pixels of half the size, at no cost in moments. Near a pole it stays as it is."""
    with np.errstate(all="ignore"):
        coarse = land.values / land.saddle_height
        cubic, linear = (_refined(_refined(coarse, 2, n).T, 2, n).T for n in (4, 2))
        is_smooth = abs(cubic - linear) < abs(cubic) / 3
    return replace(land, detail=np.where(is_smooth, cubic, coarse.repeat(2, 0).repeat(2, 1)))


def divided(centres: Real, parts: int) -> Real:
    """The centres of pixels, each of which is cut into `parts`."""
    places = (np.arange(centres.size * parts) + 0.5) / parts - 0.5
    return centres[0] + places * (centres[1] - centres[0])


def _refined(values: Complex, parts: int, points: int) -> Complex:
    """Lagrange's polynomial through so many rows. A spline would spread a pole's NaN."""
    places, points = divided(np.arange(len(values), dtype=float), parts), min(points, len(values))
    first = np.clip(np.floor(places).astype(int) + 1 - points // 2, 0, len(values) - points)
    offsets, found = places - first, np.zeros((places.size, values.shape[1]), dtype=complex)
    for i in range(points):
        weights = np.prod([(offsets - j) / (i - j) for j in range(points) if j != i], axis=0)
        found += weights[:, None] * values[first + i]
    return found


def _mirrored(integrand: Integrand, z: Complex, step: float) -> Complex:
    """F, computed once for a point and its mirror image."""
    upper = z.real + 0.5j * step * np.round(2 * abs(z.imag) / step)
    points, places = np.unique(upper, return_inverse=True)
    values = integrand(points, 1e-3)[places] if points.size else points
    return np.where(z.imag < 0, values.conj(), values)
