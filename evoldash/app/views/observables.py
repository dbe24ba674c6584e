"""What is measured: a structure function, and the luminosities of a collider."""

from collections.abc import Iterable
from typing import Any, ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.observables import luminosity_chart, scaling_violation, theory_ratios
from ...studies.observables import against_mass, ladder
from ..slider import decades, slider
from ..snippet import physics, with_view
from ..style import paragraph
from ..view import Shown, View, notify
from ..widgets import number_box, row, select

_COMPARISONS = {"orders": "LO, NLO, NNLO", "variants": "the NLO variants"}
_HEADLINE = (
    "Quarks are massless here: each counts in full above its mass, and not at all below. Near "
    "the charm and bottom masses, real data differ."
)


class ObservablesView(View):
    label = "Observables"
    reads = (*PHYSICS_NAMES, "x", "compare", "sqrt_s")
    captions: ClassVar = {
        "ladder": "What electron-proton scattering measures. If partons did not split, every "
        "line would be flat. Their slopes are the scaling violation.",
        "ratios": "At the x chosen under Controls, from the same input and αs.",
        "luminosities": "How often two partons meet with enough energy to make this mass, with "
        "τ = mass²/s.",
    }
    grid = '"ladder ratios" minmax(0, 1fr) "ladder luminosities" minmax(0, 1fr) / 1fr 1fr'
    heights: ClassVar = {"ladder": "560px"}

    def python(self, rule: str | None = None) -> list[str]:
        s = self.settings
        numbers = [
            f"print(dict(ed.structure_functions(source, theory, x=[{s.x!r}], q=[10])))",
            f"print(dict(ed.luminosities(source, theory, {s.sqrt_s!r}, q=[10])))",
        ]
        return with_view(type(self).__name__, s, self.reads, [*physics(s), *numbers])

    def _tools(self) -> Iterable[Any]:
        s = self.settings
        energy = slider(s, "sqrt_s", decades(100, 1e5), shows_value=False, align="end")
        box = number_box(s, "sqrt_s", self._complaints.show, width=80)
        return [row(select(s, "compare", _COMPARISONS, width=140), box, energy)]

    def _compute(self, s: Settings) -> Shown:
        rungs = ladder(s.source(), s.theory_at("NLO"), s.compare, s.x)
        for problem in rungs.problems:
            notify(problem)
        charts = {
            "ladder": scaling_violation(rungs),
            "ratios": theory_ratios(rungs),
            "luminosities": luminosity_chart(
                against_mass(s.source(), s.theory(), s.sqrt_s), s.sqrt_s
            ),
        }
        return Shown(paragraph("heading", _HEADLINE), charts)
