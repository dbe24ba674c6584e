"""Structure functions and luminosities."""

import numpy as np

from ...qcd.kind import Kind
from ...studies.evolution.observables import Ladder
from ...tables.observables import Luminosities
from ..chart import Axis, Chart, Line, Text, fitted_axis, key, log_axis
from ..palette import BLUE, GREEN, VARIANTS, VERMILION, observable_name

_ROOM_FOR_LABELS = 30


def scaling_violation(result: Ladder) -> Chart:
    """The rungs are set apart by factors of 2 or, if there are negative values, by a constant."""
    name, squares = observable_name(result.name), result.q**2
    rungs, values = np.arange(result.x.size - 1)[::-1, None], result.values
    everything = np.array([y[:-1] for y in values.values()])
    if (everything > 0).all():
        shown = {theory: y[:-1] * 2.0**rungs for theory, y in values.items()}
        ends = np.array([*shown.values()])
        y_axis = Axis(f"{name} × 2^i", ends.min() / 1.5, ends.max() * 1.5, log=True)
    else:
        gap = float(f"{np.ptp(everything):.1g}")
        shown = {theory: y[:-1] + gap * rungs for theory, y in values.items()}
        y_axis = fitted_axis(f"{name} + {gap:g}·i", [*shown.values()])
    lines = [
        Line(f"{theory}, x = {x:g}, i = {i}", squares, y, *VARIANTS[theory][:2], 1.8, False)
        for theory, rows in shown.items()
        for x, i, y in zip(result.x, rungs[:, 0], rows, strict=False)
    ]
    lines += [key(theory, *VARIANTS[theory][:2], 1.8) for theory in shown]
    labels = [
        Text(squares[-1] * _ROOM_FOR_LABELS**0.5, y[-1], f"x = {x:g}")
        for x, y in zip(result.x, shown[result.reference], strict=False)
    ]
    x_axis = Axis("Q² (GeV²)", squares[0], _ROOM_FOR_LABELS * squares[-1], log=True)
    title = f"{name} for a ladder of x, from i = 0 up"
    return Chart(title, x_axis, y_axis, lines, texts=labels, legend="below", legend_columns=3)


def theory_ratios(result: Ladder) -> Chart:
    squares, unit = result.q**2, result.values[result.reference][-1]
    ratios = {theory: y[-1] / unit for theory, y in result.values.items()}
    return Chart(
        f"{observable_name(result.name)} at x = {result.x[-1]:g}, over {result.reference}",
        Axis("Q² (GeV²)", squares[0], squares[-1], log=True),
        fitted_axis("ratio", [1, *(np.clip(y, -1, 3) for y in ratios.values())], least=0.01),
        [Line(theory, squares, y, *VARIANTS[theory][:2]) for theory, y in ratios.items()],
        legend="below",
        legend_columns=3,
        caption="From the same input and αs at Q ref."
        + " Each order has the exact solution and running." * ("LO" in result.values),
    )


def luminosity_chart(result: Luminosities, sqrt_s: float, kind: Kind) -> Chart:
    """A negative stretch is dashed."""
    lines = []
    for name, colour in zip(result, (VERMILION, BLUE, GREEN), strict=True):
        y, label = result[name], observable_name(name).split()[0]
        lines.append(Line(label, result.q, np.where(y > 0, y, np.nan), colour))
        if (y < 0).any():
            lines.append(Line(f"−{label}", result.q, np.where(y < 0, -y, np.nan), colour, "dashed"))
    top = 10.0 ** np.ceil(np.log10(abs(result.array).max() + 1e-30))
    return Chart(
        f"Luminosities at √s = {sqrt_s:g} GeV",
        log_axis("mass (GeV)", result.q[0], result.q[-1]),
        Axis("τ × luminosity", top / 1e9, top, log=True),
        lines,
        legend="below",
        legend_columns=6,
        caption=f"The convolution of two {kind.meaning} at τ = mass²/s, which weighs the "
        "collisions of partons that make this mass.",
    )
