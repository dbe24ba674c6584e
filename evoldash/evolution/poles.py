"""Poles that a contour must leave on its right, taken out of an evolution's operator.

What is left is analytic there, and is inverted on the usual contours. Each pole's own part is
known in x space: see `tables/from_below.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Index, Real
from ..qcd.flavours import MINUS, ROWS
from .state import State
from .zeros import Zero

# The upper half of eight points. Their radius is a share of the way to the next singularity, and
# the eighth power of that share is the error of a residue.
_AROUND = 0.02 * np.exp(1j * np.pi * (np.arange(4) + 0.5) / 4)


class Pole(NamedTuple):
    """Near `z` the operator is `residue` over the distance from it."""

    z: float
    residue: Real  # (scales, the basis at Q, the basis at Q0)


def circles(zeros: Sequence[Zero]) -> Complex:
    """A row of points around each."""

    def room(zero: Zero) -> float:
        others = (other.z for other in zeros if other.is_even == zero.is_even and other != zero)
        return min(abs(zero.z - z) for z in (2.0, *others))

    return np.array([zero.z + room(zero) * _AROUND for zero in zeros])


def poles_from(zeros: Sequence[Zero], operator: Complex, nf: Index) -> list[Pole]:
    """By Cauchy's formula, from the operator on the `circles`. `nf` is that of each scale."""
    poles = []
    for i, (zero, z) in enumerate(zip(zeros, circles(zeros), strict=True)):
        residue = (operator[..., i, :] * (z - zero.z)).mean(axis=-1).real
        residue[nf > zero.nf] = 0
        residue[:, (np.arange(ROWS) < MINUS) != zero.is_even] = 0
        # Mere rounding would be magnified at large x, where the input below x is far larger.
        residue[abs(residue) < 1e-13 * abs(z[0] - zero.z) * abs(operator[..., i, 0])] = 0
        poles.append(Pole(zero.z, residue))
    return poles


def without_poles(
    state: State, poles: Sequence[Pole], scales: Index, moments: Complex, z: Complex
) -> State:
    """`state` has been evolved from `moments` to the numbered `scales`."""
    for pole in poles:
        own = (pole.residue[scales] @ moments).swapaxes(0, 1) / (z - pole.z)
        even, odd = own[state.rows.even, None], own[state.rows.odd]
        state = State(state.even - even, state.odd - odd, state.frozen)
    return state
