"""QED against the equations for each flavour, with no basis and no Magnus steps."""

import math

import numpy as np
import pytest

import evoldash as ed
from evoldash.qcd.flavours import PARTICLES
from evoldash.qcd.splitting import Nodes
from evoldash.qcd.unpolarised import qed

from ..independent.odes import solve
from ..support import LES_HOUCHES, MASSES, distance, integration_grid, stacked

CHARGES = np.array([1, 4, 1, 4, 1, 4]) / 9
WITH_PHOTON = ed.Input(2.0, dict(LES_HOUCHES.terms) | {"photon": [(0.02, -0.1, 4)]})


def generator(nodes, nf, a, e):
    """On PARTICLES. Each parton's row says where it comes from."""
    kernels, powers = nodes.kernels(nf), a ** np.arange(1, nodes.loops + 1)
    kinds = powers @ kernels.non_singlet[..., 0]
    plus, minus, valence = kinds[np.minimum([0, 1, 2], len(kinds) - 1)]
    (qq, qg), (gq, gg) = np.tensordot(powers, kernels.singlet[..., 0], 1)
    orders = [[np.ravel(each)[0] for each in p] for p in qed.splitting(nodes.sums)][: nodes.loops]
    p = qed.QedSplitting(*e * a ** np.arange(len(orders)) @ np.array(orders))
    matrix, total = np.zeros((14, 14), dtype=complex), CHARGES[:nf].sum()
    partons = [(1 + 6 * anti + i, i, 1 - 2 * anti) for anti in (0, 1) for i in range(nf)]
    for row, i, sign in partons:
        for column, j, other in partons:
            matrix[row, column] = (qq - plus + sign * other * (valence - minus)) / (2 * nf)
            if i == j:
                own = plus + CHARGES[i] * p.plus, minus + CHARGES[i] * p.minus
                matrix[row, column] += (own[0] + sign * other * own[1]) / 2
        matrix[row, [0, 13]] = qg / (2 * nf) + CHARGES[i] * p.qg, CHARGES[i] * p.qy
        matrix[[0, 13], row] = gq + CHARGES[i] * p.gq, CHARGES[i] * p.yq
    matrix[0, [0, 13]] = gg + total * p.gg, total * p.gy
    matrix[13, [0, 13]] = total * p.yg, total * p.yy - 4 * e
    return matrix


@pytest.mark.parametrize(
    ("order", "nf", "q", "z"),
    [("LO", 3, 300, 2.5 + 1j), ("NLO", 5, 1.2, 1.4 + 0.3j), ("N3LO", 6, 1e3, 20 + 9j)],
)
def test_moments_solve_the_equations(order, nf, q, z):
    theory = ed.Theory(order, alpha_s=0.2, q_ref=5, nf=nf, alpha_em=0.05)
    nodes, at = Nodes(np.array([z]), theory.loops), np.array([z])
    beta, qed_beta = nodes.kernels(nf).beta, 4 + 4 * CHARGES[:nf].sum()

    def derivative(_, y):
        a, e = y[-2:].real
        couplings = [-a * a * np.polyval(beta[::-1], a), qed_beta * e * e]
        return np.append(generator(nodes, nf, a, e) @ y[:-2], couplings)

    couplings = solve(
        derivative,
        0,
        2 * math.log(2 / 5),
        np.append(np.zeros(14), [0.2, 0.05]) / (4 * math.pi) + 0j,
    )
    start = [ed.evolved_moments(WITH_PHOTON, theory, name, 2.0)(at).item() for name in PARTICLES]
    expected = solve(derivative, 0, 2 * math.log(q / 2), np.append(start, couplings[-2:]))
    found = [ed.evolved_moments(WITH_PHOTON, theory, n, q)(at, 1e-11).item() for n in PARTICLES]
    assert found == pytest.approx(expected[:-2], rel=1e-9, abs=1e-12 * abs(expected[:-2]).max())
    assert theory.alpha_em_at(q) == pytest.approx(4 * math.pi * expected[-1].real, rel=1e-11)


@pytest.mark.parametrize("q_ref", [1.0, 3.0, 91.0, 1e3])
def test_alpha_is_continuous_and_comes_back_from_any_region(q_ref):
    first, q = ed.Theory(masses=MASSES, alpha_em=0.0075), [1.2, 4.5, 4.5 + 1e-12, 500]
    there = {"alpha_em": first.alpha_em_at(q_ref).item(), "q_ref": q_ref}
    found = ed.Theory(masses=MASSES, **there).alpha_em_at(q)
    assert found == pytest.approx(first.alpha_em_at(q), rel=1e-13)
    assert found[1] == pytest.approx(found[2], rel=1e-12)


@pytest.mark.parametrize(
    "options",
    [
        {"order": "N3LO", "mass_scheme": "msbar", "mu_r_ratio": 2},
        {"order": "NLO", "intrinsic": True},
    ],
)
def test_a_feeble_alpha_leaves_qcd_as_it_is(options):
    x, q, plain = [1e-3, 0.1, 0.8], [1.3, 3, 200], ed.Theory(masses=MASSES, **options)
    source = ed.Input(2.0, LES_HOUCHES.terms)
    found = ed.evolve(source, plain.changed(alpha_em=1e-13), x, q, 1e-8)
    assert distance(stacked(found)[:-1], stacked(ed.evolve(source, plain, x, q, 1e-8))) < 3e-8
    assert 0 < abs(found["photon"]).max() < 1e-10


def test_momentum_leaks_to_the_leptons_alone():
    theory = ed.Theory("NLO", masses=MASSES, alpha_em=0.03, mu_r_ratio=2, intrinsic=True)
    (x, weights), (points, shares) = integration_grid(), np.polynomial.legendre.leggauss(8)
    length = 2 * math.log(100 / 5)
    q = np.array([5, 100, *5 * np.exp(length / 4 * (1 + points))])
    momenta = np.tensordot(x * weights, stacked(ed.evolve(WITH_PHOTON, theory, x, q)), (0, 1))
    lost = length / 2 * shares @ (theory.alpha_em_at(q) / math.pi * momenta[-1])[2:]
    assert lost > 1e-4
    assert momenta[:, 0].sum() - momenta[:, 1].sum() == pytest.approx(lost, rel=1e-4)
