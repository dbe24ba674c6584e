"""Matching from nf to nf + 1 flavours, at a factorisation scale equal to the pole mass."""

from typing import NamedTuple

from ..arrays import Complex


class Matching(NamedTuple):
    """Factors of a power of a, that of the larger nf. H is the heavy quark plus antiquark."""

    qq: Complex | float
    gq: Complex | float
    gg: Complex | float
    hq: Complex | float
    hg: Complex | float


def coupling_above(a: float, log_ratio: float, loops: int) -> float:
    """a for nf + 1 flavours from a for nf, both at μR, with `log_ratio` = ln(μR²/m²)."""
    terms = (1, 2 / 3 * log_ratio, 14 / 3 + 38 / 3 * log_ratio + 4 / 9 * log_ratio**2)
    return sum(term * a ** (k + 1) for k, term in enumerate(terms[:loops]))
