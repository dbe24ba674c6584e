"""Evolution of moments along a route."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Complex
from ..qcd.flavours import ROWS
from ..qcd.matching.elements import Matching
from ..qcd.matching.series import matching
from ..qcd.splitting import Nodes
from .flavour_operators import Operator, operator_of
from .operators.dense import DenseMagnus
from .operators.interface import Solver
from .operators.magnus import Magnus
from .operators.series import Series
from .operators.truncated import Truncated
from .route import Leg, Route
from .state import Rows, State
from .theory import Theory
from .thresholds import matched_downwards, matched_upwards


def solver_for(theory: Theory, stride: float, series: bool = False) -> Solver:
    """`series` pays for points that are used again, and that keep clear of the poles."""
    if theory.solution == "truncated":
        return Truncated()
    if theory.alpha_em is not None:
        return DenseMagnus(stride)
    return Series(Magnus(stride)) if series else Magnus(stride)


class _Stage(NamedTuple):
    leg: Leg
    quarks: int  # that its states hold
    matching: Matching | None  # at its start
    operator: Operator | None


class Propagator:
    """The operators of a route at some points z, ready for any input.

    `singlet=False` is for states with no gluon and no Σ, and lets z pass the singlet's pole.
    """

    def __init__(self, route: Route, nodes: Nodes, solver: Solver, singlet: bool = True) -> None:
        theory, nf0 = route.theory, route.nf0

        def stage(leg: Leg) -> _Stage:
            elements = None
            if leg.nf != nf0:
                threshold = theory.threshold(leg.nf - (leg.nf > nf0))
                elements = matching(nodes, threshold, leg.matching_coupling)
            operator = operator_of(leg, theory, nodes, solver, singlet) if leg.moves else None
            return _Stage(leg, route.rows(leg.nf).quarks, elements, operator)

        self.nf0, self.rows, self.nodes = nf0, route.rows(nf0), nodes
        self._chains = [[stage(leg) for leg in chain] for chain in route.chains]

    def __call__(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        """From the input's moments in the basis, the state at the scales of each leg that has any.

        The next state may overwrite it.
        """
        for chain in self._chains:
            state = State.of(moments, self.rows, self.nf0)
            for leg, quarks, elements, operator in chain:
                if leg.nf > self.nf0:
                    state = state.with_quarks(quarks, leg.nf)
                    state = matched_upwards(state, leg.nf - 1, elements) if elements else state
                elif leg.nf < self.nf0:
                    state = matched_downwards(state, leg.nf, elements) if elements else state
                    state = state.with_quarks(quarks, leg.nf)
                if operator:
                    state = operator(state.active).with_frozen_of(state)
                if leg.rows.size:
                    yield leg, state.at(slice(leg.rows.size))
                if operator and leg is not chain[-1].leg:
                    state = state.at(slice(-1, None)).copy()

    def single(self, moments: Complex) -> tuple[Leg, State]:
        """For a route to one scale."""
        leg, state = next(self(moments))
        return leg, state.copy()


def probes(rows: Rows, points: int) -> Complex:
    """Unit inputs. Even and odd rows never mix, so one probe serves a row of each."""
    units = np.zeros((sum(rows), ROWS, points), dtype=complex)
    units[:, rows.even] = np.eye(len(units))[..., None]
    units[:, rows.odd] = np.eye(len(units), rows.quarks)[..., None]
    return units


class Composed:
    """A propagator multiplied out into one matrix for each point z and scale.

    It is slower to make and larger, but faster to apply when the scales are few.
    """

    def __init__(self, propagator: Propagator) -> None:
        self.nodes = propagator.nodes
        rows = propagator.rows
        self._even, self._odd = rows.even, rows.odd
        self._legs = []
        answers = (
            [(leg, state.copy()) for leg, state in propagator(probe)]
            for probe in probes(rows, self.nodes.z.size)
        )
        for responses in zip(*answers, strict=True):
            even, odd, frozen = zip(*(state for _, state in responses), strict=True)
            odd = odd[: rows.quarks]
            self._legs.append((responses[0][0], np.array(even), np.array(odd), frozen[0]))

    def __call__(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        first_even, first_odd = (
            moments[self._even, None, None, None],
            moments[self._odd, None, None],
        )
        for leg, even, odd, frozen in self._legs:
            yield (
                leg,
                State(np.add.reduce(even * first_even), np.add.reduce(odd * first_odd), frozen),
            )

    def many(self, moments: Complex) -> Iterator[tuple[Leg, State]]:
        """For moments (rows, inputs, points). In a state, each scale holds all inputs in turn."""
        points, by_point = moments.shape[-1], moments.transpose(2, 0, 1)

        def applied(operator: Complex, rows: slice) -> Complex:
            matrices = operator.reshape(len(operator), -1, points).T
            product = matrices @ by_point[:, rows]
            return np.moveaxis(product, 0, -1).reshape(*operator.shape[1:-2], -1, points)

        for leg, even, odd, frozen in self._legs:
            yield leg, State(applied(even, self._even), applied(odd, self._odd), frozen)
