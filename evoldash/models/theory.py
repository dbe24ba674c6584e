"""The theory."""

from typing import Any

import param

from ..cautions import Caution
from ..checks import SCALE_RANGE
from ..evolution.theory import (
    LARGEST_ALPHA_EM,
    MATCHING_RATIO_RANGE,
    MU_R_RANGE,
    ORDERS,
    RUNNINGS,
    SOLUTIONS,
    VARIANTS,
    Theory,
    with_implied,
)
from ..inputs.presets import LES_HOUCHES_MASSES
from ..qcd.matching.masses import MASS_SCHEMES
from ..qcd.registry import KINDS, USUAL_KIND
from ..studies.contours.paper_table import paper_theory
from .fields import choice, number

VARIABLE = "variable"
OTHER = "other"
MASS_NAMES = ("mc", "mb", "mt")
RATIO_NAMES = ("kc", "kb", "kt")
# α at about 2 GeV.
_USUAL_ALPHA_EM = 0.0075
# They have the same names in `Theory`.
_PASSED_ON = ("kind", "solution", "running", "q_ref", "mu_r_ratio", "intrinsic", "alpha_em")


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
    mass_scheme = choice("pole", "Masses", MASS_SCHEMES)
    kc = number(1.0, "μc/mc", MATCHING_RATIO_RANGE)
    kb = number(1.0, "μb/mb", MATCHING_RATIO_RANGE)
    kt = number(1.0, "μt/mt", MATCHING_RATIO_RANGE)
    intrinsic = choice(False, "Intrinsic quarks", (False, True))
    qed = choice(False, "QED", (False, True))  # it only says whether there is an alpha_em
    alpha_em = number(None, "α at Q ref", (1e-6, LARGEST_ALPHA_EM))

    def __init__(self) -> None:
        super().__init__()
        self.running_below_nnlo: str | None = None
        self._is_restoring = False
        self._last_alpha_em = _USUAL_ALPHA_EM
        watched = ["qed", "alpha_em", "solution", "running", "variant"]
        self.param.watch(self._follow_qed, watched, onlychanged=False)
        self.param.watch(self._follow_order, ["order", "running", "variant"])

    def theory(self) -> Theory:
        return self.theory_at(self.order)

    def theory_at(self, order: str, *, with_masses: bool = False) -> Theory:
        """Not the same as replacing the order afterwards: the α_s that Λ gives depends on it."""
        shared: dict[str, Any] = {"order": order, "cautions": self._cautions()}
        shared |= {name: getattr(self, name) for name in _PASSED_ON}
        shared |= self._at_masses() if with_masses or self.nf == VARIABLE else {"nf": self.nf}
        if self.coupling == "lambda_qcd":
            return Theory.from_lambda(self.lambda_qcd, **shared)
        return Theory(alpha_s=self.alpha_s, **shared)

    def _at_masses(self) -> dict[str, Any]:
        return {
            "masses": (self.mc, self.mb, self.mt),
            "matching_ratios": (self.kc, self.kb, self.kt),
            "mass_scheme": self.mass_scheme,
        }

    def _cautions(self) -> tuple[Caution, ...]:
        return ()

    def _adopting_theory(self, theory: Theory) -> dict[str, Any]:
        self.running_below_nnlo = None
        names = (*_PASSED_ON, "order", "alpha_s", "mass_scheme")
        values = {name: getattr(theory, name) for name in names}
        values |= {"coupling": "alpha_s", "nf": theory.nf or VARIABLE}
        values |= dict(zip(RATIO_NAMES, theory.matching_ratios, strict=True))
        values["qed"] = theory.alpha_em is not None
        return values | dict(zip(MASS_NAMES, theory.masses or (), strict=False))

    def _follow_order(self, *events: Any) -> None:
        names = {event.name for event in events}
        # From NNLO on there is the exact running only; the earlier one comes back afterwards.
        running = with_implied({"order": self.order}).get("running")
        if "order" in names and running and not self._is_restoring:
            self.running_below_nnlo, self.running = self.running_below_nnlo or self.running, running
        elif "order" in names and self.running_below_nnlo:
            earlier, self.running_below_nnlo = self.running_below_nnlo, None
            self.running = self.running if names & {"running", "variant"} else earlier

    def _follow_qed(self, *events: Any) -> None:
        """QED brings its solution and running, unless they are given too. They outlast it."""
        changed = {event.name for event in events if event.old != event.new}
        if changed.isdisjoint({"qed", "alpha_em"}):
            return
        alpha_em = self.alpha_em
        if "alpha_em" not in changed and self.qed != (alpha_em is not None):
            alpha_em = self._last_alpha_em if self.qed else None
        if alpha_em and 0 < alpha_em <= LARGEST_ALPHA_EM:
            self._last_alpha_em = alpha_em
        values = with_implied({"alpha_em": alpha_em}) | {"qed": alpha_em is not None}
        for event in events:
            for name in ("solution", "running"):
                if event.name in (name, "variant"):
                    values[name] = getattr(self, name)
        if alpha_em is not None:
            self.running_below_nnlo = None
        if any(getattr(self, name) != value for name, value in values.items()):
            self.param.update(values)

    @param.depends("variant", watch=True)
    def _follow_variant(self) -> None:
        if self.variant != OTHER:
            solution, running = VARIANTS[self.variant]
            self.param.update(solution=solution, running=running)

    @param.depends("solution", "running", watch=True)
    def _name_variant(self) -> None:
        names = {pair: name for name, pair in VARIANTS.items()}
        self.variant = names.get((self.solution, self.running), OTHER)
