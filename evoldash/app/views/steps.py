"""The step operators and couplings of section 8."""

from typing import ClassVar

from ... import checks
from ...evolution.operators.chain import OPERATORS
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.steps import operator_errors, running_errors
from ...studies.contours.integrand import REFERENCE_RTOL, X_RANGE
from ...studies.evolution.steps import COUNTS, coupling_errors, limit_of, step_errors
from ...studies.evolution.variants import check_variants
from ...tables.distribution import Evolved
from ..exports.snippet import source_lines, theories_code
from ..parts.naming import titled
from ..style import paragraph
from ..view import Shown, View, notify


class StepsView(View):
    label = "Steps"
    reads = (*PHYSICS_NAMES, "distribution", "x", "q")
    captions: ClassVar = {"operators": "", "running": ""}
    grid = '"operators running" minmax(0, 1fr) / 4fr 3fr'
    heights: ClassVar = {"operators": "600px", "running": "500px"}

    def _numbers(self, s: Settings) -> list[str]:
        evolved = self.shown.result
        limits = {operator: limit_of(operator, evolved.theory) for operator in OPERATORS}
        value = f"ed.evolve(source, theory, [{s.x!r}], [{s.q!r}], {REFERENCE_RTOL}, steps=steps)"
        return [
            *source_lines(s, evolved.source),
            *theories_code(limits),
            "for operator, theory in theories.items():",
            f"    chains = [None, *(ed.Steps(operator, n) for n in {COUNTS})]",
            f"    tables = [{value} for steps in chains]",
            f"    values = np.ravel([table[{s.distribution!r}] for table in tables])",
            "    print(operator, abs(values[1:] / values[0] - 1))",
        ]

    def _levers(self, presented: str | None) -> list[str]:
        return [] if presented == "running" else super()._levers(presented)

    def _compute(self, s: Settings) -> Shown:
        source, theory = s.source(), s.theory_at("NLO")
        check_variants(theory)
        headline = (
            "Can many small NLO steps reach the untruncated solution? The lambda operators are "
            "measured against the x-space variant, the others against the exact one."
        ) + " They act on a fit to the grid." * bool(source.grid)
        evolved = Evolved(
            source.analytic_at(checks.number("x", s.x, *X_RANGE)), theory, s.distribution, s.q
        )
        notify(*evolved.cautions_at(s.x))
        charts = {
            "operators": titled(operator_errors(step_errors(evolved, s.x)), s.loaded_name()),
            "running": running_errors(coupling_errors(theory, s.q)),
        }
        return Shown(paragraph("heading", headline), charts, evolved)
