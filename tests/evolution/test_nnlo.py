import warnings

import numpy as np
import pytest
from scipy.special import spence

import evoldash as ed
from evoldash.evolution.operators.interface import Span
from evoldash.evolution.operators.magnus import Magnus
from evoldash.evolution.operators.truncated import Truncated
from evoldash.mellin.contours import Ray, gauss_legendre
from evoldash.qcd.harmonic import harmonic_sums
from evoldash.qcd.splitting import Nodes
from evoldash.qcd.transforms import Transforms
from evoldash.qcd.unpolarised import matching, nnlo
from evoldash.studies.contours.integrand import Integrand
from evoldash.studies.contours.study import study_contour
from evoldash.tables.distribution import Evolved

from ..awkward import awkward_case
from ..independent import hoppet_peer, odes
from ..support import (
    FLAVOURS,
    LES_HOUCHES,
    MASSES,
    TOY,
    distance,
    integration_grid,
    read_reference,
    stacked,
)
from .test_operators import z_where_gap_is

NNLO = ed.Theory("NNLO", masses=MASSES)

# The tanh-sinh rule on (0, 1).
_S, _STEP = np.linspace(-4.2, 4.2, 700, retstep=True)
L0, L1 = (-np.logaddexp(0, sign * np.pi * np.sinh(_S)) for sign in (-1, 1))
X, REST = np.exp(L0), np.exp(L1)
WEIGHTS = _STEP * np.pi * np.cosh(_S) * X * REST
# S12(y) = ½ ∫ ln²(1 − y t)/t dt
S12 = 0.5 * np.log(X[:, None] + REST[:, None] * REST) ** 2 / X @ WEIGHTS


def by_quadrature(expression, z, nf):
    power = np.exp((z - 1) * L0)
    kernels = {"": power, "x/(1−x)": power * X / REST, "1/(1−x)₊": np.expm1((z - 1) * L0) / REST}
    kernels |= {"Li2(1−x)": power * spence(X), "S12(1−x)": power * S12, "δ(1−x)": np.ones_like(X)}
    return sum(
        size
        * nf**term.nf
        * WEIGHTS
        @ (X**term.x * L0**term.l0 * L1**term.l1 * kernels[term.special])
        for term, size in expression.terms.items()
    )


@pytest.mark.parametrize("z", [2.0 + 0j, 1.7 + 0.8j, 12 - 7j])
@pytest.mark.parametrize("index", range(12))
def test_moments_match_quadrature(index, z):
    expression = (*nnlo.KERNELS, *matching.ELEMENTS)[index]
    found = np.polyval(Transforms(harmonic_sums(np.array([z])))(expression)[::-1], 5).item()
    assert found == pytest.approx(by_quadrature(expression, z, 5), rel=1e-9)


@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_sum_rules_hold_to_the_accuracy_of_the_parametrisation(nf):
    nodes = Nodes(np.array([2 + 0j, 1 + 1e-9j]), 3)
    kernels, elements = nodes.kernels(nf), matching.matching(nodes.sums, nf)
    assert abs(kernels.singlet[2, :, :, 0].sum(axis=0)).max() < 0.02
    assert abs(kernels.non_singlet[2, 1:, 1]).max() < 0.02
    assert abs(elements.minus[1]) < 1e-7
    assert abs((elements.plus + elements.gq + elements.hq)[0]) < 1e-12
    assert abs((elements.gg + elements.hg)[0]) < 1e-3


@pytest.mark.parametrize("z", [3 + 2j, z_where_gap_is(2, 1.5 + 0j)], ids=str)
def test_both_solutions_against_their_equations(z):
    kernels, a0, a = Nodes(np.array([z]), 3).kernels(4), 0.028, 0.009
    p, beta = kernels.singlet[..., 0], kernels.beta
    span = Span(np.log(a0), np.log([a]), beta)
    exact = Magnus(0.02).singlet(kernels, span)[:, :, 0, 0, 0]
    assert exact == pytest.approx(odes.in_coupling(p, beta, a0, a), rel=1e-9)

    # The truncated solution is the Taylor polynomial of the exact one when a0 and a shrink alike.
    def shrunk(factor):
        powers = factor ** np.arange(3)
        return odes.in_coupling(p * powers[:, None, None], beta * powers, a0, a)

    circle = np.exp(2j * np.pi * np.arange(20) / 20)
    taylor = np.fft.fft([shrunk(factor) for factor in circle], axis=0)[:3].sum(axis=0) / circle.size
    assert Truncated().singlet(kernels, span)[:, :, 0, 0, 0] == pytest.approx(taylor, rel=1e-8)


@pytest.mark.parametrize("ratio", [0.5, 1, 2])
def test_the_coupling_comes_back_from_any_region(ratio):
    low, q = ed.Theory("NNLO", masses=MASSES, mu_r_ratio=ratio), [1.2, 3, 20, 1e3]
    high = ed.Theory(
        "NNLO", alpha_s=low.alpha_s_at(500)[0], q_ref=500, masses=MASSES, mu_r_ratio=ratio
    )
    assert high.alpha_s_at(q) == pytest.approx(low.alpha_s_at(q), rel=1e-11)


def test_the_two_sides_of_a_mass():
    x, mass = [1e-4, 0.1], MASSES[1]
    lower, upper = (
        ed.evolve(LES_HOUCHES, NNLO, x, mass, at_mass=side) for side in ("lower", "upper")
    )
    near = ed.evolve(LES_HOUCHES, NNLO, x, [np.nextafter(mass, 0), np.nextafter(mass, 9)])
    assert not lower["b"].any()
    assert distance(np.dstack([stacked(lower), stacked(upper)]), stacked(near)) < 2e-6
    a = lower.alpha_s / (4 * np.pi)
    assert upper.alpha_s / lower.alpha_s == pytest.approx(1 + 14 / 3 * a * a)


@pytest.mark.parametrize("solution", ["exact", "truncated"])
def test_momentum_is_kept_across_thresholds(solution):
    x, weights = integration_grid()
    table = ed.evolve(LES_HOUCHES, ed.Theory("NNLO", solution, masses=MASSES), x, [3, 1e3])
    assert weights * x @ (table["g"] + table["singlet"]) == pytest.approx([1, 1], abs=1e-5)


def test_another_input_against_hoppet():
    pytest.importorskip("hoppet")
    source, theory, q = awkward_case("many-terms", 1, ["NNLO"])
    found = stacked(ed.evolve(source, theory, [1e-4, 0.01, 0.2], q[:2]))
    assert distance(found, hoppet_peer.evolved(source, theory, [1e-4, 0.01, 0.2], q[:2])) < 2e-5


@pytest.mark.slow
def test_up_across_two_masses_and_down_again():
    def at_20_gev(x):
        table = ed.evolve(LES_HOUCHES, NNLO, x, 20, rtol=1e-7)
        return {name: table[name].item() for name in FLAVOURS}

    high = ed.Input.from_function(at_20_gev, 20, x_min=1e-7)
    back, direct = (
        stacked(ed.evolve(s, NNLO, [1e-4, 0.01, 0.2], [3, 1.3])) for s in (high, LES_HOUCHES)
    )
    assert distance(back, direct) < 2e-4  # the residual of the fit, amplified on the way down


def test_contours_work_at_nnlo():
    source, theory, x, q, _, expected = read_reference("lh_nnlo_vfn")
    table = ed.evolve(source, theory, x[2:-1], q[1], method=ed.Kosower(96))
    assert distance(stacked(table), expected[:, 2:-1, 1:2]) < 1e-5
    # Here the valence saddle passes z = 1, where the singlet kernels have their pole.
    for at in np.geomspace(0.01, 0.06, 12):
        assert (
            study_contour(Integrand(Evolved(source, theory, "uv", 100), at), "kosower").needed < 20
        )


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ed.Theory("NNLO", running="newton"), "'newton'.*'NNLO'"),
        (lambda: ed.Theory("NNLO", running="lambda"), "'lambda'.*'NNLO'"),
        (lambda: ed.Theory("LO", mu_r_ratio=2), "mu_r_ratio = 2.*'LO'"),
        (lambda: ed.evolve(TOY, NNLO, 0.1, 10, steps=ed.Steps("resummed")), "steps.*'NNLO'"),
    ],
)
def test_a_combination_with_no_meaning_is_refused_by_name(make, words):
    with pytest.raises(ValueError, match=words):
        make()


@pytest.mark.parametrize("rtol", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize(("preset", "ratio"), [("valence-like", 1), ("negative-gluon", 0.5)])
def test_a_strong_coupling_at_small_x_is_resolved(preset, ratio, rtol):
    """The three-loop poles turn the phase fast near z = 1."""
    source, x = ed.Input.preset(preset), np.array([1e-9, 1e-8, 1e-7, 1e-5])
    theory = ed.Theory("NNLO", masses=MASSES, mu_r_ratio=ratio)
    rule = gauss_legendre(Ray(1.6, np.exp(2j)), 12, 600)
    moments = Evolved(source, theory, "g", 2.0)(rule.z, 1e-11)
    expected = rule.terms(moments * x[:, None] ** (1 - rule.z)).sum(axis=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = ed.evolve(source, theory, x, 2.0, rtol)
    assert table["g"][:, 0] == pytest.approx(expected, rel=max(rtol, 1e-7))
    assert rtol < 1e-6 or not caught
