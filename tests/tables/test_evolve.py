import pickle
import subprocess
import sys

import numpy as np
import pytest

import evoldash as ed

from ..support import (
    LES_HOUCHES,
    PAPER,
    REFERENCE,
    TOY,
    distance,
    integration_grid,
    read_reference,
    stacked,
)

CASES = [path.stem for path in sorted(REFERENCE.glob("*.csv"))]


@pytest.mark.parametrize("case", CASES)
def test_reference_cases(case):
    source, theory, x, q, alpha_s, expected = read_reference(case)
    table = ed.evolve(source, theory, x[x <= 0.7], q, rtol=1e-8)
    assert distance(stacked(table), expected[:, x <= 0.7]) < 1e-7
    assert table.alpha_s == pytest.approx(alpha_s, rel=1e-9)


@pytest.mark.parametrize(("source", "case"), [(TOY, "toy_lo"), (LES_HOUCHES, "lh_lo_nf4")])
def test_presets_are_the_published_inputs(source, case):
    published = read_reference(case)[0]
    assert source.q0 == published.q0
    assert source.terms.keys() == published.terms.keys()
    for name, terms in published.terms.items():
        assert np.array(source.terms[name]) == pytest.approx(np.array(terms), rel=1e-13)


@pytest.mark.parametrize("variant", ["truncated", "exact", "x-space"])
@pytest.mark.parametrize("nf", [3, 6])
@pytest.mark.filterwarnings("ignore:rtol")  # the grid goes down to x = 1e-20
def test_momentum_and_valence_are_conserved(variant, nf):
    x, weights = integration_grid()
    theory = ed.Theory(alpha_s=0.27, q_ref=2, nf=nf).variant(variant)
    table = ed.evolve(TOY, theory, x, [10, 1e3], rtol=1e-7)
    assert weights * x @ (table["g"] + table["singlet"]) == pytest.approx([1, 1], abs=1e-8)
    valence = ed.Input(2, {"u": TOY.terms["u"][:1], "d": TOY.terms["d"][:1]})
    table = ed.evolve(valence, theory, x, [10, 1e3], rtol=1e-7)
    assert weights @ table["uv"] == pytest.approx([2, 2], abs=1e-5)
    assert weights @ table["dv"] == pytest.approx([1, 1], abs=1e-5)


@pytest.mark.parametrize("q", [2.0, np.nextafter(2.0, 3), np.nextafter(2.0, 1)])
def test_the_input_comes_back_at_q0(q):
    x = np.geomspace(1e-9, 0.999, 25)
    table = ed.evolve(TOY, PAPER.variant("exact"), x, q, rtol=1e-9)
    for name, terms in TOY.terms.items():
        expected = sum(size * x**a * (1 - x) ** b for size, a, b in terms)
        scale = np.maximum(expected, 1e-4 * stacked(table).max(axis=0)[:, 0])
        assert (abs(table[name][:, 0] - expected) < 1e-9 * scale).all()


def test_a_table_gives_combinations_and_exact_zeros():
    table = ed.evolve(TOY, PAPER, (1e-3, 0.3, 0.5), np.array([10, 100]))
    assert table["g"].shape == table.error["g"].shape == (3, 2)
    assert table["uv"] == pytest.approx(table["u"] - table["ubar"])
    assert table["singlet"] == pytest.approx(stacked(table).sum(axis=0) - table["g"])
    assert not table["b"].any()
    assert not table.error["tbar"].any()


def test_an_evolver_agrees_with_evolve_whatever_it_saw_before():
    x, q = [1e-4, 0.2, 0.8], [3, 50]
    steep = ed.Input(2, {"g": [(1, -0.7, 9)]})
    evolver = ed.Evolver(PAPER, 2, x, q)
    for source in (TOY, steep, TOY):
        assert distance(stacked(evolver(source)), stacked(ed.evolve(source, PAPER, x, q))) < 1e-9


def test_inputs_and_theories_are_values():
    for value in (TOY, PAPER):
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value
        assert hash(copy) == hash(value)
        assert eval(repr(value), vars(ed)) == value  # noqa: S307 (our own text)
    with pytest.raises(TypeError):
        TOY.terms["g"] = []


def test_importing_loads_no_plotting_library():
    heavy = "{'panel', 'holoviews', 'bokeh', 'param', 'pandas', 'yaml', 'matplotlib'}"
    code = f"import sys, evoldash; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
