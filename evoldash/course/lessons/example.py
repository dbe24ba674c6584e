"""The one example from the landscape to the nodes."""

from dataclasses import asdict
from functools import cache
from typing import Any

from ...mellin.contours import Parabola
from ...plots.chart import Axis, Chart
from ...studies.contours.integrand import reference_value
from ...studies.contours.schemes import true_saddle
from ..lesson import integrand_of
from ..pictures.plane import ground

X, Q = 1e-3, 10.0
EXAMPLE = f"Valence up quarks at $x = {X}$ and $Q$ = {Q:g} GeV"
F = integrand_of("uv", X, Q)
POLE = F.moments.pole
TOP = 1.2
HUMP = Axis("", -0.07, 0.21, ticks=((0, "0"), (0.1, "0.1"), (0.2, "0.2")))


def parabola() -> Parabola:
    found = true_saddle(F)
    assert found
    return found


def exact() -> float:
    return reference_value(F)[0]


@cache
def plane() -> Chart:
    return ground(F, -0.4, 1.3, TOP, room=(1.8, 2.1))


def in_the_lab(contour: Parabola, **more: Any) -> dict[str, Any]:
    own = {name: float(f"{c:.5g}") for name, c in asdict(contour).items()}
    return {"x": X, "q": Q, "contours": [], **own, **more}
