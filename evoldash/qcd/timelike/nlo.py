"""Two-loop time-like splitting functions (Curci, Furmanski and Petronzio)."""

from ..constants import CA, CF, ZETA2
from ..harmonic import HarmonicSums
from ..large_x import CUSP, GLUON_END, QUARK_END
from ..moments import Splitting
from ..transforms import D0, L0, L1, LI2, NF, ODDS, OVER_X, R_OVER_1_PLUS_X, R, Transforms, X

# The one-loop shapes. With ODDS in it, a shape may only multiply what vanishes at x = 1.
_QQ = 2 * ODDS + 1 - X
_QG = X**2 + (1 - X) ** 2
_GQ = (1 + (1 - X) ** 2) * OVER_X
_GG_AWAY_FROM_1 = OVER_X - 2 + X - X**2

# fmt: off
_DIRECT = QUARK_END + CF * CUSP * (D0 - 0.5 * (1 + X)) + 4 * CF * (
    NF * (-1 / 3 * L0 * _QQ - 2 / 3 * (1 - X))
    + CA * ((11 / 6 * L0 + 0.5 * L0**2) * _QQ + 20 / 3 * (1 - X) + (1 + X) * L0)
    + CF * (
        (1.5 * L0 + 2 * L0 * L1 - 2 * L0**2) * _QQ
        - 5 * (1 - X) + 0.5 * (1 + X) * L0**2 - (3.5 + 1.5 * X) * L0
    )
)
_CROSSED = 8 * CF * (CF - CA / 2) * (
    2 * R_OVER_1_PLUS_X - (1 - X) * R + 2 * (1 - X) + (1 + X) * L0
)
PLUS, MINUS = _DIRECT + _CROSSED, _DIRECT - _CROSSED
QQ = PLUS + CF * NF * (
    -80 / 9 * OVER_X - 32 + 16 * X + 224 / 9 * X**2
    - (20 + 36 * X + 32 / 3 * X**2) * L0 + 4 * (1 + X) * L0**2
)
QG = 8 * CF * NF * (
    CF * (
        4.5 * X - 0.5 + (0.5 * X - 8) * L0 + 2 * X * L1 + (1 - 0.5 * X) * L0**2
        + _GQ * (L1**2 + 4 * L0 * L1 + 8 * LI2 - 8 * ZETA2)
    )
    + CA * (
        62 / 9 - 35 / 18 * X - 44 / 9 * X**2 + (2 + 12 * X + 8 / 3 * X**2) * L0
        - 2 * X * L1 - (4 + X) * L0**2 - (1 + (1 + X) ** 2) * OVER_X * R
        + _GQ * (17 / 18 + 7 * ZETA2 - 3 * L0 - 1.5 * L0**2 - 2 * L0 * L1 - L1**2 - 8 * LI2)
    )
)
GQ = NF * (-4 / 3 - _QG * (8 / 9 + 4 / 3 * (L0 + L1))) + CF * (
    3 * X - 2 + (8 * X - 7) * L0 - 4 * L1 + (1 - 2 * X) * L0**2
    + _QG * (12 * ZETA2 - 10 + 2 * (L0 - L1) - 2 * (L0 + L1) ** 2 - 16 * LI2)
) + CA * (
    -40 / 9 * OVER_X - 152 / 9 + 166 / 9 * X - (4 / 3 + 76 / 3 * X) * L0 + 4 * L1
    + (2 + 8 * X) * L0**2 + 2 * (X**2 + (1 + X) ** 2) * R
    + _QG * (
        178 / 9 - 14 * ZETA2 - 4 / 3 * L0 + 10 / 3 * L1 - L0**2 + 8 * L0 * L1 + 2 * L1**2 + 16 * LI2
    )
)
GG = GLUON_END + CA * CUSP * (D0 + _GG_AWAY_FROM_1) + 2 * CF * NF * (
    92 / 9 * OVER_X - 4 + 12 * X - 164 / 9 * X**2
    + (16 / 3 * OVER_X + 10 + 14 * X + 16 / 3 * X**2) * L0 + 2 * (1 + X) * L0**2
) + 2 * CA * NF * (
    2 - 2 * X + 26 / 9 * (X**2 - OVER_X) - 4 / 3 * (1 + X) * L0
    - 8 / 3 * L0 * (1 + ODDS + _GG_AWAY_FROM_1)
) + 4 * CA**2 * (
    27 / 2 * (1 - X) + 67 / 9 * (X**2 - OVER_X) + (11 / 3 - 25 / 3 * X - 44 / 3 * OVER_X) * L0
    - 4 * (1 + X) * L0**2 + (22 / 3 * L0 - 3 * L0**2 + 4 * L0 * L1) * (1 + ODDS + _GG_AWAY_FROM_1)
    + 2 * (R_OVER_1_PLUS_X - (OVER_X + 2 + X + X**2) * R)
)
# fmt: on


def splitting(sums: HarmonicSums) -> Splitting:
    return Splitting(*map(Transforms(sums), (PLUS, MINUS, MINUS, QQ, QG, GQ, GG)))
