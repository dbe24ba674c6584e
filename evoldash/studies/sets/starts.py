"""What a start at one scale cannot know of a set's heavy quarks, and where to start instead."""

import math
from collections.abc import Iterator

import numpy as np

from ...cautions import Caution, Remedy, advice
from ...evolution.theory import Theory
from ...inputs.tabulated import Tabulated, frozen_knots
from ...qcd.flavours import QUARKS
from .self_check import clear_above


def of_a_start(
    grid: Tabulated, theory: Theory, q0: float, quark: str, threshold: float
) -> Iterator[Caution]:
    """`threshold` is the theory's for that quark."""
    own: Remedy = (("intrinsic", grid.intrinsic),)
    keep = own if grid.intrinsic else ()
    kept = frozen_knots(grid.blocks, quark) if keep else grid.keeps_below(quark, threshold)
    if q0 >= threshold and kept:
        yield Caution(
            f"it keeps {quark} below its {place_of(theory, quark)}, {threshold:g} GeV. Evolution "
            f"downwards drops the quark there: {quark} is 0, and the other flavours differ from "
            "its grid" + (f". To keep it, {advice(keep)}" if keep else ""),
            q_below=math.nextafter(threshold, math.inf),
            remedy=keep,
        )
    # With intrinsic quarks an input on a threshold is below it, whatever it holds.
    if q0 == threshold and theory.physics.intrinsic and np.any(grid.at(q0)[1].get(quark, 0)):
        side, other = ("below", "above") if grid.intrinsic else ("above", "below")
        yield Caution(
            f"its grid at q0 = {q0:g} GeV is that just {side} the {quark} threshold, but is "
            f"evolved as if from just {other} it: start away from it, or {advice(own)}",
            theory.kind,
            remedy=own,
        )
    if quark in grid.guessed and (gap := grid.onset(quark))[0] < q0 < gap[1]:
        yield Caution(
            f"in its grid {quark} sets in somewhere between {gap[0]:.3g} and {gap[1]:.3g} GeV, so "
            f"its values there are a guess: {start_from(gap[1])} or above"
        )


def place_of(theory: Theory, quark: str) -> str:
    return "mass" if theory.matching_ratios[QUARKS.index(quark) - 3] == 1 else "threshold"


def start_above(grid: Tabulated, threshold: float) -> str:
    return f"{start_from(clear_above(grid, threshold) or float(grid.knots[-1]))} or above"


def start_from(q0: float) -> str:
    return f"start from q0 = {q0!r} (--q0 {q0!r})"
