"""A table of one's own, over the distributions and as its ratio to ours."""

import html
import re

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.exports.menu import chart_csv
from evoldash.app.exports.saved_page import saved_page
from evoldash.cli import main
from evoldash.models.history import History
from evoldash.studies.evolution.overlay import compare

from ..support import PAPER, ROOT, TOY
from .test_exports import assert_exported, numbers_of, run
from .uploads import named_set, uploaded

# From another code, for the page's default input and theory.
REFERENCE = ROOT / "tests" / "reference" / "toy_nlo_truncated_lambda.csv"
ROWS = np.genfromtxt(REFERENCE, delimiter=",", names=True, skip_header=3)


def text_of(**columns):
    rows = np.column_stack(np.broadcast_arrays(*columns.values()))
    return "\n".join([",".join(columns), *(",".join(map(repr, r)) for r in rows.tolist()), ""])


def overlaid(text, settings=None, name="mine.csv"):
    view = app.DistributionsView(settings)
    view._table.receive({name: text.encode()})
    return view


def largest(view):
    return max(abs(each.y).max() for each in view.shown.charts["overlay"].marks)


def test_another_codes_table_agrees_and_a_slip_of_1e_8_is_found():
    view = overlaid(REFERENCE.read_text())
    assert (largest(view) < 1e-6, view.notices.texts) == (True, [])
    assert "in 297 values" in view.shown.headline

    rows = ROWS[ROWS["x"] < 0.6]
    slip = np.where((rows["x"] == 0.01) & (rows["Q"] == 100), 1 - 1e-8, 1)
    view = overlaid(text_of(x=rows["x"], Q2=rows["Q"] ** 2, g=rows["g"], ubar=rows["ubar"] * slip))
    assert "at most 1.0e-8 (relative)" in view.shown.headline
    assert "its ū is lower at x = 0.01, Q = 100 GeV".replace("ū", "u\u0304") in view.shown.headline
    axis = view.shown.charts["overlay"].y
    assert -1.3e-8 < axis.low < -1e-8 < 0 < axis.high < 3e-9
    (marks,) = (m for m in view.shown.charts["flavours"].marks if m.label == "mine.csv: g")
    assert list(marks.y) == list(rows["g"][rows["Q"] == 10])


def test_sums_of_flavours_are_compared_and_get_a_curve():
    rows = ROWS[ROWS["x"] < 0.6]
    sums = {"u-ubar": rows["u"] - rows["ubar"], "L+": 2 * (rows["ubar"] + rows["dbar"])}
    view = overlaid(text_of(x=rows["x"], Q=rows["Q"], **sums))
    assert largest(view) < 1e-5
    curve = view.shown.charts["flavours"].lines[-2]
    assert curve.y == pytest.approx(ed.evolve(TOY, PAPER, curve.x, 10)["uv"][:, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("title", "power", "read_as", "remark", "agrees"),
    [
        ("g", 0, "x·f", "", True),
        ("g", 1, "f", "fit f, not x·f", True),
        ("f_g", 1, "f", "", True),
        ("xg", 1, "x·f", "titles say x·f, and it is read so, but its values fit f", False),
        ("g", 0.5, "x·f", "do not tell x·f from f", False),
    ],
)
def test_f_is_told_from_x_f_and_said(title, power, read_as, remark, agrees):
    view = overlaid(text_of(x=ROWS["x"], Q=ROWS["Q"], **{title: ROWS["g"] / ROWS["x"] ** power}))
    assert f"read as {read_as}," in view.shown.headline
    assert [remark in text for text in view.notices.texts] == [True] * bool(remark)
    assert (largest(view) < 1e-6) == agrees


@pytest.mark.parametrize("form", ["csv", "text"])
def test_the_commands_table_comes_back(capsys, form):
    options = ["--errors", "--format", form] if form == "csv" else []
    assert main(["table", "toy", "--q", "3,50", *options]) == 0
    view = overlaid(capsys.readouterr().out)
    assert (largest(view) < 2e-6, view.notices.texts, view.settings.q) == (True, [], 3)


@pytest.mark.parametrize(
    "choices",
    [
        {"q": 12.3456789},
        {"y_scale": "linear", "input": "negative-gluon"},
        {"against": "q", "x": 0.0123456789},
        {"kind": "polarised"},
        {"kind": "time-like", "y_scale": "linear"},
    ],
)
@pytest.mark.slow_after(1)
def test_an_export_comes_back(choices):
    view = app.DistributionsView(app.Settings(**choices))
    chart = view.shown.charts["flavours"]
    view.settings.param.update(q=77.0, x=0.3, against="x")
    again = overlaid(chart_csv(chart, app.Settings(**choices)), view.settings)
    assert largest(again) < 1e-4
    assert again.shown.charts["flavours"].title == chart.title
    assert again.settings.own_table.x.size == sum(np.isfinite(each.y).sum() for each in chart.lines)
    for name in ("momentum", "overlay"):
        again._table.receive(
            {"other.csv": chart_csv(again.shown.charts[name], again.settings).encode()}
        )
        assert re.search("no column x|no value of a flavour", again._complaints.texts[0])


def test_points_that_we_cannot_reach_are_counted_by_cause():
    good = ROWS[(ROWS["x"] == 0.1) & (ROWS["Q"] == 10)]["g"].item()
    text = f"x,Q,g,b\n0.1,10,{good},0.01\n1,10,0,0\n1.5,10,1,0\n0,10,1,0\n0.1,0.1,1,0\n0.2,-3,1,0\n"
    view = overlaid(text)
    (said,) = view.notices.texts
    assert "2 points are left out: x must lie between 0 and 1." in said
    assert "One value is not zero where ours is, such as b at x = 0.1" in said
    assert "Landau" in overlaid("x,Q,g\n0.1,10,1\n0.1,0.1,1\n").notices.texts[0]
    assert (largest(view) < 1e-8, "in 1 value:" in view.shown.headline) == (True, True)

    for row, cause in (("7,10,1", "between 0 and 1"), ("0.1,0.1,1", "Landau"), ("1,10,0", "zero")):
        view = overlaid(f"x,Q,g\n{row}\n")
        assert re.match(f"mine.csv cannot be compared with ours.*{cause}", view.notices.texts[0])
        assert view.on_the_page() == ["flavours", "momentum"]
    assert largest(overlaid("x,Q,g\n0.1,10,1e308\n0.2,10,-1e99\n")) > 1e20


def test_a_table_with_no_q_follows_the_page_and_says_so():
    rows = ROWS[ROWS["Q"] == 100]
    view = overlaid(text_of(x=rows["x"], g=rows["g"]))
    assert "taken to be at 10 GeV" in view.notices.texts[0]
    view.settings.q = 100.0
    assert largest(view) < 1e-6


def test_a_large_table_keeps_its_outlier_in_sight():
    x = np.geomspace(1e-5, 0.5, 3000)
    g = ed.evolve(TOY, PAPER, x, 10, 1e-9)["g"][:, 0] * np.where(np.arange(3000) == 1234, 1.001, 1)
    view = overlaid(text_of(x=x, Q=10, g=g))
    (marks,) = view.shown.charts["overlay"].marks
    assert (len(marks.x) < 300, marks.x[marks.y.argmax()]) == (True, x[1234])


def test_it_is_one_step_of_undo_outlives_a_bad_file_and_ends_at_reset():
    settings = app.Settings(q=70.0)
    history, view = History(settings), overlaid(REFERENCE.read_text(), settings)
    history.record()
    assert (settings.q, list(view._table._place.options)) == (100, ["10", "100", "10000"])
    view._table.receive({"bad.csv": b"x,Q,g\n1,2\n"})
    assert "bad.csv, line 2" in view._complaints.texts[0]
    assert view.on_the_page() == ["flavours", "overlay", "difference"]
    settings.reset()
    history.record()
    assert (view.on_the_page(), view.shown.headline) == (["flavours", "momentum"], "")
    history.undo()
    assert "mine.csv" in view.shown.headline
    history.undo()
    assert (settings.own_table, settings.q) == (None, 70)


@pytest.mark.slow
def test_exports_carry_it_and_its_name_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "=<img src=x> {a} 'b.csv"
    (tmp_path / name).write_bytes(REFERENCE.read_bytes())
    view = overlaid(REFERENCE.read_text(), name=name)
    view.settings.q = 30.0
    assert "no point at this Q" in view.shown.charts["flavours"].caption
    again = app.DistributionsView(run(view)[0]["settings"])
    np.testing.assert_allclose(numbers_of(again), numbers_of(view))
    assert_exported(view)
    figures = {key: (view.shown.charts[key], "") for key in view.on_the_page()}
    page = saved_page("Distributions", view.shown, figures, "", view.settings)
    assert (html.escape(name) in page, "<img src=x>" in page) == (True, False)


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
@pytest.mark.slow
def test_a_set_is_not_extrapolated_for_it(tmp_path):
    settings = uploaded(named_set(tmp_path, "One", x=np.geomspace(1e-3, 1, 60))).settings
    view = overlaid(REFERENCE.read_text(), settings)
    assert view.on_the_page() == ["flavours", "ratio", "overlay", "difference"]
    result = compare(settings.own_table, settings.source(), settings.theory(), 10)
    assert "12 points are left out: the input's grid starts at x = 0.001." in result.remarks
