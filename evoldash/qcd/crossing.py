"""Moments of the crossing kernels K^A and K^B in the MS-bar scheme (eq. 7.6)."""

from typing import NamedTuple

from ..arrays import Complex
from .constants import CA, ZETA2
from .harmonic import HarmonicSums

_QUARK = 1 - 1 / CA**2


class CrossingKernels(NamedTuple):
    """`qg` is for one quark or antiquark."""

    qq: Complex
    qg: Complex
    gq: Complex
    gg: Complex


def _shapes(z: Complex) -> tuple[Complex, Complex, Complex]:
    """The moments of x² + (1−x)², of (1 + (1−x)²)/x and of (1−x)/x + x(1−x)."""
    return (
        1 / (z + 2) + 2 / (z * (z + 1) * (z + 2)),
        1 / (z - 1) + 2 / (z * (z - 1) * (z + 1)),
        1 / (z * (z - 1)) + 1 / ((z + 1) * (z + 2)),
    )


def kernel_a(sums: HarmonicSums, nf: int) -> CrossingKernels:
    z, s1 = sums.z, sums.s1
    qg, gq, gg = _shapes(z)
    return CrossingKernels(
        qq=_QUARK * (3 / 4 - s1 + 1 / (2 * z * (z + 1))),
        qg=qg / (2 * CA),
        gq=_QUARK / 2 * gq,
        gg=11 / 6 - nf / (3 * CA) + 2 * (gg - s1),
    )


def kernel_b(sums: HarmonicSums, nf: int) -> CrossingKernels:
    z, s1, s2 = sums.z, sums.s1, sums.s2
    qg, gq, gg = _shapes(z)
    pair = 1 / (z * (z + 1))
    logarithms = s1**2 + s2
    printed = ZETA2 - 7 / 4 + (logarithms - s1 * pair - pair / (z + 1)) / 2
    s1_above = s1 + 1 / (z + 1) + 1 / (z + 2)
    constant = 2 * ZETA2 - 67 / 18 + 5 * nf / (9 * CA)
    return CrossingKernels(
        # Eq. 7.3 prints −(1−x)/2 where +(1−x)/2 is right; `pair` is the moment of the difference.
        qq=_QUARK * (printed + pair),
        qg=((2 * z + 3) * pair / (z + 2) - qg * s1_above) / (2 * CA),
        gq=_QUARK / 2 * (z / (z + 1) ** 2 + 2 / (z * (z - 1)) - gq * s1),
        gg=constant + logarithms + 2 * gg * (1 - s1) - 2 / (z + 1) ** 2 + 2 / (z + 2) ** 2,
    )


KERNELS = {"A": kernel_a, "B": kernel_b}
