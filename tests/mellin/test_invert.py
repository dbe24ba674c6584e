import math

import numpy as np
import pytest
from scipy.special import erfc, exp1, gamma, i0, j0, loggamma, psi

import evoldash as ed

from ..support import LES_HOUCHES, MASSES, PAPER, TOY

X = np.array([1e-12, 1e-7, 1e-4, 0.003, 0.05, 0.3, 0.6, 0.9, 0.99, 0.9999])


def steep(z):
    return np.exp(loggamma(z - 1.2) + loggamma(31) - loggamma(z + 29.8))


# In s = z − 1 and t = ln(1/x), the inverse is that of Laplace.
CLOSED_FORMS = {
    "power": (lambda s: s**-3.5, 0, lambda t: t**2.5 / gamma(3.5)),
    "cut": (lambda s: (s + 0.5) ** -0.5, -0.5, lambda t: np.exp(-t / 2) / np.sqrt(np.pi * t)),
    "growing": (lambda s: s**0.5, 0, lambda t: t**-1.5 / gamma(-0.5)),
    "logarithm": (lambda s: np.log(s) / s, 0, lambda t: -np.log(t) - np.euler_gamma),
    "two logarithms": (
        lambda s: np.log(s) ** 2 / s,
        0,
        lambda t: (np.log(t) + np.euler_gamma) ** 2 - np.pi**2 / 6,
    ),
    "short cut": (lambda s: np.log1p(1 / s) / s, 0, lambda t: exp1(t) + np.log(t) - psi(1)),
    "I0": (lambda s: np.exp(9 / s) / s, 0, lambda t: i0(6 * np.sqrt(t))),
    "J0": (lambda s: np.exp(-4 / s) / s, 0, lambda t: j0(4 * np.sqrt(t))),
    "far pole": (lambda s: 1 / (s + 2) ** 2, -2, lambda t: t * np.exp(-2 * t)),
    "erfc": (lambda s: np.exp(-0.1 * np.sqrt(s)) / s, 0, lambda t: erfc(0.05 / np.sqrt(t))),
    "steep": (lambda s: steep(s + 1), 0.2, lambda t: np.exp(0.2 * t) * (-np.expm1(-t)) ** 30),
    "zero": (lambda s: 1 / s**2 - 3 / s, 0, lambda t: t - 3),
}


def closed_form(name):
    function, pole, inverse = CLOSED_FORMS[name]
    return ed.Moments(lambda z: function(z - 1), pole + 1), lambda x: inverse(-np.log(x))


def scale(inverse, x):
    return np.max([abs(inverse(x**power)) for power in (0.95, 1, 1.05)], axis=0)


@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name, rtol):
    (moments, inverse), x = closed_form(name), np.append(X, math.exp(-3))
    result = ed.invert(moments, x, rtol)
    off = abs(result.values - inverse(x))
    assert (off <= rtol * scale(inverse, x)).all()
    assert (off <= result.errors + 1e-12 * scale(inverse, x)).mean() > 0.9


@pytest.mark.slow
def test_evolved_moments_are_moments():
    theory = ed.Theory("NNLO", masses=MASSES)
    moments = ed.evolved_moments(LES_HOUCHES, theory, "c", 50)
    expected = ed.evolve(LES_HOUCHES, theory, X[:-2], 50, 1e-8)["c"][:, 0]
    assert isinstance(moments, ed.Moments)
    assert moments.pole == pytest.approx(1.1)
    for each in (moments, ed.Moments(moments, moments.pole)):
        assert ed.invert(each, X[:-2]).values == pytest.approx(expected, rel=1e-6)
    total = sum(ed.evolved_moments(TOY, PAPER, name, 100)(2) for name in ("g", "singlet"))
    assert total == pytest.approx(1)
    assert moments(np.full((2, 3), 3 + 1j)).shape == (2, 3)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda z: math.exp(1 / z), "vectorised"),
        (lambda z: 1 / z if z.real > 0 else 0, "vectorised"),
        (lambda z: 1 / z.sum(), "vectorised"),
        (lambda z: 1j / z, "not real on the real axis"),
        (lambda z: np.sqrt(z - 3) / z**2, "not real on the real axis"),
        (lambda z: np.nan * z, "not finite"),
        (lambda z: 1 / gamma(z) ** 2, "grows to the left"),
    ],
)
def test_a_function_that_will_not_do_is_refused_by_name(function, words):
    with pytest.raises(ed.InputError, match=words):
        ed.invert(ed.Moments(function, 0), [0.1, 0.5])


@pytest.mark.parametrize("height", [3, 10, 100])
@pytest.mark.parametrize("weight", [1, 1e-3])
def test_poles_off_the_axis_are_not_missed_in_silence(height, weight):
    moments = ed.Moments(lambda z: 1 / (z - 1) + weight * height / ((z - 1) ** 2 + height**2), 1)
    x = np.geomspace(1e-5, 0.5, 30)
    result = ed.invert(moments, x)
    assert result.values == pytest.approx(1 + weight * np.sin(-height * np.log(x)), abs=1e-6)
