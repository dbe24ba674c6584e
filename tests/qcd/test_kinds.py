"""Polarised and time-like kernels, and coefficient functions, against quadratures."""

import numpy as np
import pytest

from evoldash.qcd.registry import KINDS
from evoldash.qcd.splitting import Nodes
from evoldash.qcd.transforms import Transforms
from evoldash.qcd.unpolarised.coefficients import FUNCTIONS

from .listed import listed

PARTS = {"ns": "plus", "ns+": "plus", "ns-": "minus", "ps": "pure singlet", "g": "gluon"}


def at_four_flavours(expression, nodes):
    return Transforms(nodes.sums).at(4, expression).item()


def computed(kind, z, name):
    nodes, (symbol, *order, part) = Nodes(np.array([z]), 3, KINDS[kind]), name.split("_")
    if symbol == "A1":
        return nodes.kind.formulae("matching").matching(nodes.sums, 4).hg.item() / 2
    if symbol == "C1":
        one_loop = nodes.kind.formulae("coefficients").FUNCTIONS["xg1"].orders[1]
        return 2 * at_four_flavours(one_loop[PARTS[part]], nodes)
    if order:
        function = FUNCTIONS[{"C2": "F2", "CL": "FL", "C3": "xF3_Wplus"}[symbol]]
        return at_four_flavours(function.orders[int(order[0])][PARTS[part]], nodes)
    kernels, k = nodes.kernels(4), int(symbol[1])
    entries = [*kernels.non_singlet[k, :, 0], *kernels.singlet[k].ravel()]
    return entries[["ns+", "ns-", "nsv", "qq", "qg", "gq", "gg"].index(part)]


@pytest.mark.parametrize(
    ("kind", "file"),
    [("polarised", "polarised"), ("time-like", "timelike"), ("unpolarised", "dis")],
)
def test_moments_match_the_files(kind, file):
    rows = listed(file)
    assert len(rows) > 40
    # The two-loop coefficients' soft terms are published with six digits, in two forms.
    within = 2e-5 if file == "dis" else 1e-7
    for z, name, expected in rows:
        assert computed(kind, z, name) == pytest.approx(expected, rel=within, abs=within), (z, name)


@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_polarised_first_moments(nf):
    kernels = Nodes(np.array([1 + 0j]), 3, KINDS["polarised"]).kernels(nf)
    assert kernels.non_singlet[:, 0, 0] == pytest.approx([0, 0, 0], abs=5e-3)
    assert kernels.non_singlet[:2, 0, 0] == pytest.approx([0, 0], abs=1e-11)
    assert kernels.singlet[:, 1, 1, 0] == pytest.approx(kernels.beta, rel=1e-3, abs=0.05)


@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_time_like_kernels_conserve_each_partons_momentum(nf):
    singlet = Nodes(np.array([2 + 0j]), 3, KINDS["time-like"]).kernels(nf).singlet[..., 0]
    assert singlet[:2] @ [2 * nf, 1] == pytest.approx(np.zeros((2, 2)), abs=1e-10)
    assert singlet[2] @ [2 * nf, 1] == pytest.approx([0, 0], abs=0.05)
