"""A set's check against itself finds each mismatch, and its advice works when it is followed."""

import re
import shlex
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash.cli import main
from evoldash.formats.lhapdf.theory import RefusedTheoryError
from evoldash.tables.cautions import remedies

from .. import sets
from ..made_sets import FF, NLO, SOURCE, Q, X, evolved, made, said


def in_grid(path, name, x, q):
    return said(lambda: ed.Input.from_lhapdf(path, q))[0].xf(name, x).item()


def with_bottom_input(folder, small_x_error=0.0, theory=FF):
    own = ed.Input(4.75, {"b": [(1, 0.5, 4)], "bbar": [(1, 0.5, 4)]})

    def change(name, x, q, values):
        extra = said(lambda: ed.evolve(own, theory, X, np.maximum(q, 4.75), 1e-5))[0][name]
        return (values + extra * (q > 4.75)) * (1 + small_x_error * (x < 3e-5) * (q > 50))

    return made(folder, theory, change=change, SetType=theory.physics.set_type)


def off_above(parton, mass, by):
    return lambda name, x, q, y: y * (1 - by * (name[0] == parton) * (q > mass) * (mass / q) ** 2)


def advised_q0(cautions):
    return float(re.search(r"start from q0 = (\S+) \(--q0 \1\)", " ".join(cautions))[1])


@pytest.mark.parametrize("small_x_error", [0, 0.12, -0.7])
@pytest.mark.slow_after(1)
def test_a_heavy_quarks_own_input_is_found_beside_another_mismatch(tmp_path, small_x_error):
    path = with_bottom_input(tmp_path, small_x_error)
    cautions = evolved(path, 0.3, 100).cautions
    assert len(cautions) == 1 + bool(small_x_error)
    assert "inputs of their own" in cautions[-1]
    assert "resummation" not in cautions[0]
    mended = evolved(path, 0.3, 100, advised_q0(cautions))
    assert mended["b"].item() == pytest.approx(in_grid(path, "b", 0.3, 100), rel=1e-3)
    assert mended.cautions == evolved(path, 0.3, 4).cautions == cautions[:-1]


def test_a_start_between_the_mass_and_the_next_knot_still_misses_that_input(tmp_path):
    assert "their own" in evolved(with_bottom_input(tmp_path), 0.3, 100, 5.0).cautions[0]


def test_a_card_and_an_export_remember_it(tmp_path):
    path, card = with_bottom_input(tmp_path), tmp_path / "card.toml"
    pair = ed.Input.from_lhapdf(path), ed.Theory.from_lhapdf(path)
    ed.write_card(card, *pair)
    assert "their own" in said(lambda: ed.evolve(*ed.read_card(card), 0.3, 100))[1]
    assert ed.evolve(*ed.read_card(card), 0.3, 4).cautions == ()
    assert main(["export", str(card), str(tmp_path / "Out"), "--x-knots=30", "--q-max=7"]) == 0
    assert "their own" in said(lambda: ed.Input.from_lhapdf(tmp_path / "Out", 6))[1]


@pytest.mark.parametrize(("theory", "keys"), [(FF, {"SetType": "fragfn"}), (NLO, {})])
def test_a_heavy_quark_below_its_mass(tmp_path, theory, keys):
    def keeps_b(name, x, q, values):
        return values + (name[0] == "b") * (q < 4.75) * x**0.5 * (1 - x) ** 4

    path = made(tmp_path, theory, change=keeps_b, **keys)
    assert "keeps b below its mass" in " ".join(evolved(path, 0.3, [2, 10], 6).cautions)
    assert "below its mass" not in " ".join(evolved(path, 0.3, [5, 10], 6).cautions)


@pytest.mark.parametrize("parton", ["b", "g"])
def test_a_mismatch_just_above_a_threshold(tmp_path, parton):
    path = made(
        tmp_path, change=off_above(parton, 4.75, 0.15), blocks=([*Q[:5], 20, 40, 100, 300],)
    )
    (caution,) = evolved(path, 0.01, 6).cautions
    assert "just above the b mass, evolved from 4 to 6 GeV, it misses its own grid" in caution
    assert f"({parton}" in caution


def test_a_mismatch_at_small_x_does_not_hide_one_at_a_threshold(tmp_path):
    def change(name, x, q, values):
        return off_above("b", 4.75, 0.3)(name, x, q, values) * (1 + (x < 3e-5) * (q > 50))

    at_mass, overall = evolved(made(tmp_path, change=change), 0.01, 6).cautions
    assert "just above the b mass" in at_mass
    assert "confined to small x" in overall


@pytest.mark.slow
def test_a_proton_whose_bottom_has_an_input_of_its_own(tmp_path):
    path = with_bottom_input(tmp_path, theory=NLO)
    (caution,) = evolved(path, 0.3, 100).cautions
    assert evolved(path, 0.3, 100, advised_q0([caution])).cautions == ()


def test_its_advice_to_start_higher_ends_it(tmp_path):
    path = made(tmp_path, change=off_above("b", 4.75, 0.3))
    assert evolved(path, 0.01, 100, advised_q0(evolved(path, 0.01, 6).cautions)).cautions == ()


def test_a_grid_that_starts_just_above_the_charm_mass(tmp_path):
    caution, *_ = evolved(made(tmp_path, change=off_above("c", 1.3, 0.5)), 0.01, 3).cautions
    assert "just above the c mass" in caution


def test_each_parton_that_is_missed_is_named_and_no_cause_is_guessed(tmp_path):
    def change(name, x, q, values):
        return values * (1 + {"s": 0.14, "g": 0.07}.get(name, 0) * (q > 50))

    path = made(tmp_path, change=change, SetDesc="Proton, from a joint fit of PDFs and FFs")
    (caution,) = evolved(path, 0.1, 10).cautions
    assert re.search(r"by 12% \(s at .*, 7% \(g at .* No other kind, order", caution)
    assert not re.search("time-like|resummation", caution)


@pytest.mark.parametrize(
    ("truth", "keys"),
    [
        (NLO.variant("truncated"), {}),
        (replace(NLO, order="LO"), {}),
        (replace(NLO, kind="polarised"), {"OrderQCD": 2}),
        (replace(NLO, nf=4, masses=None), {}),
    ],
    ids=["solution and running", "order", "kind and order", "nf"],
)
@pytest.mark.slow
def test_advice_works_in_python_on_the_command_line_and_as_offers(tmp_path, capsys, truth, keys):
    path = made(tmp_path, truth, **keys)
    (source, theory), text = said(
        lambda: (ed.Input.from_lhapdf(path, 6), ed.Theory.from_lhapdf(path))
    )
    assert "resummation" not in text
    changes = {key: value for each in theory.cautions for key, value in each.remedy}
    assert all(f"{key}={value!r}" in text for key, value in changes.items())
    while offers := remedies(source, theory):
        theory = offers[0][1]
    assert theory == truth == said(lambda: ed.Theory.from_lhapdf(path, **changes))[0]
    wanted = pytest.approx(in_grid(path, "g", 0.01, 100), rel=1e-4)
    assert (
        said(lambda: ed.evolve_set(path, 0.01, 100, 6, **changes))[0].central["g"].item() == wanted
    )

    flags = " ".join(re.findall(r"\((--[^)]+)\)", text))
    assert main(shlex.split(f"table {path} --q0 6 --x 0.01 --q 100 --columns g {flags}")) == 0
    out, err = capsys.readouterr()
    assert float(out.split()[-1]) == wanted
    assert "misses" not in err


@pytest.mark.parametrize("keys", [{"SetType": "fragfn"}, {}])
@pytest.mark.slow
def test_truncation_is_offered_and_not_taken_for_resummation(tmp_path, keys):
    path = made(tmp_path, FF.variant("truncated"), **keys)
    text = " ".join(evolved(path, 0.1, 100).cautions)
    assert "use solution='truncated'" in text
    assert not re.search("resummation|their own", text)
    assert "use " not in " ".join(
        evolved(path, 0.1, 100, kind=FF.kind, solution="truncated").cautions
    )


def test_a_truncated_solution_is_told_to_start_where_the_set_did(tmp_path):
    theory = replace(FF, solution="truncated", masses=(1.58, 4.75, np.inf))
    path = made(tmp_path, theory, ed.Input(Q[0], SOURCE.terms), SetType="fragfn", MCharm=1.58)
    assert "truncated solution it fits" in evolved(path, 0.1, 100).cautions[0]
    q0 = advised_q0(evolved(path, 0.1, 100, solution="truncated").cautions)
    table = evolved(path, X[4], 100, q0, solution="truncated")
    assert table.cautions == ()
    assert table["g"].item() == pytest.approx(in_grid(path, "g", X[4], 100), rel=1e-2)


@pytest.mark.parametrize(
    ("theory", "keys", "ways"),
    [
        (FF, {"SetType": "fragfn", "OrderQCD": 2}, [{"order": "NLO"}, {"nf": 5}]),
        (FF, {"SetType": "fragfn", "OrderQCD": 3}, [{"order": "NLO"}]),
        (NLO, {"OrderQCD": 4}, [{"order": "N3LO"}]),
        (FF, {"SetType": "fragfn", "OrderQCD": ""}, [{"order": "LO"}, {"order": "NLO"}]),
    ],
)
@pytest.mark.slow
def test_a_refused_set_is_told_what_works(tmp_path, capsys, theory, keys, ways):
    path = made(tmp_path, theory, heads=("", "AlphaS_MZ: 0.12\n"), ErrorType="symmhessian", **keys)
    with pytest.raises(RefusedTheoryError) as refusal:
        ed.evolve_set(path, 0.1, 10)
    assert list(map(dict, refusal.value.remedies)) == ways
    for way, flags in zip(ways, re.findall(r"\((--[^)]+)\)", str(refusal.value)), strict=True):
        table = evolved(path, 0.1, 10, 6, **way)
        assert ("lower order" in " ".join(table.cautions)) == bool(
            keys["OrderQCD"] and "order" in way
        )
        own = said(lambda way=way: ed.Theory.from_lhapdf(path, **way))[0]
        for options in (way, {"theory": own, "keep_variations": True}):
            band = said(lambda options=options: ed.evolve_set(path, 0.1, 10, 6, **options))[0]
            assert band.lower["g"] < band.central["g"] == pytest.approx(table["g"])
        assert main(shlex.split(f"table {path} --q0 6 --x 0.1 --q 10 --columns g {flags}")) == 0
        assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(table["g"].item())


@pytest.mark.parametrize(
    "theory",
    [replace(NLO, order="NNLO", mu_r_ratio=2), FF.variant("truncated")],
    ids=["NNLO", "time-like"],
)
@pytest.mark.slow
def test_our_own_exports_are_silent(tmp_path, theory):
    path = ed.write_lhapdf(tmp_path / "Own", SOURCE.on_grid(1e-5), theory, q_max=120)
    assert evolved(path, 0.1, [1.4, 100]).cautions == ()


@pytest.mark.slow
def test_a_whole_set_has_the_cautions_of_its_central_member_once(tmp_path):
    path = made(tmp_path, replace(NLO, order="LO"), heads=("",) * 3, ErrorType="replicas")
    band, text = said(lambda: ed.evolve_set(path, 0.1, 10))
    assert band.cautions == evolved(path, 0.1, 10).cautions == (text,)


def test_a_quark_that_is_zero_on_the_first_knot_is_no_shifted_threshold(tmp_path):
    assert evolved(made(tmp_path, source=ed.Input(Q[0], SOURCE.terms)), 0.1, 10).cautions == ()


@sets.needs_published
@pytest.mark.parametrize(
    ("name", "q0", "changes", "expected"),
    [
        ("CT18NLO", 2, {}, []),
        ("NNPDF40_nnlo_as_01180", 2, {}, []),
        (
            "JAM20-SIDIS_FF_pion_nlo",
            2,
            {"kind": "time-like"},
            ["truncated solution it fits", "their own"],
        ),
        ("JAM20-SIDIS_FF_pion_nlo", 5, {"kind": "time-like", "solution": "truncated"}, []),
        ("MAPFF-pion", 6, {}, ["keeps b below its mass"]),
        ("xfitter-N3LO", 2, {}, ["c mass", "b mass", "t mass", "confined to small x"]),
    ],
)
@pytest.mark.slow_after(2)
def test_published_sets(name, q0, changes, expected):
    cautions = evolved(sets.PUBLISHED / name, 0.1, [2, 300], q0, **changes).cautions
    assert all(words in text for words, text in zip(expected, cautions, strict=True))
