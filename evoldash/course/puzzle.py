"""A parabola that is dragged until few nodes suffice. The browser sums them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Real
from ..mellin.contours import Parabola, laguerre_nodes
from ..models.handles import CURVATURE_AT
from ..models.settings import Settings
from ..plots.chart import Axis, Chart, Line, Marks
from ..studies.contours.integrand import Integrand, reference_value
from ..studies.contours.schemes import true_saddle
from ..studies.contours.study import COUNTS
from ..tables.distribution import Evolved
from .pictures.along import integrand_along, stacked
from .pictures.plane import ground
from .pictures.things import GAUSSIAN, NODE, PATH, Trace
from .tiles import tiles

# In units of c2: the curve's nearest point to the axis, and the farthest of any node.
NEAREST = 0.05
_FARTHEST = float(laguerre_nodes(COUNTS[-1])[0][-1])


@dataclass(frozen=True)
class Puzzle:
    """`problem` holds the lab's settings. The parabola of the saddle solves it, or `mended`."""

    problem: Mapping[str, Any]
    start: Parabola
    most: int
    mended: Parabola | None = None

    @cached_property
    def integrand(self) -> Integrand:
        return Settings(**self.problem).integrand()

    @property
    def evolved(self) -> Evolved:
        assert isinstance(self.integrand.moments, Evolved)
        return self.integrand.moments

    @property
    def solution(self) -> Parabola:
        found = self.mended or true_saddle(self.integrand)
        assert found
        return found

    @property
    def window(self) -> tuple[float, float, float]:
        """Left, right and top. The rings never leave it."""
        c0, width = float(self.solution.c0), float(self.solution.c2)
        return c0 - 4.4 * width, c0 + 2.8 * width, 3.5 * width

    @property
    def tips(self) -> tuple[float, float]:
        """The range of c0. It may cross the input's pole, but not the kernel's, where F is wild."""
        lowest = self.evolved.kernel_pole + 0.3 * float(self.solution.c2)
        return max(self.window[0], lowest), self.window[1]

    @property
    def spacings(self) -> tuple[float, float]:
        """The range of c2."""
        return 0.2 * float(self.solution.c2), self.window[2] / abs(CURVATURE_AT)

    def table(self) -> dict[str, Any]:
        """F wherever a node can come to lie."""
        left, right, _ = self.window
        (lowest, highest), (narrowest, widest) = self.tips, self.spacings
        # The ring that bends is at most a window's width from the tip.
        per_square = (right - left) / CURVATURE_AT**2

        def floor(real: Real) -> Real:
            away = np.sqrt(np.maximum(lowest - real, 0) / per_square)
            return 0.99 * narrowest * np.maximum(away, NEAREST)

        reach = 1.01 * (highest + per_square * _FARTHEST**2)
        faint = 1e-10 * abs(reference_value(self.integrand)[0]) / widest
        return tiles(self.integrand, reach, floor, 1.01 * widest * _FARTHEST, faint)

    def pictures(self) -> list[Chart]:
        """The browser fills in the points of all that moves, which it finds by their labels."""
        plane, top = ground(self.integrand, *self.window, room=(1.7, 1.3)), self.window[2]
        nodes = Marks("nodes", [], [], NODE, 7, in_legend=True)
        plane = replace(
            plane,
            lines=[Trace("the path", [], [], PATH, width=3)],
            marks=[*(plane.marks or ()), nodes],
        )
        hump = integrand_along(
            np.array([-top, top]), np.zeros(2), Axis("", -0.7, 1.15, ticks=((0, "0"),))
        )
        gaussian = Line("their Gaussian", [], [], GAUSSIAN, "dashed", 2)
        return stacked(plane, [replace(hump, guides=[gaussian], marks=[nodes])])
