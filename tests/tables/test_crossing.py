import numpy as np
import pytest

import evoldash as ed
from evoldash.studies.contours.integrand import Integrand
from evoldash.studies.contours.lab import run_lab
from evoldash.tables.distribution import Evolved

from ..support import FLAVOURS, LES_HOUCHES, MASSES, PAPER, TOY, distance, stacked

N = 3
QUARK = 1 - 1 / N**2


def convolved(source, theory, x, q, nf):
    """x·A and x·B from the x-space kernels 7.3 and the plus prescriptions 7.5."""
    s, step = np.linspace(-3, 3, 121, retstep=True)
    rest = (1 - x) / (1 + np.exp(np.pi * np.sinh(s)))  # 1 − z, by the tanh-sinh rule
    weights = step * np.pi * np.cosh(s) * rest * (1 - rest / (1 - x))
    z, log = 1 - rest, np.log(rest)
    table = ed.evolve(source, theory, np.append(np.minimum(x / z, 1), x), q, rtol=1e-9)

    def regular(kernel, name):
        return weights @ (kernel * table[name][:-1, 0])

    def plus(factor, at_one, name, logs):
        there, here = factor * table[name][:-1, 0], at_one * table[name][-1, 0]
        end_point = np.log(1 - x) ** (logs + 1) / (logs + 1)
        return weights @ ((there - here) / rest * log**logs) + here * end_point

    qg, gq, gg = z**2 + rest**2, (1 + rest**2) / z, rest / z + z * rest
    gluon = table["g"][-1, 0]
    a = dict.fromkeys(FLAVOURS, 0.0)
    b = dict(a)
    a["g"] = (11 * N - 2 * nf) / (6 * N) * gluon + plus(2 * z, 2, "g", 0) + regular(2 * gg, "g")
    a["g"] += regular(QUARK / 2 * gq, "singlet")
    b["g"] = (np.pi**2 / 3 - 67 / 18 + 5 * nf / (9 * N)) * gluon + plus(2 * z, 2, "g", 1)
    b["g"] += regular(2 * gg * log, "g") + regular(QUARK / 2 * (gq * log + z), "singlet")
    for name in FLAVOURS[6 - nf : 6] + FLAVOURS[7 : 7 + nf]:
        here, soft = table[name][-1, 0], (1 + z**2) / 2
        a[name] = QUARK * (3 / 4 * here + plus(soft, 1, name, 0)) + regular(qg / (2 * N), "g")
        b[name] = (np.pi**2 / 6 - 7 / 4) * here + regular(rest / 2, name) + plus(soft, 1, name, 1)
        b[name] = QUARK * b[name] + regular((qg * log + 1 - qg) / (2 * N), "g")
    return stacked(a), stacked(b)


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")  # x/z comes within 1e-14 of 1
@pytest.mark.parametrize("x", [1e-3, 0.1, 0.6])
@pytest.mark.parametrize(
    ("source", "theory", "q", "nf"),
    [
        (TOY, PAPER, 10, 4),
        (TOY, PAPER.variant("x-space"), 2, 4),
        (LES_HOUCHES, ed.Theory(masses=MASSES), 100, 5),
    ],
)
def test_against_convolution_in_x_space(source, theory, q, nf, x):
    result = ed.crossing(source, theory, x, q, rtol=1e-8)
    for found, expected in zip(
        (result.a, result.b), convolved(source, theory, x, q, nf), strict=True
    ):
        assert distance(stacked(found).ravel(), expected) < 1e-6


def test_a_is_the_leading_order_slope():
    theory, x, step = ed.Theory(order="LO", masses=MASSES), [1e-5, 0.02, 0.5], 1e-4
    table = ed.evolve(LES_HOUCHES, theory, x, 20 * np.exp([-step / 2, step / 2]), rtol=1e-9)
    slope = np.diff(stacked(table)) / (2 * step)
    a = ed.crossing(LES_HOUCHES, theory, x, 20, rtol=1e-8).a
    assert distance(N * a.alpha_s / (2 * np.pi) * stacked(a), slope) < 1e-6


def test_c_combines_a_and_b():
    result = ed.crossing(TOY, PAPER, [0.01, 0.3], [10, 50])
    expected = N / (2 * np.pi) * (result.a["u"] * np.log([4 / 100, 4 / 2500]) + result.b["u"])
    assert result.c(4.0)["u"] == pytest.approx(expected)
    with pytest.raises(ValueError, match="s_min = -1"):
        result.c(-1)


@pytest.mark.parametrize("variant", ["truncated", "exact", "x-space"])
def test_kosowers_rule_gives_the_same(variant):
    arguments = TOY, PAPER.variant(variant), [1e-4, 0.02, 0.3], [10, 100]
    paper, default = ed.crossing(*arguments, method=ed.Kosower(32)), ed.crossing(*arguments)
    assert distance(stacked(paper.a), stacked(default.a)) < 1e-5
    assert distance(stacked(paper.b), stacked(default.b)) < 1e-5


def test_the_lab_says_when_a_has_no_saddle():
    labs = [
        run_lab(
            Integrand(Evolved(TOY, PAPER, "uv", 10, "A"), x), ["kosower", "default"], 24, 100, 2e-4
        )
        for x in (0.02, 0.5)
    ]
    assert "no saddle to use" in labs[0].problems[0]
    assert not labs[1].problems
    expected = ed.crossing(TOY, PAPER, [0.02, 0.5], 10).a["uv"][:, 0]
    assert [lab.sums[0].value for lab in labs] == pytest.approx(expected, rel=2e-4)
