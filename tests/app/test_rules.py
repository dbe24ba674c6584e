"""Somebody's own rule in the lab and on the map."""

import html
from types import SimpleNamespace
from urllib.parse import parse_qsl

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.exports.saved_page import saved_page
from evoldash.formats.rules.reader import parse_rule
from evoldash.formats.rules.writer import rule_text
from evoldash.mellin.codes import CODES
from evoldash.models.link import from_query, to_query
from evoldash.progress import AbandonedError, wanted_while
from evoldash.studies.contours.gallery import GALLERY
from evoldash.studies.contours.rule_map import RULE_MAP_X

from ..support import LES_HOUCHES, PAPER, TOY
from .test_exports import GRID, numbers_of, run

RAY = ed.Rule.ray(1.9, 135, [0, 0.5, 1, 2, 4, 8, 16, 32], 8)
NARROW = {"x_from": 0.01, "x_to": 0.1, "x": 0.05}  # which is quick to tune for


def csv_of(rule):
    return rule_text(rule, "csv", []).encode()


def summed(rule, x):
    return (rule.weights * x ** (1 - rule.z) * GALLERY["mellin-barnes"](rule.z)).imag.sum()


def bubble(x):
    """The closed form of the gallery's Mellin-Barnes integral."""
    return 4 * x / np.sqrt(1 + 4 * x) * np.arcsinh(0.5 / np.sqrt(x))


def marks(view, plot, label):
    (found,) = (each for each in view.shown.charts[plot].marks if each.label == label)
    return found


def offers_advice(lab):
    return "Find a better rule" in lab._headline.object


def advised(lab):
    lab._headline._handle_msg("better")
    lab.finish()
    return html.unescape(lab.shown.asides["advice"])


def with_controls(**choices):
    page = app.Dashboard(app.Settings(**choices))
    return page, page._controls._rule


@pytest.mark.parametrize("code", CODES)
@pytest.mark.slow_after(2)
def test_a_code_is_drawn_with_its_credit_and_summed_as_it_sums(code):
    lab = app.ContourLab(app.Settings(rule=code, q=2.0, x=0.01, distribution="g"))
    rule, moments = CODES[code].rule(0.01), ed.evolved_moments(TOY, PAPER, "g", 2)
    terms = (rule.weights * 0.01 ** (1 - rule.z) * moments(rule.z)).imag
    assert lab.verdict.value == pytest.approx(terms.sum(), rel=1e-9)
    assert lab.verdict.value == pytest.approx(TOY.xf("g", 0.01).item(), rel=1e-3)
    nodes = marks(lab, "plane", f"{CODES[code].label}: node")
    assert nodes.x + 1j * nodes.y == pytest.approx(rule.z)
    assert (np.diff(nodes.size[np.argsort(abs(terms))]) > -1e-6).all()
    assert CODES[code].remark in html.unescape(lab.shown.headline)
    assert not any(each.label.startswith("handle") for each in lab.shown.charts["plane"].marks)


@pytest.mark.parametrize(
    ("choices", "cause", "grade"),
    [
        ({}, "ok", "good"),
        ({"ray_edges": [0.0, 0.5, 1.0]}, "tail", "poor"),
        ({"ray_points": 2}, "spacing", "poor"),
        ({"ray_crossing": 0.3}, "singularity", "wrong"),
        ({"ray_crossing": 9.0, "x": 1e-5, "ray_points": 40}, "cancellation", "poor"),
        ({"function": "mellin-barnes"}, "singularity", "wrong"),
        ({"function": "mellin-barnes", "ray_crossing": 0.4}, "ok", "good"),
        ({"function": "sudakov", "ray_crossing": 50.0, "x": 0.9}, "singularity", "wrong"),
        ({"kind": "polarised", "order": "NNLO", "distribution": "g"}, "ok", "good"),
        ({"kind": "time-like", "order": "LO", "distribution": "ubar", "x": 0.3}, "ok", "good"),
    ],
)
@pytest.mark.slow_after(5)
def test_a_typed_ray_is_told_its_cause(choices, cause, grade):
    lab = app.ContourLab(app.Settings(rule="ray", **choices))
    assert (lab.verdict.cause, lab.verdict.grade) == (cause, grade)
    assert cause == "ok" or f"{cause.capitalize()}: " in lab.shown.headline
    assert len(marks(lab, "convergence", "holds" if cause == "ok" else cause).x)


def test_advice_is_asked_for_and_its_rules_hold_and_it_goes_when_it_no_longer_does():
    function = {"function": "mellin-barnes", **NARROW}
    lab = app.ContourLab(app.Settings(rule="ray", **function))
    assert (offers_advice(lab), list(lab.rules())) == (True, ["Your ray"])
    assert "move the crossing from 1.9" in advised(lab)
    for name in ("Tuned rule", "Mended rule"):
        rule = parse_rule(lab._advice._csv(name).read(), name)
        for x in (0.01, 0.033, 0.1):
            assert summed(rule, x) == pytest.approx(bubble(x), rel=2.5e-4)
    assert "move the crossing" in saved_page(
        "", lab.shown, {"plane": (lab.figures["plane"].chart, "")}, "", lab.settings
    )
    lab.settings.x = 0.02
    assert ("Tuned rule" in lab.rules(), offers_advice(lab)) == (True, False)
    lab.settings.tolerance = 1e-6
    assert (list(lab.rules()), lab.shown.asides, offers_advice(lab)) == (["Your ray"], {}, True)


def test_the_mended_rule_does_not_wait_for_the_tuned_one():
    lab = app.ContourLab(app.Settings(rule="ray", function="sudakov", ray_points=2, **NARROW))
    lab._headline._handle_msg("better")
    lab._advice._mending.finish()
    assert (list(lab.rules()), lab.busy) == (["Mended rule", "Your ray"], False)
    assert "To mend it" in lab.shown.asides["advice"]
    assert "A rule tuned" not in lab.shown.asides["advice"]
    lab.finish()
    assert "A rule tuned" in lab.shown.asides["advice"]


def test_tuning_that_is_abandoned_stops_and_can_be_taken_up_again():
    report = ed.judge(RAY, GALLERY["cut"], [0.01, 0.1])
    with wanted_while(lambda: False), pytest.raises(AbandonedError):
        _ = report.advice
    assert report.tuned.error < 2e-4


def test_a_function_of_your_own_meets_a_rule():
    sine = ed.Moments(lambda z: 1 / ((z - 1) ** 2 + 1), 1)
    lab = app.ContourLab(app.Settings(rule="pegasus", x=0.1), sine)
    assert (lab.verdict.cause, lab.verdict.passed) == ("singularity", False)
    lab.settings.param.update(rule="ray", ray_crossing=2.5, ray_angle=110.0)
    assert lab.verdict.value == pytest.approx(np.sin(np.log(10)), rel=2e-4)


@pytest.mark.parametrize("rule", ["none", "ray"])
@pytest.mark.slow
def test_a_strip_that_was_left_out_is_named_and_not_taken_for_a_zero(rule):
    settings = app.Settings(rule=rule, ray_crossing=0.5, x=0.5)
    lab = app.ContourLab(settings, ed.Moments(GALLERY["mellin-barnes"], 0))
    assert (lab.verdict, "singularity between" in lab.notices.texts[0]) == (None, True)
    settings.moments = ed.Moments(GALLERY["mellin-barnes"], 0, right=1)
    assert lab.verdict.value == pytest.approx(bubble(0.5), rel=2e-3)


def test_a_rule_that_holds_near_a_zero_says_how_far_its_value_is_off():
    lab = app.ContourLab(app.Settings(rule="mela", function="zero", x=9.1e-4))
    miss = abs(lab.verdict.value / GALLERY["zero"].inverse(-np.log(9.1e-4)) - 1)
    assert (lab.verdict.passed, miss > 0.01) == (True, True)
    assert f"off by {100 * miss:.2g}%" in lab.verdict.sentence


@pytest.mark.slow
def test_a_grid_is_judged_from_its_first_knot_unless_x_is_lower():
    settings = app.Settings(rule="jam", order="LO", x_from=1e-9)
    settings.use(GRID)
    lab = app.ContourLab(settings)
    assert (lab.shown.result.report.x[0], lab.notices.texts) == (pytest.approx(1e-4), [])
    settings.x = 1e-6
    assert (lab.shown.result.report.x[0], "extrapolation" in lab.notices.texts[0]) == (1e-6, True)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("ray_edges", "0, 1, <five>", "is not a number"),
        ("ray_edges", "0 3 2", "increasing"),
        ("ray_edges", "", "edges"),
        ("ray_angle", "200", "between 0 and 180"),
        ("ray_points", "2.5", "whole number"),
        ("ray_points", "50000", "too large"),
        ("ray_crossing", "", "Crossing"),
    ],
)
@pytest.mark.slow_after(2)
def test_text_that_gives_no_ray_stays_and_so_do_the_plots(name, text, words):
    page, controls = with_controls(rule="ray")
    shown, box = page.view.shown, controls._boxes[name]
    good, box.value = box.value, text
    assert words in controls.notices.texts[0]
    assert (box.value, page.view.shown) == (text, shown)
    box.value = good
    assert controls.notices.texts == []


def test_a_typed_ray_lives_in_the_link_and_is_undone_and_reset():
    page, controls = with_controls(rule="ray")
    controls._boxes["ray_edges"].value = "0; 0,5; 2; 1d1"
    controls._boxes["ray_angle"].value = "120°"
    query = to_query(page.settings)
    assert query == "rule=ray&ray_angle=120&ray_edges=0,0.5,2,10"
    linked, problems = from_query(dict(parse_qsl(query)))
    assert (app.ContourLab(linked).verdict, problems) == (page.view.verdict, [])
    page._act("reset", None)
    assert (to_query(page.settings), controls.layout.visible) == ("", False)
    assert "bracket" in page.view.shown.charts
    page._act("undo", None)
    assert (controls._boxes["ray_edges"].value, controls.layout.visible) == ("0, 0.5, 2, 10", True)


def test_the_controls_of_a_rule_cost_nothing_until_one_is_chosen():
    page, controls = with_controls()
    assert controls is None
    page.settings.rule = "jam"
    assert not page._controls._everyday["nodes"].visible
    assert not any(part.visible for part in page._controls._rule._parts.values())
    page.settings.view = "distributions"
    assert not page._controls._rule.layout.visible


def test_an_upload_is_judged_and_a_bad_one_loses_nothing():
    page, controls = with_controls(rule="file")
    assert "A link cannot hold an uploaded rule" in page.view.notices.texts[0]
    controls.receive({"<i>'.csv": csv_of(RAY)})
    verdict = page.view.verdict
    assert verdict.value == app.ContourLab(app.Settings(rule="ray")).verdict.value
    assert "<i>" not in page.view.shown.headline
    assert "A link cannot hold" in page.view.shown.headline

    controls.receive({"bad.csv": b"re_z,im_z,re_w,im_w\n1,2,3,4\n1,2,x,4\n"})
    assert "line 3" in controls.notices.texts[0]
    assert page.view.verdict == verdict
    assert 'ed.read_rule("<i>\'.csv")' in "\n".join(page.view.python())

    controls.receive({"twice.csv": csv_of(ed.Rule(RAY.z, 2 * RAY.weights))})
    assert "off by a factor 2" in page.view.verdict.sentence
    quality = app.QualityView(page.settings)
    quality.finish()
    assert "off by a factor 2" in quality.shown.headline
    page._act("undo", None)
    assert page.view.verdict == verdict
    page._act("reset", None)
    assert page.settings.rule_file is None
    page._act("undo", None)
    assert page.view.verdict == verdict


@pytest.mark.parametrize(
    "rule",
    [
        ed.Rule([2 + 1j], [1j]),
        ed.Rule([1, 0.5, 1 + 1j], [1j, 1j, 1j]),
        ed.Rule([1e90 + 1e90j, 2 + 1j], [1, 1e90]),
        ed.Rule.ray(60, 1, [0, 1, 30], 4),
    ],
)
@pytest.mark.slow_after(1)
def test_a_senseless_rule_fails_and_is_still_drawn(rule):
    page, controls = with_controls(rule="file", order="LO", **NARROW)
    controls.receive({"odd.csv": csv_of(rule)})
    assert not page.view.verdict.passed
    for chart in page.view.shown.charts.values():
        assert np.isfinite([chart.x.low, chart.x.high, chart.y.low, chart.y.high]).all()


def test_of_very_many_nodes_some_are_drawn_and_all_are_summed():
    page, controls = with_controls(rule="file", function="steep", **NARROW)
    controls.receive({"many.csv": csv_of(ed.Rule.ray(1.9, 135, np.linspace(0, 30, 301), 10))})
    assert page.view.verdict.value == pytest.approx(0.95**40, rel=1e-8)
    assert marks(page.view, "plane", "Your file: node").x.size <= 1000
    assert "Of the 3,000 nodes" in page.view.figures["integrand"].caption


def test_the_map_has_the_errors_and_causes_and_a_click_opens_them_in_the_lab():
    settings = app.Settings(rule="pegasus", input="les-houches", order="LO", distribution="g")
    view = app.QualityView(settings)
    view.finish()
    cells = {(x, q): (what, error) for what, x, q, error in view.shown.charts["map"].field}
    rule, moments = CODES["pegasus"].rule(0.99), settings.evolved(0.99)
    value = (rule.weights * 0.99 ** (1 - rule.z) * moments(rule.z)).imag.sum()
    true = ed.evolve(LES_HOUCHES, settings.theory(), [0.99, 0.99**1.05], 10)["g"].ravel()
    assert cells[0.99, 10] == ("error (tail)", pytest.approx(abs(value - true[0]) / true[1], 1e-3))
    assert cells[1e-3, 10][0] == "error (ok)"
    assert "A. Vogt" in view.shown.headline
    view._open(SimpleNamespace(x=RULE_MAP_X.index(0.99), y=view.shown.result[1].scales.index(10)))
    assert app.ContourLab(settings).verdict.error == pytest.approx(cells[0.99, 10][1], rel=1e-6)

    settings.tolerance = float(f"{cells[0.95, 10][1]:.0e}")
    view.finish()
    failing = [each.text for each in view.shown.charts["map"].texts if "tail" in each.text]
    assert all(float(t.split()[0].lstrip(">")) > settings.tolerance or ">" in t for t in failing)

    settings.distribution = "t"
    assert "That quark is not active" in view.notices.texts[0]
    settings.function = "mellin-barnes"
    view.finish()
    assert [row[0] for row in view.shown.charts["map"].field] == ["error (singularity)"] * 9


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
@pytest.mark.parametrize(
    ("kind", "choices", "source"),
    [
        (app.ContourLab, {"rule": "ray", "ray_points": 3, "distribution": "g"}, GRID),
        (app.ContourLab, {"rule": "mela", "function": "sudakov"}, None),
        (app.QualityView, {"rule": "gepard", "order": "LO"}, None),
    ],
)
@pytest.mark.slow_after(1)
def test_the_python_gives_the_report_and_the_view_again(kind, choices, source):
    settings = app.Settings(**choices, **NARROW)
    if source:
        settings.use(source)
    view = kind(settings)
    view.finish()
    names, _ = run(view)
    report = names["report"]
    if kind is app.QualityView:
        errors = [row[3] for row in view.shown.charts["map"].field]
        assert report.errors.ravel() == pytest.approx(errors, rel=1e-4)
    else:
        assert report.values[list(report.x).index(0.05)] == pytest.approx(view.verdict.value)
    if "settings" in names:
        again = numbers_of(kind(names["settings"]))
        assert again == pytest.approx(numbers_of(view), rel=1e-6, nan_ok=True)
