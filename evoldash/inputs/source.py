"""The distributions at the starting scale."""

import copy
import itertools
import os
from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..cautions import Caution, announced, checked_cautions
from ..errors import InputError, collected_warnings
from ..qcd.flavours import ALL_DISTRIBUTIONS, DISTRIBUTIONS, FROM_BASIS, PARTICLES, QUARKS, TO_BASIS
from .fit import Fit, whole_fit
from .grid import Grid
from .local_fit import local_fit, lowest_fitted
from .presets import PRESETS, Term, Terms
from .sampling import sampled, usual_knots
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

    def __contains__(self, flavour: object) -> bool:
        return flavour in self._terms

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


@dataclass(frozen=True, eq=False, repr=False)
class Input:
    """Distributions at the scale `q0`, in GeV.

    `terms` maps a flavour to its terms (A, a, b), with x·f = Σ A x^a (1−x)^b. A flavour that is
    left out is zero. An input from a set or a function is a grid, and is evolved as such. Its
    `terms` are a fit, made when first needed, and `fit` reports on that. `cautions` pass to the
    results that they hold for.
    """

    q0: float
    terms: Mapping[str, Sequence[Sequence[float]]]
    grid: Grid | None = field(default=None, init=False)
    cautions: tuple[Caution, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "q0", checks.scale("q0", self.q0))
        object.__setattr__(self, "terms", _checked_terms(self.terms))
        if self.cautions != ():
            object.__setattr__(self, "cautions", checked_cautions(self.cautions))

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name == "terms" and self.grid:
                return self._whole_fit.terms
            raise AttributeError(f"'Input' object has no attribute {name!r}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Input):
            return NotImplemented
        return (self.q0, self.grid or self.terms) == (other.q0, other.grid or other.terms)

    def __hash__(self) -> int:
        return hash((self.q0, self.grid or self.terms))

    def __repr__(self) -> str:
        contents = f"grid={self.grid!r}" if self.grid else f"terms={self.terms!r}"
        return f"Input(q0={self.q0!r}, {contents})"

    @classmethod
    def preset(cls, name: str) -> Self:
        """One of "toy", "les-houches", "valence-like", "negative-gluon", "hard-and-steep".

        For the other kinds there are "polarised" and "pion".
        """
        return cls(*PRESETS[checks.choice("preset", name, PRESETS)]())

    @classmethod
    def from_function(
        cls,
        function: Callable[[float], Mapping[str, float]] | Mapping[str, Callable[[float], float]],
        q0: float,
        x_min: float = 1e-9,
    ) -> Self:
        """A spline through x·f at `q0`, for x from `x_min` up, with the knots that it needs.

        Give one function of x that returns {flavour: x·f}, or {flavour: function of x}.
        """
        x_min = checks.number("x_min", x_min, 1e-30, 0.1)
        with collected_warnings() as said:
            source = cls.of_grid(checks.scale("q0", q0), sampled(function, x_min))
        return source.with_cautions(announced(said))

    @staticmethod
    def from_lhapdf(path: str | os.PathLike[str], q0: float = 2.0, member: int = 0) -> "Input":
        """A set's grid at `q0`.

        `path` is the set's folder, its .tar.gz, or its name on LHAPDF's search path, with or
        without "/3" for a member.
        """
        from ..formats.lhapdf.reader import read_set  # which imports this module

        source = read_set(path, member).source(q0)
        announced(each.text for each in source.cautions if each == Caution(each.text))
        return source

    @classmethod
    def of_grid(cls, q0: float, grid: Grid, cautions: Sequence[Caution] = ()) -> Self:
        source = object.__new__(cls)
        vars(source).update(q0=q0, grid=grid, cautions=tuple(cautions))
        return source

    def with_cautions(self, cautions: Sequence[Caution | str]) -> Self:
        """The same distributions, with these in place of its own."""
        source = copy.copy(self)
        object.__setattr__(source, "cautions", checked_cautions(cautions))
        return source

    @property
    def all_cautions(self) -> tuple[Caution, ...]:
        """Its own, and the limits of its grid."""
        return (*self.grid.limits, *self.cautions) if self.grid else self.cautions

    def on_grid(self, x_min: float) -> "Input":
        """As a grid that is known from `x_min` up, and has these terms as its fit."""
        x = usual_knots(checks.number("x_min", x_min, 1e-30, 0.1))
        grid = Grid.of(x, {name: self.xf(name, x) for name in PARTICLES})
        source = Input.of_grid(self.q0, grid, self.cautions)
        vars(source)["terms"] = self.terms
        return source

    @cached_property
    def fit(self) -> Fit | None:
        return self._whole_fit.fit if self.grid else None

    @cached_property
    def _whole_fit(self) -> "Input":
        assert self.grid
        fitted = _fitted(self.q0, *whole_fit(self.grid))
        if fitted.fit and fitted.fit.is_poor:
            poor = announced([f"The fit of the input is poor: {fitted.fit}."])
            return fitted.with_cautions(poor)
        return fitted

    @property
    def cautions_of_fit(self) -> tuple[str, ...]:
        """For what rests on its `terms` in place of its grid."""
        by_fit = self.grid and "terms" not in vars(self)
        return tuple(map(str, self._whole_fit.cautions)) if by_fit else ()

    @property
    def known_from(self) -> float:
        """The lowest x at which it is no extrapolation."""
        return self.grid.known_from if self.grid else 0.0

    def analytic_at(self, x: float) -> "Input":
        """Itself, or for a grid a fit that serves at `x`, where only larger x count."""
        if not self.grid:
            return self
        return _local(self.q0, self.grid, lowest_fitted(x)).with_cautions(self.all_cautions)

    def xf(self, name: str, x: ArrayLike) -> Real:
        """x·f at `q0`, for a flavour or for "uv", "dv" or "singlet"."""
        row = ALL_DISTRIBUTIONS.index(checks.choice("flavour", name, ALL_DISTRIBUTIONS))
        if self.grid:
            return FROM_BASIS[row] @ TO_BASIS @ self.grid.at(checks.x_points(x))
        return self.basis.combined(FROM_BASIS[row : row + 1]).values(checks.x_points(x))[0]

    def moments_at(self, z: float, rows: Real) -> Real:
        """∫ x^(z−1) f dx for sums of the basis' rows; of a grid, over its own range.

        It is infinite unless the terms that are too steep for it cancel.
        """
        if self.grid:
            return rows @ TO_BASIS @ self.grid.moments(z)
        each = [self.basis.combined(row[None]) for row in rows]
        at = np.array([z + 0j])
        return np.array([s.moments(at).real.item() if s.pole < z else np.inf for s in each])

    def values_and_rounding(
        self, x: Real, names: Sequence[str] = DISTRIBUTIONS
    ) -> tuple[Real, Real]:
        """A row for each of `names`, which are those of a theory's tables."""
        from_basis = FROM_BASIS[: len(names)]
        if self.grid:
            mixing, flavours = from_basis @ TO_BASIS, self.grid.at(x)
            return mixing @ flavours, 2e-15 * abs(mixing) @ abs(flavours)
        rows = self.basis.combined(from_basis)
        rounding = replace(rows, weights=2e-16 * abs(rows.weights) * (4 + rows.b))
        return rows.values(x), rounding.values(x)

    @cached_property
    def basis(self) -> TermSums:
        sums: dict[tuple[float, float, int], float] = {}
        for flavour, terms in self.terms.items():
            row = PARTICLES.index(flavour)
            for weight, a, b in terms:
                sums[a, b, row] = sums.get((a, b, row), 0.0) + weight
        columns: dict[tuple[float, float], int] = {}
        table = np.zeros((len(sums), len(PARTICLES)))
        for (a, b, row), weight in sums.items():
            if weight:
                table[columns.setdefault((a, b), len(columns)), row] = weight
        powers = np.array([[a for a, _ in columns], [b for _, b in columns]])
        return TermSums(TO_BASIS.dot(table[: len(columns)].T), powers[0], powers[1])

    @property
    def has_photon(self) -> bool:
        if self.grid:
            return bool(self.grid.values[PARTICLES.index("photon")].any())
        return "photon" in self.terms and any(term[0] for term in self.terms["photon"])

    @property
    def fewest_flavours(self) -> int:
        """The fewest active flavours that hold this input."""
        if self.grid:
            held = itertools.compress(PARTICLES, np.ravel(self.grid.values.any(axis=1)))
            return max([_HEAVY.get(name, 3) for name in held], default=3)
        heavy = [
            _HEAVY[name]
            for name, terms in self.terms.items()
            if name in _HEAVY and any(t[0] for t in terms)
        ]
        return max(heavy, default=3)


def _fitted(q0: float, terms: Terms, fit: Fit) -> Input:
    source = Input(q0, terms)
    vars(source)["fit"] = fit
    return source


@lru_cache(maxsize=64)
def _local(q0: float, grid: Grid, lowest: float) -> Input:
    return _fitted(q0, *local_fit(grid, lowest))


def _checked_terms(terms: object) -> _FrozenTerms:
    if not isinstance(terms, (dict, Mapping)):
        raise InputError(
            f"terms = {checks.shown(terms)} is not allowed: it must map flavours to lists of "
            "(A, a, b), such as {'g': [(1.7, -0.1, 5)]}."
        )
    checked = {}
    count = 0
    for flavour, row in terms.items():
        name = checks.choice("flavour", flavour, PARTICLES)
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
