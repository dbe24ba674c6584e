"""The three handles with which a parabola is dragged."""

from dataclasses import replace

import numpy as np

from ..mellin.contours import Parabola

VERTEX = "Drag sideways to move c0"
SPACING = "Drag up or down to space the nodes (c2)"
CURVATURE = "Drag sideways to bend the contour (c3)"
# Where the last two sit, in units of c2: one on each half of the parabola.
_SPACING_AT = 1.2
_CURVATURE_AT = -2.0


def handle_places(parabola: Parabola) -> dict[str, complex]:
    points = parabola.point(parabola.c2 * np.array([0, _SPACING_AT, _CURVATURE_AT]))
    return dict(zip((VERTEX, SPACING, CURVATURE), points.tolist(), strict=True))


def dragged(parabola: Parabola, handle: str, to: complex, window_top: float) -> Parabola:
    if handle == VERTEX:
        return replace(parabola, c0=_rounded(to.real))
    if handle == SPACING:
        return replace(parabola, c2=_rounded(max(to.imag, window_top / 50) / _SPACING_AT))
    t = _CURVATURE_AT * parabola.c2
    return replace(parabola, c3=_rounded(float(2 * (to.real - parabola.c0) / t**2)))


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")
