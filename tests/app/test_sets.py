"""Uploaded sets: what is drawn of them, their cautions, and the remedies."""

import asyncio
import io
import zipfile
from dataclasses import replace
from html import unescape
from urllib.parse import parse_qsl

import holoviews as hv
import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.exports.menu import Export
from evoldash.app.exports.saved_page import saved_page
from evoldash.app.views import VIEW_CLASSES as VIEWS
from evoldash.cli import main
from evoldash.formats.card import parse_card
from evoldash.models.history import History
from evoldash.models.link import from_query, to_query
from evoldash.models.memory import memory_of, recall

from ..formats.test_whole_sets import THEORY, Q, X
from ..support import LES_HOUCHES, PAPER, TOY
from .test_exports import run
from .uploads import WITH_ALPHA_S, exported, files_of, named_set, offers, uploaded


def drawn(chart, kind, label):
    (found,) = (each for each in getattr(chart, kind) if each.label == label)
    return np.asarray(found.x), np.asarray(found.y)


@pytest.mark.slow
def test_the_published_grid_is_drawn_beside_our_evolution(tmp_path):
    def above_from_six_gev(name, values):
        return values * np.where(np.array(Q) > 5, 1.04, 1)

    one = named_set(tmp_path, "One", change=above_from_six_gev)
    two = named_set(tmp_path, "Two", factors=[1.2], x=X[X > 1e-3])
    view = uploaded(one, two, distribution="g")
    assert "Our evolution" in view.shown.charts["band"].title
    x, y = drawn(view.shown.charts["band"], "marks", "One, published grid: g / 10")
    true = ed.evolve(LES_HOUCHES, THEORY, x, 10)["g"].ravel()
    assert 10 * y[x < 0.5] == pytest.approx(1.04 * true[x < 0.5], rel=2e-3)
    for name, factor, lowest in (("One", 1.04, 1e-5), ("Two", 1.2, 1e-3)):
        x, ratio = drawn(view.shown.charts["ratio"], "marks", f"{name}, published grid")
        assert x.min() > 0.99 * lowest
        assert ratio[x < 0.5] == pytest.approx(factor, rel=3e-3)

    view.settings.param.update(against="q", x=2e-4)
    ratios = app.DistributionsView(view.settings).shown.charts["ratio"]
    q, ratio = drawn(ratios, "marks", "One, published grid")
    assert 50 < q.max() <= max(Q)
    assert ratio[0] == pytest.approx(1)
    assert drawn(ratios, "marks", "Two, published grid")[0].size == 0

    view.settings.q = 500.0
    assert "does not reach" in view.shown.charts["band"].caption


@pytest.mark.parametrize(
    ("factors", "error_type"),
    [([1], None), ([1, 1.1], "replicas"), ([1, 1.1, None], "hessian"), ([1, 1.1, 0.9], None)],
)
@pytest.mark.slow_after(1)
def test_no_band_is_spoken_of_without_a_spread(tmp_path, factors, error_type):
    view = uploaded(named_set(tmp_path, "One", factors=factors, ErrorType=error_type))
    assert len(view.notices.texts) == (len(factors) > 1)
    for name, chart in view.shown.charts.items():
        assert not chart.patches
        assert "band" not in chart.title + view.figures[name].caption


@pytest.mark.parametrize("changes", [{}, {"order": "LO"}, {"alpha_s": 0.11}])
@pytest.mark.parametrize("member", [0, 2])
@pytest.mark.slow_after(1)
def test_members_keep_their_own_alpha_s(tmp_path, changes, member):
    view = uploaded(named_set(tmp_path, "One", **WITH_ALPHA_S), distribution="g", q=100.0)
    view._member.value = str(member)
    view.settings.param.update(changes)
    x, outline = drawn(
        view.shown.charts["band"],
        "patches",
        f"One{'/2' * bool(member)}, our evolution: g / 10, 68% band",
    )
    theory, own = replace(view.settings.theory(), cautions=()), 0.116 if member else 0.118
    centre, *varied = (
        ed.evolve(
            view.settings.source(), replace(theory, alpha_s=theory.alpha_s * a / own), x[0], 100
        )["g"].item()
        for a in (0.118, 0.116, 0.120)
    )
    assert 10 * outline[-1] - centre == pytest.approx(
        np.hypot(0.02 * centre, max(varied) - centre), rel=1e-2
    )


def test_a_zipped_set_is_taken(tmp_path):
    view, archive = app.PublishedView(), io.BytesIO()
    assert ".zip" in view._headline.object
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in files_of(folder := named_set(tmp_path, "One")).items():
            packed.writestr(f"One/{name}", data)
    view._receive("first", {"One.zip": archive.getvalue()})
    assert view.settings.source() == ed.Input.from_lhapdf(folder, 2.5)


@pytest.mark.parametrize(
    ("made_with", "keys", "words"),
    [
        ({"kind": "polarised"}, {}, "as polarised"),
        ({"solution": "truncated", "running": "lambda"}, {}, "truncated"),
        ({"kind": "time-like"}, {"SetType": "fragfn", "OrderQCD": 2}, "at NLO"),
        ({"order": "N3LO"}, {"OrderQCD": 4}, "at N3LO"),
    ],
)
@pytest.mark.slow
def test_a_remedy_is_offered_and_works(tmp_path, made_with, keys, words):
    theory, view = replace(THEORY, **made_with), app.PublishedView()
    view._receive("first", files_of(named_set(tmp_path, "One", theory=theory, **keys)))
    assert view.notices.texts or view._complaints.texts
    (offer,) = (button for label, button in offers(view).items() if words in label)
    offer.clicks += 1
    assert view.settings.theory() == theory
    assert (view._complaints.texts, offers(view)) == ([], {})
    assert not any("misses" in text for text in view.notices.texts)
    off = view.shown.charts["grid"].lines[0].y
    assert np.median(off) < 1e-3


def test_a_refused_second_set_has_its_remedies_too(tmp_path):
    view = uploaded(named_set(tmp_path, "One"))
    two = named_set(tmp_path, "Two", theory=replace(THEORY, order="N3LO"), OrderQCD=4)
    view._receive("second", files_of(two))
    offers(view)["Evolve it at N3LO"].clicks += 1
    assert (view.settings.order, view.settings.second_set.own.theory.order) == ("NLO", "N3LO")


def cautioned(whose):
    settings = app.Settings()
    settings.use(
        TOY.with_cautions([f"{whose} input."]), replace(PAPER, cautions=[f"{whose} theory."])
    )
    return settings


@pytest.mark.parametrize("key", [key for key in VIEWS if key != "table"])
@pytest.mark.slow_after(2)
def test_every_visitor_sees_their_own_cautions_once_and_every_time(key):
    for whose in ("My", "Your", "My"):
        assert sorted(VIEWS[key](cautioned(whose)).notices.texts) == [
            f"{whose} input.",
            f"{whose} theory.",
        ]
    assert VIEWS[key]().notices.texts == []


@pytest.mark.parametrize("key", ["lab", "map", "steps", "observables"])
@pytest.mark.slow_after(1)
def test_the_limits_of_a_grid_are_told_from_a_cache_too(tmp_path, key):
    folder = named_set(tmp_path, "One", theory=replace(THEORY, kind="polarised"), x=X[X > 1e-3])
    settings = app.Settings(x=1e-4, distribution="g")
    settings.use(ed.Input.from_lhapdf(folder), THEORY)
    for _ in range(2):
        said = " ".join(VIEWS[key](settings).notices.texts)
        assert (said.count("appears to be polarised"), said.count("extrapolation")) == (1, 1)


def test_a_second_sets_cautions_name_it_and_come_back(tmp_path):
    two = named_set(tmp_path, "Two", factors=[1, 1.1, 0.9, None], x=X[X > 1e-3])
    settings = uploaded(named_set(tmp_path, "One"), two, against="q", x=1e-4).settings
    for _ in range(2):
        texts = app.DistributionsView(settings).notices.texts
        assert [text.startswith("Two") for text in texts] == [True, True]
        assert "extrapolation" in texts[1]


def test_what_is_taken_away_holds_the_cautions():
    settings = cautioned("My")
    lab = app.ContourLab(settings)
    card = parse_card(app.InputEditor(settings)._card().getvalue(), "card")
    for text in (
        exported(lab, "convergence")[0],
        *(" ".join(about) for _, about in lab.rules().values()),
        "\n".join(lab.python()),
        saved_page("Lab", lab.shown, {}, "", settings),
        str(card.source.cautions + card.theory.cautions),
    ):
        assert "My input." in text
        assert "My theory." in text


@pytest.mark.slow
def test_a_set_goes_by_its_name_until_it_is_edited(tmp_path):
    view = uploaded(named_set(tmp_path, "One", factors=[1, 1.1, 0.9]))
    settings, history = view.settings, History(view.settings)

    def names_after(change):
        change()
        history.record()
        return settings.input_name(), settings.custom_name()

    assert names_after(lambda: setattr(view._member, "value", "2")) == ("One/2", "One/2")
    two = files_of(named_set(tmp_path, "Two", factors=[1.2]))
    view._member.value = "0"
    history.record()
    assert names_after(lambda: view._receive("second", two)) == ("One", "One")
    assert names_after(lambda: view._receive("first", two)) == ("Two", "Two")
    assert names_after(history.undo) == ("One", "One")
    assert names_after(lambda: setattr(settings, "order", "LO")) == ("One", "One")
    assert names_after(settings.reset) == ("toy", "One")
    assert names_after(lambda: setattr(settings, "input", "custom")) == ("One", "One")
    assert names_after(lambda: setattr(settings, "q0", 3.0)) == ("custom", "custom")
    assert "set_name" not in to_query(settings)
    assert names_after(history.undo) == ("One", "One")
    assert names_after(lambda: settings.use(TOY, name="One")) == ("custom", "custom")


@pytest.mark.parametrize("name", ["CT18NLO", '<b>"{0}" & \\ é'])
@pytest.mark.slow
def test_the_name_outlives_a_reload_and_a_card_and_a_link_says_fit(tmp_path, name):
    settings = app.Settings()
    settings.use(ed.Input.from_lhapdf(named_set(tmp_path, "One")), THEORY, name=f" {name}\n")
    linked, problems = from_query(dict(parse_qsl(to_query(settings))))
    assert (linked.input, linked.input_name(), problems) == ("custom", f"fit to {name}", [])
    linked.use(theory=PAPER)
    for original, wanted in ((linked, f"fit to {name}"), (settings, name)):
        editor = app.InputEditor()
        editor._load({"card.toml": app.InputEditor(original)._card().getvalue()})
        assert editor.settings.input_name() == wanted
    recall(linked, memory_of(settings))
    assert linked.input_name() == name
    for key in ("distributions", "variants", "input", "lhapdf"):
        view = VIEWS[key](linked)
        first = next(iter(view.shown.charts), None)
        assert name in (view.shown.charts[first].title if first else unescape(view.shown.headline))
    view = app.DistributionsView(linked)
    assert name in hv.render(view.plot("flavours")).title.text
    assert run(view)[0]["settings"].input_name() == name


@pytest.mark.slow
def test_exports_are_named_after_the_set_if_they_show_it(tmp_path):
    settings = uploaded(named_set(tmp_path, "My set")).settings
    for key, stem in (("crossing", "evoldash-My_set-crossing"), ("table", "evoldash-table")):
        settings.view, view = key, VIEWS[key](settings)
        export = Export(settings, lambda view=view: view)
        export.controls.collapsed = False
        assert export._page.filename == f"{stem}.html"
        page = asyncio.run(export._page_data()).getvalue().decode()
        assert ("My set</title>" in page) == (key != "table")
        if view.figures:
            assert asyncio.run(export._data()).readline().endswith(b": My set\n")


@pytest.mark.slow
def test_the_command_names_the_set_of_a_card_in_its_table_and_its_export(tmp_path, capsys):
    folder, card = named_set(tmp_path, "One"), tmp_path / "card.toml"
    card.write_bytes(app.InputEditor(uploaded(folder).settings)._card().getvalue())
    for source in (folder, card):
        assert main(["table", str(source), "--x", "0.1"]) == 0
        assert capsys.readouterr().out.splitlines()[0].endswith("for the set One")
    assert (
        main(["export", str(card), str(tmp_path / "New"), "--q-max", "4", "--x-knots", "40"]) == 0
    )
    assert "from the set One." in (tmp_path / "New" / "New.info").read_text()


@pytest.mark.slow
def test_reset_brings_back_the_invitation_and_undo_the_set(tmp_path):
    view = uploaded(named_set(tmp_path, "One", factors=[1, 1.1, 0.9]))
    view._member.value = "1"
    history = History(view.settings)
    view.settings.reset()
    history.record()
    assert (view.shown.charts, view._member.value, view.settings.input) == ({}, "0", "toy")
    history.undo()
    assert ("band" in view.shown.charts, view._member.value) == (True, "1")
    view._member.value = "2"
    assert view.settings.input_name() == "One/2"
