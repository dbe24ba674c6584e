"""N3LO, mass schemes, matching ratios, intrinsic quarks and QED, in cards and exported sets."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import yaml
from hypothesis import given

import evoldash as ed
from evoldash.cautions import Caution
from evoldash.formats.card import card_text, parse_card
from evoldash.formats.lhapdf.info import Origin
from evoldash.formats.lhapdf.writer import Extent, write_set
from evoldash.tables.ensemble import Member

from .. import sets
from ..made_sets import CHARMED, LIGHT, WITH_PHOTON, said
from ..spellings import damaged, respellings
from ..support import ROOT, distance

STORED = (ROOT / "tests" / "stored" / "card-version-4.toml").read_text()
NLO = ed.Theory(alpha_s=0.118, q_ref=91.1876, masses=(1.4, 4.5, math.inf))
NNLO = replace(NLO, order="NNLO")
GLUON = ed.Input(2, {"g": LIGHT["g"]})


def card_of(text):
    return parse_card(text.encode(), "card")


def version_of(source, theory):
    return int(re.search(r"format_version = (\d)", card_text(source, theory))[1])


def test_a_card_of_version_4_opens():
    source, theory = card_of(STORED)
    assert source == ed.Input(
        1.25, {"g": LIGHT["g"], "c": [(0.5, 3, 2)], "photon": [(0.02, -0.1, 4)]}
    )
    options = {"mass_scheme": "msbar", "intrinsic": True, "alpha_em": 0.0078}
    assert theory == replace(NLO, order="N3LO", masses=(1.27, 4.18, 163), **options)
    (caution,) = theory.cautions
    assert caution.remedy == (("matching_ratios", (2, 1.5, 1)), ("intrinsic", False))
    assert card_of(card_text(source, theory)).theory.cautions == (caution,)


@given(respellings())
def test_other_spellings_give_the_same_card(respell):
    assert parse_card(respell(STORED.replace("msbar", "MS-bar")), "card") == card_of(STORED)


@given(damaged(STORED.encode()))
def test_damage_is_read_or_refused_with_the_files_name(data):
    try:
        assert parse_card(data, "mine.toml").source.q0 > 0
    except ed.InputError as error:
        assert str(error).startswith("mine.toml")


@pytest.mark.parametrize(
    ("source", "changes"),
    [
        (GLUON, {"order": "N3LO"}),
        (GLUON, {"mass_scheme": "msbar"}),
        (GLUON, {"matching_ratios": (4 / 3, 2, 1)}),
        (GLUON, {"intrinsic": True}),
        (GLUON, {"alpha_em": 1 / 137}),
        (ed.Input(2, WITH_PHOTON), {}),
        (ed.Input(2, WITH_PHOTON).on_grid(1e-3), {}),
        (GLUON.with_cautions([Caution("Try it.", remedy=(("intrinsic", True),))]), {}),
    ],
)
def test_whatever_is_new_is_kept_and_makes_version_4(source, changes):
    theory = replace(NLO, **changes)
    card = card_of(card_text(source, theory))
    assert (*card, card.source.cautions) == (source, theory, source.cautions)
    assert version_of(source, theory) == 4


def test_a_card_that_uses_nothing_new_has_no_new_key():
    grid = GLUON.on_grid(1e-3)
    advised = grid.with_cautions([Caution("Leave it off.", remedy=(("intrinsic", False),))])
    for source, version in (
        (GLUON, 1),
        (advised, 2),
        (ed.Input(2, grid.analytic_at(0.1).terms), 1),
    ):
        assert version_of(source, NNLO) == version
        assert not re.search("scheme|matching|intrinsic|alpha_em|photon", card_text(source, NNLO))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"msbar"', '"running"', "line 23: Unknown mass_scheme"),
        ("intrinsic = true", 'intrinsic = "no"', "intrinsic = 'no'"),
        ("0.0078", "137", "line 25: alpha_em = 137"),
        ("[2.0, 1.5, 1.0]", "[2.0]", "line 14: matching_ratios"),
        ('solution = "exact"', 'solution = "truncated"', "alpha_em .* solution='truncated'"),
    ],
)
def test_a_bad_option_in_a_card_is_named(old, new, words):
    with pytest.raises(ed.InputError, match=words):
        card_of(STORED.replace(old, new))


def exported(folder, *members, x_knots=100):
    members = [Member(*each) for each in members]
    return write_set(folder / "Own", members, Extent(30, 1e-4, 1, x_knots), Origin(), False)


def keys_of(folder):
    return yaml.safe_load((folder / "Own.info").read_text())


ROUND_TRIPS = {
    "a photon": (1.4, WITH_PHOTON, replace(NLO, alpha_em=0.0081)),
    "intrinsic, on a threshold": (1.4, CHARMED, replace(NLO, intrinsic=True)),
    "intrinsic, below it": (1.3, CHARMED, replace(NNLO, intrinsic=True, mu_r_ratio=1.5)),
    "intrinsic, just above it": (1.4 + 1e-9, CHARMED, replace(NLO, intrinsic=True)),
    "a faint intrinsic quark": (1.3, LIGHT | {"b": [(1e-4, 2, 2)]}, replace(NLO, intrinsic=True)),
    "frozen for good": (2, CHARMED, ed.Theory(nf=3, intrinsic=True)),
    "ratios": (2, LIGHT, replace(NLO, matching_ratios=(1.5, 0.7, 1))),
    "ratios, on a threshold": (2.1, LIGHT, replace(NLO, matching_ratios=(1.5, 2, 3))),
    "the same, intrinsic": (
        2.1,
        CHARMED,
        replace(NLO, matching_ratios=(1.5, 2, 1), intrinsic=True),
    ),
    "the same, above it": (2.1, CHARMED, replace(NLO, matching_ratios=(1.5, 2, 1))),
    "a sliver of a block": (4.5 - 5e-6, CHARMED, replace(NLO, intrinsic=True)),
    "the same, with no charm": (4.5 - 5e-6, LIGHT, NNLO),
    "just below a threshold": (1.4 - 1e-9, LIGHT, replace(NNLO, mass_scheme="msbar")),
    "time-like": (2, LIGHT, replace(NLO, kind="time-like", matching_ratios=(2, 2, 1))),
    "N3LO and QED": (
        1.4,
        CHARMED | WITH_PHOTON,
        replace(NLO, order="N3LO", mass_scheme="msbar", intrinsic=True, alpha_em=0.0078),
    ),
}


@pytest.mark.parametrize("case", ROUND_TRIPS)
@pytest.mark.slow_after(1)
def test_an_export_gives_its_theory_and_its_numbers_back(tmp_path, case):
    q0, terms, theory = ROUND_TRIPS[case]
    source, x, q = ed.Input(q0, terms), [1e-3, 0.1, 0.5], [1.02 * q0, 4, 5, 20]
    folder = exported(tmp_path, (source, theory))
    assert said(lambda: ed.Theory.from_lhapdf(folder)) == (theory, "")
    wanted = ed.evolve(source, theory, x, q)
    for start in (q0, *(at for at in theory.thresholds or () if q0 < at < 20)):
        later = np.array(q) > start
        again = ed.evolve(ed.Input.from_lhapdf(folder, start), theory, x, np.array(q)[later], 1e-5)
        ours, theirs = (np.array([t[name] for name in theory.flavours]) for t in (again, wanted))
        assert distance(ours, theirs[..., later]) < 1e-3
        assert again.cautions == ()


@pytest.mark.slow
def test_lhapdfs_own_keys_state_the_theory(tmp_path):
    theory = replace(NLO, order="N3LO", matching_ratios=(1.5, 2, 1))
    folder = exported(tmp_path, (ed.Input(2, LIGHT), theory), x_knots=40)
    keys = keys_of(folder)
    assert (keys["OrderQCD"], keys["AlphaS_OrderQCD"], keys["NumFlavors"]) == (3, 3, 5)
    assert (keys["MCharm"], keys["MBottom"]) == (1.4, 4.5)
    edges = [keys["ThresholdCharm"], keys["ThresholdBottom"]]
    assert edges == pytest.approx([2.1, 9], rel=1e-14)
    scales, values = (np.array(keys[key]) for key in ("AlphaS_Qs", "AlphaS_Vals"))
    for edge in edges:
        sides = theory.alpha_s_at([edge * (1 - 1e-12), edge * (1 + 1e-12)])
        assert values[scales == edge] == pytest.approx(sides, rel=1e-9)
    info = folder / "Own.info"
    info.write_text(re.sub("Evoldash.*\n", "", info.read_text()))
    read, text = said(lambda: ed.Theory.from_lhapdf(folder))
    assert (replace(read, alpha_s=0.118), text) == (theory, "")


@pytest.mark.slow
def test_another_reader_finds_the_photon_as_22(tmp_path):
    parton = pytest.importorskip("parton")
    pair = ed.Input(2, WITH_PHOTON), replace(NLO, alpha_em=0.0078)
    folder = exported(tmp_path, pair)
    assert keys_of(folder)["Flavors"][-2:] == [21, 22]
    theirs = parton.mkPDF("Own", 0, pdfdir=str(tmp_path)).xfxQ(
        22, np.array([0.03, 0.1]), np.array([17.0])
    )
    assert theirs == pytest.approx(ed.evolve(*pair, [0.03, 0.1], 17)["photon"], rel=1e-3)


@pytest.mark.slow
def test_members_keep_options_of_their_own(tmp_path):
    theories = [replace(NLO, matching_ratios=(1, k, 1)) for k in (1, 2)]
    folder = exported(tmp_path, *((GLUON, each) for each in theories), x_knots=40)
    assert [said(lambda n=n: ed.Theory.from_lhapdf(folder, n))[0] for n in (0, 1)] == theories


@pytest.mark.parametrize(
    ("key", "value"),
    [("Intrinsic", "maybe"), ("AlphaEM", "137"), ("MassScheme", "1S"), ("MatchingRatios", "[2]")],
)
def test_a_bad_key_of_our_own_is_named_with_its_line(tmp_path, key, value):
    folder = sets.written(tmp_path, sets.files(f"{sets.INFO}Evoldash{key}: {value}\n"))
    with pytest.raises(ed.InputError, match=f"line 16: Evoldash{key}"):
        ed.Theory.from_lhapdf(folder)
