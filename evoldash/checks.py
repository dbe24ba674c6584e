"""Argument checks whose messages name the argument, the value and what is allowed."""

import contextlib
import difflib
import math
import numbers
import os
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from .arrays import Real
from .errors import InputError

SCALE_RANGE = (1e-3, 1e19)
MOST_X = 100_000
MOST_Q = 10_000
MOST_CELLS = 4_000_000
MOST_CELLS_IN_ALL = 32_000_000  # of many inputs' results


def shown(value: object) -> str:
    """`value` on one short line, for a message."""
    text = " ".join(repr(value.item() if isinstance(value, np.generic) else value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def brief(value: float) -> str:
    """A small number as people write it: 2e-4, not 0.0002."""
    mantissa, exponent = f"{value:.5e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}" if 0 < abs(value) < 1e-3 else f"{value:g}"


def choice(name: str, value: object, allowed: Collection[str]) -> str:
    if isinstance(value, str) and value in allowed:
        return str(value)
    raise InputError(unknown(name, value, allowed))


def unknown(name: str, value: object, allowed: Collection[str]) -> str:
    folded = {option.lower(): option for option in allowed}
    text = str(value)[:100].lower()
    nearest = (
        difflib.get_close_matches(text, folded, n=1)
        or [option for option in folded if text.startswith(option)]
        or difflib.get_close_matches(text, folded, n=1, cutoff=0.3)
    )
    hint = f" Did you mean {folded[nearest[0]]!r}?" if nearest else ""
    return f"Unknown {name} {shown(value)}.{hint} Allowed: {', '.join(allowed)}."


def flag(name: str, value: object) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{name} = {shown(value)} is not allowed: it must be True or False.")


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} = {shown(value)} must be an evoldash.{kind.__name__}.")


def path(name: str, value: object) -> Path:
    text = os.fspath(value) if isinstance(value, str | os.PathLike) else ""
    if not text or "\0" in text or max(map(len, Path(text).parts), default=0) > 240:
        raise InputError(f"{name} = {shown(value)} is not a usable path.")
    return Path(os.path.expanduser(text))


def _as_float(value: object) -> float:
    """NaN for anything but a real number."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    try:
        return (
            float(value)
            if isinstance(value, numbers.Real) and type(value) is not bool
            else math.nan
        )
    except OverflowError:
        return math.nan


def number(name: str, value: object, low: float, high: float, *, open_low: bool = False) -> float:
    """`value` as a float in [low, high], or in (low, high] with `open_low`."""
    result = value if type(value) is float else _as_float(value)
    if low <= result <= high and not (open_low and result == low):
        return result
    span = f"{'(' if open_low else '['}{low:g}, {high:g}]"
    raise InputError(f"{name} = {shown(value)} is not allowed: it must be a number in {span}.")


def integer(name: str, value: object, low: int, high: int) -> int:
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if whole and low <= value <= high:  # type: ignore[operator]
        return int(value)  # type: ignore[call-overload]
    raise InputError(
        f"{name} = {shown(value)} is not allowed: it must be a whole number from {low} to {high}."
    )


def scale(name: str, value: object) -> float:
    """A scale in GeV."""
    return number(name, value, *SCALE_RANGE)


def points(
    name: str, values: object, low: float, high: float, *, most: int, open_low: bool = False
) -> Real:
    """A number or a flat sequence of numbers, as a new 1-d array."""
    too_many = isinstance(values, list | tuple | range) and len(values) > most
    try:
        array = np.empty(0) if too_many else np.atleast_1d(np.asarray(values))
    except ValueError:
        array = np.empty(0, dtype=object)
    if too_many or array.size > most:
        raise InputError(f"{name} has too many points: the limit is {most}.")
    if array.dtype.kind not in "fiu" or array.ndim != 1 or array.size == 0:
        raise InputError(
            f"{name} = {shown(values)} is not allowed: give a number or a flat, "
            "non-empty sequence of numbers."
        )
    array = array.astype(float)
    for extreme in (np.minimum.reduce(array), np.maximum.reduce(array)):
        number(name, float(extreme), low, high, open_low=open_low)
    return array


def x_points(x: object) -> Real:
    return points("x", x, 0, 1, most=MOST_X, open_low=True)


def q_points(q: object) -> Real:
    return points("q", q, *SCALE_RANGE, most=MOST_Q)


def grid_points(x: object, q: object) -> tuple[Real, Real]:
    xs, qs = x_points(x), q_points(q)
    if xs.size * qs.size > MOST_CELLS:
        raise InputError(
            f"A grid of {xs.size} x by {qs.size} q is too large: the limit is {MOST_CELLS} "
            "points. Ask for it in parts."
        )
    return xs, qs


@contextlib.contextmanager
def room_for(count: int, what: str, x: Real, q: Real) -> Iterator[None]:
    """Around the making of `count` tables that are all kept."""
    asked = f"{count} {what} on {x.size} x by {q.size} q are too many"
    if count * x.size * q.size > MOST_CELLS_IN_ALL:
        raise InputError(
            f"{asked}: the limit is {MOST_CELLS_IN_ALL} points in all. Ask for them in parts."
        )
    try:
        yield
    except MemoryError:
        raise InputError(f"{asked} for this machine's memory. Ask for them in parts.") from None
