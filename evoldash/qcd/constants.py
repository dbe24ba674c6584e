"""Colour factors and the beta function, for a = α_s/4π."""

import math
from functools import lru_cache

CA = 3.0
CF = 4.0 / 3.0
TR = 0.5

ZETA2 = math.pi**2 / 6
ZETA3 = 1.2020569031595942
ZETA4 = math.pi**4 / 90
ZETA5 = 1.03692775514337


@lru_cache(maxsize=32)
def beta(nf: int, loops: int) -> tuple[float, ...]:
    """The first `loops` coefficients of da/dlnQ² = −β0 a² − β1 a³ − … (eqs. 2.6, 2.14).

    β3 is that of van Ritbergen, Vermaseren and Larin, as given in hep-ph/0004189.
    """
    return (
        11 - 2 * nf / 3,
        102 - 38 * nf / 3,
        2857 / 2 - 5033 * nf / 18 + 325 * nf**2 / 54,
        (149753 / 6 + 3564 * ZETA3)
        - (1078361 / 162 + 6508 / 27 * ZETA3) * nf
        + (50065 / 162 + 6472 / 81 * ZETA3) * nf**2
        + 1093 / 729 * nf**3,
    )[:loops]
