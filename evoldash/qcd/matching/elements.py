"""The form in which every order of the matching is handed on."""

from typing import NamedTuple

from ...arrays import Complex


class Matching(NamedTuple):
    """From nf to nf + 1 flavours, less the unit matrix. H is the heavy quark plus antiquark.

    A kind's module gives the factors of one power of a, that of the larger nf, at the pole mass.
    """

    plus: Complex | float = 0.0  # on each light q + q̄
    minus: Complex | float = 0.0  # on each light q − q̄
    ps: Complex | float = 0.0  # from their sum Σ into Σ, besides `plus`
    qg: Complex | float = 0.0
    gq: Complex | float = 0.0
    gg: Complex | float = 0.0
    hq: Complex | float = 0.0
    hg: Complex | float = 0.0
    hv: Complex | float = 0.0  # from the sum of all light q − q̄ into h − h̄
    hh: Complex | float = 0.0  # on an intrinsic h, and on h̄
    gh: Complex | float = 0.0
