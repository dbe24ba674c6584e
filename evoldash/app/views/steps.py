"""The step operators and couplings of section 8."""

from dataclasses import replace
from typing import ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.steps import operator_errors, running_errors
from ...studies.steps import coupling_errors, step_errors
from ..style import paragraph
from ..view import Shown, View


class StepsView(View):
    label = "Steps"
    reads = (*PHYSICS_NAMES, "distribution", "x", "q")
    captions: ClassVar = {
        "operators": "First-order steps fall like 1/n, and with 8.28 like 1/n². The truncated "
        "chain settles on a wrong limit. Errors below 1e-9 are drawn at that floor: for valence, "
        "8.8 and 8.26 are exact, so choose the gluon to see all five at work.",
        "running": "One Newton step already stays below the 2e-4 line; the Λ formula is off by "
        "about a percent.",
    }
    grid = '"operators running" minmax(0, 1fr) / 4fr 3fr'

    def _compute(self, s: Settings) -> Shown:
        headline = (
            "Can many small NLO steps reach the untruncated solution? The lambda operators are "
            "measured against the x-space variant, the others against the exact one."
        )
        theory = s.theory_at("NLO")
        evolved = replace(s.evolved(s.x), theory=theory, quantity="f")
        charts = {
            "operators": operator_errors(step_errors(evolved, s.x)),
            "running": running_errors(coupling_errors(theory, s.q)),
        }
        return Shown(paragraph("heading", headline), charts)
