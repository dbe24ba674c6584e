"""The three NLO variants side by side."""

from typing import ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.variants import coupling_ratios, variant_couplings, variant_ratios, variant_values
from ...studies.variants import compare_variants
from ..style import paragraph
from ..view import Shown, View, notify


class VariantsView(View):
    label = "Variants"
    reads = (*PHYSICS_NAMES, "distribution", "q")
    captions: ClassVar = {
        "values": "One input, evolved four ways: by eq. 2.11 and eq. 2.13, by eq. 8.8 and "
        "eq. 8.18, by eq. 8.26 and eq. 8.27, and at NNLO. The curves overlap unless αs is large.",
        "ratios": "The three differ only beyond NLO. Compare their spread with the step to NNLO, "
        "and with the bands.",
        "couplings": "All start from the same αs at Q ref.",
        "drift": "The truncated and x-space variants share the Λ formula, eq. 8.1, so their "
        "curves coincide. It drifts from the exact solution, eq. 8.3.",
    }
    grid = '"values ratios" minmax(0, 3fr) "couplings drift" minmax(0, 2fr) / 2fr 3fr'

    def _compute(self, s: Settings) -> Shown:
        result = compare_variants(s.source(), s.theory_at("NLO"), s.distribution, s.q)
        for problem in result.problems:
            notify(problem)
        headline = (
            "Three answers, all NLO: they differ in whether the solution is expanded in αs, and "
            "in how αs runs. The legend gives the paper's equations for each."
        )
        charts = {
            "values": variant_values(result),
            "ratios": variant_ratios(result),
            "couplings": variant_couplings(result),
            "drift": coupling_ratios(result),
        }
        return Shown(paragraph("heading", headline), charts)
