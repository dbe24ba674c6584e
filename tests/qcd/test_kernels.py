import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evoldash.mellin.beta import beta_moments
from evoldash.qcd.harmonic import harmonic_sums
from evoldash.qcd.splitting import Nodes

from ..support import REFERENCE

LINES = (REFERENCE / "moments" / "unpolarised.txt").read_text().splitlines()
POINTS = [0.3 + 0.1j, 2.5, -0.6 + 0.01j, -3.4 + 0.3j, -7.5, -40.2 - 2j, -300 + 500j, 1e4 + 3e4j]


@pytest.mark.parametrize("line", [line for line in LINES if not line.startswith("#")])
def test_moments_match_the_reference(line):
    z, name, value = line.split()
    kernels = Nodes(np.array([complex(z)]), 2).kernels(4)
    order, entry = int(name[1]), name[3:]
    if entry.startswith("ns"):
        found = kernels.non_singlet[order, "+-".index(entry[2])]
    else:
        found = kernels.singlet[order, "qg".index(entry[0]), "qg".index(entry[1])]
    assert found[0] == pytest.approx(complex(value), rel=1e-12)


@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_kernels_conserve_momentum_and_number(nf):
    with np.errstate(all="ignore"):  # the singlet has a pole at z = 1
        kernels = Nodes(np.array([2 + 0j, 1 + 0j]), 2).kernels(nf)
    assert abs(kernels.singlet[..., 0].sum(axis=1)).max() < 1e-12
    assert abs(kernels.non_singlet[:, 1:, 1]).max() < 1e-12


@pytest.mark.parametrize("z", POINTS)
def test_sums_match_polygammas(z):
    sums = harmonic_sums(np.array([z], dtype=complex))
    with mp.workdps(30):
        for k, found in ((2, sums.s2), (3, sums.s3), (4, sums.s4), (5, sums.s5)):
            expected = mp.zeta(k) - (-1) ** k * mp.psi(k - 1, mp.mpc(z) + 1) / mp.factorial(k - 1)
            assert found[0] == pytest.approx(complex(expected), rel=1e-12)
        for k, found in ((2, sums.half2(1)), (3, sums.half3(1))):
            tail = (-1) ** k * mp.psi(k - 1, mp.mpc(z) / 2 + 1) / mp.factorial(k - 1)
            assert found[0] == pytest.approx(complex(mp.zeta(k) - tail), rel=1e-12)


@pytest.mark.parametrize("z", [0.7 + 0.2j, 2 + 0j, 5 - 6j])
def test_dilogarithm_term_matches_its_integral(z):
    """Eq. I.1."""
    with mp.workdps(25):
        integral = mp.quad(lambda x: x ** (z - 1) * mp.polylog(2, x) / (1 + x), [0, 0.01, 0.3, 1])
        bracket = mp.harmonic(z) / z**2 - mp.zeta(2) / 2 * (
            mp.psi(0, (z + 1) / 2) - mp.psi(0, z / 2)
        )
        expected = complex(-5 * mp.zeta(3) / 8 - (bracket + integral))
    assert harmonic_sums(np.array([z])).tilde(-1)[0] == pytest.approx(expected, abs=1e-13)


@given(st.floats(-60, 5), st.floats(0.05, 300), st.sampled_from([1, -1]))
def test_dilogarithm_term_obeys_its_recurrence_everywhere(real, imaginary, side):
    z = complex(real, side * imaginary)
    sums = harmonic_sums(np.array([z, z - 1]))
    step = sums.tilde(1)[0] - sums.tilde(-1)[1]
    assert step == pytest.approx(sums.s1[0] / z**2, abs=1e-13 * (1 + abs(sums.tail21).max()))


@pytest.mark.parametrize("z", [*POINTS, 2.6e4 + 10j, 1e12 + 1e12j])
@pytest.mark.parametrize(("a", "b"), [(-0.2, 5.0), (0.55, 24.3)])
def test_input_moments(z, a, b):
    with mp.workdps(40):
        expected = complex(mp.beta(mp.mpc(z) + a - 1, b + 1))
    found = beta_moments(np.array([a]), np.array([b]), np.array([z], dtype=complex))[0, 0]
    assert abs(found - expected) <= 2e-12 * abs(expected)
