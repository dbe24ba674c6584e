"""Advice is followed as a reader would follow it, and held against closed forms."""

import ast
import re

import numpy as np
import pytest

import evoldash as ed
from evoldash.mellin.codes import CODES
from tests.own_rule.made import FUNCTIONS, drawn, error_of, gluon, ray, shuffled, talbot
from tests.transforms import REGULAR

BETA = FUNCTIONS["Beta"]
EDGES = [0, 0.3, 1, 3, 10]


def said(report, pattern):
    return re.search(pattern, " ".join(report.advice))[1]


def worst(rule, function, x):
    return max(error_of(rule, function, at) for at in x)


def typed_ray(report):
    return ed.Rule.ray(*ast.literal_eval(said(report, r"Rule\.ray(\(.*?\))")))


def test_pegasus_on_the_gluon():
    function = FUNCTIONS["gluon"]
    report = ed.judge("pegasus", gluon(), [0.9, 0.95])
    limit = float(said(report, r"fails from x = ([\d.]+) up"))
    below, above = (
        error_of(CODES["pegasus"].rule(0.9), function, limit + d) for d in (-2e-4, 2e-4)
    )
    assert below < 2e-4 < above
    assert "go on to |z| = " in said(report, "(To mend it.*?With)")
    assert typed_ray(report) == report.mended
    assert worst(report.mended, function, report.x) < 2e-4
    assert report.tuned.nodes == int(said(report, r"needs (\d+) nodes")) < 20


@pytest.mark.slow
def test_both_ends_of_the_good_range_are_found():
    rule = ed.Rule.ray(2, 135, EDGES, 8)
    report = ed.judge(rule, BETA.moments, [1e-9, 0.1, 0.9])
    low, high = (float(said(report, rf"from x = (\S+) {way}")) for way in ("down", "up"))
    assert worst(rule, BETA, [1.05 * low, 0.99 * high]) < 2e-4
    assert min(error_of(rule, BETA, x) for x in (0.98 * low, 1.01 * high)) > 2e-4


@pytest.mark.parametrize(
    ("rule", "x", "cause", "order"),
    [
        (ed.Rule.ray(-0.3, 135, EDGES, 8), 0.01, "singularity", "move the crossing from -0.3 to"),
        (ed.Rule.ray(4, 135, EDGES, 30), 1e-7, "cancellation", "move the crossing from 4 to"),
        (ed.Rule.ray(1, 135, EDGES, 8), 0.9, "tail", "go on to |z| ="),
        (ed.Rule.ray(1, 135, [0, 30], 8), 0.01, "spacing", "nodes between 0 and 30"),
    ],
)
def test_each_cause_has_its_mend(rule, x, cause, order):
    report = ed.judge(rule, BETA.moments, x)
    assert report.causes == (cause,) and order in said(report, "(To mend it.*?With)")
    error = error_of(typed_ray(report), BETA, x)
    assert error < 2e-4
    assert error == pytest.approx(float(said(report, r"then at most (\S+)")), rel=0.06, abs=1e-9)


def test_even_steps_stay_even():
    function = FUNCTIONS["Mellin-Barnes"]
    report = ed.judge(ray(0.5, 90, 15).trapezoid(20), function.moments, function.x)
    step = float(said(report, r"shorten the step from 0.75 to ([\d.]+\d)"))
    n = round(15 / step)
    assert worst(ray(0.5, 90, n * step).trapezoid(n), function, function.x) < 2e-4
    assert report.tuned.x_range[1] > 1


def test_a_curve_is_moved_whole():
    report = ed.judge(talbot(-0.5, 1, 0.97).midpoint(30), BETA.moments, 0.01)
    c = float(said(report, r"move the crossing from -0.5 to ([\d.]+\d)\. With the same"))
    assert error_of(talbot(c, 1, 0.97).midpoint(30), BETA, 0.01) < 2e-4


def test_poles_off_the_axis_are_passed_from_above():
    function = FUNCTIONS["off-axis poles"]
    report = ed.judge(ed.Rule.ray(1.9, 135, EDGES, 8), function.moments, function.x)
    assert worst(report.mended, function, function.x) < 2e-4 and report.mended.nodes < 300


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.slow_after(1)
def test_random_rules_are_mended(name):
    function = FUNCTIONS[name]
    for seed in range(100, 104):
        random = np.random.default_rng(seed)
        label, _, rule, x = drawn(random, function)
        rtol, x = random.choice([2e-4, 1e-6]), [x] if seed % 2 else function.x
        report = ed.judge(shuffled(rule, random), function.moments, x, rtol)
        assert worst(rule if report.passed else report.mended, function, x) < rtol, (seed, label)


def test_one_mend_and_one_tuned_rule_serve_a_list(tmp_path):
    cases = [REGULAR["valence"], REGULAR["steep sea"]]
    report = ed.judge(ed.Rule.ray(1, 135, EDGES, 8), [each.moments for each in cases], [0.01, 0.3])
    ed.write_rule(tmp_path / "tuned.csv", report.tuned)
    for rule in (report.mended, ed.read_rule(tmp_path / "tuned.csv")):
        for case in cases:
            function = BETA._replace(moments=case.moments, inverse=case.inverse)
            assert worst(rule, function, np.geomspace(0.01, 0.3, 30)) < 2e-4


def test_a_sound_rule_is_told_how_few_nodes_would_do():
    report = ed.judge("jam", BETA.moments, [0.01, 0.1])
    assert report.mended is None and report.convention is None and len(report.advice) == 1
    assert report.tuned.nodes == ed.tune(BETA.moments, (0.01, 0.1)).nodes
    assert "give report.tuned to evoldash.write_rule" in str(report)


def test_a_rule_that_is_known_at_the_given_x_only():
    rules = {x: ed.Rule.ray(1, 135, EDGES, 8) for x in (0.1, 0.7)}
    assert "fails from x = 0.7 up" in str(ed.judge(rules.__getitem__, BETA.moments, list(rules)))


def test_nothing_is_promised_that_was_not_found():
    """As written, J0's cut runs up beside the strip for ever, and no path can bend."""
    report = ed.judge("jam", REGULAR["J0"].moments, 0.1, rtol=1e-7)
    assert report.mended is None and report.tuned is None
    assert report.advice[-2].startswith("No change that was tried")
    assert report.advice[-1].startswith("No tuned rule reaches") and "export" not in str(report)


def test_a_range_too_wide_for_one_tuned_rule_is_split(monkeypatch):
    monkeypatch.setattr("evoldash.mellin.tune.MOST_NODES", 6)
    report = ed.judge("jam", BETA.moments, [1e-5, 0.7])
    middle = float(said(report, r"nodes up to x = ([\d.]+),"))
    counts = [ed.tune(BETA.moments, span).nodes for span in ((1e-5, middle), (middle, 0.7))]
    assert report.tuned is None
    assert "Two do: {} nodes up to x = {middle}, and {} from".format(*counts, middle=middle) in str(
        report
    )


def test_advice_holds_beyond_one():
    report = ed.judge(ray(0.5, 90, 1).gauss(8), FUNCTIONS["Mellin-Barnes"].moments, [1, 3])
    for rule in (report.mended, report.tuned.rule):
        assert worst(rule, FUNCTIONS["Mellin-Barnes"], [1, 2, 3]) < 2e-4
