"""The distributions at the starting scale."""

import os
from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..errors import InputError
from ..qcd.flavours import DISTRIBUTIONS, FLAVOURS, FROM_BASIS, QUARKS, TO_BASIS
from .fit import Fit, fit_terms, sampled
from .presets import PRESETS, Term
from .terms import TermSums

MOST_TERMS = 2000
_LARGEST_WEIGHT = 1e50
_LARGEST_POWER = 200.0
_HEAVY = {quark + bar: nf for nf, quark in enumerate(QUARKS[3:], 4) for bar in ("", "bar")}


class _FrozenTerms(Mapping[str, tuple[Term, ...]]):
    """A mapping that, unlike a mapping proxy, can be hashed and pickled."""

    def __init__(self, terms: dict[str, tuple[Term, ...]]) -> None:
        self._terms = terms

    def __getitem__(self, flavour: str) -> tuple[Term, ...]:
        return self._terms[flavour]

    def __iter__(self) -> Iterator[str]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def items(self) -> ItemsView[str, tuple[Term, ...]]:
        return self._terms.items()

    def __hash__(self) -> int:
        return hash(frozenset(self._terms.items()))

    def __repr__(self) -> str:
        return repr({flavour: list(row) for flavour, row in self._terms.items()})


@dataclass(frozen=True)
class Input:
    """Distributions at the scale `q0`, in GeV.

    `terms` maps a flavour to its terms (A, a, b), with x·f = Σ A x^a (1−x)^b. A flavour that is
    left out is zero. An input that was fitted has a report of it in `fit`.
    """

    q0: float
    terms: Mapping[str, Sequence[Sequence[float]]]
    fit: Fit | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "q0", checks.scale("q0", self.q0))
        object.__setattr__(self, "terms", _checked_terms(self.terms))

    @classmethod
    def preset(cls, name: str) -> Self:
        """One of "toy", "les-houches", "valence-like", "negative-gluon", "hard-and-steep"."""
        return cls(*PRESETS[checks.choice("preset", name, PRESETS)]())

    @classmethod
    def from_function(
        cls,
        function: Callable[[float], Mapping[str, float]] | Mapping[str, Callable[[float], float]],
        q0: float,
        x_min: float = 1e-9,
    ) -> Self:
        """An analytic fit to x·f at `q0`, for x from `x_min` up.

        Give one function of x that returns {flavour: x·f}, or {flavour: function of x}.
        """
        x_min = checks.number("x_min", x_min, 1e-30, 0.1)
        return cls.fitted(checks.scale("q0", q0), *sampled(function, x_min))

    @staticmethod
    def from_lhapdf(path: str | os.PathLike[str], q0: float = 2.0, member: int = 0) -> "Input":
        """An analytic fit to a set's grid at `q0`; the result's `fit` says how good it is.

        `path` is the set's folder, its .tar.gz, or its name on LHAPDF_DATA_PATH.
        """
        from ..formats.lhapdf.reader import read_set  # which imports this module

        return read_set(path, member).source(q0)

    @classmethod
    def fitted(cls, q0: float, x: Real, values: Mapping[str, Real]) -> Self:
        terms, fit = fit_terms(x, values)
        source = cls(q0, terms)
        object.__setattr__(source, "fit", fit)
        return source

    def xf(self, name: str, x: ArrayLike) -> Real:
        """x·f at `q0`, for a flavour or for "uv", "dv" or "singlet"."""
        row = DISTRIBUTIONS.index(checks.choice("flavour", name, DISTRIBUTIONS))
        return self.basis.combined(FROM_BASIS[row : row + 1]).values(checks.x_points(x))[0]

    @cached_property
    def basis(self) -> TermSums:
        columns: dict[tuple[float, float], list[float]] = {}
        for flavour, terms in self.terms.items():
            row = FLAVOURS.index(flavour)
            for weight, a, b in terms:
                columns.setdefault((a, b), [0.0] * len(FLAVOURS))[row] += weight
        kept = [(*powers, *weights) for powers, weights in columns.items() if any(weights)]
        table = np.array(kept).reshape(-1, 2 + len(FLAVOURS)).T
        return TermSums(TO_BASIS.dot(table[2:]), table[0], table[1])

    @property
    def fewest_flavours(self) -> int:
        """The fewest active flavours that hold this input."""
        heavy = [
            _HEAVY[name]
            for name, terms in self.terms.items()
            if name in _HEAVY and any(t[0] for t in terms)
        ]
        return max(heavy, default=3)


def _checked_terms(terms: object) -> _FrozenTerms:
    if not isinstance(terms, Mapping):
        raise InputError(
            f"terms = {checks.shown(terms)} is not allowed: it must map flavours to lists of "
            "(A, a, b), such as {'g': [(1.7, -0.1, 5)]}."
        )
    checked = {}
    count = 0
    for flavour, row in terms.items():
        name = checks.choice("flavour", flavour, FLAVOURS)
        if not isinstance(row, (list, tuple, np.ndarray)) or getattr(row, "ndim", 1) == 0:
            raise InputError(f"terms[{name!r}] = {checks.shown(row)} must be a list of (A, a, b).")
        count += len(row)
        if count > MOST_TERMS:
            raise InputError(f"terms has too many entries: the limit is {MOST_TERMS} in all.")
        checked[name] = tuple([_checked_term(name, i, term) for i, term in enumerate(row, 1)])
    return _FrozenTerms(checked)


def _checked_term(flavour: str, position: int, term: Sequence[float]) -> Term:
    try:
        weight, a, b = term
    except (TypeError, ValueError):
        raise InputError(
            f"terms: term {position} of {flavour} is {checks.shown(term)}, but must be three "
            "numbers (A, a, b)."
        ) from None
    plain = type(weight) is type(a) is type(b) is float
    if (
        plain
        and abs(weight) <= _LARGEST_WEIGHT
        and -1 < a <= _LARGEST_POWER
        and -1 < b <= _LARGEST_POWER
    ):
        return weight, a, b
    try:
        return (
            checks.number("A", weight, -_LARGEST_WEIGHT, _LARGEST_WEIGHT),
            checks.number("a", a, -1, _LARGEST_POWER, open_low=True),
            checks.number("b", b, -1, _LARGEST_POWER, open_low=True),
        )
    except InputError as error:
        diverges = any(isinstance(power, int | float) and power <= -1 for power in (a, b))
        why = " Otherwise the momentum moment of x^a (1−x)^b does not exist." if diverges else ""
        raise InputError(f"terms: in term {position} of {flavour}, {error}{why}") from None
