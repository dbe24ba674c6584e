"""Next-to-leading-order splitting functions.

Floratos, Kounnas and Lacaze, Nucl. Phys. B192 (1981) 417, continued as by Glück, Reya and Vogt,
Z. Phys. C48 (1990) 471; P = −γ/2.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Complex
from ..constants import CA, CF, TR
from ..harmonic import HarmonicSums
from ..moments import Splitting


class _Rational(NamedTuple):
    """What the rational functions of z are made of."""

    powers: Complex  # z⁹ … z⁰
    below: Complex  # 1/(z − 1)
    pair: Complex  # 1/(z (z + 1))
    pair3: Complex  # its cube
    above: Complex  # 1/(z + 2)
    mixing: Complex  # (z² + z + 2)/(z (z + 1))

    def polynomial(self, *coefficients: float) -> Complex:
        """Highest power first."""
        return np.dot(coefficients, self.powers[-len(coefficients) :].view(float)).view(complex)


def _rational(z: Complex) -> _Rational:
    pair = 1 / (z * (z + 1))
    powers = np.ones((10, z.size), dtype=complex)
    for k in range(9, 0, -1):
        np.multiply(powers[k], z, out=powers[k - 1])
    return _Rational(powers, 1 / (z - 1), pair, pair * pair * pair, 1 / (z + 2), 1 + 2 * pair)


def non_singlet(sums: HarmonicSums) -> list[tuple[Complex, Complex]]:
    """Plus and minus, which are finite at z = 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return _non_singlet(sums, _rational(sums.z))


def splitting(sums: HarmonicSums) -> Splitting:
    r = _rational(sums.z)
    plus, minus = _non_singlet(sums, r)
    pure_singlet = 8 * CF * TR * r.polynomial(5, 32, 49, 38, 28, 8) * r.below * r.pair3 * r.above**2
    return Splitting(
        plus=plus,
        minus=minus,
        valence=minus,
        qq=(plus[0], plus[1] + pure_singlet),
        qg=(0.0, _quark_from_gluon(sums, r)),
        gq=_gluon_from_quark(sums, r),
        gg=_gluon_from_gluon(sums, r),
    )


def _non_singlet(sums: HarmonicSums, r: _Rational) -> list[tuple[Complex, Complex]]:
    """For η = +1 (q + q̄ combinations) and η = −1 (q − q̄)."""
    s1, s2, pair = sums.s1, sums.s2, r.pair
    odd = (2 * sums.z + 1) * pair**2
    planar = (
        s1 * (536 / 9 + 8 * odd)
        - s2 * (16 * s1 + 52 / 3 - 8 * pair)
        - 43 / 6
        - 4 / 9 * r.polynomial(151, 263, 97, 3, 9) * r.pair3
    )
    loop = 32 / 3 * s2 - 160 / 9 * s1 + 4 / 3 + 16 / 9 * r.polynomial(11, 5, -3) * pair**2

    def crossed(eta: int) -> Complex:
        return (
            16 * s1 * odd
            + 16 * (2 * s1 - pair) * (s2 - sums.half2(eta))
            + 64 * sums.tilde(eta)
            + 24 * s2
            - 3
            - 8 * sums.half3(eta)
            - 8 * r.polynomial(3, 1 + 4 * eta, 4 * eta, 2 * eta - 1) * r.pair3
        )

    return [
        (-CF / 2 * ((CF - CA / 2) * crossed(eta) + CA * planar), -CF * TR / 2 * loop)
        for eta in (1, -1)
    ]


def _quark_from_gluon(sums: HarmonicSums, r: _Rational) -> Complex:
    z, s1, s2 = sums.z, sums.s1, sums.s2
    shape = r.mixing * r.above
    with_ca = (
        2 * (s2 - s1**2 - sums.half2(1)) * shape
        + 8 * s1 * (2 * z + 3) * (r.above / (z + 1)) ** 2
        + 2
        * r.polynomial(1, 6, 15, 25, 36, 85, 128, 104, 64, 16)
        * r.below
        * (r.pair * r.above) ** 3
    )
    with_cf = (
        (2 * (s1**2 - s2) + 5) * shape
        - 4 * s1 / z**2
        + r.polynomial(11, 26, 15, 8, 4) * r.pair3 * r.above
    )
    return 4 * TR * (CA * with_ca + CF * with_cf)


def _gluon_from_quark(sums: HarmonicSums, r: _Rational) -> tuple[Complex, Complex]:
    z, s1, s2 = sums.z, sums.s1, sums.s2
    shape = r.mixing * r.below
    with_cf = (
        (5 * s1 - s1**2 - s2) * shape
        - 2 * s1 / (z + 1) ** 2
        - r.polynomial(12, 30, 43, 28, -1, -12, -4) / 2 * r.below * r.pair3
    )
    long = r.polynomial(109, 621, 1400, 1678, 695, -1031, -1304, -152, 432, 144)
    with_ca = (
        (s1**2 + s2 - sums.half2(1)) * shape
        - s1 * r.polynomial(17, 0, 41, -22, -12) / 3 * r.below**2 * r.pair / z
        + long / 9 * (r.below * r.above) ** 2 * r.pair3
    )
    loop = (s1 - 8 / 3) * shape + 1 / (z + 1) ** 2
    return 4 * CF * (CF * with_cf + CA * with_ca), 16 / 3 * CF * TR * loop


def _gluon_from_gluon(sums: HarmonicSums, r: _Rational) -> tuple[Complex, Complex]:
    s1, half2 = sums.s1, sums.half2(1)
    poles = r.below * r.pair * r.above
    long = r.polynomial(457, 2742, 6040, 6098, 1567, -2344, -1632, 560, 1488, 576)
    gluonic = (
        s1 * (2 * half2 - 67 / 9 - 8 * r.polynomial(2, 5, 8, 7, -2, -2) * poles**2)
        + 8 / 3
        - 4 * half2 * r.polynomial(1, 1, 1) * poles
        - 4 * sums.tilde(1)
        + sums.half3(1) / 2
        + long / 18 * poles**2 * r.pair * r.above
    )
    loop_ca = 20 / 9 * s1 - 4 / 3 - 2 / 9 * r.polynomial(38, 76, 94, 56, 12) * poles * r.pair
    loop_cf = -1 - 2 * r.polynomial(2, 4, 1, -10, -5, -4, -4) * poles * r.pair**2
    return 4 * CA**2 * gluonic, 4 * TR * (CA * loop_ca + CF * loop_cf)
