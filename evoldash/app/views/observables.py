"""What is measured: a structure function, and the luminosities of a collider."""

from collections.abc import Iterable
from typing import Any, ClassVar

from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.observables import luminosity_chart, scaling_violation, theory_ratios
from ...studies.evolution.observables import LUMINOSITY_RTOL, against_mass, ladder
from ...studies.evolution.variants import PLOT_RTOL
from ..controls.slider import decades, slider
from ..controls.widgets import number_box, row, select
from ..exports.snippet import physics, points_code, theories_code
from ..parts.naming import titled
from ..style import paragraph
from ..view import Shown, View, notify


class ObservablesView(View):
    label = "Observables"
    reads = (*PHYSICS_NAMES, "x", "compare", "sqrt_s")
    captions: ClassVar = {
        "ladder": "What deep-inelastic scattering measures. If partons did not split, every "
        "line would be flat. Their slopes are the scaling violation.",
        "ratios": "",
        "luminosities": "",
    }
    grid = '"ladder ratios" minmax(0, 1fr) "ladder luminosities" minmax(0, 1fr) / 1fr 1fr'
    heights: ClassVar = {"ladder": "560px"}

    def _numbers(self, s: Settings) -> list[str]:
        rungs, masses = self.shown.result
        functions = f"ed.structure_functions(source, each, x, q, {PLOT_RTOL})"
        return [
            *physics(s),
            *theories_code(rungs.theories),
            f"x, q = {points_code(rungs.x)}, {points_code(rungs.q)}",
            "for name, each in theories.items():",
            f"    print(name, {functions}[{rungs.name!r}])",
            f"masses = {points_code(masses.q)}",
            f"found = ed.luminosities(source, theory, {s.sqrt_s!r}, masses, {LUMINOSITY_RTOL})",
            "for name in found:",
            "    print(name, found[name])",
        ]

    def _tools(self) -> Iterable[Any]:
        s = self.settings
        energy = slider(
            s, "sqrt_s", decades(100, 1e5), shows_value=False, align="end", max_width=420
        )
        box = number_box(s, "sqrt_s", self._complaints.show, width=80)
        return [row(select(s, "compare", width=140), box, energy)]

    def _levers(self, presented: str | None) -> list[str]:
        return ["x"] if presented == "ratios" else []

    def _compute(self, s: Settings) -> Shown:
        theory = s.theory()
        rungs = ladder(s.source(), s.theory_at("NLO"), s.compare, s.x, max(theory.loops, 3))
        notify(*rungs.problems)
        masses = against_mass(s.source(), theory, s.sqrt_s)
        charts = {
            "ladder": titled(scaling_violation(rungs), s.loaded_name()),
            "ratios": theory_ratios(rungs),
            "luminosities": luminosity_chart(masses, s.sqrt_s, theory.physics),
        }
        edge = "mass" if theory.thresholds == theory.masses else "matching scale"
        counted = (
            f"each counts in full above its {edge}, and not at all below"
            if theory.masses
            else f"{theory.nf} of them count in full at every Q"
        )
        headline = (
            f"Quarks are massless here: {counted}. Near the charm and bottom masses, real data "
            "differ."
        )
        return Shown(paragraph("heading", headline), charts, (rungs, masses))
