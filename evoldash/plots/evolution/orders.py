"""The orders side by side, each as a scale is moved."""

import numpy as np

from ...arrays import Real
from ...studies.evolution.orders import Orders
from ..chart import FAINT, Axis, Chart, Line, Shade, fitted_axis
from ..palette import VARIANTS, times_x
from ..words import listed, percent
from .variants import x_axis

_TICKS = ((0.5, "1/2"), (0.5**0.5, "0.71"), (1.0, "1"), (2**0.5, "1.41"), (2.0, "2"))
# A ratio blows up where a distribution dies away; that must not flatten the rest.
_WIDEST = 0.4
_OPACITY = {"LO": "28", "NLO": "38", "NNLO": "40", "N3LO": "70"}


def _scale(result: Orders) -> str:
    return f"μ{result.quark or 'R'}"


def _ratios(result: Orders) -> dict[str, Real]:
    unit = result.central(result.highest)
    return {order: y / np.where(unit == 0, np.nan, unit) for order, y in result.values.items()}


def _by_order(shares: dict[str, float]) -> str:
    return listed(f"{percent(share, 1e-5)} at {order}" for order, share in shares.items())


def order_bands(result: Orders) -> Chart:
    x, middle = result.x[:-1], result.factors.tolist().index(1)
    ratios = {order: y[:, :-1] for order, y in _ratios(result).items()}
    lines = [Line(order, x, y[middle], *VARIANTS[order][:2]) for order, y in ratios.items()]
    bands = [
        Shade.between(
            f"{order} band", x, y.min(0), y.max(0), VARIANTS[order].colour + _OPACITY[order]
        )
        for order, y in ratios.items()
    ]
    # The highest order's band sets the window, with as much of the others as leaves it in sight.
    reach = np.nanpercentile(abs(np.array([*ratios.values()][-3:]) - 1).max(axis=(0, 1)), 85)
    reach = min(2.5 * np.nan_to_num(reach), _WIDEST)
    shown = [np.clip(y, 1 - reach, 1 + reach) for y in ratios.values()]
    y_axis = fitted_axis(f"ratio to {result.highest}", [1, *shown], least=1e-3)
    widths = {order: float(np.nanmedian(np.ptp(y, axis=0))) for order, y in ratios.items()}
    low, high = result.factors[[0, -1]]
    at = float(result.x[-1])
    return Chart(
        f"{times_x(result.name, kind=result.kind)} at Q = {result.q:g} GeV, order by order",
        x_axis(x),
        y_axis,
        lines,
        guides=[Line("", [at, at], [y_axis.low, y_axis.high], FAINT, "dotted", 1, False)],
        patches=bands,
        legend="below",
        legend_columns=4,
        caption=f"In each band {_scale(result)} is multiplied by {low:.2g} to {high:.2g}. Its "
        f"median width is {_by_order(widths)}.",
    )


def scale_dependence(result: Orders) -> Chart:
    """At the x that was chosen."""
    values = {order: y[:, -1] for order, y in result.values.items()}
    label, unit = times_x(result.name, kind=result.kind), abs(result.central(result.highest)[-1])
    caption = f"The whole series would not depend on {_scale(result)}."
    if unit:
        moves = {order: float(np.ptp(y)) / unit for order, y in values.items()}
        caption += f" Here the result moves by {_by_order(moves)}."
    return Chart(
        f"{label} at x = {result.x[-1]:g}, against {_scale(result)}",
        Axis(f"factor on {_scale(result)}", 0.49, 2.04, True, _TICKS),
        fitted_axis(label, [*values.values()], least=1e-4 * unit or 1e-300),
        [Line(order, result.factors, y, *VARIANTS[order][:2]) for order, y in values.items()],
        legend="below",
        legend_columns=4,
        caption=caption,
    )
