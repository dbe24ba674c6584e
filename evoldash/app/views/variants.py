"""The three NLO variants side by side."""

from typing import ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.variants import (
    coupling_ratios,
    variant_couplings,
    variant_ratios,
    variant_values,
)
from ...studies.evolution.variants import PLOT_RTOL, compare_variants
from ..exports.snippet import points_code, source_lines, theories_code
from ..style import paragraph
from ..view import Shown, View, notify


class VariantsView(View):
    label = "Variants"
    reads = (*PHYSICS_NAMES, "distribution", "q")
    captions: ClassVar = {
        "values": "",
        "ratios": "",
        "couplings": "All have the same αs at Q ref.",
        "drift": "The truncated and x-space variants share the Λ formula, eq. 8.1, so their "
        "curves coincide. It drifts from the exact solution, eq. 8.3.",
    }
    grid = '"values ratios" minmax(0, 3fr) "couplings drift" minmax(0, 2fr) / 2fr 3fr'

    def _numbers(self, s: Settings) -> list[str]:
        result = self.shown.result
        value = f"ed.evolve(source, theory, x, [{s.q!r}], {PLOT_RTOL})[{s.distribution!r}].T"
        return [
            *source_lines(s),
            *theories_code(result.theories),
            f"x = {points_code(result.x)}",
            "for name, theory in theories.items():",
            f"    print(name, {value})",
            f"    print(name, theory.alpha_s_at({points_code(result.scales)}))",
        ]

    def _compute(self, s: Settings) -> Shown:
        result = compare_variants(s.source(), s.theory_at("NLO"), s.distribution, s.q)
        notify(*result.problems)
        headline = (
            "The NLO variants differ in whether the solution is expanded in αs, and in how αs "
            "runs; the legend gives the paper's equations for each."
        ) + " NNLO is drawn beside them." * ("NNLO" in result.values)
        charts = {
            "values": variant_values(result),
            "ratios": variant_ratios(result),
            "couplings": variant_couplings(result),
            "drift": coupling_ratios(result),
        }
        return Shown(paragraph("heading", headline), charts, result)
