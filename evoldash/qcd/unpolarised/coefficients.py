"""Coefficient functions of deep-inelastic scattering, at μ = Q.

Two loops are the parametrisations of van Neerven and Vogt, hep-ph/9907472 and hep-ph/0006154.
"""

from ..coefficients import StructureFunction, photon, w_minus, w_plus
from ..constants import CF, TR, ZETA2
from ..transforms import D0, D1, D2, D3, DELTA, L0, L1, NF, ODDS, OVER_X, Expression, X

# fmt: off
C3_ONE_LOOP = 2 * CF * (
    2 * D1 - 1.5 * D0 - (4.5 + 2 * ZETA2) * DELTA - (1 + X) * L1 - (2 * ODDS + 1 - X) * L0 + 2 + X
)
_SOFT = (
    14.2222 * D3 - 61.3333 * D2 - 31.105 * D1 + 188.64 * D0 - 338.531 * DELTA
    + NF * (1.77778 * D2 - 8.5926 * D1 + 6.3489 * D0 + 46.844 * DELTA)
)
_F2 = (
    {"plus": DELTA},
    {
        "plus": C3_ONE_LOOP + 2 * CF * (1 + X),
        "gluon": 4 * TR * NF * ((X**2 + (1 - X) ** 2) * (L1 - L0) + 8 * X * (1 - X) - 1),
    },
    {
        "plus": _SOFT + (
            0.485 * DELTA - 69.59 - 1008 * X - 660.7 * L1 + 71.08 * L1**2 - 17.19 * L1**3
            + L0 * L1 * (95.09 * L0 - 174.8 * L1) + 5.986 * L0 - 17.08 * L0**2 - 2.835 * L0**3
        ) + NF * (
            -0.0035 * DELTA - 5.691 - 37.91 * X + 22.95 * L1 - 1.707 * L1**2
            + L0 * L1 * (17.97 + 3.036 * L0) + 5.770 * L0 + 2.244 * L0**2
        ),
        "pure singlet": NF * (
            5.290 * (OVER_X - 1) - 0.101 * (1 - X) * L1**3
            + L0 * L1 * (30.23 + (13.80 * X - 24.75) * L0)
            + 39.78 * L0 - 2.086 * L0**2 + 4.310 * L0**3
        ),
        "gluon": NF * (
            -0.28 * DELTA + OVER_X * (11.90 + 1494 * L1) + 392.4
            - 1483 * L1 - 24.00 * L1**2 + (6.445 + 209.4 * (1 - X)) * L1**3
            - L0 * L1 * (724.1 * L0 + 871.8 * L1) - 284.8 * L0 - 59.48 * L0**2 + 5.319 * L0**3
        ),
    },
)
_FL: tuple[dict[str, Expression], ...] = (
    {},
    {"plus": 4 * CF * X, "gluon": 16 * TR * NF * X * (1 - X)},
    {
        "plus": (
            -0.164 * DELTA - 40.41 + 97.48 * X - 55.79 * L1 + 13.62 * L1**2 - 150.5 * L0 * L1
            - 14.85 * L0 + (26.56 * X - 0.031) * L0**2
        ) + 16 / 27 * NF * (6 - 25 * X + 6 * X * L1 - 12 * X * L0),
        "pure singlet": NF * (
            (19.27 - 2.370 * OVER_X) * (1 - X) ** 3 + (15.94 - 5.212 * X) * (1 - X) ** 2 * L1
            + 28.09 * (1 - X) * L0 + (0.421 + 1.520 * X) * L0**2
        ),
        "gluon": NF * (
            (1 - X) * (-5.333 * OVER_X + 864.8 * L1 + (94.74 - 49.20 * X) * L1**2 + 39.66 * L0)
            + X * L0 * (1161 * L1 + 60.06 * L0)
        ),
    },
)
_F3_SHARED = _SOFT + 94.61 * L1**2 - 15.20 * L1**3 + NF * (
    0.013 * DELTA - 6.337 - 14.97 * X + 25.00 * L1 - 0.808 * L1**2 + 0.042 * L1**3
    + 9.684 * L0 * L1 + 8.683 * L0 + 2.207 * L0**2
)
_F3 = (
    {"plus": DELTA, "minus": DELTA},
    {"plus": C3_ONE_LOOP, "minus": C3_ONE_LOOP},
    {
        "plus": _F3_SHARED + (
            -0.152 * DELTA - 242.9 - 467.2 * X - 396.1 * L1 - 92.43 * L0 * L1**2
            - 79.14 * L0 - 30.14 * L0**2 - 3.049 * L0**3
        ),
        "minus": _F3_SHARED + (
            -0.104 * DELTA - 206.1 - 576.8 * X - 409.6 * L1 - 147.9 * L0 * L1**2
            - 67.60 * L0 - 33.31 * L0**2 - 3.922 * L0**3
        ),
    },
)
# fmt: on

FUNCTIONS = {
    "F2": StructureFunction(photon, _F2),
    "FL": StructureFunction(photon, _FL),
    "xF3_Wplus": StructureFunction(w_plus, _F3),
    "xF3_Wminus": StructureFunction(w_minus, _F3),
}
