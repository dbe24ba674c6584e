"""A node whose value is wrong must show in the error, whatever made it so."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import loggamma

import evoldash as ed
from evoldash.evolution.operators.magnus import Magnus
from evoldash.evolution.operators.series import Series
from evoldash.evolution.propagator import Propagator
from evoldash.evolution.route import Route
from evoldash.mellin.banded.inverter import Inverter
from evoldash.qcd.splitting import Nodes
from evoldash.tables.table import yardstick

from ..independent.quadrature import reference
from ..support import LES_HOUCHES, MASSES

X, Q = [1e-6, 1e-3, 0.1, 0.5, 0.9], [100.0]
THEORY = ed.Theory(masses=MASSES)
SPOILS = [1e-2, -3e-5j, 1e-7 + 1e-7j]


@pytest.fixture
def spoil(monkeypatch):
    """`spoil(node, share)` makes the evolution wrong at that node of every contour."""
    evolve, wrong = Propagator.__call__, {}

    def spoilt(self, moments):
        factors = np.ones(self.nodes.z.size, dtype=complex)
        for node, share in wrong.items():
            factors[node % factors.size] += share
        return evolve(self, moments * factors)

    def choose(node, share):
        wrong.clear()
        wrong[node] = share

    monkeypatch.setattr(Propagator, "__call__", spoilt)
    return choose


def evolved(source, rtol):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ed.AccuracyWarning)
        return ed.evolve(source, THEORY, X, Q, rtol)


@pytest.mark.parametrize("rtol", [1e-3, 1e-6])
@pytest.mark.parametrize("share", SPOILS)
@pytest.mark.parametrize("as_grid", [False, True])
@pytest.mark.slow_after(1)
def test_one_spoilt_node_is_covered_by_the_error(spoil, as_grid, share, rtol):
    source = LES_HOUCHES.on_grid(1e-7) if as_grid else LES_HOUCHES
    exact = evolved(source, 1e-9).array
    scale, mattered = yardstick(exact), 0
    # For a grid the null rules only tell that a node is wrong, and not what it adds.
    unnoticed = 0.7 if as_grid else 0.05
    for node in range(0, 210, 7) if as_grid else range(90):
        spoil(node, share)
        table = evolved(source, rtol)
        off = abs(table.array - exact)
        assert (off <= 1.1 * table.error.array + unnoticed * rtol * scale).all(), node
        assert table.cautions or (off <= rtol * scale).all(), node
        mattered += bool(table.cautions)
    assert mattered or abs(share) < rtol


@pytest.mark.parametrize("share", SPOILS)
def test_a_function_that_is_wrong_at_one_point_is_inverted_rightly(share):
    def beta(z):
        return np.exp(loggamma(z - 0.5) + loggamma(4) - loggamma(z + 3.5))

    x = np.array([1e-4, 0.3])
    exact = x**0.5 * (1 - x) ** 3
    nodes = Inverter(x, 1e-8).first_rule(ed.Moments(beta, 0.5).size(0)).z
    for bad in nodes[::3]:
        moments = ed.Moments(lambda z, bad=bad: beta(z) * (1 + share * (z == bad)), 0.5)
        found = ed.invert(moments, x, 1e-8)
        assert (abs(found.values - exact) <= found.errors).all()


@pytest.mark.parametrize("order", ["NLO", "NNLO"])
@pytest.mark.parametrize("ratio", [0.5, 1, 2])
@pytest.mark.parametrize("beside", [0, 1e-13, 1e-9, 1e-5, 1e-2])
def test_the_series_where_its_exponents_differ_by_one(order, ratio, beside):
    """At z = 1 the polarised exponents are 0 and −1."""
    theory = ed.Theory(order, alpha_s=0.3, q_ref=2, kind="polarised", mu_r_ratio=ratio)
    route = Route(theory, 2.0, 4, np.array([100.0]))
    nodes = Nodes(np.array([1 + beside + 0j]), theory.loops, theory.physics)
    series, steps = (
        Propagator(route, nodes, solver).single(np.ones((14, 1), dtype=complex))[1].even[:, 0]
        for solver in (Series(Magnus(0.02)), Magnus(0.01))
    )
    np.testing.assert_allclose(series, steps, rtol=1e-10)


@pytest.mark.parametrize("rtol", [1e-4, 1e-6])
@pytest.mark.parametrize("order", ["NLO", "NNLO"])
def test_polarised_evolution_with_another_renormalisation_scale(order, rtol):
    source = ed.Input(1.3, {"g": [(1, 0.3, 5)], "u": [(1, 0.7, 3)]})
    theory = ed.Theory(
        kind="polarised", alpha_s=0.42, q_ref=1.3, masses=(1.4, 4.75, 173), mu_r_ratio=2
    )
    if order == "NNLO":
        theory = replace(theory, order=order, masses=None, nf=4)
    x = np.array([1e-5, 1e-3, 0.1])
    exact, doubt = reference(source, theory, x, Q)
    table = ed.evolve(source, theory, x, Q, rtol)
    assert (abs(table.array - exact) <= table.error.array + 2 * doubt).all()
    assert (doubt <= rtol * yardstick(exact)).all()
