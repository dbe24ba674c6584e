"""A theory's settings as files state them. Its options are left out unless they are in use."""

from typing import Any

from ..cautions import Remedy, in_words
from ..evolution.theory import MASS_SCHEMES, OPTIONS, ORDERS, RUNNINGS, SOLUTIONS, Theory
from ..qcd.registry import KINDS

CHOICES = {
    "kind": tuple(KINDS),
    "order": ORDERS,
    "solution": SOLUTIONS,
    "running": RUNNINGS,
    "mass_scheme": tuple(MASS_SCHEMES),
}
_PLAIN = Theory(masses=(1.0, 1e4, 1e8))  # which no matching ratios put out of order


def checked_alone(name: str, value: object) -> Any:
    """One argument of `Theory`, as that keeps it."""
    return getattr(_PLAIN.changed(**{name: value}), name)


def options_in_use(theory: Theory) -> Remedy:
    return tuple((name, value) for name, value in theory.arguments().items() if name in OPTIONS)


def described(theory: Theory) -> str:
    """Such as "at NNLO, with MS-bar masses"."""
    return in_words((("order", theory.order), *options_in_use(theory)))
