"""Somebody's own table, against our evolution at its very points."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Real
from ...checks import SCALE_RANGE
from ...errors import InputError, collected_warnings
from ...evolution.theory import Theory
from ...inputs.source import Input
from ...qcd.flavours import ALL_DISTRIBUTIONS
from ...tables.cautions import cautions_for
from ...tables.evolve import evolve
from ..contours.integrand import X_RANGE

TABLE_RTOL = 1e-10
_SCALES_AT_ONCE = 64
# Ours counts as zero, and has no ratio, unless it is this many times its error.
_ABOVE_NOISE = 100
# Where ours is zero, so is a value below this share of the largest flavour.
_NEGLIGIBLE = 1e-10


class Mixture(tuple[tuple[str, int], ...]):
    """A sum of distributions with whole weights. Mostly it is one flavour."""

    def __new__(cls, weights: Mapping[str, int]) -> "Mixture":
        terms = sorted(dict(weights).items(), key=lambda t: (-t[1], ALL_DISTRIBUTIONS.index(t[0])))
        return super().__new__(cls, terms)

    @property
    def weights(self) -> Real:
        """One for each of ALL_DISTRIBUTIONS."""
        return np.array([dict(self).get(name, 0) for name in ALL_DISTRIBUTIONS], dtype=float)


class Column(NamedTuple):
    """`times_x` is None unless its title tells x·f from f. `q` is NaN if the file has none."""

    mixture: Mixture
    times_x: bool | None
    x: Real
    q: Real
    values: Real


@dataclass(frozen=True, eq=False)
class OwnTable:
    path: str
    name: str
    columns: Sequence[Column]
    remarks: Sequence[str]  # on how it was read

    @cached_property
    def x(self) -> Real:
        """Of every value, column after column."""
        return np.concatenate([each.x for each in self.columns])

    @cached_property
    def q(self) -> Real:
        return np.concatenate([each.q for each in self.columns])

    def points(self, against: str) -> list[float]:
        """The Q at which it can be drawn against x, or the x at which against "q"."""
        found = np.unique(self.q if against == "x" else self.x)
        low, high = SCALE_RANGE if against == "x" else X_RANGE
        return [float(each) for each in found if low <= each <= high]

    def in_view(self, against: str, x: float, q: float, theory: Theory) -> dict[str, Any]:
        """The settings nearest to these at which it shows as curves."""
        scales, xs = self.points("x"), self.points("q")
        scales = list(itertools.dropwhile(lambda each: not _has_coupling(theory, each), scales))
        if min(len(scales), len(xs)) < 2:
            against = "q" if len(scales) > 1 else "x"
        name, now, points = ("q", q, scales) if against == "x" else ("x", x, xs)
        nearest = min(points, key=lambda each: abs(each - now) / (each + abs(now)), default=now)
        return {"against": against, name: nearest}


class Compared(NamedTuple):
    """One column as x·f, beside ours and our error. `off` is NaN where ours is zero."""

    mixture: Mixture
    x: Real
    q: Real
    theirs: Real
    ours: Real
    error: Real
    off: Real  # theirs / ours − 1


@dataclass(frozen=True)
class Comparison:
    name: str
    columns: Sequence[Compared]
    read_as: str  # "x·f", "f", or both
    remarks: Sequence[str]
    cautions: Sequence[str]  # of the input and the theory

    @property
    def count(self) -> int:
        return sum(int(np.isfinite(each.off).sum()) for each in self.columns)

    def worst(self) -> tuple[Compared, int]:
        column = max(self.columns, key=lambda each: np.nan_to_num(abs(each.off), nan=-1).max())
        return column, int(np.nanargmax(abs(column.off)))


def compare(table: OwnTable, source: Input, theory: Theory, q: float) -> Comparison:
    """`q` serves a table that states none. Raises an InputError if no value can be compared."""
    lacks_q = bool(np.isnan(table.q).any())
    ours = _ours(table, source, theory, q if lacks_q else 0.0)
    remarks = [*table.remarks, *[f"It states no Q, and is taken to be at {q:g} GeV."] * lacks_q]
    for cause, count in ours.left_out.items():
        remarks.append(f"{_counted(count, 'point')} left out: {cause}")
    ends = np.cumsum([each.x.size for each in table.columns])[:-1]
    places = np.split(ours.places, ends)
    as_given = [_beside(each, ours, at) for each, at in zip(table.columns, places, strict=True)]
    holds_f = _which_hold_f(table.columns, as_given, remarks)
    columns, strays = [], 0
    for each, is_f, at in zip(as_given, holds_f, places, strict=True):
        theirs = each.theirs * (each.x if is_f else 1)
        is_zero = abs(each.ours) <= _ABOVE_NOISE * each.error
        off = np.where(is_zero, np.nan, (theirs - each.ours) / np.where(is_zero, 1, each.ours))
        noise = _NEGLIGIBLE * abs(ours.values[:, at]).max(axis=0) + 2 * _ABOVE_NOISE * each.error
        if (stray := is_zero & (abs(theirs) > noise)).any() and not strays:
            i = int(stray.argmax())
            first = f"{spelt(each.mixture)} at x = {each.x[i]:g}, Q = {each.q[i]:g} GeV"
        strays += int(stray.sum())
        known = np.isfinite(each.ours)
        parts = (part[known] for part in each._replace(theirs=theirs, off=off)[1:])
        columns += [Compared(each.mixture, *parts)] * bool((known & (~is_zero | stray)).any())
    known = np.isfinite(ours.values[0])
    if strays:
        remarks.append(f"{_counted(strays, 'value')} not zero where ours is, such as {first}.")
    if not any(np.isfinite(each.off).any() for each in columns):
        raise InputError(
            " ".join([*remarks, *["Ours is zero at all its points."] * bool(known.any())])
        )
    read_as = " and ".join(dict.fromkeys("f" if is_f else "x·f" for is_f in holds_f))
    cautions = cautions_for(source, theory, *ours.points[:, known])
    return Comparison(table.name, columns, read_as, remarks, cautions)


def spelt(mixture: Mixture, names: Mapping[str, str] | None = None) -> str:
    """Such as 2(ubar + dbar)."""
    factor = int(np.gcd.reduce([weight for _, weight in mixture]))
    text = " ".join(
        f"{'+' if weight > 0 else '−'} {f'{size} ' * (size > 1)}{(names or {}).get(name, name)}"
        for name, weight in mixture
        for size in [abs(weight) // factor]
    ).removeprefix("+ ")
    return f"{factor}({text})" if factor > 1 else text


def _has_coupling(theory: Theory, q: float) -> bool:
    try:
        theory.alpha_s_at(q)
    except InputError:
        return False
    return True


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}s are" if count > 1 else f"One {thing} is"


class _Ours(NamedTuple):
    """By distribution and point; NaN at one that is left out. Each value has one of `places`."""

    points: Real
    places: np.ndarray
    values: Real
    errors: Real
    left_out: dict[str, int]


# A change of what is in view must not evolve a large table again.
@lru_cache(maxsize=4)
def _ours(table: OwnTable, source: Input, theory: Theory, usual_q: float) -> _Ours:
    pairs, places = np.unique(
        np.nan_to_num(table.q, nan=usual_q) + 1j * table.x, return_inverse=True
    )
    x, q = pairs.imag, pairs.real
    values, errors = np.full((2, len(ALL_DISTRIBUTIONS), x.size), np.nan)
    first_knot = source.grid.x[0] if source.grid else 0
    # Below a threshold that is inverted with intrinsic quarks, x·f does not vanish at x = 1.
    at_one = (x == 1) & (not theory.intrinsic)
    causes = {
        "x must lie between 0 and 1.": (x <= 0) | ((x >= 1) & ~at_one),
        f"the input's grid starts at x = {first_knot:.3g}.": (x > 0) & (x < source.known_from),
    }
    left_out = {cause: int(where.sum()) for cause, where in causes.items() if where.any()}
    values[:, at_one] = errors[:, at_one] = 0
    usable = (x > 0) & (x >= source.known_from) & (x < 1)
    batch = np.unique(q, return_inverse=True)[1] // _SCALES_AT_ONCE
    batches = (np.flatnonzero(usable & (batch == number)) for number in np.unique(batch))
    refused, first_cause = 0, ""
    for rows, found in itertools.chain(*(_evolved(source, theory, x, q, rows) for rows in batches)):
        if isinstance(found, InputError):
            refused, first_cause = refused + rows.size, first_cause or str(found)
        else:
            # Without QED our photon is zero.
            lacking = (0, len(values) - len(found[0])), (0, 0)
            values[:, rows], errors[:, rows] = (np.pad(each, lacking) for each in found)
    left_out |= {first_cause: refused} if refused else {}
    return _Ours(np.array([x, q]), places, values, errors, left_out)


def _evolved(
    source: Input, theory: Theory, x: Real, q: Real, rows: np.ndarray
) -> Iterator[tuple[np.ndarray, tuple[Real, Real] | InputError]]:
    """What cannot be evolved is halved, until the scales or the x at fault are found."""
    if not rows.size:
        return
    (xs, at_x), (qs, at_q) = (np.unique(each[rows], return_inverse=True) for each in (x, q))
    try:
        with collected_warnings():  # our error is given beside each difference
            table = evolve(source, theory, xs, qs, TABLE_RTOL)
    except InputError as error:
        if qs.size == 1 and (xs.size == 1 or not _can_evolve(source, theory, xs[-1], qs[0])):
            yield rows, error
            return
        lower = at_q < qs.size // 2 if qs.size > 1 else at_x < xs.size // 2
        for half in (rows[lower], rows[~lower]):
            yield from _evolved(source, theory, x, q, half)
    else:
        yield rows, (table.array[:, at_q, at_x], table.error.array[:, at_q, at_x])


def _can_evolve(source: Input, theory: Theory, x: float, q: float) -> bool:
    try:
        with collected_warnings():
            evolve(source, theory, x, q, 0.1)
    except InputError:
        return False
    return True


def _beside(column: Column, ours: _Ours, at: np.ndarray) -> Compared:
    weights, (x, q) = column.mixture.weights, ours.points[:, at]
    value, error = weights @ ours.values[:, at], abs(weights) @ ours.errors[:, at]
    return Compared(column.mixture, x, q, column.values, value, error, np.empty(0))


def _which_hold_f(
    columns: Sequence[Column], beside: Sequence[Compared], remarks: list[str]
) -> list[bool]:
    """A title that says so is believed. The others hold whichever is clearly nearer to ours."""

    def seems_f(title: bool | None) -> bool | None:
        alike = [b for c, b in zip(columns, beside, strict=True) if c.times_x is title]
        x, theirs, ours = np.hstack([np.empty((3, 0)), *([b.x, b.theirs, b.ours] for b in alike)])
        known = (theirs != 0) & (abs(ours) > 0)
        ratio = abs(theirs[known] / ours[known])
        if not ratio.size:
            return None
        as_xf, as_f = (np.median(abs(np.log(each))) for each in (ratio, x[known] * ratio))
        return True if as_f < as_xf / 2 else False if as_xf < as_f / 2 else None

    untitled, has_ratios = seems_f(None), any((abs(each.ours) > 0).any() for each in beside)
    if untitled:
        remarks.append(
            "Its values fit f, not x·f, and are multiplied by x. Titles such as xg prevent that."
        )
    elif untitled is None and any(each.times_x is None for each in columns) and has_ratios:
        remarks.append(
            "Its values do not tell x·f from f. If they are f, title the columns as f_g."
        )
    for title, said, seen in ((True, "x·f", "f"), (False, "f", "x·f")):
        if seems_f(title) is title:
            remarks.append(f"Its titles say {said}, and it is read so, but its values fit {seen}.")
    return [bool(untitled) if each.times_x is None else not each.times_x for each in columns]
