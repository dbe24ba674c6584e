"""Crossing functions against x."""

from dataclasses import dataclass

from ...arrays import Real
from ...errors import InputError
from ...evolution.theory import Theory
from ...inputs.source import Input
from ...tables.crossing import crossing
from .variants import plot_x


@dataclass(frozen=True)
class CrossingCurves:
    name: str
    q: float
    s_min: float
    x: Real
    curves: dict[str, Real]


def crossing_curves(
    source: Input, theory: Theory, name: str, q: float, s_min: float
) -> CrossingCurves:
    if name == "photon":
        raise InputError("The photon has no crossing functions.")
    result = crossing(source, theory, plot_x(source, theory.physics), q)
    tables = {"A": result.a, "B": result.b, "C": result.c(s_min)}
    if not any(table[name].any() for table in tables.values()):
        raise InputError(f"{name} has no crossing functions at Q = {q:g} GeV: all three are zero.")
    return CrossingCurves(name, q, s_min, result.a.x, {k: t[name][:, 0] for k, t in tables.items()})
