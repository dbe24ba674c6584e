"""The lab on functions with a right edge to their strip, and with singularities off the axis."""

import mpmath
import numpy as np
import pytest
from scipy.special import loggamma

import evoldash as ed
from evoldash.mellin.contours import Parabola
from evoldash.studies.contours.gallery import GALLERY
from evoldash.studies.contours.integrand import Integrand, reference_value
from evoldash.studies.contours.lab import run_lab
from evoldash.studies.contours.landscape import RIGHT_EDGE, Window, close_up, survey
from evoldash.studies.contours.schemes import CONTOURS
from evoldash.studies.contours.study import fault, study_parabola
from evoldash.studies.contours.verdict import judge

GAMMAS = ed.Moments(lambda z: np.exp(loggamma(z) + loggamma(1 - z)), 0, 1)  # x/(1 + x)
SINE = ed.Moments(lambda z: 1 / ((z - 1) ** 2 + 1), 1)  # sin ln(1/x)


def sudakov_on_a_vertical_line(x):
    """In mpmath, with the exponent in its usual form 2·h(λ)·ln z."""
    b0, alpha_s = 25 / (12 * mpmath.pi), mpmath.mpf("0.2")

    def integrand(y):
        z = 3 + 1j * y
        lam = b0 * alpha_s * mpmath.log(z)
        h = 4 / (6 * mpmath.pi * b0 * lam) * (2 * lam + (1 - 2 * lam) * mpmath.log(1 - 2 * lam))
        return (x ** (1 - z) * z ** (2 * h) * mpmath.beta(z - 0.5, 4) ** 2).real

    return float(mpmath.quad(integrand, [0, 2, 5, 10, 20, 40, 80, 160, 320]) / mpmath.pi)


@pytest.mark.parametrize("x", [0.1, 0.9])
def test_the_sudakov_factor_has_the_value_of_the_minimal_prescription(x):
    value = reference_value(Integrand(GALLERY["sudakov"], x))[0]
    assert value == pytest.approx(sudakov_on_a_vertical_line(x), rel=1e-6)


@pytest.mark.parametrize("moments", [GAMMAS, GALLERY["mellin-barnes"], GALLERY["sudakov"]])
@pytest.mark.parametrize("x", [1e-3, 0.3, 0.99])
def test_every_contour_crosses_within_the_strip_and_none_is_condemned(moments, x):
    with np.errstate(all="ignore"):
        lab = run_lab(Integrand(moments, x), list(CONTOURS), 4, 100.0, 2e-4)
        assert not any(map(fault, lab.studies))
    for crossing in (lab.draggable.c0, *(study.profile.z[0].real for study in lab.studies)):
        assert moments.pole < crossing < moments.right
    needed = {study.key: study.needed for study in lab.studies}
    assert all(needed[key] for key in ("tuned", "diagonal", "textbook", "default"))


@pytest.mark.parametrize(
    ("moments", "x", "parabola", "words"),
    [
        (GAMMAS, 0.9, Parabola(1.5, 0.5, -1), "outside the strip"),
        (GALLERY["sudakov"], 0.9, Parabola(44, 10, -0.02), "outside the strip"),
        (SINE, 1e-3, Parabola(1.3, 0.3, -3), "off the real axis"),
    ],
)
def test_a_contour_on_the_wrong_side_never_passes(moments, x, parabola, words):
    with np.errstate(all="ignore"):
        verdict = judge(study_parabola(Integrand(moments, x), parabola, 2e-4), 32)
    assert (verdict.grade, verdict.passed) == ("wrong", False)
    assert words in verdict.sentence


def test_a_crossing_right_of_the_strip_does_not_pass_where_it_loses_little():
    faint = ed.Moments(lambda z: 1 / z**3 + 1e-9 / (z - 2), 0, 2)
    verdict = judge(study_parabola(Integrand(faint, 0.3), Parabola(2.5, 2, -0.4), 2e-4), 16)
    assert abs(verdict.error) < 2e-4
    assert (verdict.grade, verdict.passed) == ("fair", False)


@pytest.mark.parametrize(
    ("moments", "x", "parabola"),
    [
        (GAMMAS, 0.3, Parabola(0.4, 300, -1)),  # its nodes miss the peak
        (GAMMAS, 0.3, Parabola(0.4, 1e-3, -1)),  # they never leave it
        (GAMMAS, 0.99, Parabola(0.5, 0.8, 0.01)),  # it opens to the right, where Γ falls
        (SINE, 0.1, Parabola(2, 40, -0.3)),
    ],
)
def test_a_right_contour_is_not_condemned_for_its_nodes(moments, x, parabola):
    with np.errstate(all="ignore"):
        assert fault(study_parabola(Integrand(moments, x), parabola, 2e-4)) is None


def test_cuts_are_found_and_poles_are_not_taken_for_them():
    integrand = Integrand(GALLERY["sudakov"], 0.9)
    land = survey(integrand, 100.0)
    assert land.poles[RIGHT_EDGE] == pytest.approx([43.376], abs=1e-3)
    cut = land.cuts[np.isfinite(land.cuts)]
    assert cut[cut > 1].min() == land.poles[RIGHT_EDGE][0] < land.right < cut.max()
    assert np.nanmin(close_up(land, integrand, Window(40, 46, -3, 3), 64).cuts) == cut[cut > 1][0]
    assert np.isnan(survey(Integrand(GAMMAS, 0.3), 100.0, aspect=4).cuts).all()
