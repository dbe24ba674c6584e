"""The NLO variants side by side."""

from collections.abc import Iterable, Mapping

import numpy as np

from ...arrays import Real
from ...studies.evolution.variants import Variants
from ..chart import Axis, Chart, Line, Shade, fitted_axis, log_axis
from ..palette import BLUE, VARIANTS, times_x
from ..words import percent

_LABELS = {
    "truncated": "truncated (2.11, 2.13; 8.1)",
    "exact": "exact (8.8, 8.18; 8.3)",
    "x-space": "x-space (8.26, 8.27; 8.1)",
    "NNLO": "NNLO",
}
_BAND_COLOURS = {"NLO": BLUE + "33", "NNLO": "#7d859055"}


def x_axis(x: Real) -> Axis:
    return Axis("x", float(x[0]), 1.0, log=True)


def q_axis(q: Real) -> Axis:
    return log_axis("Q (GeV)", float(q[0]), float(q[-1]))


def _lines(x: Real, curves: Mapping[str, Real]) -> list[Line]:
    return [Line(_LABELS[key], x, y, *VARIANTS[key][:2]) for key, y in curves.items()]


def variant_values(result: Variants) -> Chart:
    label = times_x(result.name, kind=result.kind)
    y_axis = fitted_axis(label, [0, *result.values.values()])
    title = f"{label} at Q = {result.q:g} GeV"
    lines = _lines(result.x, result.values)
    caption = (
        "One input, evolved by eq. 2.11 and eq. 2.13, by eq. 8.8 and eq. 8.18, and by eq. 8.26 "
        f"and eq. 8.27{'; and at NNLO' * ('NNLO' in result.values)}."
    )
    axis = x_axis(result.x)
    return Chart(title, axis, y_axis, lines, legend="below", legend_columns=2, caption=caption)


def _about_the_ratios(result: Variants) -> str:
    """Ratios near a zero, or far out in a tail, would say nothing."""
    exact = result.values["exact"]
    sizeable = abs(exact) >= 0.1 * abs(exact).max()
    off = {key: abs(y[sizeable] / exact[sizeable] - 1).max() for key, y in result.values.items()}
    if not any(off.values()):
        return "Nothing has evolved yet, so all agree."
    nnlo = f", and NNLO by {percent(off.pop('NNLO'))}" if "NNLO" in off else ""
    return (
        "The NLO variants differ only beyond NLO. Where the curve is above a tenth of its peak, "
        f"they leave the exact one by up to {percent(max(off.values()))}{nnlo}."
    )


def _within_reach(ratios: Iterable[Real], exact: Real) -> list[Real]:
    """A ratio blows up where a distribution changes sign; that must not flatten the rest."""
    reach = 0.2 if (exact > 0).any() and (exact <= 0).any() else 1.0
    return [np.clip(y, 1 - reach, 1 + reach) for y in ratios]


def variant_ratios(result: Variants) -> Chart:
    def ratio(y: Real) -> Real:
        with np.errstate(all="ignore"):
            return y / result.values["exact"]

    ratios = {key: ratio(y) for key, y in result.values.items()}
    bands = [
        Shade.between(
            f"{order}, μR/2 to 2μR", result.x, ratio(low), ratio(high), _BAND_COLOURS[order], True
        )
        for order, (low, high) in result.bands.items()
    ]
    drawn = (*ratios.values(), *(np.asarray(band.y) for band in bands))
    visible = _within_reach(drawn, result.values["exact"])
    y_axis = fitted_axis("ratio to exact NLO", [1, *visible], least=0.01)
    lines = _lines(result.x, ratios)
    title = f"Ratios of {times_x(result.name, kind=result.kind)} at Q = {result.q:g} GeV"
    return Chart(
        title,
        x_axis(result.x),
        y_axis,
        lines,
        patches=bands,
        legend="below",
        legend_columns=3,
        caption=_about_the_ratios(result),
    )


def variant_differences(result: Variants) -> Chart:
    label, exact = times_x(result.name, kind=result.kind), result.values["exact"]
    label, weight = f"{label} less exact NLO", np.ones_like(exact)
    caption = "Unlike a ratio, a difference stays finite where the distribution is zero."
    # One that peaks at the smallest x would flatten its differences everywhere else.
    if not abs(exact).argmax():
        label, weight = f"x·({label})", result.x
        caption = "Times x, so that an area is a difference in the second moment."
    gaps = {key: weight * (y - exact) for key, y in result.values.items()}
    return Chart(
        f"Differences at Q = {result.q:g} GeV",
        x_axis(result.x),
        fitted_axis(label, list(gaps.values()), least=1e-6 * abs(weight * exact).max()),
        _lines(result.x, gaps),
        caption=caption,
        legend="below",
        legend_columns=2,
    )


def _ratios_against_q(title: str, label: str, q: Real, curves: Mapping[str, Real]) -> Chart:
    exact = np.where(curves["exact"] == 0, np.nan, curves["exact"])
    ratios = {key: y / exact for key, y in curves.items()}
    y_axis = fitted_axis(label, [1, *_within_reach(ratios.values(), exact)], least=0.002)
    return Chart(title, q_axis(q), y_axis, _lines(q, ratios), legend="below", legend_columns=2)


def variant_growth(result: Variants, x: float, curves: Mapping[str, Real]) -> Chart:
    """`curves` are at `x`, against the result's scales."""
    title = f"Ratios of {times_x(result.name, kind=result.kind)} at x = {x:g}"
    return _ratios_against_q(title, "ratio to exact NLO", result.scales, curves)


def variant_couplings(result: Variants) -> Chart:
    y_axis = fitted_axis("αs(Q)", list(result.couplings.values()))
    return Chart(
        "Couplings", q_axis(result.scales), y_axis, _lines(result.scales, result.couplings)
    )


def coupling_ratios(result: Variants) -> Chart:
    title, label = "Ratios of the couplings", "αs / exact NLO αs"
    return _ratios_against_q(title, label, result.scales, result.couplings)
