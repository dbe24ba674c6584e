"""Evolution of moments along a route."""

from typing import NamedTuple

import numpy as np

from ..arrays import Complex
from ..qcd.splitting import Nodes
from .flavours import GLUON, MINUS, PLUS
from .operators.interface import Solver
from .operators.magnus import Magnus
from .operators.truncated import Truncated
from .route import Leg, Route
from .theory import Theory


def solver_for(theory: Theory, stride: float) -> Solver:
    return Truncated() if theory.solution == "truncated" else Magnus(stride)


class _Operators(NamedTuple):
    non_singlet: Complex
    singlet: Complex | None


class Propagator:
    """The operators of a route at some points z, ready for any input.

    `singlet=False` is for states with no gluon and no Σ, and lets z pass the singlet's pole at 1.
    """

    def __init__(self, route: Route, nodes: Nodes, solver: Solver, singlet: bool = True) -> None:
        def solve(leg: Leg) -> _Operators | None:
            if not leg.moves:
                return None
            kernels = nodes.kernels(leg.nf)
            matrix = solver.singlet(kernels, leg.span) if singlet else None
            return _Operators(solver.non_singlet(kernels, leg.span), matrix)

        self._route = route
        self._operators = [[solve(leg) for leg in chain] for chain in route.chains]
        matrices = [each.singlet for chain in self._operators for each in chain if each]
        self._versions = max((each.shape[2] for each in matrices if each is not None), default=1)

    def __call__(self, start: Complex) -> Complex:
        """From a state of shape (13, points) to one of shape (13, versions, scales, points)."""
        result = np.zeros((13, self._versions, self._route.q.size, start.shape[-1]), dtype=complex)
        for chain, operators in zip(self._route.chains, self._operators, strict=True):
            state = start[:, None, None]
            for leg, each in zip(chain, operators, strict=True):
                state = self._along(leg, each, state)
                if leg.rows.size:
                    result[:, :, leg.rows] = state[:, :, : leg.rows.size]
                state = state[:, :, -1:]
        return result

    def _along(self, leg: Leg, operators: _Operators | None, state: Complex) -> Complex:
        nf = leg.nf
        plus, minus = slice(PLUS, PLUS + nf), slice(MINUS, MINUS + nf)
        shape = (13, self._versions, leg.span.ends.size, state.shape[-1])
        evolved = np.zeros(shape, dtype=complex)
        if operators is None:
            for part in (GLUON, plus, minus):
                evolved[part] = state[part]
            return evolved
        (e_plus, e_minus, e_valence), e_singlet = operators
        sigma = state[plus].sum(axis=0)
        evolved[plus] = e_plus * (state[plus] - sigma / nf)
        if e_singlet is not None:
            new_sigma, evolved[GLUON] = e_singlet[:, 0] * sigma + e_singlet[:, 1] * state[GLUON]
            evolved[plus] += new_sigma / nf
        evolved[minus] = e_minus * state[minus]
        if len(leg.span.beta) > 2:
            evolved[minus] += (e_valence - e_minus) * state[minus].sum(axis=0) / nf
        return evolved
