import runpy

import holoviews as hv
import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.controls.slider import stop_after
from evoldash.studies.contours.gallery import GALLERY

from .. import sets
from ..support import PAPER, TOY


def handles(lab):
    chart = lab.figures["plane"].chart
    (grips,) = (marks for marks in chart.marks if marks.label.startswith("handle"))
    assert all(chart.x.low < x < chart.x.high for x in grips.x[:1])
    return grips.x


def test_the_next_stop_is_guessed_only_after_a_single_step():
    stops = [1, 2, 5, 10]
    moves = [(1, 2), (5, 2), (5, 10), (2, 1), (1, 5), (2, 2), (3, 5)]
    assert [stop_after(stops, *move) for move in moves] == [5, 1, None, None, None, None, None]


@pytest.mark.parametrize("contours", [["kosower", "descent"], ["textbook"], []])
def test_there_is_always_a_contour_to_drag(contours):
    settings = app.Settings(input="negative-gluon", distribution="g", x=1e-4, contours=contours)
    lab = app.ContourLab(settings)
    assert len(handles(lab)) == 3
    for c0 in (1.6, 9.0):
        settings.c0 = c0
        assert handles(lab)[0] == c0
        assert all(figure.chart for figure in lab.figures.values())


@sets.needs_published
@pytest.mark.parametrize("whole_fit", [False, True])
def test_the_window_is_not_drawn_to_a_negligible_pole(whole_fit):
    path, settings = (
        sets.PUBLISHED / "NNPDF40_nnlo_as_01180",
        app.Settings(distribution="g", x=1e-5),
    )
    source = ed.Input.from_lhapdf(path)
    settings.use(ed.Input(2, source.terms) if whole_fit else source, ed.Theory.from_lhapdf(path))
    lab = app.ContourLab(settings)
    axis = lab.figures["plane"].chart.x
    assert axis.high - axis.low > 1
    assert "e+" not in lab.verdict.figures["cancellation"]


def test_the_lab_tunes_as_the_engine_does_and_luck_does_not_count():
    lab = app.ContourLab(app.Settings(contours=["tuned"], distribution="g"))
    moments = ed.evolved_moments(TOY, PAPER, "g", 10)
    rule = ed.tune(moments, 1e-3)
    (curve,) = lab.figures["convergence"].chart.lines
    assert lab.verdict.needed == rule.nodes
    assert curve.y[list(curve.x).index(rule.nodes)] == pytest.approx(rule.error)


def test_a_better_contour_is_shown_beside_the_old_one():
    lab = app.ContourLab(app.Settings(contours=["textbook"]))
    assert (lab._better.visible, lab._better.label) == (True, "Find a better contour")
    lab._better.clicks += 1
    assert [line.label for line in lab.figures["plane"].chart.lines] == [
        "Textbook line",
        "Tuned hyperbola",
    ]
    assert "bends left sooner" in lab._headline.object


def test_captions_say_only_what_the_pictures_show():
    lab = app.ContourLab()
    assert "The true path loses to the parabola, since" in lab.figures["convergence"].chart.caption
    assert "same area" in lab.figures["integrand"].chart.caption
    lab.settings.c0 = 0.3
    assert "same area" not in lab.figures["integrand"].chart.caption


@pytest.mark.parametrize("key", GALLERY)
@pytest.mark.parametrize("x", [1e-6, 1e-3, 0.9])
def test_the_gallery_has_the_inverses_that_it_claims(key, x, tmp_path, capsys):
    lab = app.ContourLab(app.Settings(function=key, x=x, contours=["tuned", "kosower"], nodes=8))
    assert lab.verdict.grade == "good"
    (tmp_path / "shown.py").write_text("\n".join(lab.python()), encoding="utf-8")
    runpy.run_path(tmp_path / "shown.py")
    converged = float(capsys.readouterr().out.split()[1].strip("[]"))
    known = GALLERY[key].inverse(-np.log(x)) if GALLERY[key].inverse else lab._lab.exact
    assert converged == pytest.approx(known, rel=1e-5)


def test_the_lab_takes_a_function_of_your_own():
    lab = app.ContourLab(ed.Moments(lambda z: 1 / z**3, 0))
    assert lab.verdict.grade == "good"
    assert f"{1e-3 * np.log(1e-3) ** 2 / 2:.8g}" in lab._headline.object
    assert isinstance(lab.plot("plane"), hv.Overlay)
    lab.settings.moments = ed.Moments(lambda z: 1 / z + 9 / (z * z + 81), 0)
    assert (lab.verdict.grade, "off the real axis" in lab.verdict.sentence) == ("wrong", True)
    lab.settings.moments = ed.Moments(lambda z: 1j / z, 0)
    assert "not real" in lab.notices.texts[0]
    assert lab.verdict is None
