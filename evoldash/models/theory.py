"""The theory."""

from typing import Any

import param

from ..cautions import Caution
from ..checks import SCALE_RANGE
from ..evolution.theory import MU_R_RANGE, ORDERS, RUNNINGS, SOLUTIONS, VARIANTS, Theory
from ..inputs.presets import LES_HOUCHES_MASSES
from ..qcd.registry import KINDS, USUAL_KIND
from ..studies.contours.paper_table import paper_theory
from .fields import choice, number

VARIABLE = "variable"
OTHER = "other"


class TheorySettings(param.Parameterized):
    kind = choice(USUAL_KIND.name, "Kind", KINDS)
    order = choice("NLO", "Order", ORDERS)
    variant = choice("truncated", "NLO variant", [*VARIANTS, OTHER])
    solution = choice("truncated", "Solution", SOLUTIONS)
    running = choice("lambda", "Running", RUNNINGS)
    coupling = choice("lambda_qcd", "Coupling given by", ("lambda_qcd", "alpha_s"))
    lambda_qcd = number(0.25, "Λ (GeV)", SCALE_RANGE)
    alpha_s = number(paper_theory().alpha_s, "αs at Q ref", (1e-4, 10))
    q_ref = number(2.0, "Q ref (GeV)", SCALE_RANGE)
    nf = choice(4, "Flavours nf", (3, 4, 5, 6, VARIABLE))
    mc = number(LES_HOUCHES_MASSES[0], "mc (GeV)", (SCALE_RANGE[0], float("inf")))
    mb = number(LES_HOUCHES_MASSES[1], "mb (GeV)", (SCALE_RANGE[0], float("inf")))
    mt = number(LES_HOUCHES_MASSES[2], "mt (GeV)", (SCALE_RANGE[0], float("inf")))
    mu_r_ratio = number(1.0, "μR / μF", MU_R_RANGE)

    def __init__(self) -> None:
        super().__init__()
        self.running_below_nnlo: str | None = None
        self._is_restoring = False
        self.param.watch(self._follow_order, ["order", "running", "variant"])

    def theory(self) -> Theory:
        return self.theory_at(self.order)

    def theory_at(self, order: str) -> Theory:
        """Not the same as replacing the order afterwards: the α_s that Λ gives depends on it."""
        names = ("kind", "solution", "running", "q_ref", "mu_r_ratio")
        shared: dict[str, Any] = {"order": order, "cautions": self._cautions()}
        shared |= {name: getattr(self, name) for name in names}
        shared |= (
            {"masses": (self.mc, self.mb, self.mt)} if self.nf == VARIABLE else {"nf": self.nf}
        )
        if self.coupling == "lambda_qcd":
            return Theory.from_lambda(self.lambda_qcd, **shared)
        return Theory(alpha_s=self.alpha_s, **shared)

    def _cautions(self) -> tuple[Caution, ...]:
        return ()

    def _adopting_theory(self, theory: Theory) -> dict[str, Any]:
        self.running_below_nnlo = None
        names = ("kind", "order", "solution", "running", "alpha_s", "q_ref", "mu_r_ratio")
        values = {name: getattr(theory, name) for name in names}
        values |= {"coupling": "alpha_s", "nf": theory.nf or VARIABLE}
        return values | dict(zip(("mc", "mb", "mt"), theory.masses or (), strict=False))

    def _follow_order(self, *events: Any) -> None:
        names = {event.name for event in events}
        # NNLO has the exact running only; the earlier one comes back afterwards.
        if "order" in names and self.order == "NNLO" and not self._is_restoring:
            self.running_below_nnlo, self.running = self.running, "exact"
        elif "order" in names and self.running_below_nnlo:
            earlier, self.running_below_nnlo = self.running_below_nnlo, None
            self.running = self.running if names & {"running", "variant"} else earlier

    @param.depends("variant", watch=True)
    def _follow_variant(self) -> None:
        if self.variant != OTHER:
            solution, running = VARIANTS[self.variant]
            self.param.update(solution=solution, running=running)

    @param.depends("solution", "running", watch=True)
    def _name_variant(self) -> None:
        names = {pair: name for name, pair in VARIANTS.items()}
        self.variant = names.get((self.solution, self.running), OTHER)
