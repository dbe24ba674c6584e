"""The method at work: what the last lessons say, at every stop."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from evoldash.course.lesson import PROTON, SCALES, THEORY, integrand_of
from evoldash.evolution.theory import VARIANTS
from evoldash.inputs.source import Input
from evoldash.mellin.saddle import find_parabolas
from evoldash.studies.contours.schemes import true_saddle
from evoldash.studies.contours.study import study_contour
from evoldash.tables.evolve import Kosower, evolve

from .made import answered, drawn, goals, lacking, lesson, numbers, right_guess, scenes

pytestmark = pytest.mark.slow
TOLERANCE = 2e-4


@pytest.mark.filterwarnings("ignore:Kosower's rule with 4 nodes is off")
def test_every_q_too_low_costs_much_and_the_highest_q_is_the_last_to_come_under():
    used = drawn(scenes("every-q")[2], "error")[0]
    true, errors = evolve(PROTON, THEORY, 1e-5, used, 1e-9)["g"][0], {}
    for q1, scene in scenes("every-q").items():
        four = evolve(PROTON, THEORY, 1e-5, used, method=Kosower(4, q1))["g"][0]
        errors[q1] = abs(four / true - 1)
        assert drawn(scene, "error")[1] == approx(errors[q1], rel=0.01, abs=1e-7)
        axis = scene.pictures[0].y
        assert axis.low < errors[q1].min() < errors[q1].max() < axis.high
        worst = [100 * errors[q1].max(), used[errors[q1].argmax()]]
        assert numbers(scene.reading) == approx(worst, rel=0.05)
        above = errors[q1] > TOLERANCE
        assert ("still above" in scene.lack) == above.any() == above[-1]
    good = [q1 for q1 in SCALES if errors[q1].max() < TOLERANCE]
    assert good == [q1 for q1 in SCALES if q1 >= goals("every-q")[0]]
    ends = [2, 100 * errors[2].max(), 10_000, 100 * errors[10_000].max()]
    assert answered("every-q") == approx([good[0], *ends], rel=0.05)
    assert right_guess("every-q") == "Too low"
    assert errors[5][used == 1000] > 100 * errors[1000][used == 5]


def test_every_q_the_landscape_moves_most_at_low_energies():
    saddles = [true_saddle(integrand_of("g", 1e-5, q)).c0 for q in SCALES]
    speeds = np.diff(saddles) / np.diff(np.log(SCALES))
    assert (np.diff(speeds) < 0).all()
    assert speeds[-1] > 0


def test_every_q_finding_the_saddle_takes_more_moments_than_four_nodes():
    moments, asked = integrand_of("g", 1e-5, 10).moments, []

    def counted(z):
        asked.append(z.size)
        return moments.analytic(z)

    find_parabolas(counted, np.array([1e-5]), moments.pole)
    assert sum(asked) > 4


def gluons(x, keys=VARIANTS, **changes):
    theories = (replace(THEORY.variant(key), **changes) for key in keys)
    return np.array([evolve(PROTON, theory, x, SCALES)["g"] for theory in theories])


def test_three_answers_start_alike_and_end_a_few_per_cent_apart():
    x = drawn(scenes("three-answers")[2], "NNLO")[0]
    nlo, (nnlo,) = gluons(x), gluons(x, ["exact"], order="NNLO")
    plain = [*VARIANTS.values()].index(("exact", "exact"))
    spreads = np.ptp(nlo / nlo[plain], axis=0).max(axis=0)
    assert spreads[0] < 1e-6
    assert ((spreads[1:] > 0.015) & (spreads[1:] < 0.05)).all()
    assert right_guess("three-answers") == "Far more"
    for n, scene in enumerate(scenes("three-answers").values()):
        assert numbers(scene.reading) == approx([100 * spreads[n]], abs=0.05)
        assert ("still closer" in scene.lack) == (spreads[n] < 100 * TOLERANCE)
        (chart,) = scene.pictures
        for line, values in zip(chart.lines, [*nlo, nnlo], strict=True):
            assert line.y == approx(100 * (values / nlo[plain] - 1)[:, n], abs=1e-3)
            assert chart.y.low < min(line.y) <= max(line.y) < chart.y.high
    first = SCALES[np.argmax(spreads > 100 * TOLERANCE)]
    assert goals("three-answers") == answered("three-answers")[:1] == [first]


def test_three_answers_the_next_term_narrows_the_choices():
    x, gaps = drawn(scenes("three-answers")[2], "NNLO")[0], []
    for order in ("NLO", "NNLO"):
        (expanded,), (plain,) = (
            gluons(x, ["exact"], order=order, solution=way) for way in ("truncated", "exact")
        )
        gaps.append(abs(expanded / plain - 1).max())
    assert gaps[1] < gaps[0] / 2


def test_three_answers_are_labelled_with_each_of_their_shortcuts():
    *lines, _ = scenes("three-answers")[10].pictures[0].lines
    for line, (solution, running) in zip(lines, VARIANTS.values(), strict=True):
        assert (", expanded" in line.label) == (solution == "truncated")
        assert ("simpler" in line.label) == (running == "lambda")


def test_tuned_needs_few_nodes_where_the_gluon_began_negative_and_the_recipe_fails():
    source, needs = Input.preset("negative-gluon"), {}
    assert numbers(lesson("tuned").example)[0] == source.q0
    for x, scene in scenes("tuned").items():
        integrand = integrand_of("g", x, 10, source)
        fails = "does not exist" in scene.reading
        assert fails == (source.xf("g", x) < 0) == (true_saddle(integrand) is None)
        assert ("still exists" in scene.lack) == (not fails)
        nodes = int(numbers(scene.reading)[-1])
        applied = study_contour(integrand, "tuned" if fails else "kosower", 10).sum(nodes)
        true = evolve(source, THEORY, x, 10, 1e-8)["g"].item()
        assert applied.value == approx(true, rel=TOLERANCE)
        real, imaginary = drawn(scene, "the tuned contour" if fails else "Kosower's parabola")
        assert real[abs(imaginary).argmin()] > integrand.moments.pole
        if fails:
            along = integrand(integrand.moments.pole + np.geomspace(1e-3, 5, 200) + 0j).real
            assert (np.diff(along) > 0).all()
            needs[x] = nodes
    assert goals("tuned") == [max(needs)]
    assert lacking("tuned", "larger") == [*needs][:-1]
    assert answered("tuned") == [max(needs), max(needs.values())]
    assert (right_guess("tuned"), max(needs.values()) <= 4) == ("Still only a few", True)
