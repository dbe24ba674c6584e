"""Ready-made inputs."""

from collections.abc import Callable

from scipy.special import beta

from .terms import momentum_of

Term = tuple[float, float, float]
Terms = dict[str, list[Term]]

# Pole masses of c, b and t in the benchmarks of hep-ph/0204316.
LES_HOUCHES_MASSES = (2**0.5, 4.5, 175.0)


def _number(count: float, a: float, b: float) -> Term:
    """The term that holds `count` partons."""
    return count / float(beta(a, b + 1)), a, b


def _momentum(share: float, a: float, b: float) -> Term:
    """The term that carries `share` of the momentum."""
    return share / float(beta(a + 1, b + 1)), a, b


def _with_gluon(terms: Terms, a: float, b: float) -> Terms:
    """`terms`, and a gluon term that carries the rest of the momentum."""
    used = momentum_of(term for row in terms.values() for term in row)
    return {**terms, "g": [*terms.get("g", []), _momentum(1 - used, a, b)]}


def _quarks(uv: Term, dv: Term, sea: Term) -> Terms:
    return {"u": [uv, sea], "d": [dv, sea]} | {
        name: [sea] for name in ("s", "ubar", "dbar", "sbar")
    }


def _toy() -> tuple[float, Terms]:
    """Eq. 6.1: the sea carries 15% of the momentum, shared equally by u, d, s and antiquarks."""
    quarks = _quarks(_number(2, 0.5, 3), _number(1, 0.5, 4), _momentum(0.15 / 6, -0.2, 7))
    return 2.0, _with_gluon(quarks, -0.2, 5)


def _les_houches() -> tuple[float, Terms]:
    """The benchmark input of hep-ph/0204316.

    The sea keeps its published seven digits, so that benchmark tables can be compared digit for
    digit. They meet the momentum sum rule to 3e-8.
    """
    dbar, ubar = (0.1939875, -0.1, 6.0), (0.1939875, -0.1, 7.0)
    strange = [(0.2 * size, a, b) for size, a, b in (dbar, ubar)]
    return 2**0.5, {
        "g": [(1.7, -0.1, 5.0)],
        "u": [_number(2, 0.8, 3), ubar],
        "d": [_number(1, 0.8, 4), dbar],
        "ubar": [ubar],
        "dbar": [dbar],
        "s": strange,
        "sbar": strange,
    }


def _valence_like() -> tuple[float, Terms]:
    """Gluon and sea vanish at small x, so their poles lie left of the kernel's."""
    quarks = _quarks(_number(2, 0.6, 3), _number(1, 0.6, 4), _momentum(0.02, 0.4, 8))
    return 0.7, _with_gluon(quarks, 1.6, 4)


def _negative_gluon() -> tuple[float, Terms]:
    """The gluon is negative at small x, and s − s̄ changes sign."""
    quarks = _quarks(_number(2, 0.7, 3), _number(1, 0.7, 4.5), _momentum(0.02, -0.15, 8))
    quarks["s"].append(_number(0.02, 0.9, 7))
    quarks["sbar"].append(_number(0.02, 0.6, 12))
    return 1.0, _with_gluon(quarks | {"g": [(-0.6, -0.25, 25.0)]}, 0.05, 4)


def _hard_and_steep() -> tuple[float, Terms]:
    """Valence as hard as (1−x)^1 on a sea as steep as (1−x)^25, with charm."""
    quarks = _quarks(_number(2, 0.5, 1), _number(1, 0.5, 2), _momentum(0.01, -0.2, 25))
    charm = {name: [_momentum(0.005, 1.5, 4)] for name in ("c", "cbar")}
    return 2.0, _with_gluon(quarks | charm, -0.2, 12)


def _polarised() -> tuple[float, Terms]:
    """The polarised Les Houches input."""
    ubar, dbar, strange = ((size, 0.3, 7.0) for size in (-0.045, -0.055, -0.025))
    return 2**0.5, {
        "g": [(1.5, 0.5, 5.0)],
        "u": [(1.3, 0.7, 3.0), (3.9, 1.7, 3.0), ubar],
        "d": [(-0.5, 0.7, 4.0), (-2.0, 1.7, 4.0), dbar],
        "ubar": [ubar],
        "dbar": [dbar],
        "s": [strange],
        "sbar": [strange],
    }


def _pion() -> tuple[float, Terms]:
    """Fragmentation into a π⁺. Its own quarks, u and d̄, give it most."""
    favoured, other = _momentum(0.401, 0.037, 1.37), _momentum(0.094, 1.718, 6.266)
    terms = {"g": [_momentum(0.238, 2.943, 8.0)], "u": [favoured], "dbar": [favoured]}
    return 2**0.5, terms | {name: [other] for name in ("ubar", "d", "s", "sbar")}


PRESETS: dict[str, Callable[[], tuple[float, Terms]]] = {
    "toy": _toy,
    "les-houches": _les_houches,
    "valence-like": _valence_like,
    "negative-gluon": _negative_gluon,
    "hard-and-steep": _hard_and_steep,
    "polarised": _polarised,
    "pion": _pion,
}
PRESET_KINDS = dict.fromkeys(PRESETS, "unpolarised") | {
    "polarised": "polarised",
    "pion": "time-like",
}
