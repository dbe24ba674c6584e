import numpy as np
import pytest
from scipy.optimize import newton

from evoldash.evolution.operators.interface import Span
from evoldash.evolution.operators.magnus import Magnus
from evoldash.evolution.operators.matrices import half_gap_squared
from evoldash.evolution.operators.series import Series
from evoldash.evolution.operators.truncated import Truncated
from evoldash.qcd.splitting import Nodes

from ..independent import odes

Z = np.array([1.4 + 0.2j, 3 + 2j, -2 + 5j, 40 + 30j])
KERNELS = Nodes(Z, 2).kernels(4)
BETA = KERNELS.beta
A0, A = 0.028, 0.008
SPAN = Span(np.log(A0), np.log([A]), BETA)


@pytest.mark.parametrize("point", range(Z.size))
def test_exact_operators_solve_the_equation(point):
    ends = np.array([0.02, A, 0.0279])
    span = Span(np.log(A0), np.log(ends), BETA)
    singlet = Magnus(0.02).singlet(KERNELS, span)[:, :, 0, :, point]
    non_singlet = Magnus(0.02).non_singlet(KERNELS, span)[:2, :, point]
    diagonal = KERNELS.non_singlet[:, :2, point, None] * np.eye(2)
    for i, a in enumerate(ends):
        expected = odes.in_coupling(KERNELS.singlet[..., point], BETA, A0, a)
        assert singlet[..., i] == pytest.approx(expected, rel=1e-9)
        expected = np.diag(odes.in_coupling(diagonal, BETA, A0, a))
        assert non_singlet[:, i] == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("point", range(Z.size))
def test_lambda_operator_solves_the_equation_in_the_scale(point):
    span = Span(np.log(4.0), np.log([15.0]), BETA, in_lambda=True)
    expected = odes.in_log_scale(KERNELS.singlet[..., point], BETA, 4.0, 15.0)
    assert Magnus(0.02).singlet(KERNELS, span)[:, :, 0, 0, point] == pytest.approx(
        expected, rel=1e-9
    )


def test_magnus_steps_are_of_sixth_order():
    expected = odes.in_coupling(KERNELS.singlet[..., 1], BETA, A0, A)
    length = np.log(A0 / A) + 1e-9
    coarse, fine = (
        abs(Magnus(length / n).singlet(KERNELS, SPAN)[:, :, 0, 0, 1] - expected).max()
        for n in (4, 8)
    )
    assert np.log2(coarse / fine) == pytest.approx(6, abs=0.3)


def z_where_gap_is(gap, guess):
    """(λ₊ − λ₋)/β0 = ±gap."""

    def miss(z):
        p0 = Nodes(np.array([z]), 1).kernels(4).singlet[0]
        return 4 * half_gap_squared(p0)[0] - (gap * BETA[0]) ** 2

    return newton(miss, guess, tol=1e-14)


@pytest.mark.parametrize(
    "z", [3 + 2j, z_where_gap_is(1, 1.7 + 0j), z_where_gap_is(0, 2 + 0.9j)], ids=str
)
def test_truncated_singlet_is_the_first_order_in_the_nlo_term(z):
    """Eq. 2.13 is the part of the solution of eq. 2.10 that is linear in P̄1, even at its poles."""
    kernels = Nodes(np.array([z]), 2).kernels(4)
    p0, p1 = kernels.singlet[..., 0]
    r0, r1 = -p0 / BETA[0], -(p1 - BETA[1] / BETA[0] * p0) / BETA[0]

    def derivative(a, pair):
        leading, first = pair.reshape(2, 2, 2)
        return np.ravel([r0 @ leading / a, r0 @ first / a + r1 @ leading])

    start = np.ravel([np.eye(2), np.zeros((2, 2))]).astype(complex)
    expected = odes.solve(derivative, A0, A, start).reshape(2, 2, 2).sum(axis=0)
    assert Truncated().singlet(kernels, SPAN)[:, :, 0, 0, 0] == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("loops", [2, 3])
@pytest.mark.parametrize(("start", "ends"), [(A0, [0.02, A, A0]), (A, [0.035, 0.01])])
def test_the_series_solves_the_equation_by_itself(loops, start, ends):
    kernels = Nodes(Z, loops).kernels(4)
    span = Span(np.log(start), np.log(ends), kernels.beta)
    singlet = Series(fallback=None).singlet(kernels, span)[:, :, 0]
    for i, point in np.ndindex(singlet.shape[2:]):
        expected = odes.in_coupling(kernels.singlet[..., point], kernels.beta, start, ends[i])
        assert singlet[..., i, point] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("offset", [0, 1e-12, 1e-8, 1e-4, 1e-2])
@pytest.mark.parametrize(("gap", "guess"), [(1, 1.7 + 0j), (2, 1.4 + 0j), (0, 2 + 0.9j)])
def test_the_series_loses_no_digits_near_its_poles(gap, guess, offset):
    kernels = Nodes(np.array([z_where_gap_is(gap, guess) + offset]), 2).kernels(4)
    with np.errstate(all="ignore"):
        found = Series(Magnus(0.01)).singlet(kernels, SPAN)[:, :, 0]
    assert found == pytest.approx(Magnus(0.01).singlet(kernels, SPAN)[:, :, 0], rel=1e-12)


@pytest.mark.parametrize("start", [0.04, 0.06, 0.1, 0.3])
def test_the_series_is_not_used_beyond_its_reach(start):
    found = Series(Magnus(0.01)).singlet(KERNELS, Span(np.log(start), np.log([A]), BETA))
    expected = odes.in_coupling(KERNELS.singlet[..., 1], BETA, start, A)
    assert found[:, :, 0, 0, 1] == pytest.approx(expected, rel=1e-10)
