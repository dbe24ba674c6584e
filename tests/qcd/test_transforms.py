"""The table of transforms, against quadratures and derivatives of the Beta function."""

import mpmath as mp
import numpy as np
import pytest

from evoldash.qcd.harmonic import harmonic_sums
from evoldash.qcd.transforms import L0, L1, NF, OVER_X, Expression, Monomial, Transforms, X
from evoldash.qcd.unpolarised import n3lo

# Powers of x, ln(x) and ln(1−x).
POWERS = [(0, 5, 0), (3, 6, 0), (-1, 3, 0), (8, 0, 0), (3, 0, 3), (0, 0, 5), (1, 0, 5), (2, 0, 5)]
FAR = [-0.6 + 0.01j, -2.5 + 1j, -7.5, -40.2 - 2j, -300 + 500j, 1e6, -7e5 + 7e5j, -1e6 + 1j]


def moment(expression, z, nf=0):
    return Transforms(harmonic_sums(np.array([z], dtype=complex))).at(nf, expression).item()


def continued(term, z):
    """∫ x^(n−1) (1−x)^b dx is B(n, b + 1), and each logarithm a derivative of it."""
    n = mp.mpc(z) + term.x
    if term.special == "δ(1−x)":
        return 1
    if term.special:
        return -mp.harmonic(n - 1)
    if not term.l1:
        return (-1) ** term.l0 * mp.factorial(term.l0) / n ** (term.l0 + 1)
    return mp.diff(mp.beta, (n, 1), (term.l0, term.l1))


@pytest.mark.parametrize(("k", "l0", "l1"), POWERS)
def test_transforms_match_quadrature(k, l0, l1):
    z = 2.7 + 0.8j
    with mp.workdps(25):
        expected = mp.quad(lambda x: x ** (z - 1 + k) * mp.ln(x) ** l0 * mp.ln(1 - x) ** l1, [0, 1])
    found = moment(Expression({Monomial(x=k, l0=l0, l1=l1): 1}), z)
    assert found == pytest.approx(complex(expected), rel=1e-12, abs=0)


@pytest.mark.parametrize("z", [1, 1 + 9e-5j, 1 - 2e-4, 1.01])
@pytest.mark.parametrize("power", [1, 2])
def test_logarithms_over_x_have_no_pole(power, z):
    with mp.workdps(25):
        expected = mp.quad(lambda x: x ** (z - 2) * mp.ln(1 - x) ** power, [0, 1])
    assert moment(L1**power * OVER_X, z) == pytest.approx(complex(expected), rel=2e-11)


@pytest.mark.parametrize("z", FAR)
@pytest.mark.slow_after(2)
def test_four_loop_kernels_are_accurate_all_over_the_plane(z):
    terms = {term._replace(nf=0) for kernel in n3lo.KERNELS for term in kernel.terms}
    with mp.workdps(30):
        known = {term: continued(term, z) for term in terms}
        for kernel in n3lo.KERNELS:
            expected = sum(
                known[term._replace(nf=0)] * size * 5**term.nf
                for term, size in kernel.terms.items()
            )
            # The kernels are about 1e4, and their terms up to 1e9.
            assert moment(kernel, z, 5) == pytest.approx(complex(expected), rel=1e-10, abs=1e-6)


def test_any_power_of_nf_is_kept():
    assert moment(NF**5 * X + NF * L0, 2, nf=3) == pytest.approx(3**5 / 3 - 3 / 4)
