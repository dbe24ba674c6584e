"""`invert` and `tune` on the functions that people have: right, or saying that they are not."""

import math
import re

import numpy as np
import pytest

import evoldash as ed
from evoldash.tables.distribution import Evolved

from ..random_transforms import FAMILIES, draw, outcome
from ..support import LES_HOUCHES, MASSES
from ..transforms import HARD, MISJUDGED, REGULAR, Counted, power_law

IGNORING = pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")


@pytest.mark.parametrize("name", REGULAR)
@pytest.mark.slow_after(13)
def test_a_function_in_its_strip_comes_out_right_without_a_warning(name):
    case = REGULAR[name]
    for x, rtol in ((case.x, 1e-6), (case.x[1:2], 1e-3)):
        found = outcome(case._replace(x=x), rtol)
        assert not found.said
        assert found.worst < 1
        assert found.covered > 0.85


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
@pytest.mark.parametrize("misjudged", [False, True])
@pytest.mark.slow_after(7)
def test_no_random_function_is_wrong_in_silence(family, misjudged):
    for seed in range(1 if misjudged else 4):
        found = outcome(*draw(family, seed, misjudged))
        assert found.said or found.worst < 1
        assert misjudged or not any("singularity" in text for text in found.said)


@IGNORING
@pytest.mark.parametrize("name", HARD)
@pytest.mark.slow_after(2)
def test_a_hard_x_gets_a_large_error_and_spoils_no_other(name):
    case = HARD[name]
    result = ed.invert(case.moments, case.x)
    with np.errstate(all="ignore"):
        exact, scale = case.inverse(case.x), case.scale(case.x)
        off = abs(result.values - exact)
    assert off[0] <= result.errors[0] + 1e-13 * scale[0] < 1e-6 * scale[0]
    assert (result.errors > 0).all()
    wrong = ~(off <= 1e-6 * scale + 1e-290)
    assert result.cautions or not wrong.any()
    assert (result.errors[wrong] > 1e-6 * np.nan_to_num(abs(result.values[wrong]))).all()


@pytest.mark.parametrize("name", MISJUDGED)
@pytest.mark.slow_after(1)
def test_a_misjudged_strip_is_told_where_the_singularity_lies(name):
    case, singularity = MISJUDGED[name]
    found = outcome(case, 1e-6)
    low, high = map(float, re.search(r"between z = (\S+) and (\S+),", found.said[0]).groups())
    assert low <= singularity <= high < low + 0.6 * (singularity - case.pole)
    assert found.covered == 1


@IGNORING
@pytest.mark.parametrize(
    ("name", "edge"), [("pole too low", "pole"), ("Landau cut left out", "right")]
)
def test_the_edge_that_a_warning_proposes_mends_the_result(name, edge):
    case, _ = MISJUDGED[name]
    proposed = re.search(rf"give {edge} = (\S+)\.", ed.invert(case.moments, case.x).cautions[0])
    found = outcome(case._replace(**{edge: float(proposed[1])}), 1e-6)
    assert not found.said
    assert found.worst < 1


def test_a_noisy_function_gives_what_its_noise_allows_and_says_so():
    case, rng = power_law(-0.5, 3, x=np.array([1e-4, 0.1, 0.7])), np.random.default_rng(0)
    noisy = case._replace(
        function=lambda z: case.function(z) * (1 + 1e-8 * rng.standard_normal(z.shape))
    )
    assert not outcome(noisy, 1e-5).said
    found = outcome(noisy, 1e-10)
    assert re.search(r"noise of \de-0[89]", found.said[-1])
    assert found.worst * 1e-10 < 1e-6
    assert found.covered == 1


@pytest.mark.parametrize(("a", "b"), [(-0.5, 3), (-1.3, 12), (0.5, 1)])
def test_a_beta_function_is_called_sparingly(a, b):
    for x, most in ((1e-5, 1000), (0.1, 1000), (0.9, 1000), (np.geomspace(1e-5, 0.9, 100), 5000)):
        counted = Counted(power_law(a, b).function)
        ed.invert(ed.Moments(counted, -a), x)
        assert counted.count <= most


@IGNORING
def test_no_underflow_passes_for_an_exact_zero():
    x = np.array([1 - 1e-15])
    result = ed.invert(power_law(-0.5, 3).moments, x)
    assert abs(result.values - (1 - x) ** 3) <= result.errors
    assert result.cautions or result.values == pytest.approx((1 - x) ** 3, rel=1e-6, abs=0)
    steep = ed.Input(2, {"g": [(1, -0.1, 40)]})
    table = ed.evolve(steep, ed.Theory(), x, 100)
    assert table["g"] != 0 or table.error["g"] > 0


def test_a_function_that_is_zero_gives_zero_and_says_why():
    with pytest.warns(ed.AccuracyWarning, match="zero, or underflows"):
        assert ed.invert(ed.Moments(lambda z: 0 * z, 0), [0.1, 2]).values.tolist() == [0, 0]


def test_an_evolved_distribution_is_zero_from_one_on():
    moments = ed.evolved_moments(LES_HOUCHES, ed.Theory(), "g", 100)
    values = ed.invert(moments, [0.1, 1, 2]).values
    assert values[0] == pytest.approx(ed.evolve(LES_HOUCHES, ed.Theory(), 0.1, 100)["g"].item())
    assert values[1:].tolist() == [0, 0]


def test_moments_of_several_flavours_and_scales_can_be_taken_together():
    theory, z = ed.Theory("NNLO", masses=MASSES), np.array([2.5 + 1j, 1 + 7j])
    pairs = [("g", 100), ("uv", 3), ("g", 3), ("b", 100)]
    several = [ed.evolved_moments(LES_HOUCHES, theory, *pair) for pair in pairs]
    assert Evolved.together(several, 1e-8)(z) == pytest.approx(np.array([f(z) for f in several]))


@pytest.mark.parametrize(
    ("name", "x"),
    [("bubble", (0.01, 0.5)), ("Drell-Yan", 0.7), ("narrow strip", 0.1), ("sinc", math.exp(-4.6))],
)
def test_a_tuned_rule_keeps_to_the_strip_and_passes_what_lies_off_the_axis(name, x):
    case = REGULAR[name]
    rule = ed.tune(case.moments, x)
    for point in np.atleast_1d(x):
        value = (rule.weights(point) * case.function(rule.z)).imag.sum()
        assert abs(value - case.inverse(np.array(point))) < 2e-4 * case.scale(np.array(point))


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("bubble", 1),
        ("1/(1+x)", (0.1, 20)),
        ("exponential", 20),
        ("reaching beyond 1", (0.1, 1.7)),
        ("only above 1", (2, 100)),
    ],
)
def test_a_rule_can_be_tuned_at_and_beyond_one(name, x):
    case = REGULAR[name]
    rule = ed.tune(case.moments, x, 1e-5)
    points = np.geomspace(*rule.x_range, 101)
    values = (rule.weights(points) * case.function(rule.z)).imag.sum(axis=1)
    assert (abs(values - case.inverse(points)) < 1e-5 * case.scale(points)).all()
    assert rule.nodes < 16


def test_no_rule_is_tuned_where_a_distribution_has_ended():
    with pytest.raises(ed.InputError, match="is zero, or jumps, near x = 2,"):
        ed.tune(ed.evolved_moments(LES_HOUCHES, ed.Theory(), "g", 100), 2)
