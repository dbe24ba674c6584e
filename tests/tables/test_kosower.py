import numpy as np
import pytest

import evoldash as ed
from evoldash.studies.contours.integrand import Integrand, kosower_parabola, reference_value
from evoldash.studies.contours.paper_table import paper_table
from evoldash.studies.contours.schemes import CONTOURS, steepest_descent
from evoldash.studies.contours.study import study_contour
from evoldash.tables.distribution import Evolved

from ..support import LES_HOUCHES, MASSES, PAPER, TOY, distance, read_reference, stacked


def test_the_table_of_section_6():
    entries = paper_table()
    assert len(entries) == 32
    assert [entry for entry in entries if abs(entry.units_off) > 1] == []


def test_the_parabola_of_the_up_valence():
    parabola = kosower_parabola(Integrand(Evolved(TOY, PAPER, "uv", 10), 0.1), 100)
    assert (parabola.c0, parabola.c2, parabola.c3) == pytest.approx(
        (1.3636, 1.04894, -0.64809), 5e-5
    )


@pytest.mark.parametrize("case", ["toy_nlo_truncated_lambda", "lh_nlo_vfn", "lh_lo_nf4"])
def test_many_nodes_converge_for_every_flavour(case):
    source, theory, x, q, _, expected = read_reference(case)
    table = ed.evolve(source, theory, x[:-1], q, method=ed.Kosower(nodes=48))
    assert distance(stacked(table), expected[:, :-1]) < 1e-6


def test_the_error_is_the_real_one():
    source, theory, x, q, _, expected = read_reference("toy_nlo_exact_exact")
    table = ed.evolve(source, theory, x[:-1], q, method=ed.Kosower(nodes=2))
    true = abs(table["g"] - expected[6, :-1])
    assert table.error["g"] == pytest.approx(true, rel=0.05, abs=2e-6 * expected[6].max())


@pytest.mark.parametrize("key", CONTOURS)
@pytest.mark.parametrize(("name", "row"), [("uv", 2), ("g", 4), ("g", 9), ("c", 6)])
def test_every_contour_gives_the_reference_value(key, name, row):
    source, theory, x, q, _, values = read_reference("toy_nlo_exact_exact")
    expected = {"uv": values[8] - values[4], "g": values[6], "c": values[10]}[name][row, 0]
    integrand = Integrand(Evolved(source, theory, name, q[0]), x[row])
    study = study_contour(integrand, key)
    assert reference_value(integrand)[0] == pytest.approx(expected, rel=1e-7)
    assert study.sum(study.needed).value == pytest.approx(expected, rel=2e-4)


def test_the_integrand_is_real_and_falling_on_the_traced_path():
    integrand = Integrand(Evolved(LES_HOUCHES, ed.Theory(masses=MASSES), "g", 100), 1e-3)
    path = steepest_descent(integrand)
    v = np.linspace(0, 4, 30)
    values = integrand(path.point(v))
    assert values / values[0] == pytest.approx(np.exp(-v * v), rel=5e-3)


def test_a_crude_rule_warns_when_a_flavour_that_it_misses_is_read():
    table = ed.evolve(TOY, PAPER, 0.7, 10, method=ed.Kosower(2))
    assert table["uv"] == pytest.approx(ed.evolve(TOY, PAPER, 0.7, 10)["uv"], rel=1e-3)
    with pytest.warns(ed.AccuracyWarning, match="more than 25% for cbar") as caught:
        table["cbar"]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("x", "nodes"), [(1e-5, 3), (1e-9, 4)])
def test_a_large_sea_does_not_hide_a_wrong_valence(x, nodes):
    theory = ed.Theory("NNLO", masses=MASSES)
    with pytest.warns(ed.AccuracyWarning, match="[ud]v"):
        ed.evolve(LES_HOUCHES, theory, x, 100, method=ed.Kosower(nodes))["uv"]


def test_no_valence_is_no_cause_for_a_warning():
    table = ed.evolve(ed.Input(2, {"g": [(1, -0.2, 5)]}), PAPER, 0.01, 10, method=ed.Kosower(12))
    assert table["uv"] == 0
