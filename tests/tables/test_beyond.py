"""Other kinds and observables, against the reference tables and sum rules."""

import json
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed

from ..awkward import awkward_case
from ..independent import hoppet_peer
from ..support import (
    LES_HOUCHES,
    MASSES,
    REFERENCE,
    distance,
    integration_grid,
    read_reference,
    stacked,
)

BEYOND = REFERENCE / "beyond"
POLARISED, PION = ed.Input.preset("polarised"), ed.Input.preset("pion")
KINDS = [("polarised", POLARISED, [1e-4, 0.03, 0.3]), ("time-like", PION, [0.05, 0.3, 0.6])]


def named(*patterns):
    return sorted(path.stem for pattern in patterns for path in BEYOND.glob(pattern))


def read_observables(name):
    lines = (BEYOND / f"{name}.csv").read_text().splitlines()
    case = json.loads(lines[0].removeprefix("# case:"))
    columns = np.genfromtxt(lines[3:], delimiter=",", names=True)
    return ed.Input(**case["input"]), ed.Theory(**case["theory"]), columns, case.get("sqrt_s")


def as_grid(source, x_min=1e-7):
    return ed.Input.from_function(
        {name: lambda x, name=name: source.xf(name, x)[0] for name in source.terms},
        source.q0,
        x_min,
    )


@pytest.mark.parametrize("name", named("pol_*", "tl_*"))
def test_evolution_matches_the_table(name):
    source, theory, x, q, alpha_s, expected = read_reference(f"beyond/{name}")
    table = ed.evolve(source, theory, x, q)
    judged = (x <= 0.7) & (x >= 0.01 * name.startswith("tl"))
    assert table.alpha_s == pytest.approx(alpha_s, rel=1e-8)
    assert distance(stacked(table)[:, judged], expected[:, judged]) < 3e-6
    preset = PION if name.startswith("tl") else POLARISED
    assert preset.xf("singlet", x) == pytest.approx(source.xf("singlet", x), rel=1e-12)


@pytest.mark.parametrize("name", named("dis_*", "g1_*"))
def test_structure_functions_match_the_table(name):
    source, theory, columns, _ = read_observables(name)
    columns = columns[columns["x"] <= 0.7]
    table = ed.structure_functions(source, theory, np.unique(columns["x"]), np.unique(columns["Q"]))
    assert list(table) == list(columns.dtype.names[3:])
    for each in table:
        assert table[each].T.ravel() == pytest.approx(columns[each], rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("gridded", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_luminosities_match_the_table(gridded):
    source, theory, columns, sqrt_s = read_observables("lumi_nnlo_vfn")
    found = ed.luminosities(as_grid(source) if gridded else source, theory, sqrt_s, columns["Q"])
    for name in ("gg", "qqbar", "qg"):
        assert found[name] == pytest.approx(columns[name], rel=1e-5 if gridded else 1e-6)
        assert (found.error[name] <= 1e-6 * found[name]).all()


@pytest.mark.parametrize(
    ("source", "theory"),
    [
        (LES_HOUCHES, ed.Theory("NNLO", masses=MASSES)),
        (LES_HOUCHES, ed.Theory("LO", nf=3)),
        (POLARISED, ed.Theory(masses=MASSES, kind="polarised")),
    ],
)
@pytest.mark.slow_after(1)
def test_a_grid_has_the_structure_functions_of_its_formula(source, theory):
    x, q = [1e-4, 0.05, 0.6, 1], [source.q0, 3, 200]
    exact, gridded = (ed.structure_functions(s, theory, x, q) for s in (source, as_grid(source)))
    for name in exact:
        assert gridded[name] == pytest.approx(exact[name], rel=2e-5, abs=1e-9)


@pytest.mark.parametrize("order", ["LO", "NLO", "NNLO"])
def test_gross_llewellyn_smith(order):
    theory, (x, weights) = ed.Theory(order, nf=4), integration_grid()
    inside, a = x > 1e-12, theory.alpha_s_at(10).item() / math.pi
    table = ed.structure_functions(LES_HOUCHES, theory, x[inside], 10, 1e-3)
    series = sum([1, -a, -(55 / 12 - 4 / 3) * a * a][: len(order) - 1])
    both = table["xF3_Wplus"] + table["xF3_Wminus"]
    assert weights[inside] @ both[:, 0] == pytest.approx(3 * series, rel=5e-4)


def neutron_of(proton):
    swapped = {"u": "d", "d": "u", "ubar": "dbar", "dbar": "ubar"}
    return ed.Input(proton.q0, {swapped.get(name, name): t for name, t in proton.terms.items()})


def test_adler():
    """Its two parts: α_s adds nothing to F2's count of quarks, and evolution keeps that count."""
    theory, (x, weights) = ed.Theory(nf=4), integration_grid()
    proton = ed.Input(2, {"g": LES_HOUCHES.terms["g"], "u": [(2.1875, 0.5, 3)]})
    inside = x > 1e-11
    p, n = (
        ed.structure_functions(each, theory, x[inside], 2, 1e-3)["F2"]
        for each in (proton, neutron_of(proton))
    )
    assert weights[inside] @ (p - n)[:, 0] == pytest.approx(2 / 3, rel=1e-4)
    evolved = ed.evolve(LES_HOUCHES, theory, x, 100, 1e-4)
    assert weights @ (evolved["uv"] - evolved["dv"])[:, 0] == pytest.approx(1, rel=1e-5)


def test_bjorken():
    theory, (x, weights) = ed.Theory(masses=MASSES, kind="polarised"), integration_grid()
    inside = x > 1e-13
    p, n = (
        ed.structure_functions(each, theory, x[inside], [3, 100], 1e-3)["xg1"]
        for each in (POLARISED, neutron_of(POLARISED))
    )
    a3 = weights @ sum(
        s * POLARISED.xf(q + bar, x) for s, q in ((1, "u"), (-1, "d")) for bar in ("", "bar")
    )
    expected = a3 / 6 * (1 - theory.alpha_s_at([3, 100]) / math.pi)
    assert weights[inside] @ (p - n) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("order", ["LO", "NLO", "NNLO"])
def test_all_hadrons_keep_all_of_each_partons_momentum(order):
    shapes = {"g": (2.0, 5.0), "u": (0.5, 1.0)}
    names = ["g", *(q + bar for q in "dusc" for bar in ("", "bar"))]
    terms = {}
    for name in names:
        a, b = shapes.get(name, (1.0, 3.0))
        terms[name] = [(math.gamma(a + b + 2) / math.gamma(a + 1) / math.gamma(b + 1), a, b)]
    theory = ed.Theory(order, nf=4, kind="time-like")
    for name in ("g", "u", "cbar"):
        moments = ed.evolved_moments(ed.Input(2, terms), theory, name, 100)
        assert moments(2).real == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(("kind", "source", "x"), KINDS)
@pytest.mark.slow
def test_every_method_serves_every_kind(kind, source, x):
    theory = ed.Theory(alpha_s=0.3, masses=MASSES, kind=kind)
    exact = stacked(ed.evolve(source, theory, x, 30, 1e-9))

    def off(table):
        return distance(stacked(table), exact)

    evolver = pickle.loads(pickle.dumps(ed.Evolver(theory, source.q0, x, 30)))
    assert off(evolver.many([source, source])[1]) < 1e-6
    assert off(ed.evolve(as_grid(source, 1e-5), theory, x, 30)) < 1e-5
    assert off(ed.evolve(source, theory, x, 30, method=ed.Kosower(24))) < 1e-3
    coarse, fine = (
        off(ed.evolve(source, theory, x, 30, steps=ed.Steps("first-order", n))) for n in (4, 40)
    )
    assert fine < coarse / 5
    moments = ed.evolved_moments(source, theory, "g", 30)
    rule = ed.tune(moments, x[1])
    assert (rule.weights(x[1]) * moments(rule.z)).imag.sum() == pytest.approx(exact[6, 1, 0], 2e-4)


@pytest.mark.parametrize(("kind", "source", "x"), KINDS)
@pytest.mark.parametrize("order", ["NLO", "NNLO"])
def test_choices_beyond_the_order_shrink_with_the_coupling(kind, source, x, order):
    """The two solutions differ by a^loops, and so do two renormalisation scales."""

    def gaps(alpha_s):
        theory = ed.Theory(order, alpha_s=alpha_s, nf=4, kind=kind)
        q = source.q0 * math.exp(0.1 / alpha_s)
        others = replace(theory, solution="truncated"), replace(theory, mu_r_ratio=2)
        usual, *rest = (ed.evolve(source, t, x[1], q, 1e-9)["g"].item() for t in (theory, *others))
        return abs(np.array(rest) - usual)

    assert (gaps(0.02) / gaps(0.01) > 0.8 * 2 ** (len(order) - 1)).all()


def test_structure_functions_compensate_the_renormalisation_scale():
    def gap(alpha_s):
        theories = (ed.Theory("NNLO", alpha_s=alpha_s, nf=4, mu_r_ratio=r) for r in (1, 2))
        one, two = (ed.structure_functions(LES_HOUCHES, t, 0.5, 2**0.5, 1e-10) for t in theories)
        return (one["F2"] - two["F2"]).item()

    assert gap(0.02) / gap(0.01) == pytest.approx(8, rel=0.15)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ed.Theory(kind="polarized"), "polarised"),
        (lambda: ed.Theory("NNLO", masses=MASSES, kind="polarised"), "matchings .* disagree"),
        (lambda: ed.Theory("NNLO", masses=MASSES, kind="time-like"), "no two-loop matching"),
        (lambda: ed.crossing(PION, ed.Theory(kind="time-like"), 0.1, 9), "Crossing.*time-like"),
        (lambda: ed.structure_functions(PION, ed.Theory(kind="time-like"), 0.1, 9), "time-like"),
        (lambda: ed.structure_functions(PION, ed.Theory("NNLO", kind="polarised"), 0.1, 9), "NLO"),
        (lambda: ed.structure_functions(LES_HOUCHES, ed.Theory(), 0.1, 9)["xg1"], "observable"),
        (lambda: ed.luminosities(PION, ed.Theory(kind="time-like"), 100, 9), "time-like"),
        (lambda: ed.luminosities(LES_HOUCHES, ed.Theory(), 13.6, 125), "above sqrt_s"),
    ],
)
def test_refusals_name_the_cause(call, words):
    with pytest.raises(ed.InputError, match=words):
        call()


@pytest.mark.parametrize("shape", ["many-terms", "valence-like", "sparse"])
@pytest.mark.slow
def test_other_polarised_inputs_against_hoppet(shape):
    source, theory, q = awkward_case(shape, seed=3, orders=("NLO",))
    theory, x = replace(theory, kind="polarised"), [1e-4, 0.01, 0.3]
    expected = hoppet_peer.evolved(source, theory, x, q[1:], 0.05)
    assert distance(stacked(ed.evolve(source, theory, x, q[1:])), expected) < 1e-5
