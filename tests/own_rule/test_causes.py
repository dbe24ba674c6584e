from collections import Counter
from functools import cache

import numpy as np
import pytest

import evoldash as ed
from evoldash.mellin.codes import CODES
from evoldash.mellin.contours import gauss_laguerre
from evoldash.studies.own_rule.findings import findings
from evoldash.studies.own_rule.truth import truth_of
from tests.own_rule.made import FUNCTIONS, clear_cause, drawn, parabola, ray, shuffled, talbot
from tests.transforms import REGULAR

BETA = FUNCTIONS["Beta"].moments
SINE = np.exp(-2.1)

# The function, x, a rule, and the cause that it was made to have.
MADE = [
    ("Beta", 0.01, ray(-0.3, 135, 30).fine(), "singularity"),
    ("Beta", 1e-7, ray(4, 135, 30).fine(), "cancellation"),
    ("Beta", 1e-7, ray(0.5, 45, 5).fine(), "cancellation"),
    ("Beta", 0.9, ray(2, 135, 10).fine(), "tail"),
    ("Beta", 0.3, ray(2, 90, 5).trapezoid(400), "tail"),
    ("Beta", 0.01, ray(1, 135, 60).gauss(8), "spacing"),
    ("Beta", 0.01, ray(0.201, 135, 10).gauss(40), "spacing"),
    ("Beta", 0.3, talbot(3, 3, 0.97).midpoint(16), "ok"),
    ("gluon", 0.01, parabola(0.9, 5, 10).gauss(60), "singularity"),
    ("gluon", 1e-7, talbot(6, 2, 0.97).midpoint(100), "cancellation"),
    ("gluon", 0.7, parabola(8, 6, 2).gauss(30), "tail"),
    ("gluon", 0.01, talbot(3, 2, 0.97).midpoint(3), "spacing"),
    ("Mellin-Barnes", 3, ray(1.5, 90, 15).fine(), "singularity"),
    ("Mellin-Barnes", 20, ray(0.5, 150, 40).fine(), "cancellation"),
    ("Mellin-Barnes", 1, ray(0.5, 90, 1.5).gauss(30), "tail"),
    ("Mellin-Barnes", 20, ray(0.5, 90, 15).trapezoid(20), "spacing"),
    ("Mellin-Barnes", 20, ray(0.5, 90, 15).trapezoid(200), "ok"),
    ("Sudakov", 0.7, talbot(50, 20, 0.97).midpoint(60), "singularity"),
    ("Sudakov", 1e-3, parabola(12, 15, 25).gauss(100), "cancellation"),
    ("Sudakov", 0.7, talbot(10, 5, 0.5).gauss(30), "tail"),
    ("Sudakov", 0.3, parabola(3, 30, 60).midpoint(5), "spacing"),
    ("off-axis poles", SINE, ray(2, 135, 30).fine(), "singularity"),
    ("off-axis poles", SINE, talbot(3, 2, 0.97).midpoint(60), "singularity"),
    ("off-axis poles", SINE, parabola(25, 60, 50).fine(), "cancellation"),
    ("off-axis poles", SINE, ray(2, 90, 10).fine(), "tail"),
    ("off-axis poles", SINE, parabola(3, 30, 15).midpoint(10), "spacing"),
    ("off-axis cut", SINE, parabola(1.2, 3, 15).gauss(100), "singularity"),
]


@pytest.mark.parametrize(("name", "x", "rule", "cause"), MADE)
def test_each_cause_on_a_rule_made_to_have_it(name, x, rule, cause):
    """In order, shuffled, and as the lower half of the contour."""
    mirrored = ed.Rule(rule.z.conj(), -rule.weights.conj())
    for nodes in (rule, shuffled(mirrored, np.random.default_rng(1))):
        assert ed.judge(nodes, FUNCTIONS[name].moments, x).causes == (cause,)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.slow_after(1)
def test_random_rules_have_the_cause_that_their_curve_shows(name):
    function, seen = FUNCTIONS[name], Counter()
    truth = cache(lambda x: truth_of(function.moments, np.array([x]), 2e-4))
    for seed in range(25 if name == "gluon" else 60):
        random = np.random.default_rng(seed)
        label, curve, rule, x = drawn(random, function)
        rtol = random.choice([2e-4, 1e-7])
        # At x = 1 the bubble's pole has no residue, so its side does not matter.
        if x != 1 and (cause := clear_cause(curve, rule, function, x, rtol)):
            found = findings(
                shuffled(rule, random), function.moments, np.array([x]), rtol, truth(x)
            )
            assert found[0].cause == cause, (seed, label, x, rtol)
            seen[cause] += 1
    assert {"singularity", "tail", "spacing"} <= set(seen)


def test_a_rule_from_a_file_has_the_causes_of_its_ray(tmp_path):
    rule, x = ed.Rule.ray(3, 135, [0, 1, 3, 10], 16), [1e-9, 1e-5, 0.1, 0.9]
    ed.write_rule(tmp_path / "rule.csv", shuffled(rule, np.random.default_rng(2)))
    for nodes in (rule, ed.read_rule(tmp_path / "rule.csv")):
        assert ed.judge(nodes, BETA, x).causes == ("cancellation", "spacing", "ok", "tail")


def test_kosowers_parabola_at_other_x():
    parabolas = BETA.parabolas(np.array([0.1]), 100.0)
    nodes = gauss_laguerre(parabolas, 6)
    rule = ed.Rule(nodes.z.ravel(), nodes.weights.ravel())
    assert ed.judge(rule, BETA, [1e-5, 0.1, 0.8]).causes == ("spacing", "ok", "tail")


def test_a_node_on_the_pole():
    report = ed.judge(ray(0, 90, 10).trapezoid(50), ed.Moments(lambda z: 1 / z**4, 0), 0.1)
    assert report.causes == ("singularity",) and report.errors[0] == np.inf


def test_a_crossing_outside_a_needless_edge_is_not_blamed():
    moments = REGULAR["needless right"].moments
    assert ed.judge(ray(8, 135, 10).fine(), moments, 0.9).causes == ("tail",)


def test_a_noisy_function_cancels_sooner():
    def noisy(z):
        return BETA(z) * (1 + 1e-9 * np.sin(1e13 * abs(z)))

    rule = ray(2, 135, 30).fine()
    assert ed.judge(rule, BETA, 1e-7).passed
    assert ed.judge(rule, ed.Moments(noisy, 0.2), 1e-7).causes == ("cancellation",)


def test_too_few_digits_are_rounding_and_hide_no_other_cause():
    rule = CODES["pegasus"].rule(0.9)
    single = ed.Rule(rule.z.astype(np.complex64), rule.weights.astype(np.complex64))
    for nodes, digits in ((shuffled(rule, np.random.default_rng(3), 6), 6), (single, 7)):
        report = ed.judge(nodes, BETA, [1e-6, 0.1, 0.99])
        assert report.causes == ("cancellation", "ok", "tail")
        assert f"have only {digits} digits" in findings(nodes, BETA, report.x[:1], 2e-4)[0].reason


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow_after(4)
def test_nodes_on_no_curve_fail_with_some_cause(seed):
    random = np.random.default_rng(seed)
    z, weights = random.normal(size=(2, [1, 2, 3, 9][seed % 4], 2)) @ [1, 1j]
    z = [2 + z, 2 + z.real, np.full(z.size, 2 + 1j)][seed % 3]
    report = ed.judge(ed.Rule(z, weights * (seed > 0)), BETA, 0.3)
    assert report.causes[0] in ("singularity", "tail", "spacing")
    assert ed.judge(report.mended, BETA, 0.3).passed


def test_a_rule_that_starts_away_from_the_axis_is_told_so():
    no_first_node = ed.Rule(2 + 0.1j * np.arange(1, 900), np.full(899, 0.1j / np.pi))
    for rule in (ed.Rule.ray(1.9, 135, [1, 2, 5, 12, 30], 8), no_first_node):
        (found,) = findings(rule, BETA, np.array([0.1]), 2e-4)
        assert found.cause == "spacing" and "no node on the first" in found.reason
