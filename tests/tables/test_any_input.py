import functools
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evoldash as ed
from evoldash.inputs.presets import PRESET_KINDS

from ..awkward import KINDS, awkward_case
from ..independent import hoppet_peer, precise
from ..support import LES_HOUCHES, PAPER, TOY, distance, integration_grid, scale_of, stacked

X = np.array([1e-9, 1e-6, 1e-3, 0.05, 0.3, 0.7, 0.95, 0.999])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_leading_order_against_sixty_digits(kind):
    source, theory, q = awkward_case(kind, seed=0)
    x, scale = X[[0, 4, 7]], q[0] if kind == "downwards" else q[-1]
    expected = np.array([precise.evolved(source, theory, at, scale) for at in x]).T[..., None]
    for rtol in (1e-3, 1e-6, 1e-9):
        assert distance(stacked(ed.evolve(source, theory, x, scale, rtol)), expected) < rtol


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_next_to_leading_order_against_hoppet(kind):
    pytest.importorskip("hoppet")
    source, theory, q = awkward_case(kind, seed=1)
    x, q = [1e-5, 1e-3, 0.05, 0.3], q[1:] if kind == "downwards" else q[:2]
    found = stacked(ed.evolve(source, theory, x, q, rtol=1e-7))
    # Below its mass HOPPET freezes a heavy quark, where evoldash drops it.
    assert (
        distance(
            found,
            hoppet_peer.evolved(source, theory, x, q, 0.04 if kind == "hard" else 0.08)
            * (found != 0),
        )
        < 2e-5
    )


def evolve_or_warn(*arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ed.AccuracyWarning)
        return ed.evolve(*arguments), bool(caught)


@functools.cache
def tight(kind, seed):
    source, theory, q = awkward_case(kind, seed)
    return stacked(evolve_or_warn(source, theory, X, q, 1e-12)[0])


@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-9])
@pytest.mark.slow
def test_errors_are_met_honest_and_useful(rtol):
    true, estimated, warned = [], [], 0
    for case in ((kind, seed) for kind in KINDS for seed in range(100, 104)):
        source, theory, q = awkward_case(*case)
        reference = tight(*case)
        table, warns = evolve_or_warn(source, theory, X, q, rtol)
        warned += warns
        assert warns or distance(stacked(table), reference) < rtol
        active, scale = reference != 0, scale_of(reference)
        true.extend((abs(stacked(table) - reference) / scale)[active])
        estimated.extend((stacked(table.error) / scale)[active])
    assert warned <= (2 if rtol < 1e-6 else 0)
    assert np.mean(np.less_equal(true, estimated)) > 0.99
    assert np.median(np.divide(estimated, np.maximum(true, 1e-16))) < 300


TERMS = st.tuples(
    st.floats(-15, 3).map(lambda power: 10**power), st.floats(-0.9, 3), st.floats(0, 80)
)


@settings(max_examples=150)
@given(st.lists(TERMS, min_size=1, max_size=3), st.sampled_from([0.1, 1e-3, 1e-6, 1e-9]))
def test_inversion_returns_any_input_or_warns(terms, rtol):
    """A hair above Q0 the answer is known, but is found by inversion all the same."""
    source = ed.Input(2, {"u": terms})
    x = np.append(np.geomspace(1e-3, 0.05, 4), 1 - np.geomspace(1e-3, 0.9, 20))
    table, warns = evolve_or_warn(source, PAPER, x, 2 + 1e-14, rtol)
    expected = sum(size * x**a * (1 - x) ** b for size, a, b in terms)
    assert warns or abs(table["u"][:, 0] / expected - 1).max() < rtol


def test_terms_that_cancel_to_rounding_give_a_warning():
    source = ed.Input(2, {"g": [(1e9, 0.1, 5), (-1e9, 0.1 + 1e-9, 5)]})
    with pytest.warns(ed.AccuracyWarning, match="not reached"):
        ed.evolve(source, PAPER, [0.01, 0.5], 10, rtol=1e-8)


def test_an_empty_input_stays_zero():
    assert not stacked(ed.evolve(ed.Input(2, {"g": []}), PAPER, [0.1, 1], [3, 5])).any()


@pytest.mark.parametrize("name", [n for n, kind in PRESET_KINDS.items() if kind == "unpolarised"])
def test_presets_obey_the_sum_rules(name):
    source, (x, weights) = ed.Input.preset(name), integration_grid()
    assert weights * x @ (source.xf("g", x) + source.xf("singlet", x)) == pytest.approx(1, abs=1e-7)
    assert [weights @ source.xf(name, x) for name in ("uv", "dv")] == pytest.approx(
        [2, 1], abs=1e-7
    )


def test_large_grids_agree_with_small_ones():
    x, q = np.geomspace(1e-6, 0.99, 2100), np.geomspace(1.2, 1e4, 150)
    table = stacked(ed.evolve(LES_HOUCHES, ed.Theory(), x, q))
    part = stacked(ed.evolve(LES_HOUCHES, ed.Theory(), x[::300], q[::21], rtol=1e-8))
    assert distance(table[:, ::300, ::21], part) < 1e-6


@pytest.mark.parametrize(
    ("terms", "x", "reason", "words"),
    [
        ({"u": [(1, 0.5, 9)], "ubar": [(1, 0.7, 3)]}, 0.01, "no-minimum", "u − ubar.*no minimum"),
        ({"u": [(1, 2.5, 3)]}, 1e-4, "kernel-pole", "left of the kernel pole at z = 0"),
        ({"u": [(1e6, 5, 60), (1e-5, 5, 0.5)]}, 0.15, "third-derivative", "F‴ ≥ 0"),
    ],
)
def test_kosower_says_why_it_does_not_apply(terms, x, reason, words):
    with pytest.raises(ed.ContourError, match=words) as caught:
        ed.evolve(ed.Input(2, terms), PAPER, x, 10, method=ed.Kosower())
    assert caught.value.reason == reason


def test_kosower_warns_when_its_rule_is_far_off():
    with pytest.warns(ed.AccuracyWarning, match="4 nodes is off by more than 1%"):
        ed.evolve(TOY, PAPER, 1e-9, 1e5, method=ed.Kosower(4, q1=2.0))
