"""Matching ratios, MS-bar masses and intrinsic quarks, in moment space."""

import math

import numpy as np
import pytest

import evoldash as ed
from evoldash.evolution.route import Route
from evoldash.evolution.state import Rows, State
from evoldash.evolution.thresholds import matched_downwards, matched_upwards, singlet_determinant
from evoldash.qcd.flavours import DISTRIBUTIONS
from evoldash.qcd.matching.elements import Matching
from evoldash.qcd.matching.masses import coupling_factors
from evoldash.qcd.matching.series import Threshold, matching
from evoldash.qcd.splitting import Nodes

from ..qcd.listed import listed
from ..support import LES_HOUCHES

Z = np.array([3.3 + 1j])
# Every flavour differs, so that every element counts.
LOPSIDED = ed.Input(1.5, dict(LES_HOUCHES.terms) | {"s": [(0.3, 0.5, 4)]})


def factor(z, name, power, logarithms, **options):
    """Of a^power L^logarithms, by differences: the element is a polynomial in both."""
    nodes, ls, couplings = Nodes(np.array([z]), 3), np.array([-1.0, 0.5, 1]), np.array([1.0, 2])
    values = [
        [
            getattr(matching(nodes, Threshold(4, math.exp(at / 2), **options), a), name)
            for a in couplings
        ]
        for at in ls
    ]
    by_l = np.linalg.solve(np.vander(ls, increasing=True), np.array(values)[..., 0])
    return np.linalg.solve(couplings[:, None] ** [1, 2], by_l[logarithms])[power - 1]


@pytest.mark.parametrize("file", ["ratio", "intrinsic"])
def test_the_derived_logarithms_are_the_published_ones(file):
    rows = listed(file)
    assert len(rows) >= 16
    for z, name, expected in rows:
        order, element, logarithms = name.split("_")
        element = element.lower().replace("ns", "plus")
        found = factor(z, element, int(order[1]), int(logarithms[1]), intrinsic=True)
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-9), (z, name)


def test_the_coupling_has_its_published_step():
    for nf in (3, 4, 5):
        assert coupling_factors(nf, "pole", 0, 4)[3] == pytest.approx(340.729 - 16.7981 * nf, 2e-6)


def moments(order, alpha_s, mass, kind="unpolarised", **options):
    theory = ed.Theory(
        order, alpha_s=alpha_s, q_ref=1.5, masses=(mass, 1e3, 1e4), kind=kind, **options
    )
    found = [
        ed.evolved_moments(LOPSIDED, theory, name, 30)(Z, 1e-13)
        for name in ("g", "u", "ubar", "s", "c", "cbar")
    ]
    return np.append(found, theory.alpha_s_at(30) / alpha_s)


def leading_power(difference):
    """Of α_s: the lowest, of the entries that are not small by accident."""
    small, large = (abs(difference(alpha_s)) for alpha_s in (0.004, 0.008))
    assert small.max() > 1e-14
    return np.log2(large / small.clip(1e-30))[small > 0.01 * small[:-1].max()].min()


@pytest.mark.parametrize(
    ("order", "options"),
    [
        ("NLO", {}),
        ("NLO", {"kind": "polarised"}),
        ("NLO", {"kind": "time-like", "mu_r_ratio": 2}),
        ("NNLO", {"mu_r_ratio": 0.5, "mass_scheme": "msbar"}),
        ("NNLO", {"solution": "truncated"}),
        ("N3LO", {}),
        ("N3LO", {"mass_scheme": "msbar"}),
        ("N3LO", {"mu_r_ratio": 2, "intrinsic": True}),
    ],
)
def test_a_matching_ratio_counts_from_the_next_order(order, options):
    def difference(alpha_s):
        ratios = ({"matching_ratios": (k, 1, 1)} for k in (0.6, 4))
        return np.subtract(*(moments(order, alpha_s, 3, **options, **k) for k in ratios))

    assert leading_power(difference) > ed.Theory(order).loops - 0.3


@pytest.mark.parametrize(("order", "power"), [("NNLO", 3), ("N3LO", 4)])
def test_mu_r_counts_from_the_next_order_across_a_moved_threshold(order, power):
    def difference(alpha_s):
        each = (moments(order, alpha_s, 3, matching_ratios=(2, 1, 1), mu_r_ratio=r) for r in (1, 2))
        return np.subtract(*each)

    assert leading_power(difference) > power - 0.3


@pytest.mark.parametrize(("order", "power"), [("NNLO", 3), ("N3LO", 4)])
def test_the_two_mass_schemes_agree_to_their_order(order, power):
    def difference(alpha_s):
        a = ed.Theory(order, alpha_s=alpha_s, q_ref=1.5, nf=3).alpha_s_at(3).item() / math.pi
        pole = 3 * (1 + 4 / 3 * a + (13.4434 - 1.0414 * 3) * a * a)
        ratios = {"matching_ratios": (2, 1, 1)}
        return moments(order, alpha_s, pole) - moments(
            order, alpha_s, 3, mass_scheme="msbar", **ratios
        )

    assert leading_power(difference) > power - 0.3


@pytest.mark.parametrize("loops", [2, 3, 4])
def test_matching_keeps_momentum_and_quark_numbers(loops):
    threshold = Threshold(4, 1.7, "msbar", intrinsic=True, mu_r_ratio=0.7)
    a = Matching(*np.array(matching(Nodes(np.array([2, 1 + 1e-7j]), loops), threshold, 0.02)).real)
    # Within the accuracy of the parametrised A_Hg and three-loop kernels.
    for column in (a.plus + a.ps + a.gq + a.hq, a.qg + a.gg + a.hg, a.gh + a.hh):
        assert abs(column[0]) < 1e-6
    assert abs(np.array([a.minus, a.hv, a.hh])[:, 1]).max() < 1e-6
    assert abs(a.gh[0]) > 0.1


def test_matching_downwards_undoes_matching_upwards():
    rng = np.random.default_rng(1)
    elements = Matching(*rng.normal(0, 0.2, (len(Matching._fields), 3)))
    below = State.of(rng.normal(size=(14, 3)) + 0j, Rows(2, 6), 4)
    again = matched_downwards(matched_upwards(below, 4, elements), 4, elements)
    assert again.even == pytest.approx(below.even)
    assert again.odd == pytest.approx(below.odd)


@pytest.mark.parametrize("order", ["NLO", "NNLO", "N3LO"])
@pytest.mark.parametrize(("ratio", "alpha_s"), [(1, 0.35), (2, 0.35), (0.7, 0.3), (3, 0.5)])
def test_the_inverse_has_no_pole_but_those_that_were_found(order, ratio, alpha_s):
    """The determinant's winding number, around all the plane that contours can reach."""
    theory = ed.Theory(
        order, alpha_s=alpha_s, masses=(1.5, 50, 175), matching_ratios=(ratio, 1, 1), intrinsic=True
    )
    route = Route(theory, 10, 4, np.array([1.5 * ratio]))
    zeros, direction = route.zeros(), np.exp(2.17j)
    outwards = np.append(0, np.geomspace(1e-3, 1e5, 900)) * direction
    z = 1.05 + zeros.radius + np.append(outwards, 1e5 * direction ** np.linspace(1, 0, 60))
    a = matching(Nodes(z, theory.loops), theory.threshold(3), route.chains[0][1].matching_coupling)
    for is_even, values in ((True, singlet_determinant(a)), (False, 1 + a.hh)):
        turns = -np.unwrap(np.angle(values))[-1] / math.pi
        found = [zero for zero in zeros.right if zero.is_even == is_even and zero.z < 1e5]
        assert turns == pytest.approx(len(found), abs=1e-6)
        assert found


def test_a_threshold_may_be_typed_or_multiplied():
    theory = ed.Theory("NNLO", masses=(1.4, 4.5, 175), matching_ratios=(1.5, 1, 1))
    assert 1.5 * 1.4 != 2.1
    for side, active in (("lower", False), ("upper", True)):
        table = ed.evolve(LES_HOUCHES, theory, 0.01, [2.1, 1.5 * 1.4], at_mass=side)
        assert (table["c"] != 0).tolist() == [[active, active]]
    typed, multiplied = (
        ed.evolve(ed.Input(q0, LES_HOUCHES.terms), theory, 0.01, 10) for q0 in (2.1, 1.5 * 1.4)
    )
    assert list(typed) == list(DISTRIBUTIONS)
    assert typed.array == pytest.approx(multiplied.array, rel=1e-9)
