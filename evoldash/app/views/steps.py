"""The step operators and couplings of section 8."""

from typing import ClassVar

from ... import checks
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.steps import operator_errors, running_errors
from ...studies.integrand import X_RANGE
from ...studies.steps import coupling_errors, step_errors
from ...tables.evolved import Evolved
from ..style import paragraph
from ..view import Shown, View


class StepsView(View):
    label = "Steps"
    reads = (*PHYSICS_NAMES, "distribution", "x", "q")
    captions: ClassVar = {
        "operators": "First-order steps fall like 1/n, and with eq. 8.28 like 1/n². The truncated "
        "chain settles on a wrong limit. Errors below 1e-9 are drawn at that floor: for "
        "valence, eq. 8.8 and eq. 8.26 are exact, so choose the gluon to see all five at work. "
        "The others are eq. 2.11, eq. 2.13, eq. 8.17, eq. 8.21, eq. 8.25 and eq. 8.27.",
        "running": "One Newton step (eq. 8.2; iterated, eq. 8.4) already stays within 2e-4 of "
        "eq. 8.3. The Λ formula, eq. 8.1, is off by about a percent.",
    }
    grid = '"operators running" minmax(0, 1fr) / 4fr 3fr'

    def _compute(self, s: Settings) -> Shown:
        headline = (
            "Can many small NLO steps reach the untruncated solution? The lambda operators are "
            "measured against the x-space variant, the others against the exact one."
        )
        theory = s.theory_at("NLO")
        evolved = Evolved(
            s.source().analytic_at(checks.number("x", s.x, *X_RANGE)), theory, s.distribution, s.q
        )
        charts = {
            "operators": operator_errors(step_errors(evolved, s.x)),
            "running": running_errors(coupling_errors(theory, s.q)),
        }
        return Shown(paragraph("heading", headline), charts)
