"""Evolution of moments along a route."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Complex
from ..qcd.flavours import MINUS, PLUS
from ..qcd.splitting import Nodes
from ..scratch import scratch
from .operators.interface import Solver
from .operators.magnus import Magnus
from .operators.series import Series
from .operators.truncated import Truncated
from .route import Leg, Route
from .state import State
from .theory import Theory
from .thresholds import matched


def solver_for(theory: Theory, stride: float, series: bool = False) -> Solver:
    """`series` pays for points that are used again, and that keep clear of the poles."""
    if theory.solution == "truncated":
        return Truncated()
    return Series(Magnus(stride)) if series else Magnus(stride)


class _Operators(NamedTuple):
    non_singlet: Complex
    singlet: Complex | None


class Propagator:
    """The operators of a route at some points z, ready for any input.

    `singlet=False` is for states with no gluon and no Σ, and lets z pass the singlet's pole.
    """

    def __init__(self, route: Route, nodes: Nodes, solver: Solver, singlet: bool = True) -> None:
        def solve(leg: Leg) -> _Operators | None:
            if not leg.moves:
                return None
            kernels = nodes.kernels(leg.nf).rescaled(2 * math.log(route.theory.mu_r_ratio))
            matrix = solver.singlet(kernels, leg.span) if singlet else None
            return _Operators(solver.non_singlet(kernels, leg.span), matrix)

        self.nf0, self.nodes = route.nf0, nodes
        self._chains = [[(leg, solve(leg)) for leg in chain] for chain in route.chains]

    def __call__(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        """From the input's 13 rows of moments, the state at the scales of each leg that has any.

        The next state may overwrite it.
        """
        power = self.nodes.kind.matching_power
        for chain in self._chains:
            state = State.of(moments, self.nf0)
            for leg, operators in chain:
                if leg.nf != state.nf and self.nodes.loops > power:
                    state = matched(
                        state, leg.nf, self.nodes.matching, leg.matching_coupling**power
                    )
                state = state.with_flavours(leg.nf)
                if operators:
                    state = _evolved(state, operators)
                if leg.rows.size:
                    yield leg, state.at(slice(leg.rows.size))
                if operators and leg is not chain[-1][0]:
                    state = state.at(slice(-1, None)).copy()

    def single(self, moments: Complex) -> tuple[Leg, State]:
        """For a route to one scale."""
        leg, state = next(self(moments))
        return leg, state.copy()


def _evolved(state: State, operators: _Operators) -> State:
    non_singlet, singlet = operators
    nf = state.nf
    versions = max(state.even.shape[1], 1 if singlet is None else singlet.shape[2])
    _, scales, points = non_singlet.shape
    even = scratch("even", nf + 1, versions, scales, 2 * points).view(complex)
    sigma = np.add.reduce(state.plus)
    np.multiply(non_singlet[0], state.plus - sigma * (1 / nf), out=even[1:])
    if singlet is None:
        even[0] = 0
    else:
        new = singlet[:, 0] * sigma + singlet[:, 1] * state.gluon
        even[0] = new[1]
        even[1:] += new[0] * (1 / nf)
    # Orders that cannot tell q − q̄ from q + q̄, or the valence sum from q − q̄, give fewer operators.
    minus = non_singlet[:2][-1]
    odd = np.multiply(minus, state.odd, out=scratch("odd", nf, scales, 2 * points).view(complex))
    if len(non_singlet) > 2:
        odd += (non_singlet[2] - minus) * state.odd.mean(axis=0)
    return State(even, odd)


def probes(nf: int, points: int) -> Complex:
    """Unit inputs. Even and odd rows never mix, so one probe serves a row of each."""
    units = np.zeros((PLUS + nf, 13, points), dtype=complex)
    units[range(PLUS + nf), range(PLUS + nf)] = 1
    units[range(nf), range(MINUS, MINUS + nf)] = 1
    return units


class Composed:
    """A propagator multiplied out into one matrix for each point z and scale.

    It is slower to make and larger, but faster to apply when the scales are few.
    """

    def __init__(self, propagator: Propagator) -> None:
        self.nodes = propagator.nodes
        self._nf0 = nf = propagator.nf0
        self._legs = []
        answers = (
            [(leg, state.copy()) for leg, state in propagator(probe)]
            for probe in probes(nf, self.nodes.z.size)
        )
        for responses in zip(*answers, strict=True):
            even, odd = zip(*(state for _, state in responses), strict=True)
            self._legs.append((responses[0][0], np.array(even), np.array(odd[:nf])))

    def __call__(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        start = State.of(moments, self._nf0)
        for leg, even, odd in self._legs:
            new_even = np.add.reduce(even * start.even[:, None])
            yield leg, State(new_even, np.add.reduce(odd * start.odd[:, None]))

    def many(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        """For moments (13, inputs, points). In a state, each scale holds all the inputs in turn."""
        points, by_point = moments.shape[-1], moments.transpose(2, 0, 1)

        def applied(operator: Complex, first: int) -> Complex:
            matrices = operator.reshape(len(operator), -1, points).T
            product = matrices @ by_point[:, first : first + len(operator)]
            return np.moveaxis(product, 0, -1).reshape(*operator.shape[1:-2], -1, points)

        for leg, even, odd in self._legs:
            yield leg, State(applied(even, 0), applied(odd, MINUS))
