"""A view's Python gives the numbers that it plots, and its CSV holds them all."""

import re
import runpy
import tempfile
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.views import VIEW_CLASSES as VIEWS
from evoldash.app.views.course import Course
from evoldash.models.link import from_query, to_query

from ..support import LES_HOUCHES, PAPER
from .uploads import WITH_ALPHA_S, exported, files_of, named_set, offers, uploaded

# The plots whose series the Python prints. It gives the others through the view itself.
PRINTED = {
    "distributions": ["flavours"],
    "observables": ["ladder", "luminosities"],
    "variants": ["values", "couplings"],
    "steps": ["operators"],
    "crossing": ["crossing"],
    "input": ["input"],
    "lhapdf": ["band"],
}
GRID = ed.Input.from_function(
    {name: lambda x, name=name: LES_HOUCHES.xf(name, x).item() for name in ("g", "u", "d")}, 2, 1e-4
)
CASES = {
    "the defaults": {},
    "typed terms, downwards, at LO": {
        **{"q0": 3.0, "terms": [("g", 2.0, -0.1, 5.0), ("u", 3.0, 0.6, 3.0)], "q": 1.5},
        **{"order": "LO", "nf": "variable", "mt": np.inf, "distribution": "g", "x": 0.2},
    },
    "polarised at NNLO": {"kind": "polarised", "order": "NNLO", "against": "q", "x": 0.05},
    "time-like": {"kind": "time-like", "x": 0.3, "y_scale": "linear", "distribution": "u"},
    "a grid": {"source": GRID, "compare": "variants", "mu_r_ratio": 1.5, "x": 0.01},
}


def run(view):
    """The names that its Python defines, and the arrays that it prints."""
    printed = []

    def keep(*values):
        printed.extend(np.ravel(v) for v in values if isinstance(v, float | np.ndarray))

    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "shown.py")
        script.write_text("\n".join(view.python()), encoding="utf-8")
        return runpy.run_path(script, {"print": keep}), printed


def series_of(chart):
    """Label, x and y of all that is drawn from data."""
    for each in (*(chart.lines or ()), *(chart.marks or ())):
        if not np.isnan(each.x).all():
            yield each.label, np.ravel(each.x), np.ravel(each.y)
    for each in () if chart.field else chart.patches or ():
        for x, y, way in zip(np.split(each.x, 2), np.split(each.y, 2), (1, -1), strict=True):
            yield each.label, x[::way], y[::way]


def unscaled(chart, label, y):
    if rung := re.search(r", i = (\d+)", label):
        i, gap = int(rung[1]), re.search(r"\+ (.*)·i", chart.y.label)
        return y - i * float(gap[1]) if gap else y / 2**i
    return y * (10 if "/ 10" in label else -1 if label.startswith("−") else 1)


def assert_printed(chart, printed):
    floor = 1e-7 if chart.y.label == "relative error" else 0
    for label, _, y in series_of(chart):
        wanted = unscaled(chart, label, y)
        known = np.isfinite(wanted)
        close = {"rtol": 2e-4, "atol": floor + 1e-7 * abs(wanted[known]).max(initial=0)}
        rows = (row for a in printed if a.size % y.size == 0 for row in a.reshape(-1, y.size))
        assert any(np.allclose(row[known], wanted[known], **close) for row in rows), label


def assert_exported(view):
    for name, chart in view.shown.charts.items():
        held = {tuple(row[1:3]) for row in exported(view, name)[1]}
        for label, x, y in series_of(chart):
            pairs = {(repr(float(a)), repr(float(b))) for a, b in zip(x, y, strict=True) if a == a}
            assert pairs <= held, label


def numbers_of(view):
    view.finish()
    return np.array([row[1:] for c in view.shown.charts.values() for row in c.rows()], dtype=float)


def combinations():
    lacking = {("crossing", "polarised at NNLO"), ("crossing", "time-like")}
    lacking.add(("observables", "time-like"))
    for key in (key for key in VIEWS if key not in ("table", "lhapdf")):
        for case in (case for case in CASES if (key, case) not in lacking):
            slow = key in ("map", "steps") or case == "a grid"
            yield pytest.param(key, case, marks=[pytest.mark.slow] * slow)


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
@pytest.mark.parametrize(("key", "case"), list(combinations()))
def test_the_python_and_the_csv_give_what_is_plotted(key, case):
    choices = dict(CASES[case])
    source, settings = choices.pop("source", None), app.Settings(**choices)
    settings.use(source)
    view = VIEWS[key](settings)
    assert view.shown.charts, view.notices.texts
    names, printed = run(view)
    np.testing.assert_allclose(numbers_of(VIEWS[key](names["settings"])), numbers_of(view))
    for name in PRINTED.get(key, ()):
        assert_printed(view.shown.charts[name], printed)
    if key == "lab":
        lab = view.shown.result
        assert np.concatenate(printed) == pytest.approx([lab.sums[0].value, lab.exact], rel=1e-6)
    assert_exported(view)


@pytest.fixture(scope="module")
def two_sets(tmp_path_factory):
    parent = tmp_path_factory.mktemp("sets")
    replicas = {"factors": [1.1, 1.0, 1.3], "x": np.geomspace(1e-3, 1, 40)}
    return named_set(parent, "One", **WITH_ALPHA_S), named_set(parent, "Two", **replicas)


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
@pytest.mark.parametrize(
    ("key", "member", "changes"),
    [
        ("lhapdf", 0, {}),
        ("lhapdf", 3, {"order": "LO", "alpha_s": 0.125}),
        ("distributions", 0, {"solution": "truncated", "against": "q", "x": 0.01}),
        ("variants", 1, {}),
        ("input", 0, {}),
    ],
)
@pytest.mark.slow
def test_the_python_of_a_set_gives_its_curves_bands_and_grid(
    two_sets, monkeypatch, key, member, changes
):
    monkeypatch.chdir(two_sets[0].parent)
    first = uploaded(*two_sets, distribution="g", q=30.0)
    first._member.value = str(member)
    first.settings.param.update(changes)
    view = first if key == "lhapdf" else VIEWS[key](first.settings)
    printed = run(view)[1]
    for name in PRINTED[key]:
        assert_printed(view.shown.charts[name], printed)
    assert_exported(view)


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
def test_the_python_of_a_link_gives_its_stand_in_and_says_so():
    settings = app.Settings()
    settings.use(GRID, PAPER)
    view = app.DistributionsView(from_query(dict(parse_qsl(to_query(settings))))[0])
    assert "not the original grid" in "".join(view.python())
    assert_printed(view.shown.charts["flavours"], run(view)[1])


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
@pytest.mark.slow
def test_the_python_of_a_refused_set_follows_the_remedy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    view = app.PublishedView()
    view._receive("first", files_of(named_set(tmp_path, "One", OrderQCD=4, **WITH_ALPHA_S)))
    offers(view)["Evolve it at N3LO"].clicks += 1
    assert view.shown.charts["band"].patches
    assert_printed(view.shown.charts["band"], run(view)[1])


def test_the_python_of_a_lesson_opens_it():
    assert run(Course(app.Settings(lesson="moments")))[0]["settings"].lesson == "moments"


def test_the_csv_tells_the_edges_of_a_band_and_whose_curve_is_whose(two_sets):
    comments, rows = exported(uploaded(*two_sets, distribution="g"), "ratio")
    assert "over our evolution of One" in comments
    assert "only a fit" in comments
    parts = ("our evolution", "published grid")
    parts += tuple(f"our evolution, 68% band, {edge} edge" for edge in ("lower", "upper"))
    assert {row[0] for row in rows} == {f"{n}, {part}" for n in ("One", "Two") for part in parts}
    lower, upper = ([float(r[2]) for r in rows if r[0] == f"Two, {p}"] for p in parts[2:])
    assert np.divide(upper, lower) == pytest.approx((1.15 + 0.045**0.5) / (1.15 - 0.045**0.5))


def test_a_name_like_a_formula_stays_text(tmp_path):
    view = uploaded(named_set(tmp_path, "=1+1"))
    for name in view.shown.charts:
        comments, rows = exported(view, name)
        cells = [row[0] for row in rows] + comments.replace("\n", ",").split(",")
        assert not any(cell.lstrip().startswith("=") for cell in cells)
    assert all("=1+1" in row[0] for row in exported(view, "ratio")[1])
