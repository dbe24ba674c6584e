import pickle
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import evoldash as ed
from evoldash.mellin.codes import CODES
from evoldash.studies.own_rule import truth
from tests.own_rule.made import FUNCTIONS, error_of, gluon, terms
from tests.support import LES_HOUCHES
from tests.transforms import HARD, MISJUDGED, REGULAR, Counted

BETA = FUNCTIONS["Beta"]
SHORT = ed.Rule.ray(1, 135, [0, 0.3, 1, 3, 10], 8)


@pytest.mark.parametrize(
    ("name", "x", "low", "high", "cause"),
    [
        ("pegasus", 1e-3, 3e-12, 1e-11, "ok"),
        ("pegasus", 0.9, 2e-6, 4e-6, "ok"),
        ("pegasus", 0.95, 2e-4, 4e-4, "tail"),
        ("jam", 0.95, 0, 1e-6, "ok"),
        ("mela", 1e-5, 0, 2e-9, "ok"),
        ("mela", 0.9, 0, 2e-9, "ok"),
        ("gepard", 1e-3, 6e-8, 1e-7, "ok"),
        ("gepard", 0.5, 2e-4, 4e-4, "tail"),
    ],
)
def test_the_codes_on_the_les_houches_gluon(name, x, low, high, cause):
    report = ed.judge(name, gluon(), x)
    assert low < abs(report.values[0] / report.exact[0] - 1) < high
    assert report.causes == (cause,)
    assert report.passed is (cause == "ok")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_numbers_are_those_of_the_plain_sum(name):
    function = FUNCTIONS[name]
    rule, x = ed.Rule.ray(function.moments.pole + 0.5, 100, [0, 1, 4], 6), function.x[::-1][:3]
    report = ed.judge(rule, function.moments, x)
    sums = [terms(rule, function.moments, at).imag.sum() for at in x]
    assert report.values == pytest.approx(sums, rel=1e-8)
    assert report.exact == pytest.approx([function.truth(at)[0] for at in x], rel=1e-7)
    assert report.errors == pytest.approx([error_of(rule, function, at) for at in x], rel=1e-4)


def test_every_way_to_give_a_rule():
    x, tuned = [0.01, 0.1, 0.01], ed.tune(BETA.moments, (0.01, 0.1))
    report = ed.judge(tuned, BETA.moments, x)
    assert report.values == pytest.approx((tuned.weights(x) * BETA.moments(tuned.z)).imag.sum(1))
    assert report.passed and report.errors.max() <= 1.05 * tuned.error
    assert "tuned for 0.01 ≤ x ≤ 0.1" in report.remark
    by_x = ed.judge(lambda at: tuned if at < 0.05 else SHORT, BETA.moments, x)
    assert by_x.values[::2] == pytest.approx(report.values[::2], rel=1e-14)
    assert by_x.values[1] == pytest.approx(ed.judge(SHORT, BETA.moments, 0.1).values[0], rel=1e-14)
    assert ed.judge("PEGASUS", BETA.moments, 0.1).errors.shape == (1,)


def test_a_list_of_moments_gives_a_row_for_each():
    each, x = [gluon(10.0), gluon(1e4)], [0.1, 0.5, 0.9]
    report = ed.judge("pegasus", each, x)
    for row, moments in enumerate(each):
        alone = ed.judge("pegasus", moments, x)
        assert report.errors[row].tolist() == alone.errors.tolist()
        assert report.causes[row] == alone.causes
    assert not report.passed and set(report.causes[0]) == {"ok"}
    assert re.search(r"0\.9 +Q = 1e\+04 GeV .* spacing", report.table())


def test_the_tolerance_decides():
    error = ed.judge(SHORT, BETA.moments, 0.5).errors[0]
    assert ed.judge(SHORT, BETA.moments, 0.5, rtol=1.01 * error).passed
    assert not ed.judge(SHORT, BETA.moments, 0.5, rtol=0.99 * error).passed


def test_a_zero_of_the_function_is_no_failure_and_the_measure_is_said():
    report = ed.judge("mela", REGULAR["sin t"].moments, np.exp(-np.pi))
    assert report.passed
    assert "relative to the largest |x·f| at x^0.95" in report.table()


@pytest.mark.parametrize("name", ["right left out", "pole too low", "NaN far up the line"])
@pytest.mark.slow_after(1)
def test_a_misjudged_strip_does_not_pass(name):
    """Not even with a rule that agrees with one side of it."""
    moments = MISJUDGED[name][0].moments
    for c in (0.1, 0.6, 1.9):
        with pytest.warns(ed.AccuracyWarning):
            report = ed.judge(ed.Rule.ray(c, 135, [0, 0.1, 0.3, 1, 3, 10, 30], 20), moments, 0.2)
        assert not report.passed and not report.known.any()
        assert report.causes == ("singularity",) and report.errors[0] > 2e-4
        assert "has a singularity between" in str(report) and "cannot be judged" in str(report)
        assert report.mended is None and report.tuned is None


def test_a_lost_value_spoils_its_own_x_only():
    rule = ed.Rule.ray(4.3, 135, [0, 0.1, 0.3, 1, 3, 10, 30], 20)
    with pytest.warns(ed.AccuracyWarning, match="x = 1e-200"):
        report = ed.judge(rule, HARD["result overflows"].moments, [0.1, 1e-200])
    assert report.known.tolist() == [True, False] and report.errors[1] == np.inf
    assert report.causes[0] == "ok" != report.causes[1] and not report.passed
    assert "nan" not in re.search("<svg.*?</svg>", report._repr_html_())[0]


def test_a_doubtful_neighbour_does_not_hide_an_error(monkeypatch):
    def spoilt(moments, x, rtol):
        found = ed.invert(moments, x, rtol)
        found.values[x != 0.9] = found.errors[x != 0.9] = 1e9
        return found

    monkeypatch.setattr(truth, "best_estimate", spoilt)
    assert ed.judge(SHORT, BETA.moments, 0.9).causes == ("tail",)


def test_above_a_threshold_anything_but_zero_fails():
    report = ed.judge("pegasus", HARD["threshold"].moments, [0.1, 0.7])
    assert report.causes == ("ok", "tail") and report.errors[1] == np.inf
    assert "still grows" in str(report) and "is zero at x = 0.7. No rule" in str(report)
    assert re.search(r"^ *0.7 +\S+ +0 +inf", report.table(), re.MULTILINE)


def test_beside_a_true_zero_the_cause_explains_the_miss():
    assert ed.judge("pegasus", gluon(), [1, 2]).causes == ("tail", "tail")
    to_the_right = ed.Rule.ray(2, 45, np.arange(100), 16)
    report = ed.judge(to_the_right, BETA.moments, 2)
    assert report.causes == ("cancellation",) and "must cancel to zero" in report.advice[0]


def test_the_cautions_of_the_moments_are_carried_and_stay_text():
    source = LES_HOUCHES.with_cautions(["<b>Made up</b> & $x$."])
    with pytest.warns(ed.AccuracyWarning, match="Made up"):
        report = ed.judge("gepard", ed.evolved_moments(source, ed.Theory(), "uv", 10), 0.01)
    assert "<b>Made up</b>" in report.table()
    page = ElementTree.fromstring(report._repr_html_())
    assert "<b>Made up</b> & $x$." in "".join(page.itertext())


@pytest.mark.parametrize("name", CODES)
def test_a_code_is_credited_wherever_it_is_judged(name):
    report = ed.judge(name, BETA.moments, 0.1)
    page = "".join(ElementTree.fromstring(report._repr_html_()).itertext())
    for text in (report.table(), str(report), page):
        assert CODES[name].credit in text
        assert "made for that code's own integrands and range of x" in text


def test_a_long_table_keeps_where_the_rule_starts_to_fail():
    x = np.linspace(0.002, 0.9, 450)
    report = ed.judge(SHORT, BETA.moments, x)
    rows = re.findall(r"^ *([\d.]+) .* (ok|tail)$", report.table(), re.MULTILINE)
    first = report.causes.index("tail")
    assert len(rows) == 12
    assert {(f"{x[first - 1]:.4g}", "ok"), (f"{x[first]:.4g}", "tail")} <= set(rows)


def test_advice_costs_nothing_until_it_is_read_and_then_once():
    counted = Counted(REGULAR["valence"].function)
    report = ed.judge(SHORT, ed.Moments(counted, 0.2), [0.3, 0.7])
    spent = counted.count
    assert "tail" in report.table() and counted.count == spent
    assert "To mend it" in str(report) and counted.count > spent
    spent = counted.count
    assert report.mended and report.tuned and report._repr_html_() and counted.count == spent


def test_the_mend_is_said_before_any_rule_is_tuned(monkeypatch):
    report = ed.judge(SHORT, BETA.moments, 0.7)
    assert report.headline.endswith("misses 2e-4 at x = 0.7.")
    found = report.advice_as_found()
    with monkeypatch.context() as patch:
        patch.delattr("evoldash.studies.own_rule.advice.tuning.tune")
        first = next(found), next(found)
    assert first[1].startswith("To mend it") and (*first, *found) == report.advice


def test_a_report_can_be_sent_to_another_process():
    report = ed.judge("gepard", gluon(), 0.5)
    assert pickle.loads(pickle.dumps(report)).advice == report.advice
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rule": "vogt"}, "pegasus"),
        ({"rule": 3}, "read_rule"),
        ({"rule": "mine.csv"}, "read_rule"),
        ({"rule": lambda x: (1j, 1j)}, r"rule\(0.5\) gives"),
        ({"rule": "mela", "x": [0.5, 2]}, "no meaning at x = 2"),
        ({"moments": np.exp}, "moments"),
        ({"moments": []}, "0 entries"),
        ({"moments": [BETA.moments, None]}, "moments"),
        ({"x": 0}, "x"),
        ({"x": [0.1, np.nan]}, "x"),
        ({"x": []}, "x"),
        ({"rtol": 0}, "rtol"),
        ({"moments": [BETA.moments] * 200, "x": np.full(1000, 0.5)}, "fewer x"),
        (
            {"rule": lambda x: ed.Rule.ray(1 + x, 90, range(1001), 100), "x": range(1, 99)},
            "in all",
        ),
    ],
)
def test_bad_arguments_are_refused(change, message):
    with pytest.raises(ed.InputError, match=message):
        ed.judge(**{"rule": SHORT, "moments": BETA.moments, "x": 0.5, **change})
