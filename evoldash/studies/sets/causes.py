"""The changes of a theory that are tried against a set's grid."""

from collections.abc import Iterator

from ...cautions import Remedy, in_words
from ...errors import InputError
from ...evolution.theory import MASS_SCHEMES, ORDERS, Theory
from ...inputs.tabulated import roundest

_NAMES = {
    "order": "another order, {}",
    "solution": "the {} solution",
    "running": "the {} running",
    "nf": "another nf, fixed at {}",
    "alpha_em": "another α, {}",
}


def named(remedy: Remedy) -> str:
    """To follow the word "with"."""
    return " and ".join(
        _NAMES[key].format(to) if key in _NAMES else in_words(((key, to),)).removeprefix("with ")
        for key, to in remedy
    )


def applied(remedy: Remedy, theory: Theory) -> Theory | None:
    """None if there is no such theory."""
    try:
        return theory.changed(**dict(remedy))
    except InputError:
        return None


def as_kind(theory: Theory, kind: str) -> Remedy:
    """At a lower order, where that kind does not have this one."""
    alone: Remedy = (("kind", kind),)
    lower = ((*alone, ("order", order)) for order in ORDERS[: theory.loops - 1][::-1])
    return next((each for each in (alone, *lower) if applied(each, theory)), alone)


def alternatives(theory: Theory) -> Iterator[Remedy]:
    """For a mismatch over a long way, the likeliest first."""
    solution = "solution", "truncated" if theory.solution == "exact" else "exact"
    running = "running", "lambda" if theory.running == "exact" else "exact"
    yield from ((solution,), (running,), (solution, running))
    yield from ((("order", order),) for order in ORDERS if order != theory.order)
    yield from ((("nf", nf),) for nf in range(3, 7) if nf != theory.nf)
    yield from other_mass_schemes(theory)


def other_mass_schemes(theory: Theory) -> list[Remedy]:
    """Below NNLO they coincide."""
    schemes = (each for each in MASS_SCHEMES if each != theory.mass_scheme)
    return [(("mass_scheme", each),) for each in schemes if theory.masses and theory.loops > 2]


def ratio_for(mass: float, threshold: float) -> float:
    """A round one, if the threshold was rounded for printing. A start on it is never below it."""
    ratio = threshold / mass
    return 1.0 if abs(ratio - 1) < 1e-5 else roundest(ratio * (1 - 1e-6), ratio * (1 + 1e-15))
