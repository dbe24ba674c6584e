import numpy as np
import pytest

import evoldash as ed

from ..support import LES_HOUCHES, MASSES, distance, integration_grid, stacked

X = [1e-6, 1e-2, 0.3, 0.8]
NLO = ed.Theory(masses=MASSES)
EVERY_NLO = [
    ed.Theory("NLO", solution, running, masses=MASSES)
    for solution in ("exact", "truncated")
    for running in ("exact", "newton", "lambda")
]


def around(scale):
    return [np.nextafter(scale, 0), scale, np.nextafter(scale, np.inf)]


@pytest.mark.parametrize("theory", EVERY_NLO, ids=lambda t: f"{t.solution}-{t.running}")
def test_momentum_is_conserved_upwards_and_nothing_jumps(theory):
    x, weights = integration_grid()
    table = ed.evolve(LES_HOUCHES, theory, x, [1.1, 3, 50, 1e3], rtol=1e-7)
    assert weights * x @ (table["g"] + table["singlet"]) == pytest.approx([1] * 4, abs=1e-7)
    for mass in MASSES:
        table = ed.evolve(LES_HOUCHES, theory, X, around(mass), rtol=1e-8)
        assert distance(stacked(table)[..., 1:], stacked(table)[..., :-1]) < 2e-8
        assert table.alpha_s == pytest.approx([table.alpha_s[1]] * 3, rel=1e-12)


def test_a_scale_on_a_mass_has_the_lower_nf():
    table = ed.evolve(LES_HOUCHES, NLO, X, MASSES)
    assert [table[name].any(axis=0).tolist() for name in "cbt"] == [
        [False, True, True],
        [False, False, True],
        [False, False, False],
    ]


@pytest.mark.parametrize("mass", MASSES)
def test_q0_on_a_mass_or_a_rounding_step_off_it(mass):
    tables = [
        stacked(ed.evolve(ed.Input(q0, LES_HOUCHES.terms), NLO, X[:3], [1.3, 20, 500], rtol=1e-8))
        for q0 in around(mass)
    ]
    assert max(distance(each, tables[1]) for each in tables) < 2e-8


@pytest.mark.parametrize("theory", EVERY_NLO, ids=lambda t: f"{t.solution}-{t.running}")
def test_downwards_drops_the_heavy_quark_and_goes_on_with_fewer_flavours(theory):
    light = LES_HOUCHES.terms
    with_bottom = ed.Input(4.5, {**light, "b": [(0.1, 0, 5)], "bbar": [(0.2, 0, 5)]})
    table = ed.evolve(with_bottom, theory, X, [4.5, 2.0], rtol=1e-8)
    fixed = ed.Theory("NLO", theory.solution, theory.running, theory.alpha_s_at(4.5)[0], 4.5, nf=4)
    expected = ed.evolve(ed.Input(4.5, light), fixed, X, 2.0, rtol=1e-8)
    assert table["b"][:, 0] == pytest.approx(with_bottom.xf("b", X))
    # Eq. 8.2 is not quite transitive, so its value depends on where it starts.
    assert distance(stacked(table)[..., 1:], stacked(expected)) < (
        1e-2 if theory.running == "newton" else 2e-8
    )


@pytest.mark.parametrize("at_mass", ["lower", "upper"])
@pytest.mark.parametrize("order", ["LO", "NLO", "NNLO"])
@pytest.mark.parametrize("scheme", [{"masses": MASSES}, {"nf": 4}], ids=["variable", "fixed"])
def test_no_value_depends_on_the_other_points_or_their_order(scheme, order, at_mass):
    theory = ed.Theory(order, **scheme)
    x = [0.5, 1e-4, 1.0, 0.95, 0.5, 1e-7]
    # Scales at which a flavour or an asymmetry is still zero come first for their nf.
    q = [2**0.5, *around(4.5)[::-1], 175, 200, 1.2, 200, 3, 1.3, 50, 900]
    alone = [ed.evolve(LES_HOUCHES, theory, x, scale, 1e-8, at_mass=at_mass) for scale in q]
    expected = np.concatenate([stacked(each) for each in alone], axis=2)
    assert not expected[:, 2].any()
    for turn in (slice(None), slice(None, None, -1)):
        table = ed.evolve(LES_HOUCHES, theory, x[turn], q[turn], 1e-8, at_mass=at_mass)
        assert distance(stacked(table)[:, turn, turn], expected) < 2e-8
        assert table.alpha_s[turn] == pytest.approx([each.alpha_s[0] for each in alone])
    for i, point in enumerate(x):
        table = ed.Evolver(theory, 2**0.5, point, q[::5], 1e-8, at_mass=at_mass)(LES_HOUCHES)
        assert distance(stacked(table)[:, 0], expected[:, i, ::5]) < 2e-8


def test_valence_is_smooth_and_positive_at_large_x():
    rest = np.geomspace(0.2, 0.005, 80)
    uv = ed.evolve(LES_HOUCHES, NLO, 1 - rest, [10, 1e4])["uv"]
    assert (uv > 0).all()
    assert abs(np.diff(np.log(uv), 4, axis=0)).max() < 2e-5


def test_with_fixed_nf_masses_play_no_part():
    with pytest.warns(UserWarning, match="masses play no part"):
        assert ed.Theory(nf=4, masses=MASSES) == ed.Theory(nf=4)


def test_q0_may_be_asked_for_twice():
    table = ed.evolve(LES_HOUCHES, NLO, X, [LES_HOUCHES.q0] * 2)
    assert pytest.approx(np.array([LES_HOUCHES.xf("g", X)] * 2)) == table["g"].T


@pytest.mark.parametrize("alpha_s", [0.35, 0.6], ids=["series", "magnus"])
def test_a_large_shuffled_table_agrees_with_single_points(alpha_s):
    rng, theory = np.random.default_rng(1), ed.Theory("NNLO", alpha_s=alpha_s, masses=MASSES)
    x, q = (rng.permutation(np.geomspace(*span)) for span in ((1e-6, 0.95, 90), (2**0.5, 1e4, 80)))
    table = stacked(ed.evolve(LES_HOUCHES, theory, x, q))
    for i, j in zip(rng.integers(90, size=12), rng.integers(80, size=12), strict=True):
        alone = stacked(ed.evolve(LES_HOUCHES, theory, x[i], q[j], rtol=1e-8))
        assert distance(table[:, i, j], alone.ravel()) < 1e-6
