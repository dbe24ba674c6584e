"""The crossing functions of section 7."""

from collections.abc import Iterable
from typing import Any, ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.crossing import close_up, crossing_functions
from ...studies.evolution.crossing import crossing_curves
from ..controls.slider import decades, slider
from ..controls.widgets import number_box, row
from ..exports.snippet import physics, points_code
from ..parts.naming import titled
from ..style import paragraph
from ..view import Shown, View


class CrossingView(View):
    label = "Crossing"
    reads = (*PHYSICS_NAMES, "distribution", "q", "s_min")
    captions: ClassVar = {
        "crossing": "A times 3αs/2π is the leading-order slope of f in ln Q². Only C depends on "
        "s_min. To see the contours of A or B, open the lab and set Integrand under Contours.",
        "close-up": "",
    }
    grid = '"crossing close-up" minmax(0, 1fr) / 3fr 2fr'

    def _tools(self) -> Iterable[Any]:
        box = number_box(self.settings, "s_min", self._complaints.show, width=110)
        return [
            row(
                box,
                slider(
                    self.settings,
                    "s_min",
                    decades(1e-3, 1e4),
                    shows_value=False,
                    align="end",
                    max_width=420,
                ),
            )
        ]

    def _numbers(self, s: Settings) -> list[str]:
        return [
            *physics(s),
            f"x = {points_code(self.shown.result.x)}",
            f"found = ed.crossing(source, theory, x, [{s.q!r}])",
            f"for table in found.a, found.b, found.c({s.s_min!r}):",
            f"    print(table[{s.distribution!r}].T)",
        ]

    def _compute(self, s: Settings) -> Shown:
        curves = crossing_curves(s.source(), s.theory(), s.distribution, s.q, s.s_min)
        headline = (
            "C = (3/2π) [A ln(s_min/Q²) + B] is the change in a cross section when a parton is "
            "crossed from the final to the initial state (eq. 7.1)."
        )
        charts = {
            "crossing": titled(crossing_functions(curves), s.loaded_name()),
            "close-up": close_up(curves),
        }
        return Shown(paragraph("heading", headline), charts, curves)
