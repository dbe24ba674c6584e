import numpy as np
import pytest

import evoldash as ed
from evoldash.studies.evolution.observables import against_mass, ladder

from ..support import PAPER, TOY


def test_scaling_is_violated_upwards_at_small_x_and_downwards_at_large_x():
    rungs = ladder(TOY, PAPER, "orders", 0.2)
    assert list(rungs.values) == ["LO", "NLO", "NNLO"]
    for f2 in rungs.values.values():
        assert (np.diff(f2[0]) > 0).all()
        assert (np.diff(f2[-2]) < 0).all()
    charges = {"u": 4 / 9, "d": 1 / 9, "s": 1 / 9}
    partons = sum(e * (TOY.xf(q, 0.2) + TOY.xf(f"{q}bar", 0.2)) for q, e in charges.items())
    assert rungs.values["LO"][-1, 0] == pytest.approx(partons.item(), rel=1e-5)


def test_an_order_that_a_kind_lacks_is_left_out_with_the_reason():
    rungs = ladder(ed.Input.preset("polarised"), ed.Theory(kind="polarised"), "orders", 0.2)
    assert (rungs.name, list(rungs.values)) == ("xg1", ["LO", "NLO"])
    assert "up to NLO" in rungs.problems[0]


@pytest.mark.slow
def test_luminosities_start_where_a_grid_does():
    assert against_mass(TOY.on_grid(1e-2), PAPER, 1000.0).tau[0] == pytest.approx(1e-2)
