"""Matching from nf to nf + 1 flavours, at a factorisation scale equal to the pole mass.

The two-loop operator matrix elements are those of Buza, Matiounine, Smith and van Neerven,
Eur. Phys. J. C1 (1998) 301, with Vogt's parametrisation of A_Hg (hep-ph/0408244).
"""

from ..constants import CA, CF, TR, ZETA2, ZETA3
from ..harmonic import HarmonicSums
from ..matching.elements import Matching
from ..transforms import D0, DELTA, L0, L1, LI2, ODDS, OVER_X, S12, Transforms, X

# fmt: off
QQ = CF * TR * (
    (1 - X + 2 * ODDS) * (2 / 3 * L0**2 + 20 / 9 * L0) + 8 / 3 * (1 - X) * L0 + 224 / 27 * D0
    + 44 / 27 - 268 / 27 * X + (73 / 18 + 40 / 9 * ZETA2 - 8 / 3 * ZETA3) * DELTA
)
GQ = CF * TR * (
    4 / 3 * (2 * OVER_X - 2 + X) * L1**2 + 8 / 9 * (10 * OVER_X - 10 + 8 * X) * L1
    + 1 / 27 * (448 * OVER_X - 448 + 344 * X)
)
GG = CF * TR * (
    4 / 3 * (1 + X) * L0**3 + (6 + 10 * X) * L0**2 + (32 + 48 * X) * L0
    - 8 * OVER_X + 80 - 48 * X - 24 * X**2 - 15 * DELTA
) + CA * TR * (
    4 / 3 * (1 + X) * L0**2 - 4 / 3 * X * L1 + 1 / 9 * (52 + 88 * X) * L0 + 224 / 27 * D0
    + 1 / 27 * (556 * OVER_X - 628 + 548 * X - 700 * X**2) + 10 / 9 * DELTA
)
HQ = CF * TR * (
    (1 + X) * (32 * S12 + 16 * L0 * (LI2 - ZETA2) - 4 / 3 * L0**3)
    + (32 / 3 * OVER_X + 8 - 8 * X - 32 / 3 * X**2) * (LI2 - ZETA2)
    + (2 + 10 * X + 16 / 3 * X**2) * L0**2 - (56 / 3 + 88 / 3 * X + 448 / 9 * X**2) * L0
    - 448 / 27 * OVER_X - 4 / 3 - 124 / 3 * X + 1600 / 27 * X**2
)
HG = (
    -1.111 * L1**3 - 0.400 * L1**2 - 2.770 * L1 - 24.89 * OVER_X - 187.8 + 249.6 * X
    - 146.8 * L0**2 * L1 - 1.556 * L0**3 - 3.292 * L0**2 - 93.68 * L0 - 0.006 * DELTA
)
# fmt: on

ELEMENTS = (QQ, GQ, GG, HQ, HG)


def matching(sums: HarmonicSums, _nf: int) -> Matching:
    qq, gq, gg, hq, hg = (moments[0] for moments in map(Transforms(sums), ELEMENTS))
    return Matching(plus=qq, minus=qq, gq=gq, gg=gg, hq=hq, hg=hg)
