"""Charm with three flavours and with four, at large x."""

import numpy as np

from ...arrays import Real
from ...studies.evolution.charm import Charm
from ..chart import FAINT, Axis, Chart, Line, Shade, fitted_axis, level
from ..palette import FLAVOUR_COLOURS
from ..words import percent, rounded

# Below it the matching is large, and would flatten a bump.
_LARGE_X = 0.15


def charm_chart(result: Charm, edges: Real | None) -> Chart:
    """`edges` are those of a set's band, with three flavours."""
    x, colour, axis = result.x, FLAVOUR_COLOURS["c"], Axis("x", 0, 0.9)
    bands = (
        []
        if edges is None
        else [Shade.between("68% band", x, edges[0], edges[1], f"{colour}33", True)]
    )
    held = np.array([result.three, result.four, *(() if edges is None else edges)])
    reach = 1.3 * abs(held[:, x >= _LARGE_X]).max()
    return Chart(
        f"Charm at {result.q:.3g} GeV ({result.theory.order})",
        axis,
        fitted_axis("x·c", [0, np.clip(held, -reach, reach)]),
        [
            Line("3 flavours: intrinsic", x, result.three, colour, width=3.5),
            Line("4 flavours", x, result.four, FAINT, "dashed"),
        ],
        guides=[level("", 0, axis)],
        patches=bands,
        legend="below",
        legend_columns=3,
        caption="Charm that is only radiated vanishes with three flavours. "
        + _what_is_left(result),
    )


def _what_is_left(result: Charm) -> str:
    large = result.x >= _LARGE_X
    x, y = result.x[large], result.three[large]
    if (abs(result.three) <= 10 * result.error).all():
        return "So does this input's."
    peak = int(y.argmax())
    if not (0 < peak < x.size - 1 and y[peak] > abs(y).max() / 2):
        far = int(abs(y).argmax())
        return f"This input leaves no bump at large x, but {rounded(y[far])} at x = {x[far]:.2g}."
    share = percent(float(np.trapezoid(y, x)), 1e-5)
    return (
        f"This input leaves a bump of {rounded(y[peak])} at x = {x[peak]:.2g}. From x = "
        f"{x[0]:.2g} to {x[-1]:.2g}, c carries {share} of the momentum."
    )
