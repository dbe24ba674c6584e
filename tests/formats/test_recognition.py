"""Another code's set: the options of its theory are read from its keys, or found in its grid."""

import math
import re
import shlex
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash.cli import main
from evoldash.formats.lhapdf.reader import read_set
from evoldash.tables.cautions import remedies

from .. import sets
from ..made_sets import CHARMED, FF, IDS, NLO, WITH_PHOTON, Q, evolved, made, said

NNLO = replace(NLO, order="NNLO")
QED = replace(NLO, alpha_em=1 / 127.95)
LUX = sets.PUBLISHED / "LUXqed17_plus_PDF4LHC15_nnlo_30"
FINE = (1.35, 1.6, 1.8, 2, 2.2, 2.5, 2.7, 3, 3.5, 4, 4.5, 5, 5.5, 6.2, 7, 7.5, 8.5, 10, 12, 30, 100)


def with_photon(folder, theory=QED, **options):
    return made(folder, theory, ed.Input(1.3, WITH_PHOTON), (*IDS, 22), **options)


def in_grid(path, name, x, q):
    return read_set(path).bare_source(q).xf(name, x)


def printed(capsys, line):
    assert main(shlex.split(line)) == 0
    out, err = capsys.readouterr()
    return float(out.split()[-1]), err


def test_a_photon_brings_qed_with_the_physical_coupling(tmp_path):
    path = with_photon(tmp_path)
    assert ed.Theory.from_lhapdf(path) == QED
    table = evolved(path, 0.1, 100)
    assert table["photon"].item() == pytest.approx(in_grid(path, "photon", 0.1, 100), rel=1e-4)
    assert table.cautions == ()


def test_that_coupling_is_run_to_the_scale_of_alpha_s(tmp_path):
    keys = {"AlphaS_Reference": NLO.alpha_s_at(10).item(), "AlphaS_MassReference": 10}
    # Three leptons and five quarks.
    inverse = 127.95 + (3 + 11 / 3) / (3 * math.pi) * 2 * math.log(91.1876 / 10)
    theory = ed.Theory.from_lhapdf(with_photon(tmp_path, **keys))
    assert (theory.q_ref, 1 / theory.alpha_em) == pytest.approx((10, inverse))


@pytest.mark.parametrize(
    ("changes", "flags"),
    [({"alpha_em": False}, "--alpha-em off"), ({"solution": "truncated"}, "--variant truncated")],
)
@pytest.mark.slow
def test_qed_gives_way_and_the_photon_is_then_said_to_be_left_out(tmp_path, capsys, changes, flags):
    path = with_photon(tmp_path)
    (caution,) = evolved(path, 0.1, 100, **changes).cautions
    assert "photon, which is left out" in caution
    assert "photon" not in said(lambda: ed.evolve_set(path, 0.1, 100, **changes))[0].central
    assert "left out" in printed(capsys, f"table {path} {flags}")[1]


@pytest.mark.slow
def test_all_members_have_the_photon_and_so_has_their_export(tmp_path, capsys):
    path = with_photon(tmp_path, heads=("", "AlphaS_MZ: 0.125\n"), ErrorType="symmhessian")
    band = ed.evolve_set(path, 0.1, 30)
    wanted = pytest.approx(in_grid(path, "photon", 0.1, 30), rel=1e-3)
    assert band.lower["photon"] < band.central["photon"] < band.upper["photon"]
    assert band.central["photon"].item() == wanted
    assert main(shlex.split(f"export {path} {tmp_path}/Out --x-knots 60 --q-max 30")) == 0
    assert in_grid(tmp_path / "Out", "photon", 0.1, 30) == wanted
    assert ed.Theory.from_lhapdf(tmp_path / "Out", 1) == replace(QED, alpha_s=0.125)


@pytest.mark.slow
def test_with_qed_the_other_causes_are_still_tried(tmp_path):
    truth = replace(QED, order="NNLO", mass_scheme="msbar")
    path = with_photon(tmp_path, truth, blocks=(FINE,), OrderQCD=2)
    (caution,) = said(lambda: ed.Theory.from_lhapdf(path))[0].cautions
    assert caution.remedy == (("mass_scheme", "msbar"),)


def test_a_photon_that_no_coupling_explains_is_a_mismatch_of_its_own(tmp_path):
    path = with_photon(tmp_path, change=lambda n, x, q, y: y * (1 + (n == "photon") * x * (q > 50)))
    (caution,) = evolved(path, 0.1, 10).cautions
    assert re.search("its photon misses its own grid .* No other α", caution)


def test_thresholds_in_the_keys_are_matching_ratios(tmp_path):
    truth = replace(NLO, matching_ratios=(1.7, 1.5, 1))
    path = made(tmp_path, truth, blocks=(FINE,), ThresholdCharm=2.21, ThresholdBottom=7.125)
    assert ed.Theory.from_lhapdf(path) == truth
    for q0 in (2.1, 2.3):
        table = evolved(path, 0.01, 100, q0)
        assert table["c"].item() == pytest.approx(in_grid(path, "c", 0.01, 100), rel=1e-3)


FOUND = {
    "late": (replace(NLO, matching_ratios=(2, 1.5, 1)), {}),
    "early": (replace(NLO, matching_ratios=(1, 0.8, 1)), {}),
    "LO": (replace(NLO, order="LO", matching_ratios=(1, 2, 1)), {"OrderQCD": 0}),
    "MS-bar": (replace(NNLO, mass_scheme="msbar"), {"OrderQCD": 2}),
    "both": (replace(NNLO, mass_scheme="msbar", matching_ratios=(1, 2, 1)), {"OrderQCD": 2}),
    "N3LO": (replace(NLO, order="N3LO"), {"OrderQCD": 2}),
    "α": (replace(NLO, alpha_em=0.012), {}),
}


@pytest.mark.parametrize("case", FOUND)
@pytest.mark.slow_after(1)
def test_what_the_grid_shows_is_advised_and_the_advice_works(tmp_path, capsys, case):
    truth, keys = FOUND[case]
    path = (with_photon if truth.alpha_em else made)(tmp_path, truth, blocks=(FINE,), **keys)
    source, (theory, text) = ed.Input.from_lhapdf(path), said(lambda: ed.Theory.from_lhapdf(path))
    (caution,) = theory.cautions
    assert remedies(source, theory)[0][1] == truth
    assert said(lambda: ed.Theory.from_lhapdf(path, **dict(caution.remedy))) == (truth, "")
    wanted = pytest.approx(in_grid(path, "b", 0.01, 12).item(), rel=1e-3)
    assert ed.evolve_set(path, 0.01, 12, **dict(caution.remedy)).central["b"].item() == wanted
    flags = re.search(r"\((--[^)]+)\)", text)[1]
    assert printed(capsys, f"table {path} --x 0.01 --q 12 --columns b {flags}") == (wanted, "")
    ed.write_card(tmp_path / "card.toml", source, theory)
    assert ed.read_card(tmp_path / "card.toml").theory.cautions == (caution,)


@pytest.mark.slow
def test_a_threshold_between_distant_knots_is_searched_for(tmp_path):
    truth = replace(NLO, order="LO", matching_ratios=(1, 1.35, 1))
    path = made(tmp_path, truth, OrderQCD=0)
    (caution,) = said(lambda: ed.Theory.from_lhapdf(path))[0].cautions
    assert dict(caution.remedy)["matching_ratios"] == pytest.approx((1, 1.35, 1), abs=0.06)
    assert "are a guess: start from q0 = 10.0" in said(lambda: ed.Input.from_lhapdf(path, 7))[1]


def with_frozen_charm(folder, theory, **keys):
    source = ed.Input(1.1, CHARMED)
    return made(folder, theory, source, blocks=((1.1, 1.2, 1.28, *FINE),), **keys)


@pytest.mark.parametrize(
    ("theory", "keys"),
    [
        (NLO, {}),
        (replace(NLO, nf=3, masses=None), {"FlavorScheme": "fixed", "NumFlavors": None}),
    ],
)
@pytest.mark.slow
def test_frozen_columns_are_intrinsic_quarks(tmp_path, theory, keys):
    truth = replace(theory, intrinsic=True)
    path = with_frozen_charm(tmp_path, truth, **keys)
    assert ed.Theory.from_lhapdf(path) == truth
    for q0, q in ((1.15, 30), (3, 1.2)):
        table = evolved(path, 0.3, q, q0)
        assert table["c"].item() == pytest.approx(in_grid(path, "c", 0.3, q), rel=1e-2)
        assert not any("Made" in text for text in table.cautions)


@pytest.mark.slow
def test_a_faint_frozen_quark_is_kept_though_its_matching_is_missed(tmp_path):
    def change(name, x, q, values):
        return values * np.where(q < 1.3, 0.6, 1) if name[0] == "c" else values

    path = with_frozen_charm(tmp_path, replace(NLO, intrinsic=True), change=change)
    table = evolved(path, 0.3, [1.25, 10], 1.2)
    assert table["c"][0, 0] == pytest.approx(0.6 * 0.4 * 0.3**2 * 0.7**3, rel=1e-4)
    assert "just above the c mass" in table.cautions[0]


@pytest.mark.slow
def test_without_them_the_advice_is_to_keep_them(tmp_path):
    path = with_frozen_charm(tmp_path, replace(NLO, intrinsic=True))
    (caution,) = evolved(path, 0.3, 1.2, 3, intrinsic=False).cautions
    assert "use intrinsic=True (--intrinsic)" in caution


def test_a_start_on_a_threshold_is_not_matched_twice_in_silence(tmp_path):
    def upper(name, x, q, values):
        return values + (name[0] == "b") * (q >= 4.75) * 1e-3 * (1 - x) ** 7

    path = made(tmp_path, blocks=((*Q[:4], 4.75, *Q[4:]),), change=upper)
    assert evolved(path, 0.1, 10, 4.75).cautions == ()
    assert "just above the b threshold" in evolved(path, 0.1, 10, 4.75, intrinsic=True).cautions[0]


@pytest.mark.slow
def test_another_kind_is_still_found_with_frozen_columns_and_at_n3lo(tmp_path):
    def keeps_b(name, x, q, values):
        return values + (name[0] == "b") * (q < 4.75) * x**0.5 * (1 - x) ** 4

    path = made(tmp_path, FF, change=keeps_b, OrderQCD=3)
    theory = said(lambda: ed.Theory.from_lhapdf(path))[0]
    assert theory.changed(**dict(theory.cautions[0].remedy)) == FF


@sets.needs_published
@pytest.mark.slow
def test_luxqeds_photon_is_followed_to_half_a_percent():
    x, q = np.append(np.geomspace(1e-5, 0.1, 9), [0.3, 0.5, 0.7]), [30, 100, 1000]
    table = ed.evolve(ed.Input.from_lhapdf(LUX, 10), ed.Theory.from_lhapdf(LUX), x, q)
    published = read_set(LUX)
    theirs = np.array([published.bare_source(each).xf("photon", x) for each in q]).T
    assert table["photon"] == pytest.approx(theirs, rel=5e-3)
    assert table.cautions == ()


@sets.needs_published
@pytest.mark.slow
def test_xfitters_shifted_thresholds_are_matching_ratios():
    path = sets.PUBLISHED / "xfitter-FONLL"
    (caution,) = said(lambda: ed.Theory.from_lhapdf(path))[0].cautions
    assert caution.remedy == (("matching_ratios", (2, 1.5, 1)),)
    table = evolved(path, [1e-3, 0.1], 100, **dict(caution.remedy))
    for name in "gcb":
        assert table[name][:, 0] == pytest.approx(in_grid(path, name, table.x, 100), rel=5e-3)
    assert table.cautions == ()


@sets.needs_published
@pytest.mark.slow
def test_xfitters_valence_is_followed_at_n3lo_and_not_at_nnlo():
    path, x = sets.PUBLISHED / "xfitter-N3LO", [1e-3, 1e-2, 0.3]
    theirs = in_grid(path, "uv", x, 4.030551)
    for changes, fits in (({}, True), ({"order": "NNLO"}, False)):
        ours = evolved(path, x, 4.030551, 2.078655, **changes)["uv"][:, 0]
        assert (ours == pytest.approx(theirs, rel=5e-4)) == fits
