import runpy

import holoviews as hv
import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.controls.slider import stop_after
from evoldash.studies.contours.gallery import GALLERY
from evoldash.studies.contours.landscape import Window, survey
from evoldash.studies.contours.sight import Sight, covering, divided, sharpened

from .. import sets
from ..support import PAPER, TOY


def click(lab, key):
    lab._headline._handle_msg(key)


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
@pytest.mark.slow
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
    assert "Find a better contour" in lab._headline.object
    click(lab, "better")
    assert [line.label for line in lab.figures["plane"].chart.lines] == [
        "Tuned hyperbola",
        "Textbook line",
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
@pytest.mark.slow_after(4)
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


def series(lab, plot, kind):
    return {each.label: each for each in getattr(lab.figures[plot].chart, kind)}


def test_the_focus_is_bold_has_the_nodes_and_sets_the_axes_whatever_else_is_shown():
    alone = app.ContourLab(app.Settings(contours=["diagonal"], x=0.1))
    lab = app.ContourLab(app.Settings(x=0.1, c0=9.0))
    assert lab.verdict.grade == "poor"
    click(lab, "focus:diagonal")
    assert lab.verdict.value == alone.verdict.value
    for name in ("plane", "integrand", "convergence"):
        chart, own = lab.figures[name].chart, alone.figures[name].chart
        assert (chart.x, chart.y) == (own.x, own.y)
        bold, *rest = chart.lines
        assert bold.label.startswith("GRV") and all(2 * each.width < bold.width for each in rest)
        assert [each.label[:3] for each in chart.marks if "node" in each.label] == ["GRV"]
    click(lab, "focus:custom")
    assert (lab.settings.focus, lab.settings.c0, lab.verdict.grade) == (None, 9.0, "poor")
    click(lab, "drop")
    assert lab.verdict.grade == "good"


def test_no_handle_hides_the_saddle():
    *under, saddle = app.ContourLab().figures["plane"].chart.marks
    assert (saddle.label, under[0].label[:6], under[0].hollow) == ("saddle", "handle", True)


def test_a_missing_rival_is_told_in_the_legend_and_a_missing_focus_aloud():
    lab = app.ContourLab(app.Settings(function="cut", contours=["textbook", "kosower"], x=0.5))
    assert ("Kosower <b>none</b>" in lab._headline.object, lab.notices.texts) == (True, [])
    click(lab, "focus:kosower")
    assert len(lab.notices.texts) == 1
    assert lab.verdict is not None


@pytest.mark.parametrize(
    "choices",
    [
        {},
        {"distribution": "g", "x": 1e-9, "order": "NNLO", "nf": "variable", "q": 300.0},
        {"input": "polarised", "distribution": "d", "x": 0.97, "variant": "x-space", "nodes": 2},
        {"quantity": "F2", "x": 0.2, "order": "LO"},
    ],
)
def test_the_variants_are_those_of_the_engine_with_the_quadratures_error_at_this_x(choices):
    lab = app.ContourLab(app.Settings(**choices))
    s, chart = lab.settings, lab.figures["variants"].chart

    def value(variant, x):
        arguments = s.source(), s.theory_at("NLO").variant(variant), x, s.q, 1e-8
        if s.quantity == "F2":
            return ed.structure_functions(*arguments)["F2"][:, 0]
        return ed.evolve(*arguments)[s.distribution][:, 0]

    assert [line.label for line in chart.lines] == ["truncated", "exact", "x-space"]
    for line in chart.lines:
        known = np.isfinite(line.y)
        assert known.mean() > 0.9
        assert line.x[0] <= s.x * 1.0001 and s.x <= line.x[-1] * 1.0001
        ratio = value(line.label, line.x) / value("exact", line.x)
        assert line.y[known] == pytest.approx(ratio[known], rel=1e-4)
    bar, own = chart.guides[-1], s.variant if s.order == "NLO" else "exact"
    centre = (value(own, s.x) / value("exact", s.x)).item()
    assert (bar.x, np.mean(bar.y)) == ([s.x, s.x], pytest.approx(centre, rel=1e-5))
    assert np.ptp(bar.y) / 2 == pytest.approx(centre * abs(lab.verdict.error), rel=1e-3)
    assert chart.y.low < centre < chart.y.high


def test_the_bracket_is_a_switch_and_can_always_be_taken_away():
    lab = app.ContourLab()
    assert lab.on_the_page() == ["plane", "integrand", "convergence", "variants"]
    assert isinstance(lab.plot("bracket"), hv.Overlay)
    lab.settings.param.update(along="bracket", locked=True)
    assert lab.figures["integrand"].chart.x == lab.figures["bracket"].chart.x
    lab.settings.function = "steep"
    assert lab.on_the_page() == ["plane", "integrand", "convergence"]


@pytest.mark.parametrize("during", [True, False])
def test_reset_clears_the_trail(during):
    lab = app.ContourLab()
    lab.settings.playing = "x"
    for x in (0.01, 0.1, 1e-3):
        lab.settings.x = x
    lab.settings.playing = "x" if during else None
    assert len(series(lab, "plane", "marks")["trail of the saddle"].x) == 3
    lab.settings.reset()
    assert "trail of the saddle" not in series(lab, "plane", "marks")


@pytest.mark.parametrize(
    "choices", [{"distribution": "g", "q": 1e4}, {"x": 0.9}, {"function": "sudakov", "x": 0.9}]
)
@pytest.mark.parametrize("window", [None, Window(-3.3, 1.9, -0.4, 2.2), Window(-40, 60, -30, 20)])
def test_a_sharp_plane_has_the_integrands_own_values(choices, window):
    integrand, sight = app.Settings(**choices).integrand(), Sight(420, 210, window)
    with np.errstate(all="ignore"):
        land = sharpened(covering(survey(integrand, 100.0), integrand, sight), integrand, sight)
    parts = land.detail.shape[0] // land.imaginary.size
    z = (divided(land.real, parts) + 1j * divided(land.imaginary, parts)[:, None]).ravel()[::13]
    found, exact = land.detail.ravel()[::13], integrand(z, 1e-5) / land.saddle_height
    held = (abs(exact) > 1e-30) & (abs(exact) < 1e30) & (z.imag != 0)
    assert parts > 1
    assert np.quantile(abs(found[held] / exact[held] - 1), 0.99) < 0.02
