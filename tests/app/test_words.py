"""What captions and headlines say is so for the settings at hand."""

import re
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.plots.contours.quality import quality_map
from evoldash.studies.contours.quality import Cell, QualityMap
from evoldash.tables.distribution import Evolved

from .. import sets
from ..support import PAPER, TOY


def words_of(view):
    captions = (view.figures[name].caption for name in view.shown.charts)
    return " ".join((view._headline.object, *view.notices.texts, *captions))


@pytest.mark.parametrize("alpha_s", [0.05, 0.6])
def test_steps_state_the_errors_of_these_couplings(alpha_s):
    view = app.StepsView(app.Settings(coupling="alpha_s", alpha_s=alpha_s))
    stated = re.findall(r"by (?:up to )?([\d.e-]*\d)(%?)", view.figures["running"].caption)
    exact, q = ed.Theory(alpha_s=alpha_s, q_ref=2), np.geomspace(2, 1000, 50)
    for running, (number, unit) in zip(("lambda", "newton"), stated, strict=False):
        off = abs(replace(exact, running=running).alpha_s_at(q) / exact.alpha_s_at(q) - 1).max()
        assert float(number) / (100 if unit else 1) == pytest.approx(off, rel=0.06)
    assert len(stated) == 3


def test_steps_state_the_trends_that_are_drawn():
    view = app.StepsView(app.Settings(distribution="g"))
    said = view.figures["operators"].caption
    assert "levels off for eq. 2.13;" in said
    assert "1/n for eq. 8.21, eq. 8.25 and eq. 8.27;" in said
    assert "valence" not in said
    view.settings.q = 2.0
    assert "1/n" not in view.figures["operators"].caption


@pytest.mark.parametrize("nf", [4, "variable"])
def test_no_advice_is_given_for_an_order_that_g1_lacks(nf):
    view = app.ObservablesView(app.Settings(kind="polarised", nf=nf))
    assert view.notices.texts == ["x·g1 is available up to NLO only."]
    assert ("above its mass" in words_of(view)) == (nf == "variable")


def test_variants_speak_of_nnlo_only_where_it_is_drawn():
    view = app.VariantsView(app.Settings(kind="polarised", nf="variable"))
    assert "needs a fixed nf" in view.notices.texts.pop()
    assert "NNLO" not in words_of(view)
    assert [band.label for band in view.shown.charts["ratios"].patches] == ["NLO, μR/2 to 2μR"]
    view.settings.nf = 4
    assert "NNLO" in words_of(view)
    assert len(view.shown.charts["values"].lines) == 4


@pytest.mark.parametrize(
    ("choices", "blamed"),
    [
        ({"quantity": "FL", "order": "LO"}, True),
        ({"quantity": "xF3_Wplus", "terms": [("g", 1.0, 0.0, 5.0)], "q": 2.0}, False),
    ],
)
def test_only_fl_at_leading_order_is_said_to_start_at_nlo(choices, blamed):
    (notice,) = app.ContourLab(app.Settings(**choices)).notices.texts
    assert "is zero" in notice
    assert ("FL starts at NLO" in notice) == blamed


@pytest.mark.parametrize("name", ["uv", "g", "c"])
def test_a_is_the_slope_and_changes_sign_where_the_caption_says(name):
    view = app.CrossingView(app.Settings(distribution=name, order="LO", variant="exact"))
    theory, a = view.settings.theory(), view.shown.charts["crossing"].lines[0]
    below, above = ed.evolve(TOY, theory, a.x, 10 * np.exp([-0.005, 0.005]), 1e-9)[name].T
    slope = (above - below) / 0.02
    assert 3 * theory.alpha_s_at(10) / (2 * np.pi) * a.y == pytest.approx(slope, rel=1e-2, abs=1e-5)
    stated = re.findall(r"0\.\d+", view.figures["close-up"].caption)
    zeros = a.x[:-1][(np.diff(np.sign(slope)) != 0) & (a.x[:-1] > 0.02)]
    assert [*map(float, stated)] == pytest.approx(zeros, rel=0.15)


def test_the_budget_states_its_own_trend():
    view = app.DistributionsView(app.Settings(terms=[("g", 6.0, 0.0, 5.0)]))
    assert re.search(
        r"gluon's part goes from 1 to 0\.\d+ and the total stays at 1\.",
        view.shown.charts["momentum"].caption,
    )
    assert "from the valence quarks" not in words_of(view)
    view.settings.param.update(terms=[("c", 6.0, 0.0, 5.0)], nf="variable", q=1.0)
    assert "the total goes from" in words_of(view)


@pytest.mark.parametrize(
    ("choices", "words"),
    [({}, "at Q0"), ({"kind": "polarised"}, "at Q1"), ({"map_contour": "talbot"}, "afresh")],
)
def test_the_map_says_how_its_contour_is_made(choices, words):
    assert words in words_of(app.QualityView(app.Settings(**choices)))


def test_the_map_marks_the_cells_that_a_fit_spoils():
    subject = Evolved(TOY.on_grid(1e-3), PAPER, "g", 10.0)
    cells = Cell(0.1, 10.0, 4, 1e-5), Cell(0.3, 10.0, 30, 0.1, about_fit="The fit is the cause.")
    chart = quality_map(QualityMap("kosower", subject, 4, 2e-4, (10.0,), cells), by_nodes=True)
    assert [text.text for text in chart.texts] == ["4", "30*"]
    assert chart.patches[1].label.endswith("The fit is the cause.")
    assert "At a *" in chart.caption


def badges(source, theory=PAPER):
    settings = app.Settings()
    settings.use(source, theory)
    headline = app.InputEditor(settings)._headline.object
    return re.findall(r'grade (\w+)">([^<]*)', headline)


@pytest.mark.parametrize(
    ("x_min", "scale", "grade", "words"),
    [
        (1e-9, 1.00022, "good", "2.0003"),
        (1e-9, 1.01, "poor", "should be 2"),
        (1e-9, 0.99, "poor", "should be 2"),
        (1e-4, 1, "good", "may lie below the grid"),
        (1e-4, 1.03, "poor", "should be 2"),
        (0.05, 1, "fair", "too short"),
    ],
)
def test_a_grids_sum_rule_is_judged_by_what_its_range_allows(x_min, scale, grade, words):
    valence = {"u": lambda x: scale * 2 * 35 / 32 * x**0.5 * (1 - x) ** 3}
    found, text = badges(ed.Input.from_function(valence, 2, x_min))[1]
    assert found == grade
    assert words in text


def test_a_divergent_sum_rule_is_called_so():
    assert "diverges" in badges(ed.Input(2, {"u": [(1, -0.1, 3)]}))[1][1]


@sets.needs_published
@pytest.mark.slow
def test_the_axial_charge_of_a_published_grid():
    source = ed.Input.from_lhapdf(sets.PUBLISHED / "JAMpol25-PPDF_proton_nlo")
    grade, text = badges(source, ed.Theory(kind="polarised", masses=(1.28, 4.18, np.inf)))[0]
    assert (grade, "1.277" in text) == ("good", True)
