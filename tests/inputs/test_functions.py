import math
import pickle

import numpy as np
import pytest

import evoldash as ed
from evoldash.inputs.presets import PRESETS

from ..support import MASSES, PAPER, distance, stacked

X = np.geomspace(2e-5, 0.8, 15)


def as_function(source):
    def xf(x):
        return {n: sum(w * x**a * (1 - x) ** b for w, a, b in r) for n, r in source.terms.items()}

    return ed.Input.from_function(xf, source.q0)


@pytest.mark.parametrize("name", PRESETS)
def test_a_function_evolves_like_its_original(name):
    original, theory = ed.Input.preset(name), ed.Theory("NNLO", alpha_s=0.3, masses=MASSES)
    tables = (ed.evolve(each, theory, X, [1.3, 100]) for each in (as_function(original), original))
    assert distance(*map(stacked, tables)) < 1e-6


def test_a_function_that_is_no_sum_of_powers():
    source = ed.Input.from_function({"g": lambda x: math.log(x) ** 2 * math.exp(-3 * x)}, 2, 1e-6)
    exact = np.log(X) ** 2 * np.exp(-3 * X)
    assert source.xf("g", X) == pytest.approx(exact, rel=1e-7)
    assert ed.Input(2, source.terms).xf("g", X) == pytest.approx(exact, rel=1e-3)


def test_the_fit_is_made_and_judged_only_when_it_is_needed():
    source = ed.Input.from_function({"g": lambda x: (2 + math.sin(200 * x)) * (1 - x)}, 2)
    again = pickle.loads(pickle.dumps(source))
    assert ed.evolve(again, PAPER, X, 10) == ed.evolve(source, PAPER, X, 10)
    with pytest.warns(ed.AccuracyWarning, match="fit of the input is poor: residual .* for g"):
        assert source.terms["g"]


def test_a_rough_function_warns_and_a_bad_one_is_refused():
    with pytest.warns(ed.AccuracyWarning, match="too rough.*g is off by"):
        ed.Input.from_function({"g": lambda x: (1 - x) * (2 + math.sin(1e5 * x))}, 2)
    with pytest.raises(ValueError, match="of u at x = 1e-09: value = nan"):
        ed.Input.from_function({"u": lambda x: math.nan}, 2)


def test_a_function_need_not_be_defined_next_to_one():
    source = ed.Input.from_function({"g": lambda x: math.sqrt(0.9991 - x) * (1 - x) ** 5}, 2)
    assert source.xf("g", X) == pytest.approx(np.sqrt(0.9991 - X) * (1 - X) ** 5, rel=1e-7)


def test_below_its_range_a_grid_goes_on_as_a_power_and_warns():
    original = ed.Input(2, {"g": [(1, -0.2, 5)]})
    source = ed.Input.from_function({"g": lambda x: x**-0.2 * (1 - x) ** 5}, 2, x_min=1e-4)
    inside = ed.evolve(source, PAPER, 0.1, 10)["g"]
    with pytest.warns(ed.AccuracyWarning, match="for x ≥ 0.0001 only"):
        both = ed.evolve(source, PAPER, [0.1, 1e-7], 10)["g"]
    assert both[0] == pytest.approx(inside[0], rel=1e-10)
    assert both[1] == pytest.approx(ed.evolve(original, PAPER, 1e-7, 10)["g"][0], rel=1e-2)
