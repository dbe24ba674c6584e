"""The form in which a kind states its structure functions. Quarks are massless."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Real
from .transforms import Expression

_SQUARED_CHARGES = np.array([1, 4, 1, 4, 1, 4]) / 9


class Probe(NamedTuple):
    """The weights of each active q + q̄ and q − q̄, and that of the gluon and the pure singlet."""

    plus: Real
    minus: Real
    singlet: float


def photon(nf: int) -> Probe:
    charges = _SQUARED_CHARGES[:nf]
    return Probe(charges, 0 * charges, float(charges.mean()))


def w_plus(nf: int) -> Probe:
    """d − ū + s − c̄ + b − t̄, of whole doublets."""
    paired = np.arange(nf) < nf - nf % 2
    return Probe(paired * (-1.0) ** np.arange(nf) / 2, paired / 2, 0.0)


def w_minus(nf: int) -> Probe:
    return w_plus(nf)._replace(plus=-w_plus(nf).plus)


class StructureFunction(NamedTuple):
    """`orders` gives, for a^0, a^1 and so on, the coefficient functions that are not zero.

    They are "plus", "minus", "pure singlet" and "gluon". The last two include their nf.
    """

    probe: Callable[[int], Probe]
    orders: tuple[Mapping[str, Expression], ...]
