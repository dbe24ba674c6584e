import numpy as np
import pytest

import evoldash as ed
from evoldash.mellin.codes import CODES
from tests.own_rule.made import FUNCTIONS, drawn, error_of, ray, shuffled

BETA = FUNCTIONS["Beta"]
X = [1e-3, 0.1, 0.5]
GOOD = CODES["pegasus"].rule(0.9)


def scaled(rule, factor, shift=0):
    return ed.Rule(rule.z + shift, factor * rule.weights)


@pytest.mark.parametrize("x", [X, 0.5])
@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (2, "off by a factor 2. "),
        (0.5, "multiply the weights by 2."),
        (-1, "off by a factor −1. "),
        (np.pi, "multiply the weights by 1/π."),
        (1j, "off by a factor i. "),
        (2j * np.pi, "off by a factor 2πi. "),
        (1 / (2j * np.pi), "multiply the weights by 2πi."),
        (np.pi * np.exp(-0.75j * np.pi), "multiply the weights by exp(i·135°)/π."),
        (0.1, "multiply the weights by 10."),
        (3, "off by a factor 3. "),
        (7, "multiply the weights by 1/7."),
        (-1j / 3, "multiply the weights by 3i."),
    ],
)
@pytest.mark.slow_after(4)
def test_a_constant_is_named(factor, words, x):
    report = ed.judge(shuffled(scaled(GOOD, factor), np.random.default_rng(0)), BETA.moments, x)
    assert not report.passed
    assert report.advice[0].startswith("The convention differs") and words in report.advice[0]
    assert report.mended.nodes == GOOD.nodes and error_of(report.mended, BETA, 0.2) < 1e-8


@pytest.mark.parametrize("x", [X, 0.01])
@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (lambda x, z: x, "multiply the weights by 1/x."),
        (lambda x, z: np.pi / x, "multiply the weights by x/π."),
        (lambda x, z: x ** (1 - z), "divide the weights by x^(1−z)"),
    ],
)
def test_a_power_of_x_is_named(factor, words, x):
    report = ed.judge(lambda at: scaled(GOOD, factor(at, GOOD.z)), BETA.moments, x)
    assert words in report.advice[0] and error_of(report.mended, BETA, 0.2) < 1e-8


def test_both_half_planes():
    z, weights = np.append(GOOD.z, GOOD.z.conj()), np.append(GOOD.weights, -GOOD.weights.conj())
    assert ed.judge(ed.Rule(z, weights / 2), BETA.moments, X).passed
    for factor, words in ((1, "by 1/2."), (1 / 2j, "by i."), (np.pi, "by 1/(2π).")):
        assert words in ed.judge(ed.Rule(z, factor * weights), BETA.moments, X).advice[0]


@pytest.mark.parametrize(
    ("name", "good", "shift", "words"),
    [
        ("gluon", GOOD, -1, "add 1 to every node"),
        ("Mellin-Barnes", ray(0.5, 90, 15).trapezoid(300), 1, "subtract 1 from every node"),
    ],
)
def test_z_off_by_one(name, good, shift, words):
    moments = FUNCTIONS[name].moments
    report = ed.judge(scaled(good, 1, shift), moments, X)
    assert set(report.causes) == {"singularity"} and words in report.convention.sentence
    both = ed.judge(scaled(good, np.pi, shift), moments, X).convention
    assert f"by 1/π, and {words}" in both.sentence
    assert ed.judge(both.applied(scaled(good, np.pi, shift), 0.1), moments, X).passed


def test_a_curve_that_changes_with_x():
    report = ed.judge(lambda x: scaled(CODES["mela"].rule(x), -2j), BETA.moments, [1e-6, 0.5])
    assert "off by a factor −2i." in report.advice[0] and "That was tried" in report.advice[1]


def test_what_the_convention_leaves_is_mended_too():
    rule = scaled(ed.Rule.ray(1, 135, [0, 0.3, 1, 3, 10], 8), np.pi)
    report = ed.judge(rule, BETA.moments, [0.01, 0.1, 0.3, 0.7])
    assert "by 1/π" in report.advice[0] and "is not all" in report.advice[1]
    assert max(error_of(report.mended, BETA, x) for x in report.x) < 2e-4


def test_a_residue_is_not_taken_for_a_factor():
    """Beyond the pole at z = 1, the sum is just −1/x times the true value."""
    moments = ed.Moments(lambda z: np.pi / np.sin(np.pi * z), 0, 1)
    report = ed.judge(ray(1.5, 90, 15).trapezoid(300), moments, X)
    assert report.values == pytest.approx(-report.exact / X)
    assert not report.convention.is_certain


@pytest.mark.parametrize("name", ["Beta", "Mellin-Barnes", "off-axis cut"])
@pytest.mark.slow_after(1)
def test_rules_that_just_fail_have_no_other_convention(name):
    function = FUNCTIONS[name]
    for seed in range(20):
        label, _, rule, x = drawn(np.random.default_rng(seed), function)
        found = ed.judge(rule, function.moments, x if seed % 2 else function.x).convention
        assert not (found and found.is_certain), (seed, label)
