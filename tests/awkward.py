"""Seeded random inputs of the kinds that strain an inversion."""

import numpy as np
from scipy.special import beta

import evoldash as ed

KINDS = ("many-terms", "negative-gluon", "valence-like", "hard", "steep", "sparse", "downwards")


def awkward_case(kind, seed, orders=("LO", "NLO", "NLO")):
    """An input, a theory with the exact solution and running, and scales."""
    rng = np.random.default_rng([KINDS.index(kind), seed])

    def term(momentum, a, b):
        a, b = rng.uniform(*a), rng.uniform(*b)
        return momentum * rng.uniform(0.6, 1.4) / beta(a + 1, b + 1), a, b

    small_x = (0.2, 1.8) if kind == "valence-like" else (-0.35, 0.1)
    large_x = {"hard": (1, 1.5), "steep": (22, 25)}.get(kind)
    sea = ("ubar", "dbar", "s", "sbar")
    terms = {name: [term(0.02, small_x, large_x or (6, 10))] for name in sea}
    terms["g"] = [term(0.4, small_x, large_x or (3, 7))]
    for name, share in (("u", 0.3), ("d", 0.12)):
        terms[name] = [term(share, (0.4, 1), large_x or (2.5, 5)), *terms[name + "bar"]]

    q0, q = rng.uniform(1.5, 3), [5.0, 100.0, 1e5]
    if kind == "many-terms":
        for row in terms.values():
            row += [term(0.02 * rng.normal(), (-0.3, 2.5), (2, 20)) for _ in range(8)]
    elif kind == "negative-gluon":
        terms["g"] = [term(0.45, (0, 0.3), (3, 6)), term(-0.05, (-0.4, -0.1), (15, 25))]
    elif kind == "valence-like":
        q0, q = rng.uniform(0.55, 0.8), [0.9, 10.0, 1e5]
    elif kind == "sparse":
        kept = str(rng.choice(["g", "u", "sbar"]))
        terms = {kept: terms[kept]}
    elif kind == "downwards":
        q0, q = rng.uniform(10, 170), [1.2, 3.0, 9.0]
    if kind in ("hard", "many-terms"):
        terms["c"] = terms["cbar"] = [term(0.005, (0.5, 2), (2, 6))]

    scheme = {"masses": (1.4, 4.5, 175.0)} if seed % 2 else {"nf": int(rng.integers(4, 7))}
    order = orders[seed % len(orders)]
    return (
        ed.Input(q0, terms),
        ed.Theory(order, alpha_s=rng.uniform(0.22, 0.28), q_ref=2.0, **scheme),
        q,
    )
