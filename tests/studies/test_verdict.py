"""What is said beside a number is true of that number."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.words.readout import readout
from evoldash.inputs.presets import PRESET_KINDS
from evoldash.studies.contours.comparison import about_convergence, about_the_areas
from evoldash.studies.contours.integrand import Integrand
from evoldash.studies.contours.lab import run_lab
from evoldash.studies.contours.quality import map_cautions, measure
from evoldash.studies.contours.schemes import CONTOURS, starting_parabola
from evoldash.studies.contours.study import study_contour
from evoldash.studies.contours.verdict import judge, judge_within
from evoldash.tables.distribution import Evolved

from .. import sets
from ..support import PAPER

TOY = ed.Input.preset("toy")


def lab_on(source, theory, name, x, contours=("kosower",), nodes=4, tolerance=2e-4, q=10.0):
    integrand = Integrand(Evolved(source.analytic_at(x), theory, name, q), x)
    return run_lab(integrand, contours, nodes, 100.0, tolerance)


@pytest.fixture(scope="module")
def rippled():
    """No fit follows its ripples, which are 1% high."""
    return ed.Input.from_function(
        {"g": lambda x: x**-0.1 * (1 - x) ** 5 * (1 + 0.01 * math.sin(9 * math.log(x)))}, 2, 1e-5
    )


def test_a_wild_number_is_not_called_good():
    chosen = {"distribution": "g", "x": 0.00608, "order": "NNLO", "lambda_qcd": 0.35, "c0": 4.3}
    lab = app.ContourLab(app.Settings(nodes=2, **chosen))
    assert lab.verdict.grade == "poor"
    assert re.match(
        r"Off by 3\d\d%, outside the tolerance. This contour needs", lab.verdict.sentence
    )
    lab.settings.nodes = lab.verdict.needed
    assert lab.verdict.grade == "good"


def drawn(seed, grid):
    random = np.random.default_rng(seed)
    preset = str(random.choice(list(PRESET_KINDS)))
    theory = ed.Theory(random.choice(["LO", "NLO", "NNLO"]), kind=PRESET_KINDS[preset])
    source, name = ed.Input.preset(preset), str(random.choice(["uv", "g", "singlet", "ubar"]))
    if seed % 4 == 0:
        source, name = grid, "g"
    x, q, tolerance = np.exp(random.uniform(np.log([2e-5, 2.1, 1e-6]), np.log([0.7, 300, 1e-2])))
    integrand = Integrand(Evolved(source.analytic_at(x), theory, name, q), x)
    own, nodes = None, int(random.choice([1, 2, 3, 4, 6, 9, 19, 40]))
    if seed % 3 == 0:
        usual, (a, b, c) = starting_parabola(integrand, 100.0), random.normal(1, 0.5, 3)
        own = replace(usual, c0=a * usual.c0, c2=abs(b) * usual.c2, c3=c * usual.c3)
    contours = [list(CONTOURS)[seed % len(CONTOURS)], "textbook"]
    with np.errstate(all="ignore"):
        lab = run_lab(integrand, contours, nodes, 100.0, tolerance, own)
    return lab, ed.evolve(source, theory, x, q, 1e-7)[name].item()


@pytest.mark.parametrize("seed", range(33))
@pytest.mark.slow_after(1)
def test_colour_and_first_words_are_about_the_number_shown(seed, rippled):
    lab, true = drawn(seed, rippled)
    verdict, page = lab.verdict, readout(lab)
    error = float(re.search(r"The sum is (\S+),", page)[1]) / true - 1
    shown, gist = re.search(r"= <b>(\S+)</b>.*?\): (.*?)</span>", page).groups()
    assert float(shown) == pytest.approx(verdict.value, rel=max(abs(error), 1e-7))
    assert gist.startswith("right") == (abs(error) <= lab.tolerance)
    if abs(error) <= lab.tolerance:
        assert verdict.sentence.startswith("Within the tolerance")
    else:
        assert verdict.sentence.startswith("Off ")
        assert "good" not in page
    if verdict.passed:
        assert abs(lab.sums[0].error) <= lab.tolerance
        assert abs(error) <= lab.tolerance or "The fit" in verdict.sentence
    if "same area" in about_the_areas(lab) and "stops short" not in about_the_areas(lab):
        areas = [study.sums([study.convergence[0][-1]])[0].value for study in lab.studies]
        assert areas == pytest.approx([true] * len(areas), rel=0.03)


def test_a_costly_contour_can_give_a_good_number_and_luck_is_named():
    verdict = lab_on(TOY, PAPER, "uv", 1e-3, ["textbook"], nodes=64).verdict
    assert (verdict.grade, verdict.passed) == ("good", True)
    assert "costly" in verdict.sentence
    study = study_contour(Integrand(Evolved(TOY, PAPER, "uv", 10.0), 1e-3), "textbook")
    counts, errors = study.convergence
    dip = np.flatnonzero(errors[1:] > 1.5 * errors[:-1])[0]
    lucky = judge(replace(study, tolerance=1.2 * errors[dip]), int(counts[dip]))
    assert lucky.sentence.startswith("Within the tolerance, but by luck")
    assert not lucky.passed


def test_a_pole_that_adds_nothing_may_be_crossed():
    """At Q0 no kernel has acted, and this gluon's own pole is at z = −0.6."""
    lab = app.ContourLab(
        app.Settings(
            input="valence-like", q=0.7, distribution="g", x=0.01, nodes=16, c0=0.3, c2=0.7, c3=-1.0
        )
    )
    assert lab.verdict.grade == "good"
    assert "crossed" not in lab.verdict.sentence


def test_a_fit_that_misses_the_grid_is_blamed_and_only_then(rippled):
    lab = lab_on(rippled, PAPER, "g", 0.01, nodes=12, q=2.5)
    true = ed.evolve(rippled, PAPER, 0.01, 2.5)["g"].item()
    assert abs(lab.sums[0].error) < 1e-6
    assert lab.verdict.error == pytest.approx(lab.verdict.value / true - 1, abs=1e-6)
    assert "The fit is the cause" in lab.verdict.sentence
    checked = judge_within(lab.studies[0], 64)
    assert checked.passed and checked.grade != "good"
    cell = measure(Evolved(rippled, PAPER, "g", 2.5), 0.01, "kosower", 12, 100.0, 2e-4)
    assert cell.error == pytest.approx(abs(lab.verdict.error))
    assert "The fit is the cause" in cell.about_fit
    crude = lab_on(rippled, PAPER, "g", 0.01, ["textbook"], nodes=2, tolerance=0.05, q=2.5).verdict
    assert crude.grade != "good"
    assert "cause" not in crude.sentence


def test_a_pole_that_only_the_fit_has_is_blamed():
    """As in a link that holds a fit with a tiny steep term."""
    formula = ed.Input(2, {"u": [(3, 0.7, 3), (1e-7, 0.05, 3)]})

    def said(source):
        integrand = Integrand(ed.evolved_moments(source, PAPER, "uv", 10), 0.02)
        lab = run_lab(integrand, ["kosower"], 4, 100.0, 2e-4)
        return " ".join(lab.problems) + (lab.verdict.sentence if lab.verdict else "")

    assert "The fit is the cause: on another fit" in said(formula.on_grid(0.01))
    assert "fit" not in said(formula)


def test_a_contour_that_the_grid_itself_lacks_is_not_blamed_on_the_fit():
    grid = ed.Input.preset("negative-gluon").on_grid(1e-6)
    (problem,) = lab_on(grid, PAPER, "g", 1e-4).problems
    assert "does not exist" in problem
    assert "fit" not in problem


def test_captions_leave_out_what_is_not_in_the_picture():
    smooth = lab_on(TOY, PAPER, "uv", 1e-3, ["kosower", "textbook"])
    assert "oscillates" in about_the_areas(smooth)
    assert "Gaussian" in about_the_areas(smooth)
    assert "levels off" not in about_convergence(lab_on(TOY, PAPER, "uv", 1e-3, tolerance=1e-8))
    assert "levels off" in about_convergence(lab_on(TOY, PAPER, "uv", 1e-3, ["diagonal"]))
    off_axis = Integrand(ed.Moments(lambda z: 1 / z + 9 / (z * z + 81), 0), 1e-3)
    assert "wrong side" in about_the_areas(run_lab(off_axis, ["talbot"], 4, 100.0, 2e-4))


@sets.needs_published
def test_the_lab_and_the_map_give_a_sets_cautions_every_time():
    source = ed.Input.from_lhapdf(sets.PUBLISHED / "JAMpol25-PPDF_proton_nlo")
    for _ in range(2):
        assert "polarised" in lab_on(source, PAPER, "g", 0.01).problems[0]
        assert "extrapolation" in " ".join(map_cautions([Evolved(source, PAPER, "g", 10.0)]))
    assert lab_on(source, ed.Theory(kind="polarised"), "g", 0.01).problems == ()
