import numpy as np
import pytest

import evoldash as ed

from ..support import MASSES, PAPER, TOY
from .test_invert import closed_form, scale


def applied(rule, moments, x):
    return (rule.weights(x) * moments(rule.z)).imag.sum(axis=-1)


@pytest.mark.parametrize("name", ["cut", "two logarithms", "I0", "J0", "steep", "zero"])
@pytest.mark.parametrize(("x", "rtol", "most"), [(0.05, 2e-4, 6), (1e-6, 1e-6, 16)])
def test_the_confirmed_error_holds_all_over_the_band(name, x, rtol, most):
    moments, inverse = closed_form(name)
    rule, band = ed.tune(moments, x, rtol), x ** np.random.default_rng(0).uniform(0.9, 1.1, 300)
    off = abs(applied(rule, moments, band) - inverse(band)) / scale(inverse, band)
    assert rule.z.size <= most
    assert off.max() <= 1.05 * rule.error <= rtol
    assert rule.error < 2 * off.max() + 1e-8


@pytest.mark.parametrize(
    ("preset", "name", "x", "most"),
    [("negative-gluon", "g", 1e-4, 6), ("toy", "uv", 0.9, 6), ("toy", "s", (1e-5, 0.7), 24)],
)
@pytest.mark.slow_after(2)
def test_one_rule_serves_the_scales_in_between(preset, name, x, most):
    source = ed.Input.preset(preset)
    theory = ed.Theory("NNLO", alpha_s=0.118, q_ref=91.1876, masses=MASSES)
    each = [ed.evolved_moments(source, theory, name, q) for q in np.geomspace(3, 1000, 6)]
    rule, at = ed.tune(each, x), np.geomspace(*np.resize(x, 2), 9)
    assert rule.z.size <= most
    for q in (4.0, 50.0, 500.0):
        expected = ed.evolve(source, theory, at, q, 1e-8)[name][:, 0]
        found = applied(rule, ed.evolved_moments(source, theory, name, q), at)
        assert found == pytest.approx(expected, rel=5e-4)


def test_a_rule_is_repeatable_and_knows_its_range():
    moments = ed.evolved_moments(TOY, PAPER, "g", 10)
    rule = ed.tune(moments, 1e-3)
    assert np.array_equal(rule.z, ed.tune([moments], [1e-3]).z)
    assert rule.weights(1e-3).shape == rule.z.shape == (rule.nodes,)
    with pytest.warns(ed.AccuracyWarning, match="x = 0.01 is outside the range"):
        rule.weights(0.01)


def test_a_tolerance_that_no_rule_reaches_is_said():
    with pytest.warns(ed.AccuracyWarning, match="No rule of up to 64 nodes reaches"):
        rule = ed.tune(closed_form("steep")[0], (1e-30, 0.999), 1e-9)
    assert rule.error > 1e-9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([], 0.1), "0 entries"),
        ((abs, 0.1), "must be an evoldash.Moments"),
        ((closed_form("cut")[0], (0.5, 0.1)), "a range"),
        ((closed_form("cut")[0], 1), "0 < x < 1"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ed.InputError, match=words):
        ed.tune(*arguments)


@pytest.mark.slow
def test_no_rule_has_more_nodes_than_the_limit():
    moments = ed.Moments(lambda z: np.exp(4 / (z - 1)) / (z - 1), pole=1)
    with pytest.warns(ed.AccuracyWarning, match="No rule of up to 64 nodes"):
        rule = ed.tune(moments, (1e-3, 1 - 1e-12), 1e-4)
    assert rule.nodes <= 64
    assert "No rule" in rule.cautions[-1]
