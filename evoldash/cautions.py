"""Cautions: what speaks against a result, as data that an input or a theory carries."""

import functools
import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, ParamSpec, TypeVar

from . import checks
from .errors import InputError, collected_warnings, warn_of_accuracy

P = ParamSpec("P")
T = TypeVar("T")

# Arguments of `Theory`, with their values.
Setting = str | float | tuple[float, ...]
Remedy = tuple[tuple[str, Setting], ...]
_LABELS = {
    "kind": "as {}",
    "order": "at {}",
    "solution": "with the {} solution",
    "running": "with the {} running",
    "nf": "with nf fixed at {}",
    "mass_scheme": "with {} masses",
    "matching_ratios": "with matching ratios {}",
    "intrinsic": "{} intrinsic heavy quarks",
    "alpha_em": "with QED (alpha = {})",
}
_WORDS = {"msbar": "MS-bar", "True": "with", "False": "without"}
REMEDY_KEYS = tuple(_LABELS)


class Caution(NamedTuple):
    """A sentence, and the results that it holds for: by default, all."""

    text: str
    kind: str | None = None  # only those of this kind
    q_above: float = 0.0  # only those that reach above this scale
    q_below: float = math.inf
    x_below: float = math.inf
    q0_below: float = math.inf  # only those that start below this scale
    remedy: Remedy = ()  # none of a theory that has these settings

    def __str__(self) -> str:
        return self.text

    def is_mended_by(self, theory: object) -> bool:
        return bool(self.remedy) and all(getattr(theory, key) == to for key, to in self.remedy)


def checked_cautions(cautions: object) -> tuple[Caution, ...]:
    """A plain sentence holds for every result."""
    if isinstance(cautions, list | tuple) and all(isinstance(c, Caution | str) for c in cautions):
        return tuple(Caution(each) if isinstance(each, str) else each for each in cautions)
    raise InputError(f"cautions = {checks.shown(cautions)} must be a list of sentences.")


def advice(remedy: Remedy) -> str:
    """As it is written in Python, and on the command line."""
    arguments = ", ".join(f"{key}={value!r}" for key, value in remedy)
    return f"use {arguments} ({' '.join(_flag(*setting) for setting in remedy)})"


def _flag(key: str, value: Setting) -> str:
    name = key.replace("_", "-")
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {','.join(map(repr, value)) if isinstance(value, tuple) else value}"


def in_words(settings: Remedy) -> str:
    """Such as "at NLO, with MS-bar masses"."""

    def worded(value: Setting) -> str:
        if isinstance(value, tuple):
            return f"({', '.join(map(worded, value))})"
        return f"{value:g}" if isinstance(value, float) else _WORDS.get(str(value), str(value))

    return ", ".join(_LABELS[key].format(worded(value)) for key, value in settings)


def label_of(remedy: Remedy) -> str:
    """For a button."""
    return f"Evolve it {in_words(remedy)}"


def announced(cautions: Iterable[str]) -> tuple[str, ...]:
    """Warns of each once, and gives them back for the result to keep."""
    distinct = tuple(dict.fromkeys(cautions))
    for text in distinct:
        warn_of_accuracy(text)
    return distinct


def cached_with_cautions(maxsize: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """An `lru_cache` that warns on every call of what the first call warned of.

    Inputs and theories are equal whatever their cautions, so those are made part of the key.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.lru_cache(maxsize)
        def recorded(_carried: Hashable, /, *args: Any, **options: Any) -> tuple[T, list[str]]:
            with collected_warnings() as said:
                return function(*args, **options), said

        @functools.wraps(function)
        def replayed(*args: Any, **options: Any) -> T:
            result, said = recorded(_carried((*args, *options.values())), *args, **options)
            announced(said)
            return result

        return replayed

    return decorate


def _carried(value: object) -> Hashable:
    if isinstance(value, tuple):
        return tuple(map(_carried, value))
    return getattr(value, "all_cautions", None) or getattr(value, "cautions", None)
