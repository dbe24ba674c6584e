"""The landscape of F from above, with only what the course speaks of."""

from dataclasses import replace

import numpy as np

from ...plots.chart import FAINT, INK, Axis, Chart, Marks, Patch, Text
from ...plots.contours.plane import bare_plane
from ...studies.contours.integrand import Integrand
from ...studies.contours.landscape import Window, close_up, framed
from ...studies.contours.schemes import true_saddle
from ...studies.contours.sight import Sight, sharpened
from .things import NEGATIVE, POSITIVE

_PIXELS = 800
_MANY = 20
_STRONGER = 1.5
SIGNS = (
    Patch("positive", [], [], POSITIVE, in_legend=True),
    Patch("negative", [], [], NEGATIVE, in_legend=True),
)


def ground(
    integrand: Integrand, left: float, right: float, top: float, room: tuple[float, float]
) -> Chart:
    """The window is always in view. So many times its width and its height are painted."""
    middle, half, high = (left + right) / 2, room[0] * (right - left) / 2, room[1] * top
    painted = Window(middle - half, middle + half, -high, high)
    land = close_up(framed(integrand, left, right, top, 1), integrand, painted)
    sight = Sight(_PIXELS, round(_PIXELS * high / half), painted)
    bare = bare_plane(integrand, sharpened(land, integrand, sight))
    poles = np.concatenate([*land.poles.values()])
    saddles = [float(saddle.c0)] if (saddle := true_saddle(integrand)) else []
    assert bare.backdrop and bare.guides
    # Stronger than in the lab, where several contours must stand out from it.
    rgba = bare.backdrop.rgba.copy()
    rgba[..., 3] = np.minimum(_STRONGER * rgba[..., 3], 225)
    levels, of_saddle = (replace(line, in_legend=False) for line in bare.guides[:2])
    return Chart(
        "The landscape of $F$",
        Axis("Re z", left, right),
        Axis("Im z", -top, top),
        guides=[levels, replace(of_saddle, colour=f"{INK}99")],
        marks=[
            Marks(
                "poles", poles, 0 * poles, INK, 9 if poles.size < _MANY else 4, "x", in_legend=True
            ),
            Marks("saddle", saddles, [0] * len(saddles), FAINT, 7),
        ],
        texts=[Text(c0, 0, "saddle", INK, "left", (5, -15)) for c0 in saddles],
        patches=SIGNS,
        backdrop=replace(bare.backdrop, rgba=rgba),
    )
