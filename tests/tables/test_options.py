"""N3LO, mass schemes, matching ratios, intrinsic quarks and QED, in x space."""

import pickle
import warnings

import numpy as np
import pytest

import evoldash as ed
from evoldash.qcd.flavours import DISTRIBUTIONS

from ..independent import hoppet_peer
from ..independent.quadrature import reference
from ..support import LES_HOUCHES, MASSES, REFERENCE, distance, read_reference, scale_of, stacked

CASES = sorted(path.stem for path in (REFERENCE / "options").glob("*.csv"))
BUMP = {name: [(size, 2, 4)] for name, size in (("c", 1.0), ("cbar", 0.7))}
CHARMED = ed.Input(1.65, dict(LES_HOUCHES.terms) | BUMP)
SYMMETRIC = dict(LES_HOUCHES.terms) | {name: [(0.5, 0.2, 4)] for name in BUMP}
INTRINSIC = ed.Theory("NNLO", alpha_s=0.33, q_ref=1.65, masses=(1.51, 4.92, 172.5), intrinsic=True)
WITH_PHOTON = ed.Input(2.0, dict(LES_HOUCHES.terms) | {"photon": [(0.02, -0.1, 4)]})
QED = ed.Theory(masses=MASSES, alpha_em=0.0075)


def as_grid(source):
    return source.on_grid(1e-9)


@pytest.mark.parametrize("name", CASES)
def test_reference_tables(name):
    assert len(CASES) == 9
    source, theory, x, q, alpha_s, expected = read_reference(f"options/{name}")
    table = ed.evolve(source, theory, x, q)
    off, line = abs(stacked(table) - expected), (REFERENCE / "options" / f"{name}.csv").read_text()
    stated = np.array(line.splitlines()[2].split(":")[1].split(), dtype=float)[:, None]
    assert (off <= stacked(table.error) + 3 * stated * scale_of(expected)).all()
    within = 2e-6 if name == "intrinsic_nnlo_down" else 1e-7
    assert (off <= within * abs(expected))[:, x <= 0.7].all()
    assert table.alpha_s == pytest.approx(alpha_s, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {"order": "N3LO", "masses": (1.7, 5.1, 160)},
        {"order": "N3LO", "nf": 6, "mu_r_ratio": 1.5},
        {"order": "NNLO", "masses": (1.6, 4.0, 150), "mass_scheme": "msbar"},
    ],
)
def test_other_settings_against_hoppet(settings):
    pytest.importorskip("hoppet")
    source = ed.Input(1.5, dict(LES_HOUCHES.terms) | {"s": [(0.2, 0.3, 5)]})
    theory, x, q = ed.Theory(alpha_s=0.33, q_ref=1.5, **settings), [1e-5, 0.02, 0.6], [3, 400]
    theirs = hoppet_peer.evolved(source, theory, x, q)
    assert distance(stacked(ed.evolve(source, theory, x, q)), theirs) < 1e-6


@pytest.mark.parametrize("form", [lambda source: source, as_grid])
def test_an_intrinsic_quark_is_frozen_and_feeds_nothing(form):
    x, q = [1e-4, 0.3, 0.9], [1.2, 1.51]
    with_charm, without = (form(ed.Input(1.3, each.terms)) for each in (CHARMED, LES_HOUCHES))
    table, plain = (ed.evolve(each, INTRINSIC, x, q, 1e-8) for each in (with_charm, without))
    assert pytest.approx(np.array([with_charm.xf("cbar", x)] * 2), abs=1e-12) == table["cbar"].T
    assert table["g"] == pytest.approx(plain["g"], rel=1e-8)
    assert table["singlet"] == pytest.approx(plain["singlet"] + table["c"] + table["cbar"])
    f2 = [ed.structure_functions(each, INTRINSIC, x, q)["F2"] for each in (with_charm, without)]
    assert f2[0] == pytest.approx(f2[1], rel=2e-6)


@pytest.mark.parametrize(
    "changes",
    [{}, {"order": "NLO", "matching_ratios": (2, 1, 1)}, {"order": "N3LO", "alpha_em": 0.01}],
)
def test_downwards_the_contour_stays_left_of_every_pole(changes):
    """From above the bottom mass, so that there are four poles. The rays cross in the strip."""
    theory, x, q = INTRINSIC.changed(**changes), np.array([1e-6, 0.2, 0.7, 0.97]), [1.3, 4, 20]
    source = ed.Input(8.0, dict(CHARMED.terms) | {"b": [(0.3, 1, 3)]})
    exact, doubt = reference(source, theory, x, q)
    table = ed.evolve(source, theory, x, q)
    assert (abs(table.array - exact) <= table.error.array + 2 * doubt).all()
    assert doubt.max() < 1e-9
    of_grid = stacked(ed.evolve(as_grid(source), theory, x, q))
    assert distance(of_grid[:, :-1], stacked(table)[:, :-1]) < 2e-5  # the spline's own error


def test_the_moments_know_their_strip():
    x, moments = [1e-3, 0.5, 0.95, 1.0], ed.evolved_moments(CHARMED, INTRINSIC, "c", 1.4)
    assert 10 < moments.right < 12
    assert abs(moments(moments.right - 1e-6)) > 1e5 * abs(moments(moments.right - 1))
    table = ed.evolve(CHARMED, INTRINSIC, x, 1.4)["c"].ravel()
    assert ed.invert(moments, x[:-1]).values == pytest.approx(table[:-1], rel=2e-6)
    assert ed.evolve(CHARMED, INTRINSIC, 1 - 1e-9, 1.4)["c"] == pytest.approx(table[-1], rel=1e-6)
    assert ed.evolved_moments(CHARMED, INTRINSIC, "uv", 1.4).right == np.inf


@pytest.mark.slow
def test_a_round_trip_cancels_the_pole():
    below, x = ed.Input(1.3, CHARMED.terms), np.array([1e-3, 0.1, 0.5, 0.8])
    knots = as_grid(below).grid.x
    above = ed.evolve(below, INTRINSIC, knots, 3.0, 1e-8)
    grid = type(as_grid(below).grid).of(knots, {name: above[name][:, 0] for name in above})
    back = ed.evolve(ed.Input.of_grid(3.0, grid), INTRINSIC, x, 1.3)
    for name in ("c", "cbar", "g", "u"):
        assert back[name].ravel() == pytest.approx(below.xf(name, x), rel=1e-4, abs=1e-7)


@pytest.mark.parametrize(
    ("source", "theory", "q"),
    [
        (WITH_PHOTON, QED, 100),
        (ed.Input(1.3, SYMMETRIC), INTRINSIC, 10),
        (ed.Input(1.65, SYMMETRIC), INTRINSIC, 1.4),
        (ed.Input(1.65, SYMMETRIC), INTRINSIC.changed(intrinsic=False), 1.4),
        (LES_HOUCHES, ed.Theory("N3LO", masses=MASSES, matching_ratios=(2, 2, 1)), 100),
    ],
)
def test_kosowers_rule_converges_to_the_same(source, theory, q):
    x = [0.03, 0.3, 0.7]
    found = ed.evolve(source, theory, x, q, method=ed.Kosower(48))
    assert distance(stacked(found), stacked(ed.evolve(source, theory, x, q))) < 1e-3


def test_the_photon_is_in_tables_only_with_qed():
    table = ed.evolve(WITH_PHOTON, QED, 0.1, [2.0, 10])
    assert list(table) == list(table.error) == [*DISTRIBUTIONS, "photon"]
    assert table["photon"][0, 0] == WITH_PHOTON.xf("photon", 0.1)
    plain = QED.changed(alpha_em=None)
    for call in (
        lambda: ed.evolve(WITH_PHOTON, plain, 0.1, 10),
        lambda: ed.evolve(LES_HOUCHES, plain, 0.1, 10)["photon"],
        lambda: ed.evolved_moments(LES_HOUCHES, plain, "photon", 10),
    ):
        with pytest.raises(ed.InputError, match=r"photon.*set alpha_em"):
            call()
    with pytest.warns(ed.AccuracyWarning, match="photon, which is left out"):
        assert "photon" not in ed.evolve(as_grid(WITH_PHOTON), plain, 0.1, 10)


@pytest.mark.parametrize(("source", "theory"), [(WITH_PHOTON, QED), (CHARMED, INTRINSIC)])
def test_an_evolver_pickles(source, theory):
    evolver = ed.Evolver(theory, source.q0, 0.1, [1.4, 10])
    table = evolver(source)
    assert pickle.loads(pickle.dumps(evolver))(source).array == pytest.approx(table.array)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"order": "N3LO", "kind": "polarised"}, "order='N3LO' is refused for kind='polarised'"),
        ({"order": "N3LO", "running": "lambda"}, "running='lambda'.*order='N3LO'"),
        ({"intrinsic": True, "kind": "time-like"}, "intrinsic.*kind='time-like'"),
        ({"intrinsic": "no"}, "intrinsic = 'no' is not allowed"),
        ({"alpha_em": 0.0075, "kind": "polarised"}, "alpha_em.*kind='polarised'"),
        ({"alpha_em": 0.0075, "solution": "truncated"}, "alpha_em.*solution='truncated'"),
        ({"alpha_em": 0.0075, "running": "newton"}, "alpha_em.*running='newton'"),
        ({"alpha_em": 0.0075, "matching_ratios": (2, 1, 1)}, "alpha_em.*matching_ratios"),
        ({"alpha_em": 137}, "alpha_em = 137 is not allowed"),
        ({"mass_scheme": "MSbar"}, "Did you mean 'msbar'"),
        ({"matching_ratios": 2}, "give three"),
        ({"matching_ratios": (1, 0, 1)}, "matching_ratios = 0 is not allowed"),
        ({"matching_ratios": (4, 1, 1)}, "thresholds out of order"),
    ],
)
def test_what_is_not_implemented_is_refused_by_name(settings, message):
    with pytest.raises(ed.InputError, match=message):
        ed.Theory(masses=MASSES, **settings)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ed.structure_functions(LES_HOUCHES, ed.Theory("N3LO"), 0.1, 10), "up to NNLO"),
        (lambda: ed.luminosities(CHARMED, INTRINSIC, 100, 1.4), "intrinsic"),
        (lambda: ed.luminosities(as_grid(CHARMED), INTRINSIC, 100, 1.4), "intrinsic"),
        (lambda: ed.evolve(WITH_PHOTON, QED, 0.1, 10, steps=ed.Steps("truncated")), "alpha_em"),
        (lambda: ed.evolve(WITH_PHOTON, QED.changed(alpha_em=0.1), 0.1, 1e9), "Landau pole of QED"),
        (lambda: ed.evolve(CHARMED, INTRINSIC.changed(alpha_s=1.3), 0.1, 1.51), "too large"),
    ],
)
def test_results_that_do_not_exist_are_refused(call, message):
    with pytest.raises(ed.InputError, match=message):
        call()


def test_a_variant_without_qed_says_so():
    assert QED.variant("exact") == QED
    with pytest.warns(ed.AccuracyWarning, match="alpha_em is left out"):
        table = ed.evolve(LES_HOUCHES, QED.variant("truncated"), 0.1, 10)
    assert "photon" not in table


def test_a_fixed_nf_has_no_use_for_the_options_of_the_masses():
    with pytest.warns(UserWarning, match="mass_scheme plays no part"):
        assert ed.Theory(nf=4, mass_scheme="msbar") == ed.Theory()
    with warnings.catch_warnings(action="error"):
        assert ed.Theory(masses=MASSES, matching_ratios=[2, 1, 1]).changed(nf=4) == ed.Theory()
