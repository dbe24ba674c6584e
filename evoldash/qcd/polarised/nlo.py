"""Two-loop polarised splitting functions (hep-ph/9512218)."""

from ..constants import CA, CF, TR, ZETA2
from ..harmonic import HarmonicSums
from ..large_x import CUSP, GLUON_END
from ..moments import Splitting
from ..transforms import D0, L0, L1, NF, ODDS, R_OVER_1_PLUS_X, R, Transforms, X
from ..unpolarised.nlo import non_singlet

# fmt: off
PURE_SINGLET = 8 * CF * TR * NF * (1 - X - (1 - 3 * X) * L0 - (1 + X) * L0**2)
QG = 4 * TR * NF * (
    CF * (
        27 * X - 22 - 9 * L0 + 8 * (1 - X) * L1
        + (2 * X - 1) * (2 * L1**2 - 4 * L0 * L1 + L0**2 - 4 * ZETA2)
    )
    + CA * (
        24 - 22 * X - 8 * (1 - X) * L1 + (2 + 16 * X) * L0
        - 2 * (2 * X - 1) * (L1**2 - ZETA2) + (2 * X + 1) * (2 * R - 3 * L0**2)
    )
)
GQ = 4 * CF * (
    TR * NF * (-4 / 9 * (X + 4) - 4 / 3 * (2 - X) * L1)
    + CF * (-0.5 - (2 - 0.5 * X) * L0 - (2 + X) * L1 + (2 - X) * (0.5 * L0**2 - L1**2 - 4))
    + CA * (
        (4 - 13 * X) * L0 + 1 / 3 * (10 + X) * L1 + 1 / 9 * (41 + 35 * X)
        + (2 + X) * (1.5 * L0**2 - R) + (2 - X) * (L1**2 - 2 * L0 * L1 - ZETA2)
    )
)
GG = GLUON_END + CA * CUSP * (D0 + 1 - 2 * X) - 4 * TR * NF * (
    CA * (4 * (1 - X) + 4 / 3 * (1 + X) * L0)
    + CF * (10 * (1 - X) + 2 * (5 - X) * L0 + 2 * (1 + X) * L0**2)
) + 4 * CA**2 * (
    1 / 3 * (29 - 67 * X) * L0 - 19 / 2 * (1 - X) + 4 * (1 + X) * L0**2
    - 2 * (R_OVER_1_PLUS_X + (1 + 2 * X) * R) + (ODDS + 2 - 2 * X) * (L0**2 - 4 * L0 * L1)
)
# fmt: on


def splitting(sums: HarmonicSums) -> Splitting:
    """Plus and minus are the unpolarised kernels, swapped."""
    transforms, (minus, plus) = Transforms(sums), non_singlet(sums)
    qq = plus[0], plus[1] + transforms(PURE_SINGLET)[1]
    return Splitting(plus, minus, minus, qq, *map(transforms, (QG, GQ, GG)))
