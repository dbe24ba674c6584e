"""What is read off an evolved state: distributions, crossing functions or observables."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NoReturn

import numpy as np

from .. import checks
from ..arrays import Complex, Real
from ..errors import InputError
from ..evolution.evolution import Transform
from ..evolution.state import State
from ..evolution.theory import ORDERS, Theory
from ..qcd.constants import beta
from ..qcd.crossing import KERNELS
from ..qcd.flavours import ALL_DISTRIBUTIONS, DISTRIBUTIONS, FROM_BASIS, GLUON, MINUS, ROWS
from ..qcd.kind import LUMINOSITIES, Kind
from ..qcd.registry import KINDS
from ..qcd.splitting import Nodes
from ..qcd.transforms import Transforms

STRUCTURE_FUNCTIONS = tuple(name for kind in KINDS.values() for name in kind.structure_functions)
OBSERVABLES = (*STRUCTURE_FUNCTIONS, *LUMINOSITIES)
QUANTITIES = ("f", *KERNELS, *OBSERVABLES)
_PARTS = ("plus", "pure singlet", "gluon", "minus")


@dataclass(frozen=True, eq=False)
class Reading:
    """Each of `names` is a sum of the rows of the state, once that has been transformed."""

    names: tuple[str, ...]
    rows: Real
    transform: Transform | None = None
    degree: int = 1  # in the input


PARTONS = Reading(DISTRIBUTIONS, FROM_BASIS[: len(DISTRIBUTIONS)])
_WITH_PHOTON = Reading(ALL_DISTRIBUTIONS, FROM_BASIS)


@lru_cache(maxsize=128)
def only(reading: Reading, name: str) -> Reading:
    return replace(reading, names=(name,), rows=reading.rows[[reading.names.index(name)]])


def reading_of(quantity: str, theory: Theory) -> Reading:
    """The one that holds `quantity`. Refuses what the theory's kind or order does not have."""
    kind = theory.physics
    if checks.choice("quantity", quantity, QUANTITIES) == "f":
        return PARTONS if theory.alpha_em is None else _WITH_PHOTON
    if quantity in kind.crossing_functions:
        return _CROSSING[quantity]
    if quantity in kind.luminosities:
        return _LUMINOSITIES
    if quantity not in kind.structure_functions:
        what = "Crossing functions are" if quantity in KERNELS else f"{quantity} is"
        known = ", ".join((*kind.structure_functions, *kind.luminosities)) or "none"
        raise InputError(
            f"{what} not available for kind={kind.name!r}. Its observables here are: {known}."
        )
    if theory.loops > kind.most_loops_of_coefficients:
        raise InputError(
            f"{quantity} is available up to {ORDERS[kind.most_loops_of_coefficients - 1]}, and not "
            f"for order={theory.order!r}."
        )
    return _structure_functions(kind, theory.loops, 2 * math.log(theory.mu_r_ratio))


def refuse_products() -> NoReturn:
    raise InputError(
        "Luminosities are not available below a threshold whose inverse matching has a pole, as "
        "with intrinsic=True: the distributions there do not end at x = 1. Start from a lower q0."
    )


def _crossed(name: str, state: State, nodes: Nodes, _a: Real) -> State:
    """K^A or K^B applied to an evolved state (eqs. 7.8 and 7.9)."""
    state = state.active
    kernels = KERNELS[name](nodes.sums, state.nf)
    gluon = kernels.gq * state.plus.sum(axis=0) + kernels.gg * state.gluon
    plus = kernels.qq * state.plus + 2 * kernels.qg * state.gluon
    return State(np.concatenate([gluon[None], plus]), kernels.qq * state.odd)


def _collided(state: State, _nodes: Nodes, _a: Real) -> State:
    """A convolution is the product of moments. 4 q q̄ = (q + q̄)² − (q − q̄)².

    The last row is no result, but its rounding is in the pairs, and must be counted.
    """
    plus, minus = (state.plus**2).sum(axis=0), (state.odd**2).sum(axis=0)
    mixed = 2 * state.plus.sum(axis=0) * state.gluon
    even = np.array([state.gluon**2, (plus - minus) / 2, mixed, 10 * plus * (plus != minus)])
    return State(even, np.zeros_like(state.odd[:3]))


_CROSSING = {name: replace(PARTONS, transform=partial(_crossed, name)) for name in KERNELS}
_LUMINOSITIES = Reading(LUMINOSITIES, np.eye(len(LUMINOSITIES), ROWS, GLUON), _collided, degree=2)


@lru_cache(maxsize=32)
def _structure_functions(kind: Kind, loops: int, log_ratio: float) -> Reading:
    """Each has an even and an odd row. The last even row is spare."""
    count = len(kind.structure_functions)
    rows = np.eye(count, ROWS, GLUON) + np.eye(count, ROWS, MINUS)
    return Reading(kind.structure_functions, rows, partial(_scattered, kind, loops, log_ratio))


def _coefficients(kind: Kind, loops: int, nodes: Nodes) -> Complex:
    """Shape (powers of nf, functions, parts, orders, points)."""
    transforms = Transforms(nodes.sums)
    moments = lru_cache(maxsize=None)(transforms)
    functions = kind.formulae("coefficients").FUNCTIONS.values()
    table = np.zeros((3, len(functions), len(_PARTS), loops, nodes.z.size), dtype=complex)
    for row, function in enumerate(functions):
        for order, parts in enumerate(function.orders[:loops]):
            for part, expression in parts.items():
                polynomial = moments(expression)
                table[: len(polynomial), row, _PARTS.index(part), order] = polynomial
    return table


def _scattered(
    kind: Kind, loops: int, log_ratio: float, state: State, nodes: Nodes, a: Real
) -> State:
    """`a` is at μR, and `log_ratio` is ln(μR²/Q²)."""
    state = state.active
    nf, powers = state.nf, a[:, None] ** np.arange(loops)
    if loops > 2:
        powers[:, 1] += beta(nf, 1)[0] * log_ratio * a * a
    constant, linear, _ = nodes.remembered(
        ("coefficients", loops), lambda: _coefficients(kind, loops, nodes)
    )
    plus, pure, gluon, minus = (powers @ (constant + nf * linear)).swapaxes(0, 1)
    probes = [function.probe(nf) for function in kind.formulae("coefficients").FUNCTIONS.values()]
    of_plus, of_minus, of_singlet = map(np.array, zip(*probes, strict=True))
    singlet = pure[:, None] * state.plus.sum(axis=0) + gluon[:, None] * state.gluon
    even = np.zeros((len(probes) + 1, *state.gluon.shape), dtype=complex)
    even[:-1] = plus[:, None] * np.tensordot(of_plus, state.plus, 1)
    even[:-1] += of_singlet[:, None, None, None] * singlet
    return State(even, minus * np.tensordot(of_minus, state.odd, 1))
