"""All flavours at once, and their shares of the momentum or the spin."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Real
from ...errors import InputError
from ...evolution.propagator import Propagator, solver_for
from ...evolution.route import Route, starting_nf
from ...evolution.theory import Theory
from ...inputs.source import Input
from ...qcd.flavours import FLAVOURS, MINUS, PARTICLES, ROWS
from ...qcd.kind import Kind
from ...qcd.registry import USUAL_KIND
from ...qcd.splitting import Nodes
from ...tables.evolve import evolve
from .variants import PLOT_RTOL, plot_scales, plot_x

HIGHEST_SCALE = 1e4


@dataclass(frozen=True)
class Curves:
    """Named curves against x or against Q; `fixed` is the value of the other."""

    against: str
    points: Real
    fixed: float
    curves: dict[str, Real]
    kind: Kind = USUAL_KIND

    @property
    def present(self) -> list[str]:
        return [name for name, y in self.curves.items() if y.any()]

    def visibly_negative(self) -> list[str]:
        largest = np.max([abs(y) for y in self.curves.values()], axis=0)
        return [name for name, y in self.curves.items() if (y < -1e-3 * largest).any()]


def against_x(source: Input, theory: Theory, q: float) -> Curves:
    table = evolve(source, theory, plot_x(source, theory.physics), q, PLOT_RTOL)
    return Curves(
        "x", table.x, q, {name: table[name][:, 0] for name in theory.flavours}, theory.physics
    )


def input_curves(source: Input, kind: Kind) -> Curves:
    x, names = plot_x(source, kind), PARTICLES if source.has_photon else FLAVOURS
    return Curves("x", x, source.q0, {name: source.xf(name, x) for name in names}, kind)


def against_q(source: Input, theory: Theory, x: float, q: float) -> Curves:
    table = evolve(source, theory, x, plot_scales(source.q0, q, up_to=HIGHEST_SCALE), PLOT_RTOL)
    return Curves(
        "Q", table.q, x, {name: table[name][0] for name in theory.flavours}, theory.physics
    )


def budget(source: Input, theory: Theory, q: float) -> Curves:
    """The kind's budget is made of moments, and so needs no inverting."""
    z, parts = theory.physics.budget.z, theory.physics.budget.parts
    start = np.zeros((ROWS, 1), dtype=complex)
    start[:MINUS, 0] = source.moments_at(z, np.eye(MINUS, ROWS))
    if not np.isfinite(start).all():
        raise InputError(
            f"The moment at z = {z} is infinite for this input: it needs a > {1 - z} in every term."
        )
    scales = plot_scales(source.q0, q, up_to=HIGHEST_SCALE)
    nodes = Nodes(np.array([z + 0j]), theory.loops, theory.physics)
    route = Route(theory, source.q0, starting_nf(source, theory), scales)
    values = np.empty((len(parts), scales.size))
    for leg, state in Propagator(route, nodes, solver_for(theory, 0.1))(start):
        values[:, leg.rows] = state.mixed(np.array([*parts.values()]))[:, 0, :, 0].real
    return Curves("Q", scales, z, dict(zip(parts, values, strict=True)), theory.physics)
