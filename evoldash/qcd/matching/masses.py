"""What depends on the scheme of a heavy quark's mass: the coupling's step, and the mass itself."""

import math

from ..constants import CF, ZETA2, ZETA3

MASS_SCHEMES = ("pole", "msbar")
# In the last order of the coupling's step: the constant and the factor of L, each linear in nf.
_FOUR_LOOPS = {
    "pole": (
        (
            58933 / 1944 + 128 / 3 * ZETA2 * (1 + math.log(2) / 3) + 80507 / 432 * ZETA3,
            -2479 / 486 - 64 / 9 * ZETA2,
        ),
        (8941 / 27, -409 / 27),
    ),
    "msbar": ((-564731 / 1944 + 82043 / 432 * ZETA3, 2633 / 486), (2191 / 9, -281 / 27)),
}


def coupling_series(nf: int, scheme: str) -> tuple[tuple[float, ...], ...]:
    """a for nf + 1 flavours, as a series in a for nf (hep-ph/9706430).

    Row k holds the factors of a^(k+1) Lⁱ, with L = ln(μ²/m²). An MS-bar mass is m(m).
    """
    constant, linear = (first + nf * second for first, second in _FOUR_LOOPS[scheme])
    return (
        (1.0,),
        (0.0, 2 / 3),
        (14 / 3 if scheme == "pole" else -22 / 9, 38 / 3, 4 / 9),
        (constant, linear, 511 / 9, 8 / 27),
    )


def coupling_factors(nf: int, scheme: str, log_ratio: float, loops: int) -> list[float]:
    """Of a, a², … in `coupling_series`."""
    rows = coupling_series(nf, scheme)[:loops]
    return [sum(factor * log_ratio**i for i, factor in enumerate(row)) for row in rows]


def pole_mass_logarithm(nf: int) -> tuple[float, float]:
    """The factors of a and a² in ln(M²/m(m)²), with a at m(m) (Z. Phys. C48 (1990) 673).

    M is the pole mass, and nf counts the light flavours.
    """
    first = 4 * CF
    second = (
        307 / 2
        + 32 * ZETA2 * (1 + math.log(2) / 3)
        - 8 / 3 * ZETA3
        - nf * (71 / 9 + 16 / 3 * ZETA2)
    )
    return 2 * first, 2 * second - first**2
