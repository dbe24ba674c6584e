"""All flavours at once, and their shares of the momentum."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Real
from ..evolution.propagator import Propagator, solver_for
from ..evolution.route import Route, starting_nf
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..qcd.flavours import FLAVOURS, QUARKS
from ..qcd.splitting import Nodes
from ..tables.evolve import evolve
from .variants import plot_scales, plot_x

HIGHEST_SCALE = 1e4


@dataclass(frozen=True)
class Curves:
    """Named curves against x or against Q; `fixed` is the value of the other."""

    against: str
    points: Real
    fixed: float
    curves: dict[str, Real]

    @property
    def present(self) -> list[str]:
        return [name for name, y in self.curves.items() if y.any()]

    def visibly_negative(self) -> list[str]:
        largest = np.max([abs(y) for y in self.curves.values()], axis=0)
        return [name for name, y in self.curves.items() if (y < -1e-3 * largest).any()]


def against_x(source: Input, theory: Theory, q: float) -> Curves:
    table = evolve(source, theory, plot_x(source), q, rtol=1e-5)
    return Curves("x", table.x, q, {name: table[name][:, 0] for name in FLAVOURS})


def input_curves(source: Input) -> Curves:
    x = plot_x(source)
    return Curves("x", x, source.q0, {name: source.xf(name, x) for name in FLAVOURS})


def against_q(source: Input, theory: Theory, x: float, q: float) -> Curves:
    table = evolve(source, theory, x, plot_scales(source.q0, q, up_to=HIGHEST_SCALE), rtol=1e-5)
    return Curves("Q", table.q, x, {name: table[name][0] for name in FLAVOURS})


def momentum_shares(source: Input, theory: Theory, q: float) -> Curves:
    """∫ x f dx is the moment at z = 2, so needs no inverting. Quarks include antiquarks."""
    scales = plot_scales(source.q0, q, up_to=HIGHEST_SCALE)
    nodes = Nodes(np.array([2 + 0j]), theory.loops)
    route = Route(theory, source.q0, starting_nf(source, theory), scales)
    shares = np.empty((1 + len(QUARKS), scales.size))
    propagator = Propagator(route, nodes, solver_for(theory, 0.1))
    for leg, state in propagator(source.momenta[:, None] + 0j):
        shares[:, leg.rows] = state.mixed(np.eye(len(shares), 13))[:, 0, :, 0].real
    return Curves("Q", scales, 2, dict(zip(("g", *QUARKS), shares, strict=True)))
