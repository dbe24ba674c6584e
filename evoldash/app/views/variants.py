"""The three NLO variants side by side, or the orders as a scale is moved."""

from collections.abc import Collection, Iterable
from typing import Any, ClassVar

from ...errors import InputError
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.orders import order_bands, scale_dependence
from ...plots.evolution.variants import (
    coupling_ratios,
    variant_couplings,
    variant_differences,
    variant_growth,
    variant_ratios,
    variant_values,
)
from ...studies.evolution.orders import ORDERS_RTOL, SCALES, Orders, compare_orders
from ...studies.evolution.variants import PLOT_RTOL, along_q, compare_variants
from ..controls.widgets import row, select
from ..exports.snippet import points_code, source_lines, theories_code
from ..parts.naming import titled
from ..style import paragraph
from ..view import Shown, View, notify
from ..words.legend import shared_legend

_ABOUT = (
    "The NLO variants differ in whether the solution is expanded in αs, and in how αs runs. The "
    "legend gives the paper's equations for each."
)


class VariantsView(View):
    label = "Variants"
    reads = (*PHYSICS_NAMES, "distribution", "x", "q", "vary")
    captions: ClassVar = {
        "ratios": "",
        "differences": "",
        "growth": "All start from the same input, and part as they evolve.",
        "drift": "All have the same αs at Q ref. The truncated and x-space variants share the Λ "
        "formula, eq. 8.1, which drifts from the exact solution, eq. 8.3.",
        # Their curves lie on each other, so these two are only for taking away.
        "values": "",
        "couplings": "All have the same αs at Q ref.",
        "orders": "",
        "scale": "",
    }

    def template(self, shown: Collection[str]) -> str:
        if "orders" in self.shown.charts:
            return '"orders scale" minmax(0, 1fr) / 3fr 2fr'
        below = "growth" if "growth" in shown else "drift"
        return f'"ratios differences" minmax(0, 1fr) "{below} drift" minmax(0, 1fr) / 1fr 1fr'

    def _tools(self) -> Iterable[Any]:
        return [row(select(self.settings, "vary", width=260))]

    def _numbers(self, s: Settings) -> list[str]:
        result = self.shown.result
        if isinstance(result, Orders):
            return _order_lines(s, result)
        value = f"ed.evolve(source, theory, x, [{s.q!r}], {PLOT_RTOL})[{s.distribution!r}].T"
        along = f"ed.evolve(source, theory, {s.x!r}, {points_code(result.scales)}, {PLOT_RTOL})"
        return [
            *source_lines(s),
            *theories_code(result.theories),
            f"x = {points_code(result.x)}",
            "for name, theory in theories.items():",
            f"    print(name, {value})",
            *[f"    print(name, {along}[{s.distribution!r}])"] * ("growth" in self.shown.charts),
            f"    print(name, theory.alpha_s_at({points_code(result.scales)}))",
        ]

    def _compute(self, s: Settings) -> Shown:
        if s.vary in SCALES:
            return _orders(s)
        result = compare_variants(s.source(), s.theory_at("NLO"), s.distribution, s.q)
        notify(*result.problems)
        charts = {
            "ratios": titled(variant_ratios(result), s.loaded_name()),
            "differences": variant_differences(result),
            "drift": coupling_ratios(result),
            "values": titled(variant_values(result), s.loaded_name()),
            "couplings": variant_couplings(result),
        }
        try:
            charts["growth"] = variant_growth(result, s.x, along_q(s.source(), result, s.x))
        except InputError as error:
            notify(f"The ratios against Q are left out: {error}")
        legend = shared_legend(charts, "ratios", "differences", "growth", "drift")
        return Shown(paragraph("heading", _ABOUT) + legend, charts, result)


def _orders(s: Settings) -> Shown:
    # A matching scale can be moved only where there is one.
    theory = s.theory_at("NLO", with_masses=s.vary == "matching")
    result = compare_orders(s.source(), theory, s.vary, s.distribution, s.x, s.q)
    notify(*result.problems)
    charts = {
        "orders": titled(order_bands(result), s.loaded_name()),
        "scale": scale_dependence(result),
    }
    about = (
        f"The matching scale μ{result.quark} is where the {result.quark} quark becomes active, "
        "with a variable nf. Higher orders make up for moving it."
        if result.quark
        else "The scale μR is where αs is taken. Higher orders make up for moving it; at LO "
        "nothing does."
    )
    about += " All have the same input and αs at Q ref, and the exact solution."
    return Shown(paragraph("heading", about) + shared_legend(charts, *charts), charts, result)


def _order_lines(s: Settings, result: Orders) -> list[str]:
    theories = {
        f"{order}, {factor:.3g}": theory
        for order, each in result.theories.items()
        for factor, theory in zip(result.factors, each, strict=True)
    }
    value = f"ed.evolve(source, theory, x, [{s.q!r}], {ORDERS_RTOL})[{s.distribution!r}].T"
    return [
        *source_lines(s),
        "# By order, and factor on the scale.",
        *theories_code(theories),
        f"x = np.append({points_code(result.x[:-1])}, {s.x!r})",
        "for name, theory in theories.items():",
        f"    print(name, {value})",
    ]
