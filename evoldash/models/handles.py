"""The three handles with which a parabola is dragged."""

import numpy as np

from ..mellin.contours import Parabola

VERTEX = "Drag sideways to move c0"
SPACING = "Drag up or down to space the nodes (c2)"
CURVATURE = "Drag sideways to bend the contour (c3)"
# Where the last two sit, in units of c2: one on each half of the parabola.
SPACING_AT = 1.2
CURVATURE_AT = -2.0


def handle_places(parabola: Parabola) -> dict[str, complex]:
    points = parabola.point(parabola.c2 * np.array([0, SPACING_AT, CURVATURE_AT]))
    return dict(zip((VERTEX, SPACING, CURVATURE), points.tolist(), strict=True))
