"""Charm on both sides of its threshold. What is left below it was not made by radiation."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Real
from ...errors import InputError
from ...evolution.theory import Theory
from ...inputs.source import Input
from ...tables.evolve import evolve
from .variants import PLOT_RTOL

_X = np.linspace(0.01, 0.9, 90)


@dataclass(frozen=True)
class Charm:
    """x·c at the threshold `q`, with three flavours and with four."""

    theory: Theory
    x: Real
    q: float
    three: Real
    four: Real
    error: Real  # of `three`


def across_the_threshold(source: Input, theory: Theory) -> Charm:
    """`theory` has masses. Its heavy quarks are taken to be intrinsic."""
    if not theory.physics.intrinsic:
        raise InputError(
            f"Intrinsic charm is not implemented for kind={theory.kind!r}: change `shows`."
        )
    theory, x = replace(theory, intrinsic=True), _X[min(source.known_from, 0.8) <= _X]
    q = (theory.thresholds or ())[0]
    if np.isinf(q):
        raise InputError("Charm has no threshold, since mc = inf.")
    below, above = (
        evolve(source, theory, x, q, PLOT_RTOL, at_mass=side) for side in ("lower", "upper")
    )
    return Charm(theory, x, q, below["c"][:, 0], above["c"][:, 0], below.error["c"][:, 0])
