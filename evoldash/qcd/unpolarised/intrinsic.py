"""The one-loop matching that starts from the heavy quark, at a scale equal to its mass.

Ball and others, arXiv:1510.00009.
"""

from ..constants import CF
from ..harmonic import HarmonicSums
from ..matching.elements import Matching
from ..transforms import D0, D1, DELTA, L0, L1, OVER_X, REST, Transforms, X

# −2 CF [(1 + x²)/(1 − x) · (1 + 2 ln(1−x))]₊, whose δ term makes the first moment vanish.
HH = 2 * CF * ((1 + X) * (1 + 2 * L1) - 2 * D0 - 4 * D1 + 2 * DELTA)
GH = -2 * CF * (1 + REST**2) * OVER_X * (1 + 2 * L0)


def matching(sums: HarmonicSums, nf: int) -> Matching:
    """The factors of a, which are the same for every nf."""
    transforms = Transforms(sums)
    return Matching(hh=transforms.at(nf, HH), gh=transforms.at(nf, GH))
