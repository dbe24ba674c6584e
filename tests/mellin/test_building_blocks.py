"""The inverter and the contour studies, on functions that have nothing to do with QCD."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.special import i0

import evoldash as ed
from evoldash.arrays import complex_exp
from evoldash.mellin.banded.inverter import Inverter
from evoldash.mellin.gamma_table import GammaTable
from evoldash.mellin.moments import Moments
from evoldash.studies.contours.integrand import Integrand
from evoldash.studies.contours.schemes import CONTOURS
from evoldash.studies.contours.study import study_contour
from evoldash.studies.contours.verdict import judge

from ..support import LES_HOUCHES, MASSES, TOY

BESSEL = Moments(lambda z: np.exp(2 / (z - 1)) / (z - 1), 1.0)


def bessel(x):
    return i0(2 * np.sqrt(-2 * np.log(x)))


def test_a_plain_function_is_inverted_within_its_errors():
    x = np.geomspace(1e-9, 0.9, 30)
    values, errors, _ = Inverter(x, 1e-9)(BESSEL)
    assert (abs(values - bessel(x)) <= errors).all()
    assert (errors < 1e-9 * values).all()


@pytest.mark.parametrize("key", CONTOURS)
def test_every_contour_can_be_judged_on_a_plain_function(key):
    study = study_contour(Integrand(BESSEL, 1e-3), key)
    assert judge(study).cancellation >= 1
    if key != "textbook":  # along which this function falls only like 1/z
        assert study.sum(48).value == pytest.approx(bessel(1e-3), rel=1e-3)


def test_work_arrays_are_not_shared_between_results_or_threads():
    x, q = np.geomspace(1e-6, 0.9, 100), np.geomspace(1.5, 1e4, 50)

    def gluon(source):
        return ed.evolve(source, ed.Theory(masses=MASSES), x, q)["g"]

    alone = [gluon(source).copy() for source in (TOY, LES_HOUCHES)]
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_allclose(list(pool.map(gluon, [TOY, LES_HOUCHES] * 8)), alone * 8, 1e-10)


def test_an_evolver_can_be_sent_to_another_process():
    evolver = ed.Evolver(ed.Theory(), 2, 0.1, 10)
    assert evolver(TOY) == pickle.loads(pickle.dumps(evolver))(TOY)


@pytest.mark.parametrize("x", [1e-7, 0.5, 0.999])
def test_the_gamma_table_against_thirty_digits(x):
    mpmath = pytest.importorskip("mpmath")
    rng = np.random.default_rng(3)
    a, b = np.append(rng.uniform(-0.2, 3, 4), 0.0625), np.append(rng.uniform(-0.9, 25, 4), 3.0)
    z = Inverter(np.array([x]), 1e-6).first_rule(Moments(lambda z: z**-4, 1.25).size(0)).z[::5]
    with mpmath.workdps(30):
        exact = [
            [complex(mpmath.beta(mpmath.mpc(at) + p - 1, mpmath.mpf(q) + 1)) for at in z]
            for p, q in zip(a, b, strict=True)
        ]
    np.testing.assert_allclose(GammaTable(z).beta_moments(a, b), exact, rtol=2e-12)


def test_the_faster_exponential_is_as_exact():
    rng = np.random.default_rng(4)
    z = rng.uniform(-600, 600, 3000) + 1j * np.pi * rng.choice([0, 0.5, 1, 7.3, 1e4 / 3], 3000)
    np.testing.assert_allclose(complex_exp(z), np.exp(z), rtol=2e-15)
