"""The integrand over a window of the complex plane."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Complex, Real
from ..mellin.contours import Parabola
from .integrand import Integrand
from .schemes import starting_parabola, true_saddle, vertex

_PIXELS = 72


@dataclass(frozen=True)
class Landscape:
    """`values` is F at the centres of the pixels, from the bottom row up."""

    left: float
    right: float
    top: float
    real: Real
    imaginary: Real
    values: Complex
    saddle_height: complex  # or, without a saddle, F where the rivals start
    has_saddle: bool
    poles: dict[str, Real]


def survey(integrand: Integrand, q1: float, own: Parabola | None = None) -> Landscape:
    """Around Kosower's saddle, which Q does not move, and wide enough to hold `own` vertex."""
    parabola = starting_parabola(integrand, q1)
    centre, width = float(parabola.c0), float(parabola.c2)
    if own and not -4.7 * width < own.c0 - centre < 2.7 * width:
        width = max(float(own.c0 - centre) / 1.6, float(centre - own.c0) / 3.2)
    # In steps, so that a small change leaves the window, and any zoom, where it is.
    unit = 2 ** (math.ceil(3 * math.log2(width)) / 3)
    return _survey(integrand, unit / 2 * round(2 * centre / unit), unit)


@lru_cache(maxsize=16)
def _survey(integrand: Integrand, centre: float, unit: float) -> Landscape:
    left, right, top = centre - 4.4 * unit, centre + 2.4 * unit, 3.4 * unit

    centres = (np.arange(_PIXELS) + 0.5) / _PIXELS
    real, imaginary = left + (right - left) * centres, top * (2 * centres - 1)
    z = real + 1j * imaginary[_PIXELS // 2 :, None]
    values = integrand(np.append(z, vertex(integrand)[0]), 1e-3)
    saddle = true_saddle(integrand)
    upper = values[:-1].reshape(z.shape)
    both = np.concatenate([upper[::-1].conj(), upper])
    return Landscape(
        left,
        right,
        top,
        real,
        imaginary,
        both,
        complex(values[-1]),
        bool(saddle and saddle.c0 == vertex(integrand)[0]),
        integrand.moments.poles(left),
    )
