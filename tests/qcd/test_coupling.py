import numpy as np
import pytest
from scipy.integrate import quad

import evoldash as ed
from evoldash.evolution.theory import ORDERS
from evoldash.qcd import coupling
from evoldash.qcd.constants import beta

from ..independent import odes
from ..support import MASSES, PAPER


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("nf", [3, 4, 5, 6])
@pytest.mark.parametrize("q", [0.8, 10.0, 1e5])
def test_exact_running_solves_the_beta_function(order, nf, q):
    coefficients = beta(nf, ORDERS.index(order) + 1)

    def derivative(_, a):
        return -(a**2) * np.polyval(coefficients[::-1], a)

    expected = odes.solve(derivative, 0, 2 * np.log(q / 2), [0.3 / (4 * np.pi)])
    found = ed.Theory(order=order, alpha_s=0.3, q_ref=2, nf=nf).alpha_s_at(q)
    assert found == pytest.approx(4 * np.pi * expected, rel=1e-11)


@pytest.mark.parametrize("loops", [3, 4])
@pytest.mark.parametrize("nf", [3, 4, 5, 6])
@pytest.mark.parametrize("alpha_s", [0.01, 0.35, 3.0])
def test_exact_running_holds_up_to_the_landau_pole(loops, nf, alpha_s):
    coefficients, a0 = beta(nf, loops), alpha_s / (4 * np.pi)
    a = np.array([0.005, 0.1, 0.5, 2, 9.9, 10.1]) / (4 * np.pi)

    def slope(y):
        return 1 / np.polyval(coefficients[::-1], 1 / y)

    t = np.array([quad(slope, 1 / a0, 1 / end, epsabs=0, epsrel=1e-13)[0] for end in a])
    found = coupling.exact(t, a0, coefficients)
    # Near the pole, the rounding of t is magnified by d ln(a)/dt.
    within = 1e-14 * (10 + abs(t)) * (1 + a / slope(1 / a))
    assert (abs(found / a - 1) < within)[:-1].all()
    assert np.isnan(found[-1])


def test_the_four_loop_coefficient_has_its_published_values():
    expected = [12090.4, 8035.19, 4826.16, 2472.28]
    assert [beta(nf, 4)[3] for nf in (3, 4, 5, 6)] == pytest.approx(expected, rel=3e-6)


def test_lambda_gives_the_papers_coupling():
    assert PAPER.alpha_s == pytest.approx(0.2707365942908072, rel=1e-15)
    expected = 4 * np.pi * odes.lambda_coupling(np.log(100 / 0.25**2), beta(4, 2))
    assert PAPER.alpha_s_at(10) == pytest.approx(expected, rel=1e-13)


def test_one_newton_step_is_within_1e_4_but_not_exact():
    q = np.geomspace(2, 1e4, 40)
    newton, exact = (
        ed.Theory(running=kind, alpha_s=PAPER.alpha_s, q_ref=2).alpha_s_at(q)
        for kind in ("newton", "exact")
    )
    assert 1e-5 < abs(newton / exact - 1).max() < 1e-4


@pytest.mark.parametrize("running", ["exact", "lambda"])
def test_the_reference_scale_may_lie_in_any_region(running):
    q = [1.1, 2, 4.5, 50, 1e3]
    low = ed.Theory(running=running, masses=MASSES)
    for q_ref in q:
        moved = ed.Theory("NLO", "exact", running, low.alpha_s_at(q_ref)[0], q_ref, masses=MASSES)
        assert moved.alpha_s_at(q) == pytest.approx(low.alpha_s_at(q), rel=1e-12)
