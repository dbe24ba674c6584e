"""One-loop matching of fragmentation functions at a quark mass (hep-ph/0504192)."""

from ..constants import CF
from ..harmonic import HarmonicSums
from ..matching.elements import Matching
from ..transforms import L0, OVER_X, Transforms, X

# For the heavy quark, and for its antiquark alike.
A = 2 * CF * (1 + (1 - X) ** 2) * OVER_X * (-1 - 2 * L0)


def matching(sums: HarmonicSums, _nf: int) -> Matching:
    return Matching(hg=2 * Transforms(sums)(A)[0])
