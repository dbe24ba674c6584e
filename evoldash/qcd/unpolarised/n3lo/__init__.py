"""Four-loop splitting functions, for nf from 3 to 6. They are approximate."""

from ...harmonic import HarmonicSums
from ...moments import Splitting
from ...transforms import Transforms
from .non_singlet import MINUS, PLUS, SEA
from .singlet import GG, GQ, PURE_SINGLET, QG

KERNELS = (PLUS, MINUS, MINUS + SEA, PLUS + PURE_SINGLET, QG, GQ, GG)


def splitting(sums: HarmonicSums) -> Splitting:
    return Splitting(*map(Transforms(sums), KERNELS))
