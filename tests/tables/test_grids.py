import itertools

import numpy as np
import pytest
from scipy.integrate import quad

import evoldash as ed
from benchmarks import fits
from benchmarks.published_sets import against_hoppet
from benchmarks.speed import fresh_terms
from evoldash.inputs.grid import Grid

from .. import sets
from ..independent import hoppet_peer
from ..inputs.test_functions import as_function
from ..support import FLAVOURS, LES_HOUCHES, MASSES, PAPER, TOY, distance, scale_of, stacked

NNLO = ed.Theory("NNLO", alpha_s=0.3, q_ref=2, masses=MASSES)
KNOTS = np.append(np.geomspace(1e-6, 0.1, 30)[:-1], np.linspace(0.1, 1, 25))


def on_knots(knots=KNOTS, noise=0.0, seed=0):
    rng = np.random.default_rng(seed)
    values = {n: TOY.xf(n, knots) * rng.normal(1, noise, knots.size) for n in FLAVOURS}
    return ed.Input.of_grid(2.0, Grid.of(knots, values))


def test_the_knots_come_back_at_q0_and_a_hair_above():
    source = on_knots(noise=0.05)
    table = stacked(ed.evolve(source, NNLO, KNOTS, [2, 2 + 1e-11]))
    given = np.array(hoppet_peer.knots_of(source)[1])
    assert distance(table[:, :-1, 0], given[:, :-1]) < 1e-13
    assert distance(table[:, :-1, 1], given[:, :-1]) < 1e-7


@pytest.mark.slow
def test_a_coarse_spline_against_hoppet():
    source, x, q = on_knots(KNOTS[1::2]), [1e-4, 0.01, KNOTS[33], 0.5], [3.0, 300.0]
    expected = hoppet_peer.evolved(source, NNLO, x, q, 0.05)
    assert distance(stacked(ed.evolve(source, NNLO, x, q)), expected) < 1e-5


def test_a_noisy_spline_against_a_convolution_in_x_space():
    """A for the quark is its distribution convolved with the leading-order kernel (eq. 7.3)."""
    source, x = on_knots(noise=0.2), 0.0123

    def valence(at):
        return source.xf("uv", at).item()

    edges = [x, *(x / KNOTS[x < KNOTS])[::-1][1:], 1]
    pieces = (
        quad(lambda y: ((1 + y * y) * valence(x / y) - 2 * valence(x)) / (1 - y), *ends)[0]
        for ends in itertools.pairwise(edges)
    )
    expected = 4 / 9 * (sum(pieces) + valence(x) * (1.5 + 2 * np.log(1 - x)))
    assert ed.crossing(source, PAPER, x, 2, 1e-8).a["uv"].item() == pytest.approx(expected, 1e-8)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rtol", [1e-3, 1e-6])
def test_errors_hold_on_noisy_and_uneven_knots(seed, rtol):
    rng = np.random.default_rng(seed)
    knots = np.sort(np.append(10 ** rng.uniform(-7, -1, 40), rng.uniform(0.1, 0.99, 30)))
    source, theory = on_knots(knots, 1e-3, seed), (NNLO, PAPER)[seed % 2]
    x = [*knots[1:60:7], *knots[2:60:11] * (1 - 1e-7), *knots[3:60:13] * (1 + 1e-12), 0.9]
    table, exact = (ed.evolve(source, theory, x, [1.5, 2.01, 1e4], tol) for tol in (rtol, 1e-7))
    off, errors = abs(stacked(table) - stacked(exact)), stacked(table.error) + stacked(exact.error)
    assert (off <= rtol * scale_of(stacked(exact))).all()
    assert (off <= errors).mean() > 0.99


def test_crossing_steps_and_kosowers_rule_take_a_grid():
    source, x = as_function(TOY), [1e-4, 0.3]
    for run in (
        lambda each: ed.crossing(each, PAPER, x, [2, 10]).c(1.0),
        lambda each: ed.evolve(each, PAPER, x, 10, steps=ed.Steps("lambda-first-order", 2)),
    ):
        assert distance(stacked(run(source)), stacked(run(TOY))) < 1e-5
    table, exact = (ed.evolve(source, PAPER, x, 10, method=m) for m in (ed.Kosower(8), None))
    assert table["g"] == pytest.approx(exact["g"], rel=1e-3)
    assert table.error["g"] == pytest.approx(abs(table["g"] - exact["g"]), rel=1e-2)


@pytest.mark.parametrize("q", [[100.0, 2.0], [1.5, 2.0, 5.0, 200.0, 1e3]])
def test_many_inputs_give_what_each_gives_alone(q):
    inputs = [ed.Input(2, fresh_terms(0.01 * i)) for i in range(5)]
    inputs += [on_knots(noise=0.01, seed=i) for i in range(40)] + [on_knots(KNOTS[::2])]
    inputs += [ed.Input(2, {}), ed.Input.preset("hard-and-steep"), ed.Input(2, LES_HOUCHES.terms)]
    inputs = [inputs[i] for i in np.random.default_rng(1).permutation(len(inputs))]
    evolver = ed.Evolver(NNLO, 2, [1e-5, 0.7, 1.0, 0.1], q)
    for source, table in zip(inputs, evolver.many(iter(inputs)), strict=True):
        alone = evolver(source)
        assert distance(stacked(table), stacked(alone)) < 1e-8
        assert table.alpha_s == pytest.approx(alone.alpha_s)
    assert evolver.many([]) == []
    with pytest.raises(ValueError, match="must be a sequence of Input"):
        evolver.many(TOY)


@sets.needs_published
@pytest.mark.parametrize("name", ["CT18NNLO", "NNPDF40_nnlo_as_01180", "NNPDF31_nnlo_as_0118"])
@pytest.mark.slow
def test_published_splines_against_hoppet(name):
    ours, its_own = against_hoppet(sets.PUBLISHED / name, 0.04)
    assert ours < (its_own if "31" in name else 1e-5)


@sets.needs_published
@pytest.mark.slow
def test_fits_keep_the_contours_of_published_sets():
    names = ("CT18NNLO", "NNPDF40_nnlo_as_01180", "myMSTW2008nlo90cl")
    chosen = {"names": ("uv", "g", "dbar", "s"), "points": (2e-5, 1e-3, 0.3)}
    found = [case for name in names for case in fits.cases(sets.PUBLISHED / name, **chosen)]
    assert np.mean([np.isnan(case.nodes) for case in found]) < 0.04
    assert max(abs(case.off) for case in found) < 0.01
