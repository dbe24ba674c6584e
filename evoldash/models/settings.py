"""The one state object that all views read."""

from copy import copy
from dataclasses import replace
from typing import Any

import param

from ..checks import SCALE_RANGE
from ..evolution.theory import MU_R_RANGE, ORDERS, RUNNINGS, SOLUTIONS, VARIANTS, Theory
from ..inputs.presets import LES_HOUCHES_MASSES, PRESETS
from ..inputs.source import Input
from ..mellin.contours import Parabola
from ..qcd.flavours import FLAVOURS
from ..studies.contour import PAPER_TOLERANCE, TOLERANCE_RANGE
from ..studies.integrand import QUANTITIES, X_RANGE, Evolved, Integrand, kosower_parabola
from ..studies.paper_table import paper_theory
from ..studies.schemes import CONTOURS
from ..tables.crossing import S_MIN_RANGE
from .tour import STOPS

CUSTOM = "custom"
VARIABLE = "variable"
OTHER = "other"
VIEWS = ("lab", "map", "distributions", "variants", "steps", "crossing", "table", "input", "lhapdf")

Row = tuple[str, float, float, float]

INPUT_NAMES = ("input", "q0", "terms")
THEORY_NAMES = (
    *("order", "solution", "running", "coupling", "lambda_qcd", "alpha_s", "q_ref"),
    *("nf", "mc", "mb", "mt", "mu_r_ratio"),
)
PHYSICS_NAMES = (*INPUT_NAMES, *THEORY_NAMES)
OWN_CONTOUR = ("c0", "c2", "c3")


def _number(default: float | None, label: str, usable: tuple[float, float]) -> Any:
    """Not bounded: the engine checks the value, and its message is the one worth showing."""
    return param.Number(default, label=label, softbounds=usable)


def _choice(default: Any, label: str, options: Any) -> Any:
    return param.Selector(default=default, label=label, objects=list(options))


class Settings(param.Parameterized):
    """Every choice on the page. The defaults are those of the paper's table."""

    view = _choice("lab", "View", VIEWS)
    theme = _choice("light", "Theme", ("light", "dark"))
    tour = param.Integer(0, bounds=(0, len(STOPS)), doc="The stop of the tour; 0 is none.")

    input = _choice("toy", "Input", [*PRESETS, CUSTOM])
    q0 = _number(2.0, "Q0 (GeV)", SCALE_RANGE)
    terms = param.List(
        [], doc="Rows (flavour, A, a, b). With q0, they follow a preset when one is chosen."
    )

    distribution = _choice("uv", "Distribution", ("uv", "dv", "g", "singlet", *FLAVOURS[1:]))
    quantity = _choice("f", "Integrand", QUANTITIES)
    s_min = _number(1.0, "s_min (GeV²)", S_MIN_RANGE)
    x = _number(1e-3, "x", X_RANGE)
    q = _number(10.0, "Q (GeV)", SCALE_RANGE)

    order = _choice("NLO", "Order", ORDERS)
    variant = _choice("truncated", "NLO variant", [*VARIANTS, OTHER])
    solution = _choice("truncated", "Solution", SOLUTIONS)
    running = _choice("lambda", "Running", RUNNINGS)
    coupling = _choice("lambda_qcd", "Coupling given by", ("lambda_qcd", "alpha_s"))
    lambda_qcd = _number(0.25, "Λ (GeV)", SCALE_RANGE)
    alpha_s = _number(paper_theory().alpha_s, "αs at Q ref", (1e-4, 10))
    q_ref = _number(2.0, "Q ref (GeV)", SCALE_RANGE)
    nf = _choice(4, "Flavours nf", (3, 4, 5, 6, VARIABLE))
    mc = _number(LES_HOUCHES_MASSES[0], "mc", (SCALE_RANGE[0], float("inf")))
    mb = _number(LES_HOUCHES_MASSES[1], "mb", (SCALE_RANGE[0], float("inf")))
    mt = _number(LES_HOUCHES_MASSES[2], "mt", (SCALE_RANGE[0], float("inf")))
    mu_r_ratio = _number(1.0, "μR / μF", MU_R_RANGE)

    nodes = param.Integer(4, label="Nodes", bounds=(1, 64))
    q1 = _number(100.0, "Q1 (GeV)", SCALE_RANGE)
    tolerance = _number(PAPER_TOLERANCE, "Tolerance", TOLERANCE_RANGE)
    contours = param.ListSelector(
        list(CONTOURS)[:4], objects=list(CONTOURS), label="Contours shown"
    )
    c0 = _number(None, "c0", (-1e9, 1e9))
    c2 = _number(None, "spacing c2", (1e-9, 1e9))
    c3 = _number(None, "curvature c3", (-1e9, 1e9))

    map_contour = _choice("kosower", "Contour", CONTOURS)
    map_shows = _choice("nodes", "Showing", ("nodes", "error"))
    against = _choice("x", "Against", ("x", "q"))
    y_scale = _choice("log", "Scale", ("log", "linear"))

    def __init__(self, **values: Any) -> None:
        super().__init__()
        if values.keys() & {"q0", "terms"}:
            values.setdefault("input", CUSTOM)
        self._follow_preset()
        self._running_below_nnlo: str | None = None
        self._before_tour: dict[str, Any] = {}
        linked = ["order", "running", "variant", "x", "distribution", *OWN_CONTOUR]
        self.param.watch(self._follow_changes, linked)
        # Through `update`, so that linked settings follow as they do later on.
        self.param.update(**values)

    def source(self) -> Input:
        if self.input != CUSTOM:
            return Input.preset(self.input)
        terms: dict[str, list[list[float]]] = {}
        for flavour, *term in self.terms:
            terms.setdefault(flavour, []).append(term)
        return Input(self.q0, terms)

    def theory(self) -> Theory:
        return self._theory(self.order)

    def _theory(self, order: str) -> Theory:
        """Not the same as replacing the order afterwards: the α_s that Λ gives depends on it."""
        names = ("solution", "running", "q_ref", "mu_r_ratio")
        shared: dict[str, Any] = {"order": order}
        shared |= {name: getattr(self, name) for name in names}
        shared |= (
            {"masses": (self.mc, self.mb, self.mt)} if self.nf == VARIABLE else {"nf": self.nf}
        )
        if self.coupling == "lambda_qcd":
            return Theory.from_lambda(self.lambda_qcd, **shared)
        return Theory(alpha_s=self.alpha_s, **shared)

    def use(self, source: Input | None = None, theory: Theory | None = None) -> None:
        """Adopt an input, a theory or both, in one change."""
        values: dict[str, Any] = {}
        if source is not None:
            values |= {"input": CUSTOM, "q0": source.q0, "terms": rows_of(source)}
        if theory is not None:
            self._running_below_nnlo = None
            values |= {
                name: getattr(theory, name) for name in THEORY_NAMES if hasattr(theory, name)
            }
            values |= {"coupling": "alpha_s", "nf": theory.nf or VARIABLE}
            values |= dict(zip(("mc", "mb", "mt"), theory.masses or (), strict=False))
        self.param.update(**values)

    def _go_to_stop(self, number: int) -> None:
        """Put every control where that stop of the tour wants it."""
        if not self.tour:
            self._before_tour = {name: getattr(self, name) for name in PHYSICS_NAMES}
        kept = ("name", "theme", "q0", "terms")
        defaults = {name: copy(self.param[name].default) for name in self.param if name not in kept}
        self._running_below_nnlo = None
        self.param.update(defaults | STOPS[number - 1].settings | {"tour": number})

    def _leave_tour(self) -> None:
        """The view stays, to be explored. An input and a theory may have been work to make."""
        self._running_below_nnlo = None
        self.param.update(self._before_tour | {"tour": 0})

    def _evolved(self) -> Evolved:
        return Evolved(self.source(), self.theory(), self.distribution, self.q, self.quantity)

    def _integrand(self) -> Integrand:
        return Integrand(self._evolved(), self.x)

    def _own_parabola(self) -> Parabola | None:
        """The user's contour. Whichever of c0, c2, c3 is None keeps Kosower's value."""
        given = {name: value for name in OWN_CONTOUR if (value := getattr(self, name)) is not None}
        if len(given) == len(OWN_CONTOUR):
            return Parabola(**given)
        return replace(kosower_parabola(self._integrand(), self.q1), **given) if given else None

    @param.depends("input", watch=True)
    def _follow_preset(self) -> None:
        if self.input != CUSTOM:
            source = self.source()
            self.param.update(q0=source.q0, terms=rows_of(source))

    @param.depends("q0", "terms", watch=True)
    def _leave_preset(self) -> None:
        if self.input != CUSTOM and (self.q0, self.terms) != (
            (preset := self.source()).q0,
            rows_of(preset),
        ):
            self.input = CUSTOM

    def _follow_changes(self, *events: Any) -> None:
        names = {event.name for event in events}
        # NNLO has the exact running only; the earlier one comes back afterwards.
        if "order" in names and self.order == "NNLO":
            self._running_below_nnlo, self.running = self.running, "exact"
        elif "order" in names and self._running_below_nnlo:
            earlier, self._running_below_nnlo = self._running_below_nnlo, None
            self.running = self.running if names & {"running", "variant"} else earlier
        # A contour that was made for one integrand would be far off for another.
        if names & {"x", "distribution"} and not names & set(OWN_CONTOUR):
            self.param.update(dict.fromkeys(OWN_CONTOUR))

    @param.depends("variant", watch=True)
    def _follow_variant(self) -> None:
        if self.variant != OTHER:
            solution, running = VARIANTS[self.variant]
            self.param.update(solution=solution, running=running)

    @param.depends("solution", "running", watch=True)
    def _name_variant(self) -> None:
        names = {pair: name for name, pair in VARIANTS.items()}
        self.variant = names.get((self.solution, self.running), OTHER)


def rows_of(source: Input) -> list[Row]:
    return [(name, t[0], t[1], t[2]) for name, terms in source.terms.items() for t in terms]
