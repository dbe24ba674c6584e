"""QED splitting functions, of the orders e and e·a, with e = α/4π.

De Florian, Sborlini and Rodrigo, arXiv:1512.00612. They expand in α/2π and α_s/2π, hence the
factors 2 and 4.
"""

from ..constants import CA, CF, TR, ZETA2, ZETA3
from ..harmonic import HarmonicSums
from ..moments import QedSplitting
from ..transforms import D0, DELTA, L0, L1, ODDS, OVER_X, R_OVER_1_PLUS_X, REST, R, Transforms, X

_P_QG = X**2 + REST**2
_P_GQ = (1 + REST**2) * OVER_X
_QQ = 2 * (2 * D0 - 1 - X + 3 / 2 * DELTA)
FIRST = {
    "plus": _QQ,
    "minus": _QQ,
    "qy": 2 * CA * _P_QG,
    "yq": 2 * _P_GQ,
    "yy": -4 / 3 * CA * DELTA,
}

# fmt: off
_SAME = -8 * CF * (
    (2 * L1 + 3 / 2) * L0 * (REST + 2 * ODDS) + 1 / 2 * ((3 + 7 * X) * L0 + (1 + X) * L0**2)
    + 5 * REST + (3 * ZETA2 - 3 / 8 - 6 * ZETA3) * DELTA
)
_CROSSED = 8 * CF * (4 * REST + 2 * (1 + X) * L0 + 4 * R_OVER_1_PLUS_X - 2 * REST * R)
_QUARK_FROM_BOSON = 2 * (
    4 - 9 * X - (1 - 4 * X) * L0 - (1 - 2 * X) * L0**2 + 4 * L1
    + _P_QG * (2 * (L1 - L0)**2 - 4 * (L1 - L0) - 4 * ZETA2 + 10)
)
_BOSON_FROM_QUARK = 4 * CF * (
    (2 + 7 / 2 * X) * L0 - (1 - 1 / 2 * X) * L0**2 - (3 * L1 + L1**2) * _P_GQ - 2 * X * L1
    - 7 / 2 * X - 5 / 2
)
_BOSON_FROM_BOSON = 4 * (
    -16 + 8 * X + 20 / 3 * X**2 + 4 / 3 * OVER_X - (6 + 10 * X) * L0 - 2 * (1 + X) * L0**2
)
# fmt: on
MIXED = {
    "plus": _SAME + _CROSSED,
    "minus": _SAME - _CROSSED,
    "qg": TR * _QUARK_FROM_BOSON,
    "qy": CF * CA * _QUARK_FROM_BOSON,
    "gq": _BOSON_FROM_QUARK,
    "yq": _BOSON_FROM_QUARK,
    "gg": -4 * TR * DELTA,
    "gy": CF * CA * _BOSON_FROM_BOSON,
    "yg": TR * _BOSON_FROM_BOSON,
    "yy": -4 * CF * CA * DELTA,
}


def splitting(sums: HarmonicSums) -> tuple[QedSplitting, QedSplitting]:
    transforms = Transforms(sums)
    first, mixed = (
        QedSplitting(**{name: transforms(kernel)[0] for name, kernel in order.items()})
        for order in (FIRST, MIXED)
    )
    return first, mixed
