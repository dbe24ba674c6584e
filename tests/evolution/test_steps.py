import numpy as np
import pytest
from scipy.linalg import expm
from scipy.special import roots_legendre

import evoldash as ed
from evoldash.evolution.operators.chain import Chain
from evoldash.evolution.operators.interface import Span
from evoldash.qcd import coupling
from evoldash.qcd.splitting import Nodes
from evoldash.studies.evolution.steps import step_errors
from evoldash.tables.distribution import Evolved

from ..independent import odes, printed
from ..support import PAPER, TOY, distance, read_reference, stacked
from .test_operators import z_where_gap_is

KERNELS = Nodes(np.array([1.6 + 0.5j]), 2).kernels(4)
BETA, MATRICES = KERNELS.beta, KERNELS.singlet[..., 0]
A0, A, L0, L = 0.0215, 0.011, 4.2, 9.0
IN_A = Span(np.log(A0), np.log([A]), BETA)
IN_L = Span(np.log(L0), np.log([L]), BETA, in_lambda=True)


def chained(operator, n, kernels=KERNELS):
    """The non-singlet and the singlet operator."""
    span, running = (IN_L, "lambda") if operator.startswith("lambda") else (IN_A, "exact")
    chain = Chain(ed.Steps(operator, n), ed.Theory(running=running))
    return chain.non_singlet(kernels, span)[0].item(), chain.singlet(kernels, span)[:, :, 0, 0, 0]


def solved(operator, matrices):
    if operator.startswith("lambda"):
        return odes.in_log_scale(matrices, BETA, L0, L)
    return odes.in_coupling(matrices, BETA, A0, A)


@pytest.mark.parametrize(
    ("operator", "order"),
    [("first-order", 1), ("resummed", 1), ("lambda-first-order", 1), ("lambda-second-order", 2)],
)
def test_singlet_chains_converge_at_their_order(operator, order):
    coarse, fine = (
        abs(chained(operator, n)[1] - solved(operator, MATRICES)).max() for n in (32, 64)
    )
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize(
    ("expanded", "exact"),
    [("first-order", "resummed"), ("lambda-first-order", "lambda-second-order")],
)
def test_non_singlet_chains(expanded, exact):
    expected = solved(exact, KERNELS.non_singlet[:, 0, :, None] * np.eye(2))[0, 0]
    assert chained(exact, 1)[0] == pytest.approx(expected, rel=1e-11)
    coarse, fine = (abs(chained(expanded, n)[0] - expected) for n in (32, 64))
    assert coarse / fine == pytest.approx(2, abs=0.05)


def test_the_truncated_chain_converges_to_the_wrong_equation():
    """Its limit solves eq. 2.10, not eq. 2.7."""
    reduced = MATRICES[1] - BETA[1] / BETA[0] * MATRICES[0]
    wrong = odes.ordered_exponential(lambda a: -(MATRICES[0] / a + reduced) / BETA[0], A0, A)
    limit = chained("truncated", 4096)[1]
    assert abs(limit - wrong).max() < 1e-5
    assert abs(limit - solved("truncated", MATRICES)).max() > 1e-3


def test_steps_are_the_papers_formulae_once_corrected():
    assert chained("resummed", 1)[1] == pytest.approx(
        printed.eq_8_25(MATRICES, BETA, A0, A, True), 1e-11
    )
    expected = printed.eq_8_27(MATRICES, BETA, L0, L, True)
    assert chained("lambda-first-order", 1)[1] == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("z", [1.6 + 0.5j, 20 + 9j, *(z_where_gap_is(k, 1.3 + 0j) for k in (1, 3))])
def test_t2_is_the_double_integral(z):
    kernels = Nodes(np.array([z]), 2).kernels(4)
    p0, p1 = kernels.singlet[..., 0]
    points, weights = roots_legendre(20)

    def integral(function, low, high):
        at = low + (high - low) * (points + 1) / 2
        return (high - low) / 2 * np.tensordot(weights, [function(each) for each in at], 1)

    def free(end, start):
        return expm(p0 / BETA[0] * np.log(end / start))

    def v(at):
        a = odes.lambda_coupling(at, BETA)
        return (a - 1 / (BETA[0] * at)) * p0 + a * a * p1

    def outer(one):
        return (
            free(L, one)
            @ v(one)
            @ integral(lambda two: free(one, two) @ v(two) @ free(two, L0), L0, one)
        )

    t2 = (
        chained("lambda-second-order", 1, kernels)[1] - chained("lambda-first-order", 1, kernels)[1]
    )
    assert t2 == pytest.approx(integral(outer, L0, L), rel=1e-8)


@pytest.mark.parametrize(
    ("case", "steps", "within"),
    [
        ("toy_nlo_exact_lambda", ed.Steps("lambda-second-order", 128), 2e-5),
        ("lh_nlo_vfn", ed.Steps("first-order", 1000), 3e-4),
        ("toy_nlo_truncated_exact", ed.Steps("truncated"), 1e-6),
    ],
)
def test_steps_can_be_chosen_in_evolve(case, steps, within):
    source, theory, x, q, _, expected = read_reference(case)
    table = ed.evolve(source, theory, x[2:8], q[:2], steps=steps)
    assert distance(stacked(table), expected[:, 2:8, :2]) < within


def test_an_operator_for_another_running_is_refused():
    with pytest.raises(ValueError, match=r"'resummed' needs running='exact'"):
        ed.evolve(TOY, PAPER, 0.1, 10, steps=ed.Steps("resummed"))


def test_the_study_shows_who_converges():
    errors = step_errors(Evolved(TOY, PAPER, "g", 10), 1e-3).errors
    assert errors.pop("truncated")[-1] > 1e-3
    assert all(each[-1] < 2e-5 for each in errors.values())


def test_the_iterated_coupling_approaches_the_exact_one():
    t = np.array([8.0])
    exact = coupling.exact(t, A0, BETA)
    coarse, fine = (abs(coupling.iterated(t, A0, BETA, depth) / exact - 1) for depth in (7, 8))
    assert coarse / fine == pytest.approx(2, abs=0.02)
    assert fine < 1e-6
