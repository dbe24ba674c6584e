"""The integrand over a window of the complex plane."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...mellin.contours import Parabola
from ...mellin.moments import Moments
from .integrand import Integrand
from .schemes import starting_parabola, true_saddle, vertex

PIXELS = 64
DRAFT_PIXELS = 32
RIGHT_EDGE = "end of the strip"


class Window(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def is_usable(self) -> bool:
        return 0 < self.right - self.left < 1e12 and 0 < self.top - self.bottom < 1e12


@dataclass(frozen=True, eq=False)
class Landscape:
    """`values` is F at the centres of the pixels, from the bottom row up.

    `left`, `right` and `top` frame what matters. The pixels cover what is in view. `detail` is F
    over `saddle_height` on pixels that divide those, if it has been `sharpened`.
    """

    left: float
    right: float
    top: float
    real: Real
    imaginary: Real
    values: Complex
    saddle_height: complex  # or, without a saddle, F where the rivals start
    has_saddle: bool
    poles: dict[str, Real]
    cuts: Real  # points of the real axis, with NaN where there is no cut
    detail: Complex | None = None

    @property
    def home(self) -> tuple[float, float, float]:
        return self.left, self.right, self.top


def survey(
    integrand: Integrand,
    q1: float,
    own: Parabola | None = None,
    aspect: float = 1.0,
    pixels: int = PIXELS,
) -> Landscape:
    """Around Kosower's saddle, which Q does not move, and wide enough to hold `own` vertex.

    The pixels fill a screen of about that `aspect`, width over height.
    """
    parabola = starting_parabola(integrand, q1)
    centre, width = float(parabola.c0), float(parabola.c2)
    if own and not -4.4 * width * max(aspect, 1) < own.c0 - centre < 2.4 * width * max(aspect, 1):
        width = max(float(own.c0 - centre) / 1.6, float(centre - own.c0) / 3.2)
    return around(integrand, centre, width, aspect, pixels)


def around(
    integrand: Integrand, centre: float, width: float, aspect: float, pixels: int
) -> Landscape:
    """For a contour that crosses at `centre`, with a hump of about that `width`."""
    # In steps, so that a small change leaves the window, and any zoom, where it is.
    unit = 2 ** (math.ceil(3 * math.log2(width)) / 3)
    centre = unit / 2 * round(2 * centre / unit)
    # The window moves over for a singularity just beyond its right edge. A far one stays outside.
    if 2 * unit < (beyond := integrand.moments.right - centre) < 4.4 * unit:
        centre += unit / 2 * math.ceil(2 * beyond / unit - 4)
    return framed(integrand, centre - 4.4 * unit, centre + 2.4 * unit, 3.4 * unit, aspect, pixels)


def framed(
    integrand: Integrand, left: float, right: float, top: float, aspect: float, pixels: int = PIXELS
) -> Landscape:
    """For a square frame, from −`top` to `top`."""
    # The aspect is known to within a tenth.
    across, up = (math.ceil(pixels / 2 * max(1.1 * a, 1)) for a in (aspect, 1 / aspect))
    real, above = (
        (np.arange(*ends) + 0.5) * 2 * top / pixels for ends in ((-across, across), (up,))
    )
    real += (left + right) / 2
    upper = _moments_on(integrand.moments, real.tobytes(), above.tobytes())
    imaginary, moments = np.append(-above[::-1], above), np.vstack([upper[::-1].conj(), upper])
    saddle, c0 = true_saddle(integrand), vertex(integrand)[0]
    return Landscape(
        *(left, right, top, real, imaginary),
        moments * integrand.x ** (1 - real) * integrand.x ** (-1j * imaginary[:, None]),
        complex(integrand(np.array([c0 + 0j]), 1e-3)[0]),
        bool(saddle and saddle.c0 == c0),
        _singularities(integrand.moments, real[0]),
        _cuts(integrand.moments, real),
    )


def _singularities(moments: Moments, left: float) -> dict[str, Real]:
    """Of those on the right, only the first is marked."""
    found = {
        kind: poles[poles < moments.right]
        for kind, poles in moments.poles(left).items()
        if not poles.size or poles.min() < moments.right
    }
    return found | ({RIGHT_EDGE: np.array([moments.right])} if moments.right < math.inf else {})


def _cuts(moments: Moments, real: Real) -> Real:
    """Just above the axis, a function is real except on a cut."""
    if moments.is_trusted:
        return np.empty(0)
    edges = [edge for edge in (moments.pole, moments.right) if real[0] < edge < real[-1]]
    points = np.union1d(real, edges)
    middles = (points[1:] + points[:-1]) / 2
    above = moments(middles + 1e-10j * np.diff(points), 1e-3)
    outside = (middles < moments.pole) | (middles > moments.right)
    is_cut = outside & (abs(above.imag) > 1e-5 * abs(above))
    # One step alone may be next to a pole.
    is_cut &= np.append(is_cut[1:], False) | np.append(False, is_cut[:-1])
    return np.where(np.append(is_cut, False) | np.append(False, is_cut), points, np.nan)


@lru_cache(maxsize=128)
def _moments_on(moments: Moments, real: bytes, imaginary: bytes) -> Complex:
    """They do not depend on x, so they serve until the window moves."""
    return moments(np.frombuffer(real) + 1j * np.frombuffer(imaginary)[:, None], 1e-3)


def close_up(
    land: Landscape, integrand: Integrand, window: Window, pixels: int = PIXELS
) -> Landscape:
    """Any window, with a pixel right on the saddle, so that its level lines cross there."""
    c0 = vertex(integrand)[0]
    step = math.sqrt((window.right - window.left) * (window.top - window.bottom)) / pixels
    columns, rows = (
        np.arange(math.floor(low / step), math.ceil(high / step) + 1)[: 4 * pixels]
        for low, high in ((window.left - c0, window.right - c0), (window.bottom, window.top))
    )
    real, (heights, mirror) = c0 + step * columns, np.unique(abs(rows), return_inverse=True)
    z = real + 1j * step * heights[:, None]
    rtol = min(max(1e-3 * (step * pixels / land.top) ** 2, 1e-9), 1e-3)
    values = integrand(np.append(z, c0), rtol)
    upper = values[:-1].reshape(z.shape)[mirror]
    return replace(
        land,
        real=real,
        imaginary=step * rows,
        values=np.where(rows[:, None] < 0, upper.conj(), upper),
        saddle_height=complex(values[-1]),
        poles=_singularities(integrand.moments, real[0]),
        cuts=_cuts(integrand.moments, real),
        detail=None,
    )
