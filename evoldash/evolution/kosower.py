"""The paper's method: a parabola for each x, used at every Q (sections 3 to 5)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import checks
from ..arrays import Complex, Real
from ..mellin.contours import MOST_NODES, Parabola, gauss_laguerre
from ..mellin.saddle import Moments, kosower_parabolas
from ..qcd.splitting import NON_SINGLET_POLE, SINGLET_POLE, Nodes
from .evolver import Tabulator
from .flavours import GLUON, MINUS, PLUS, QUARKS
from .inversion import Readout
from .operators.magnus import Magnus
from .propagator import Propagator, solver_for
from .route import Route, starting_nf
from .source import Input
from .terms import TermSums
from .theory import Theory

_STRIDE = 0.04
_POINTS_AT_ONCE = 2048
# The paper promises 2e-4 from four nodes. From there on, missing by this much earns a warning.
_USUAL_NODES = 4
_WARN_ABOVE = 1e-2


@dataclass(frozen=True)
class Kosower:
    """The Gauss-Laguerre rule with `nodes` nodes on the steepest-descent parabola.

    The singlet's contour comes from the gluon evolved at leading order to `q1` (eq. 5.3).
    """

    nodes: int = 4
    q1: float = 100.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", checks.integer("nodes", self.nodes, 1, MOST_NODES))
        object.__setattr__(self, "q1", checks.scale("q1", self.q1))


class _Channel(NamedTuple):
    """A part of the input that evolves by itself, and so can have its own contour."""

    terms: TermSums
    parabolas: Parabola
    singlet: bool


def leading_order_moments(source: Input, theory: Theory, q1: float, read: Readout) -> Moments:
    """Eq. 5.3 for the one row that `read` gives: LO kernels, the theory's own coupling."""
    route = Route(theory, source.q0, starting_nf(source, theory), np.array([q1])).leading_order()

    def moments(z: Complex) -> Complex:
        nodes = Nodes(z, 1)
        state = Propagator(route, nodes, Magnus(_STRIDE))(source._state.moments(z))
        return read(state, nodes, route).ravel()

    return moments


def non_singlet_parabolas(terms: TermSums, x: Real, subject: str) -> Parabola:
    """The contours of a single row of the input."""
    return kosower_parabolas(
        lambda z: terms.moments(z)[0], x, terms.pole, NON_SINGLET_POLE, subject
    )


def _channels(source: Input, theory: Theory, q1: float, x: Real) -> Iterator[_Channel]:
    state, unit = source._state, np.eye(13)
    nf = starting_nf(source, theory)
    shared = unit[PLUS : PLUS + nf].mean(axis=0)
    for index, quark in enumerate(QUARKS[:nf]):
        for row, sign, spread in ((MINUS + index, "−", 0), (PLUS + index, "+", shared)):
            own = state.combined(unit[row : row + 1])
            if own.a.size:
                parabolas = non_singlet_parabolas(own, x, f"{quark} {sign} {quark}bar")
                yield _Channel(own.combined((unit[row] - spread)[:, None]), parabolas, False)

    singlet = state.combined(np.outer(unit[GLUON], unit[GLUON]) + nf * np.outer(shared, shared))
    if singlet.a.size:
        moments = leading_order_moments(source, theory, q1, lambda state, *_: state[GLUON])
        subject = "the singlet (eq. 5.3)"
        yield _Channel(
            singlet, kosower_parabolas(moments, x, singlet.pole, SINGLET_POLE, subject), True
        )


def kosower_arrays(method: Kosower, tabulator: Tabulator, source: Input) -> tuple[Real, Real]:
    """Values by the paper's rule, and errors as their distance from the default method's."""
    reference, reference_errors, _ = tabulator.arrays(source)
    theory = tabulator.theory
    solver = tabulator.solver or solver_for(theory, _STRIDE)
    blocks = tabulator.routes(starting_nf(source, theory))
    values = np.zeros_like(reference)
    inside = np.flatnonzero(tabulator.x < 1)
    stride = _POINTS_AT_ONCE // method.nodes
    with np.errstate(all="ignore"):
        for columns in (inside[start : start + stride] for start in range(0, inside.size, stride)):
            x = tabulator.x[columns]
            for channel in _channels(source, theory, method.q1, x):
                rule = gauss_laguerre(channel.parabolas, method.nodes)
                nodes = Nodes(rule.z.ravel(), theory._loops)
                start = channel.terms.moments(nodes.z)
                for rows, route in blocks:
                    state = Propagator(route, nodes, solver, channel.singlet)(start)
                    moments = tabulator.readout(state, nodes, route)[:, 0]
                    integrand = moments.reshape(*moments.shape[:2], *rule.z.shape)
                    terms = rule.terms(integrand * x[:, None] ** (1 - rule.z))
                    values[:, rows, columns] += terms.sum(axis=-1)

    errors = abs(values - reference) + reference_errors
    limit = _WARN_ABOVE if method.nodes >= _USUAL_NODES else np.inf
    complaint = f"Kosower's rule with {method.nodes} nodes is off by more than {_WARN_ABOVE:.0%}"
    tabulator.warn(reference, errors, complaint, limit)
    return values, errors
