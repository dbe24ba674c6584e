"""A sample of what `benchmarks.cross_product` does 5,000 times."""

import numpy as np
import pytest

import evoldash as ed

from ..cross_product import outcomes
from ..support import TOY


@pytest.mark.slow
def test_every_route_meets_its_tolerance_within_its_errors():
    found = {seed: outcomes(seed) for seed in range(30, 60)}
    each = [one for row in found.values() for one in row]
    assert not [(seed, one) for seed, row in found.items() for one in row if one.is_silent_miss]
    assert sum(one.uncovered for one in each) <= 1e-3 * sum(one.values for one in each)
    assert np.mean([one.warned or one.refused or one.unjudged for one in each]) < 0.1


@pytest.mark.parametrize("variant", ["truncated", "exact", "x-space"])
def test_many_with_the_papers_theory(variant):
    theory = ed.Theory.from_lambda(0.25, q_ref=2.0, nf=4).variant(variant)
    evolver = ed.Evolver(theory, 2.0, [1e-3, 0.1], [10])
    np.testing.assert_allclose(evolver.many([TOY, TOY])[1]["g"], evolver(TOY)["g"], rtol=1e-12)
