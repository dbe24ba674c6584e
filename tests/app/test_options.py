"""N3LO, masses and matching scales, intrinsic quarks and QED, on the page."""

import re
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.app.view import View
from evoldash.app.views import VIEW_CLASSES as VIEWS
from evoldash.formats.card import card_text, parse_card
from evoldash.models.history import History
from evoldash.models.link import to_query
from evoldash.models.memory import memory_of, recall
from evoldash.studies.contours.landscape import RIGHT_EDGE

from ..sets import PUBLISHED
from ..support import ROOT, TOY
from .test_exports import assert_exported, assert_printed, run
from .test_refusals import check_no_dead_end, disabled, linked, mend_button, unfolded
from .uploads import uploaded

MASSES = (1.3, 4.2, 163.0)
WITH_PHOTON = ed.Input(2, {**TOY.terms, "photon": [(0.01, 0.0, 4.0)]})
THEORIES = [
    ed.Theory("N3LO", masses=MASSES, mass_scheme="msbar", matching_ratios=(1.2, 2, 0.5)),
    ed.Theory("NNLO", masses=MASSES, intrinsic=True, alpha_em=0.008),
]


@pytest.fixture(autouse=True)
def undrawn(monkeypatch):
    monkeypatch.setattr(View, "_draw", lambda *_: None)


def opened(query):
    settings = linked(query)
    return VIEWS[settings.view](settings)


def shares_in(caption):
    return [float(each) for each in re.findall(r"([\d.]+)% at", caption)]


@pytest.mark.parametrize("theory", THEORIES)
def test_a_card_a_link_and_a_reload_lose_no_option(theory):
    source, editor = WITH_PHOTON if theory.alpha_em else TOY, app.InputEditor()
    editor._load({"mine.toml": card_text(source, theory).encode()})
    assert parse_card(editor._card().read(), "saved") == (source, theory)
    again, reloaded = linked(to_query(editor.settings)), app.Settings()
    recall(reloaded, memory_of(editor.settings))
    reloaded.input = "custom"
    for each in (again, reloaded):
        assert (each.source(), each.theory()) == (source, theory)
    editor.settings.use(TOY, ed.Theory(masses=MASSES))
    assert editor.settings.theory() == ed.Theory(masses=MASSES)


def test_qed_brings_its_solution_keeps_its_coupling_and_can_be_undone():
    s = app.Settings(order="NNLO")
    history = History(s)
    s.alpha_em = 0.01
    history.record()
    s.order = "NLO"
    assert (s.qed, s.theory().alpha_em, s.variant) == (True, 0.01, "exact")
    s.qed = False
    assert (s.theory().alpha_em, s.variant) == (None, "exact")
    s.qed = True
    assert s.alpha_em == 0.01
    history.undo()
    assert (to_query(s), s.qed) == ("order=NNLO&running=exact", False)


def test_the_running_comes_back_from_above_nlo():
    s = app.Settings()
    for order in ("N3LO", "NNLO", "N3LO", "NLO"):
        s.order = order
        assert s.theory().running == ("lambda" if order == "NLO" else "exact")


@pytest.mark.parametrize(
    ("query", "why", "label"),
    [
        ("qed=on&solution=truncated", "QED is not implemented with Solution", "Set QED to off"),
        ("qed=on&nf=variable&kb=2", "QED is not .* a matching scale", "Set QED to off"),
        ("qed=on&view=steps", "no NLO variants", "Set QED to off"),
        ("terms=photon:1:0:4,u:1:0.5:3", "photon.* turn QED on", "Set QED to on"),
        ("view=crossing&qed=on&distribution=photon", "photon has no", "Set Flavour to uv"),
        ("intrinsic=on&input=pion", "Intrinsic quarks are not", "Set Intrinsic quarks to off"),
        ("intrinsic=on&nf=variable&distribution=b&q=1.3", "b is zero", "Set Flavour to uv"),
        ("nf=variable&kc=5", "thresholds out of order", "Set μc/mc to 1"),
        ("view=variants&vary=matching&q=2.1", "No threshold", "Set Q to 10 GeV"),
    ],
)
@pytest.mark.slow_after(2)
def test_a_refusal_names_the_option(query, why, label):
    view = opened(query)
    assert re.search(why, " ".join(view.notices.texts))
    assert mend_button(view).label == label
    assert check_no_dead_end(view, lambda: view)


def test_what_an_option_rules_out_is_disabled():
    page = unfolded(linked("view=distributions&nf=variable&qed=on"))
    assert "QED is not implemented" in disabled(page)["solution", "truncated"]
    assert all(box.disabled for box in page._controls._availability.controls["kb"].widget)
    page.settings.param.update(qed=False, view="steps", input="hard-and-steep", q=1.3)
    assert {("qed", True), ("distribution", "photon"), ("distribution", "c")} <= {*disabled(page)}
    page.settings.intrinsic = True
    assert ("distribution", "c") not in disabled(page)


@pytest.mark.parametrize(
    "query",
    [
        "alpha_em=0.0075&distribution=photon",
        "alpha_em=0.0075&order=N3LO&nf=variable",
        "order=NNLO&nf=variable&mass_scheme=msbar&kb=2&distribution=b",
        "input=hard-and-steep&nf=variable&intrinsic=on&q=1.3&distribution=c&x=0.5",
    ],
)
@pytest.mark.slow
def test_the_lab_converges_to_the_table(query):
    view = opened(query + "&contours=kosower")
    s, lab, charts = view.settings, view.shown.result, view.shown.charts
    expected = ed.evolve(s.source(), s.theory(), s.x, s.q, 1e-8)[s.distribution].item()
    assert (view.notices.texts, lab.studies[0].sum(64).value) == ([], pytest.approx(expected, 1e-5))
    assert (RIGHT_EDGE in [each.text for each in charts["plane"].texts]) == s.intrinsic
    if s.distribution != "photon":
        assert ("without QED" in charts["variants"].short_title) == s.qed


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("view=distributions&alpha_em=0.0075&nf=variable&intrinsic=on", "flavours"),
        ("view=distributions&shows=charm&input=hard-and-steep&mass_scheme=msbar&kc=1.2", "charm"),
        ("view=input&qed=on&terms=photon:0.01:0:4,u:1:0.5:3", "input"),
    ],
)
def test_the_python_and_the_csv_give_what_is_plotted(query, name):
    view = opened(query)
    assert_printed(view.shown.charts[name], run(view)[1])
    assert_exported(view)
    assert ("γ" in [line.label for line in view.shown.charts[name].lines]) == view.settings.qed


@pytest.mark.slow
@pytest.mark.parametrize("vary", ["mu_r", "matching"])
def test_the_linked_pictures_show_each_order_moving_less(vary):
    (query,) = re.findall(rf"`\?(\S*vary={vary}\S*)`", (ROOT / "docs/teaching.md").read_text())
    view = opened(query)
    for chart in view.shown.charts.values():
        shares = shares_in(chart.caption)
        assert (len(shares), shares) == (4, sorted(shares, reverse=True))
    printed = np.array(run(view)[1][:36]).reshape(4, 9, -1)
    lines = view.shown.charts["scale"].lines
    assert np.array([line.y for line in lines]) == pytest.approx(printed[..., -1])


def test_the_band_of_lo_is_that_of_a_coupling_taken_at_another_scale():
    view = opened("view=variants&vary=mu_r&distribution=g")
    s, line = view.settings, view.shown.charts["scale"].lines[0]
    lo = ed.Theory("LO", alpha_s=s.theory().alpha_s, q_ref=2, nf=4)
    for k, value in zip(line.x[::4], line.y[::4], strict=True):
        moved = ed.evolve(TOY, replace(lo, q_ref=2 / k), s.x, s.q, 1e-8)["g"].item()
        assert value == pytest.approx(moved, 1e-5)


def test_a_range_that_meets_the_landau_pole_is_narrowed_for_all_orders():
    view = opened("view=variants&vary=mu_r&input=valence-like")
    assert re.fullmatch("Part of the range is left out: .*Landau.*", *view.notices.texts)
    (factors,) = {tuple(line.x) for line in view.shown.charts["scale"].lines}
    assert (len(view.shown.result.values), 0.5 < factors[0] < 1, factors[-1]) == (4, True, 2)


def test_a_threshold_that_moves_past_q_ref_keeps_the_coupling_of_its_nf():
    result = opened("view=variants&vary=matching&q=100&q_ref=5").shown.result
    couplings = [theory.alpha_s_at(100).item() for theory in result.theories["NNLO"]]
    assert couplings == pytest.approx([couplings[4]] * 9, 1e-12)


def test_radiated_charm_leaves_nothing_with_three_flavours():
    theory = ed.Theory("NNLO", masses=(1.5, 4.5, 175), alpha_s=0.3, q_ref=2)
    settings = app.Settings(shows="charm")
    settings.use(ed.Input(1.2, TOY.terms), theory)
    chart = app.DistributionsView(settings).shown.charts["charm"]
    three, four = (abs(line.y).max() for line in chart.lines)
    assert (three, four > 1e-3, "So does this input's" in chart.caption) == (0, True, True)


@pytest.mark.slow
def test_the_charm_of_nnpdf40_leaves_a_bump_at_large_x():
    if not (folder := PUBLISHED / "NNPDF40_nnlo_as_01180").exists():
        pytest.skip("the published sets are not here")
    view = uploaded(folder, shows="charm")
    view._q0.value = "1.65"
    three = view.shown.charts["charm"].lines[0]
    assert 0.3 < three.x[three.y.argmax()] < 0.5
    assert 0.005 < three.y.max() < 0.01
    assert "leaves a bump" in view.shown.charts["charm"].caption


def test_a_table_with_a_photon_is_overlaid(tmp_path):
    s, x = app.Settings(alpha_em=0.0075), [0.01, 0.1]
    table = ed.evolve(TOY, s.theory(), x, 10, 1e-8)
    rows = zip(x, table["g"][:, 0], 1.02 * table["photon"][:, 0], strict=True)
    lines = ["x,Q,g,photon", *(f"{at},10,{g},{photon}" for at, g, photon in rows)]
    (tmp_path / "mine.csv").write_text("\n".join(lines))
    s.overlay(tmp_path / "mine.csv")
    view = app.DistributionsView(s)
    assert "at most 2% in 4 values: its γ is higher" in view.shown.headline
    s.qed = False
    assert "not zero where ours is, such as photon" in " ".join(view.notices.texts)
