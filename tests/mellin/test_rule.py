import copy
import math
import pickle

import numpy as np
import pytest

import evoldash as ed
from evoldash.mellin.codes import CODES


def test_a_ray_integrates_polynomials_along_itself():
    rule = ed.Rule.ray(1.5, 120, [0, 0.5, 2, 7], 4)
    end = 1.5 + 7 * np.exp(2j * np.pi / 3)
    assert rule.nodes == 12
    for power in range(8):
        exact = (end ** (power + 1) - 1.5 ** (power + 1)) / (power + 1) / np.pi
        assert (rule.weights * rule.z**power).sum() == pytest.approx(exact, rel=1e-13)
    assert (ed.Rule.ray(1.5, 90, [0, 1e6], 3).z.real == 1.5).all()


def test_a_rule_is_a_frozen_value():
    z = np.array([2 + 1j, 1 + 2j])
    rule = ed.Rule(z, [1j, 1])
    z[0] = 0
    assert rule.z[0] == 2 + 1j
    for other in (pickle.loads(pickle.dumps(rule)), copy.deepcopy(rule)):
        assert other == rule and hash(other) == hash(rule)
        with pytest.raises(ValueError, match="read-only"):
            other.weights[0] = 0
    assert rule != ed.Rule(rule.z, 2 * rule.weights)


@pytest.mark.parametrize(
    ("z", "weights", "message"),
    [
        ([1j, 2j], [1], "z has 2 entries and weights has 1"),
        ([], [], "non-empty"),
        ([[1j, 2j]], [[1, 1]], "flat"),
        ([[1j, 2j], [1j]], [1, 1], "flat"),
        (["1+2j"], [1], "complex numbers"),
        (None, [1], "z = None"),
        ([True], [1], "complex numbers"),
        ([1j, math.nan], [1, 1], r"z\[1\].*finite"),
        ([1j, 2j], [complex(0, math.inf), 1], r"weights\[0\].*finite"),
        (np.ones(100_001), np.ones(100_001), "100,001 nodes"),
        (range(10**12), [1], "too large"),
    ],
)
def test_bad_nodes_are_refused(z, weights, message):
    with pytest.raises(ed.InputError, match=message):
        ed.Rule(z, weights)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": math.nan}, "c = nan"),
        ({"c": 1 + 1j}, "c = "),
        ({"degrees": 0}, "between 0 and 180"),
        ({"degrees": 180}, "between 0 and 180"),
        ({"degrees": "135"}, "degrees"),
        ({"edges": [1]}, "two or more"),
        ({"edges": [0, 2, 1]}, "increasing"),
        ({"edges": [0, 1, 1]}, "increasing"),
        ({"edges": [-1, 1]}, "edges"),
        ({"edges": [0, math.inf]}, "edges"),
        ({"points": 0}, "points"),
        ({"points": 2.5}, "points"),
        ({"points": 10**9}, "points"),
        ({"edges": range(102), "points": 1000}, "101,000 nodes"),
    ],
)
def test_bad_rays_are_refused(change, message):
    with pytest.raises(ed.InputError, match=message):
        ed.Rule.ray(**{"c": 2, "degrees": 135, "edges": [0, 1], "points": 8, **change})


def test_the_limit_itself_is_allowed():
    assert ed.Rule.ray(2, 135, range(1001), 100).nodes == 100_000


def test_the_codes_have_their_nodes():
    counts = [CODES["pegasus"].rule(x).nodes for x in (0.0099, 0.01, 0.29, 0.3, 0.69, 0.7, 5)]
    assert counts == [64, 88, 88, 112, 112, 144, 144]
    diagonal = np.exp(0.75j * np.pi)
    for name, nodes, c, way, length in [
        ("pegasus", 144, 1.9, diagonal, 80),
        ("jam", 416, 1.9, diagonal, 150),
        ("gepard", 96, 1.35, 1j, 10),
    ]:
        rule = CODES[name].rule(0.9)
        assert rule.nodes == nodes
        assert abs(((rule.z - c) / way).imag).max() < 1e-12
        assert np.pi * rule.weights.sum() == pytest.approx(length * way)
    angles = np.pi * (2 * np.arange(16) + 1) / 33
    for x, radius in ((math.exp(-6), 2.2), (0.9, 10)):
        expected = 1 + radius * angles * (1 / np.tan(angles) + 1j)
        assert CODES["mela"].rule(x).z == pytest.approx(expected)
    with pytest.raises(ed.InputError, match="MELA's rule has no meaning at x = 1"):
        CODES["mela"].rule(1)
