"""Fits to grids have the poles of what they were made from, and no others."""

import math

import numpy as np
import pytest

import evoldash as ed
from benchmarks import fits
from evoldash.inputs.formula_search import few_terms
from evoldash.inputs.sampling import usual_knots

from .. import sets

SPIN = ed.Theory(kind="polarised")


def parts_of(terms, x):
    return np.array([weight * x**a * (1 - x) ** b for weight, a, b in terms])


def steepest(source, name):
    return min(a for _, a, _ in source.terms[name])


@pytest.mark.parametrize("as_grid", [fits.as_function, fits.as_set])
@pytest.mark.parametrize("preset", ["les-houches", "toy", "polarised", "pion"])
@pytest.mark.slow_after(2)
def test_a_preset_as_a_grid_needs_at_most_one_node_more(preset, as_grid):
    found = fits.keeps_up(preset, as_grid, draws=9, seed=1)
    assert len(found) > 5
    assert all(found)


@pytest.mark.parametrize("seed", range(4))
def test_a_formula_is_found_again_in_values_of_eight_digits(seed):
    random, x = np.random.default_rng(seed), usual_knots(1e-6)[::2]
    a, b = random.uniform((-0.3, 2), (1, 9))
    terms = [(1, a, b), (random.uniform(-3, 8), a + 0.5, b), (random.uniform(1, 8), a + 1, b)]
    parts = parts_of(terms, x)
    y, gross = np.array([float(f"{v:.8g}") for v in parts.sum(axis=0)]), abs(parts).sum(axis=0)
    found = few_terms(x, y, gross + 1e-6, [])
    assert len(found) == 3
    far = np.geomspace(1e-20, 0.9, 50)
    assert parts_of(found, far).sum(axis=0) == pytest.approx(parts_of(terms, far).sum(axis=0), 1e-4)
    assert abs(parts_of(found, x)).sum() < 1.01 * gross.sum()


def test_what_is_no_formula_is_not_taken_for_one():
    x = usual_knots(1e-6)[::2]
    y = np.log(x) ** 2 * (1 - x) ** 3
    assert few_terms(x, y, y + 1e-6, []) is None
    noise = np.random.default_rng(0).normal(0, 6e-6, x.size)
    assert few_terms(x, noise, np.ones_like(x), []) is None


def test_the_sea_cancels_exactly_in_the_valence_of_a_formula():
    grid = fits.as_function(ed.Input.preset("les-houches"), None)
    poles = [ed.evolved_moments(grid, ed.Theory(), name, 10).pole for name in ("uv", "g")]
    assert poles == pytest.approx([0.2, 1.1], abs=1e-6)


def falling(x):
    """Like a fit of helicities: all falls towards small x, and ū changes sign on the way."""
    shape = math.exp(-3 * math.sqrt(x)) * (1 - x) ** 4 / (1 - math.log(x))
    ubar = 0.01 * x**0.3 * math.log(x / 5e-4) * shape
    return {"g": x**0.3 * shape, "ubar": ubar, "u": ubar + x**0.9 * shape, "d": -(x**0.7) * shape}


@pytest.mark.filterwarnings("ignore:Kosower's rule")  # for the small flavours
def test_no_fit_rises_where_the_grid_falls():
    source = ed.Input.from_function(falling, 2, x_min=1e-6)
    for fit in (source, *map(source.analytic_at, (2e-6, 1e-4, 1e-3, 0.3))):
        assert min(steepest(fit, name) for name in ("g", "u", "ubar")) > 0.1
    by_rule, exact = (
        ed.evolve(source, SPIN, [1e-3, 0.1], 10, method=m) for m in (ed.Kosower(12), None)
    )
    assert by_rule["g"] == pytest.approx(exact["g"], rel=5e-3)


def test_a_fit_is_as_steep_as_the_grid_beyond_the_protons_range():
    source = ed.Input.from_function({"g": lambda x: x**-0.75 * math.exp(-9 * x) * (1 - x)}, 2, 1e-6)
    for fit in (source, source.analytic_at(1e-5)):
        assert steepest(fit, "g") == pytest.approx(-0.75, abs=0.04)


@sets.needs_published
@pytest.mark.filterwarnings("ignore:Kosower's rule")  # for the small flavours
@pytest.mark.slow
def test_the_polarised_gluon_of_jam_has_no_invented_pole():
    path = sets.PUBLISHED / "JAMpol25-PPDF_proton_nlo"
    source, theory = ed.Input.from_lhapdf(path), ed.Theory.from_lhapdf(path, kind="polarised")
    by_rule, exact = (ed.evolve(source, theory, 1e-3, 10, method=m) for m in (ed.Kosower(8), None))
    assert by_rule["g"] == pytest.approx(exact["g"], rel=0.01)
    assert ed.evolved_moments(source, theory, "g", 10).pole < 1.1


def test_the_rule_says_when_it_is_the_fit_that_is_off():
    def gluon(ripple):
        return {"g": lambda x: (1 - x) ** 5 * (1 + ripple * math.sin(9 * math.log(x)))}

    said = []
    for ripple, nodes in ((0.2, 16), (0.0, 1)):
        source = ed.Input.from_function(gluon(ripple), 2, 1e-4)
        with pytest.warns(ed.AccuracyWarning, match="Kosower's rule"):
            table = ed.evolve(source, SPIN, [0.003, 0.01, 0.9], 2.5, method=ed.Kosower(nodes))
            dict(table)
        said.append(" ".join(table.cautions))
    assert "the fit that it runs on is that far from the grid" in said[0]
    assert "fit" not in said[1]
