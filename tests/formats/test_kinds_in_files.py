"""Cards, sets, links and the command line carry the kind."""

import warnings
from urllib.parse import parse_qsl

import numpy as np
import pytest

import evoldash as ed
from evoldash import app
from evoldash.cli import main
from evoldash.formats.lhapdf.reader import read_set
from evoldash.models.link import from_query, to_query
from evoldash.studies.sets.self_check import mismatch

from .. import sets
from ..support import LES_HOUCHES, MASSES, distance, stacked

PAIRS = [("polarised", "polarised"), ("time-like", "pion")]


@pytest.mark.parametrize(("kind", "preset"), PAIRS)
def test_a_card(kind, preset, tmp_path):
    card = ed.Input.preset(preset), ed.Theory(masses=MASSES, kind=kind)
    ed.write_card(tmp_path / "card.toml", *card)
    assert ed.read_card(tmp_path / "card.toml") == card
    assert "format_version = 2" in (tmp_path / "card.toml").read_text()


@pytest.mark.parametrize(("kind", "preset"), PAIRS)
@pytest.mark.slow
def test_a_set_says_its_kind_or_is_found_out(kind, preset, tmp_path):
    source, theory = ed.Input.preset(preset), ed.Theory(masses=MASSES, kind=kind)
    folder, x = ed.write_lhapdf(tmp_path / "Mine", source, theory, q_max=150), [0.02, 0.4]
    assert ed.Theory.from_lhapdf(folder).kind == kind
    found = stacked(ed.evolve_set(folder, x, 100).central)
    assert distance(found, stacked(ed.evolve(source, theory, x, 100))) < 1e-4
    with pytest.warns(ed.AccuracyWarning, match=f"use kind='{kind}'"):
        ed.evolve(ed.Input.from_lhapdf(folder), ed.Theory(masses=MASSES), x, 100)

    info = folder / "Mine.info"
    telling = ("EvoldashKind", "SetType", "SetDesc")
    info.write_text(
        "".join(n for n in info.read_text().splitlines(True) if not n.startswith(telling))
    )
    with pytest.warns(ed.AccuracyWarning, match=f"use kind='{kind}'"):
        assert ed.Theory.from_lhapdf(folder).kind == "unpolarised"
    assert ed.Theory.from_lhapdf(folder, kind=kind) == theory


@sets.needs_published
@pytest.mark.parametrize(
    ("name", "kind"),
    [("JAMpol25-PPDF_proton_nlo", "polarised"), ("JAM17_FF_pion_nlo", "time-like")],
)
@pytest.mark.slow
def test_published_sets_follow_their_grids_and_the_page_offers_the_kind(name, kind):
    path = sets.PUBLISHED / name
    with pytest.warns(ed.AccuracyWarning, match=f"use kind='{kind}'"):
        ed.Theory.from_lhapdf(path)
    published = read_set(path)
    assert mismatch(published.grid, published.bare_theory(kind)).off.max() < 0.03

    view = app.PublishedView()
    view._receive("first", {file.name: file.read_bytes() for file in path.iterdir()})
    assert list(view._offers) == [f"Evolve it as {kind}"]
    view._take(f"Evolve it as {kind}")
    assert (view.settings.kind, view._offers) == (kind, {})
    assert not [text for text in view.notices.texts if "misses" in text]


@sets.needs_published
def test_a_start_below_a_heavy_quarks_own_input_warns():
    path = sets.PUBLISHED / "JAM17_FF_pion_nlo"
    theory = read_set(path).bare_theory("time-like")
    with pytest.warns(ed.AccuracyWarning, match="inputs of their own"):
        ed.evolve(ed.Input.from_lhapdf(path, q0=2), theory, 0.3, 100)
    with warnings.catch_warnings(action="error"):
        ed.evolve(ed.Input.from_lhapdf(path, q0=2), theory, 0.3, 4)
        ed.evolve(ed.Input.from_lhapdf(path, q0=5), theory, 0.3, 100)


def test_presets_and_kinds_follow_each_other_and_survive_a_link():
    settings = app.Settings(kind="polarised")
    assert settings.input == "polarised"
    settings.input = "pion"
    assert settings.kind == "time-like"
    for kind in ("unpolarised", "polarised"):
        settings.use(theory=ed.Theory(kind=kind))
        linked = from_query(dict(parse_qsl(to_query(settings))))[0]
        assert (linked.input, linked.kind) == ("pion", kind)
    settings.reset()
    assert (settings.input, settings.kind) == ("toy", "unpolarised")


def test_observables_are_columns_of_a_table(capsys):
    words = "table les-houches --columns g F2 gg --sqrt-s 13600 --q 125 1000 --format csv --errors"
    assert main(words.split()) == 0
    lines = [line for line in capsys.readouterr().out.splitlines() if not line.startswith("#")]
    table, theory = np.genfromtxt(lines, delimiter=",", names=True), ed.Theory(masses=MASSES)
    assert table["gg"] == pytest.approx(
        ed.luminosities(LES_HOUCHES, theory, 13600, [125, 1e3])["gg"]
    )
    f2 = ed.structure_functions(LES_HOUCHES, theory, table["x"], table["Q"])["F2"]
    assert table["F2"] == pytest.approx(f2.diagonal())
    assert main(["table", "pion", "--x", "0.3", "--columns", "g"]) == 0
    assert "kind='time-like'" in capsys.readouterr().out
