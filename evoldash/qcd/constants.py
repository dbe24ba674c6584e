"""Colour factors and the beta function, for a = α_s/4π."""

import math

CA = 3.0
CF = 4.0 / 3.0
TR = 0.5

ZETA2 = math.pi**2 / 6
ZETA3 = 1.2020569031595942
ZETA4 = math.pi**4 / 90


def beta(nf: int, loops: int) -> tuple[float, ...]:
    """The first `loops` coefficients of da/dlnQ² = −β0 a² − β1 a³ − β2 a⁴ (eqs. 2.6, 2.14)."""
    return (
        11 - 2 * nf / 3,
        102 - 38 * nf / 3,
        2857 / 2 - 5033 * nf / 18 + 325 * nf**2 / 54,
    )[:loops]
