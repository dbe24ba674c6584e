import runpy

import holoviews as hv
import panel as pn
import param
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.views import VIEW_CLASSES as VIEWS
from evoldash.inputs.presets import PRESETS
from evoldash.studies.contours.schemes import CONTOURS
from evoldash.tables.readings import OBSERVABLES

from ..support import integration_grid


@pytest.mark.parametrize("kind", VIEWS.values())
def test_every_view_works_alone_and_gives_labelled_holoviews_plots(kind):
    view = kind()
    assert view.notices.texts == []
    for name in (name for name, figure in view.figures.items() if figure.chart):
        assert isinstance(view.plot(name), hv.Overlay)
        figure = hv.render(view.plot(name))
        names = figure.legend[0].items or view.figures[name].chart.texts
        assert all([figure.xaxis.axis_label, figure.yaxis.axis_label, names])


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("distribution", "x", "q"), [("g", 1e-7, 1.2), ("s", 0.99, 1e5), ("dv", 0.02, 2.0)]
)
@pytest.mark.slow_after(1)
def test_the_lab_draws_or_explains_for_awkward_settings(preset, distribution, x, q):
    settings = app.Settings(
        input=preset, distribution=distribution, x=x, q=q, contours=list(CONTOURS)
    )
    lab = app.ContourLab(settings)
    drawn = len(lab.figures["plane"].chart.lines)
    assert drawn >= 4
    reasons = lab.shown.result.missing.values()
    assert (drawn + len(reasons), all(reasons)) == (len(CONTOURS), True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"distribution": "t"}, "t is zero"),
        ({"x": 1.0}, "x = 1.0 is not allowed"),
        ({"c2": -1.0}, "c2 = -1.0 is not allowed"),
        ({"input": "hard-and-steep", "nf": 3}, "holds the c quark"),
    ],
)
def test_a_bad_setting_clears_the_plots(change, words):
    lab = app.ContourLab()
    with lab.settings.param.update(change):
        assert words in lab.notices.texts[0]
        assert all(figure.chart is None for figure in lab.figures.values())
    assert lab.notices.texts == []
    assert all(figure.chart for figure in lab.figures.values())


def test_a_hidden_view_computes_nothing_until_it_is_opened():
    dashboard = app.Dashboard()
    lab, before = dashboard.view, dashboard.view.figures["plane"].chart
    dashboard.settings.param.update(view="table", x=0.5)
    assert lab.figures["plane"].chart is before
    dashboard.settings.view = "lab"
    assert lab.figures["plane"].chart.x.high > 3


def test_the_map_shows_the_papers_errors():
    view = app.QualityView(app.Settings(map_shows="error", nodes=1))
    view.plot("map")
    errors = {(x, q): value for _, x, q, value in view.figures["map"].chart.field}
    assert [errors[x, 10] for x in (1e-5, 0.1)] == pytest.approx([2.7e-2, 3.8e-3], rel=0.02)


def test_the_python_for_the_papers_table_prints_it(tmp_path, capsys):
    script = tmp_path / "snippet.py"
    script.write_text("\n".join(app.PaperTable().python()))
    runpy.run_path(script)
    lines = capsys.readouterr().out.splitlines()
    assert [("0.009668" in line, "0.009411" in line) for line in (lines[0], lines[-1])] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.parametrize("order", ["LO", "NNLO"])
@pytest.mark.parametrize("kind", [app.VariantsView, app.StepsView])
def test_views_of_nlo_do_not_depend_on_the_order_chosen(kind, order):
    usual, other = kind(), kind(app.Settings(order=order))
    for name, chart in usual.shown.charts.items():
        assert list(other.shown.charts[name].rows()) == list(chart.rows())


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        ({"x": 1e-5}, "ends at a zero of F, at z = 1.01+0.235j"),
        ({"x": 1e-3}, "runs into another saddle"),
        ({"x": 1e-2, "input": "valence-like"}, "swerves at another saddle"),
    ],
)
def test_the_verdict_says_what_stops_the_true_path(chosen, words):
    lab = app.ContourLab(app.Settings(distribution="singlet", contours=["descent"], **chosen))
    assert lab.notices.texts == []
    assert words in lab._headline.object


def choices():
    for name, parameter in app.Settings.param.objects().items():
        if type(parameter) is param.Selector and name not in ("distribution", "lesson"):
            yield from ((name, option) for option in parameter.objects)


@pytest.mark.slow
def test_every_option_of_every_menu_can_be_chosen(caplog):
    dashboard = app.Dashboard()
    for fold in dashboard.__panel__().select(pn.Card):
        fold.collapsed = False
    for name, option in choices():
        with dashboard.settings.param.update({name: option}):
            view = dashboard.view
            assert view.notices.texts or view._headline.object or view.figures["flavours"].chart
    assert [record for record in caplog.records if record.levelname == "ERROR"] == []


def test_another_x_keeps_the_users_contour_in_view():
    lab = app.ContourLab(app.Settings(x=0.1, c0=2.0))
    lab.settings.x = 1e-5
    assert lab.settings.c0 == 2 < lab.figures["plane"].chart.x.high


@pytest.mark.parametrize("kind", ["polarised", "time-like"])
@pytest.mark.parametrize("view", [app.DistributionsView, app.InputEditor, app.VariantsView])
def test_views_speak_of_the_kind(kind, view):
    shown = view(app.Settings(kind=kind))
    assert shown.notices.texts == []
    symbol = {"polarised": "Δ", "time-like": "D"}[kind]
    first = next(iter(shown.shown.charts.values()))
    assert symbol in (first.title if view is app.VariantsView else first.y.label)
    assert "should be" not in shown._headline.object


@pytest.mark.parametrize("solution", ["exact", "truncated"])
def test_the_spin_budget_is_the_integral_of_the_distributions(solution):
    settings = app.Settings(kind="polarised", solution=solution, nf="variable")
    gluon, quarks, _ = app.DistributionsView(settings).shown.charts["momentum"].lines
    x, weights = integration_grid()
    table = ed.evolve(settings.source(), settings.theory(), x, gluon.x[20], 1e-3)
    expected = weights @ table["g"][:, 0], weights @ table["singlet"][:, 0] / 2
    assert (gluon.y[20], quarks.y[20]) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("quantity", OBSERVABLES)
@pytest.mark.slow_after(1)
def test_each_observable_is_an_integrand_of_the_lab(quantity):
    kind = "polarised" if quantity == "xg1" else "unpolarised"
    settings = app.Settings(kind=kind, quantity=quantity, x=0.01, contours=["tuned", "kosower"])
    lab, physics = app.ContourLab(settings), (settings.source(), settings.theory())
    if quantity in ("gg", "qqbar", "qg"):
        expected = ed.luminosities(*physics, 100, 10)[quantity]
    else:
        expected = ed.structure_functions(*physics, 0.01, 10)[quantity]
    assert lab.shown.result.exact == pytest.approx(expected.item(), rel=1e-6)
    assert lab.verdict.grade == "good"
