"""The x from which a rule fails, found between the given ones."""

import contextlib
import math

import numpy as np

from ....arrays import Real
from ..given import Given
from .trial import Trial, between

_MOST_LIMITS = 4
_ROUNDS = 3
_POINTS = 7


def x_text(x: float, digits: int = 4) -> str:
    """Near 1, with the digits of its distance from 1."""
    nines = max(math.floor(-math.log10(abs(1 - x))), 0) if x != 1 else 0
    return f"{x:.{min(digits + nines, 17)}g}"


def where_it_fails(rule: Given, trial: Trial, fails: np.ndarray) -> str:
    x, first = np.unique(trial.x, return_index=True)
    fails = fails[first]
    if fails.all():
        return f"It fails at every x that was given, from {x_text(x[0])} to {x_text(x[-1])}." * (
            x.size > 1
        )
    changes = np.flatnonzero(np.diff(fails))

    def limit(i: int) -> str:
        good, bad = (x[i + 1], x[i]) if fails[i] else (x[i], x[i + 1])
        return x_text(_limit(rule, trial, good, bad), 3)

    if changes.size > _MOST_LIMITS:
        low = x_text(x[0]) if fails[0] else limit(changes[0])
        high = x_text(x[-1]) if fails[-1] else limit(changes[-1])
        return f"It fails on and off from x = {low} to {high}."
    limits = [""] * int(fails[0]) + [*map(limit, changes.tolist())] + [""] * int(fails[-1])
    ranges = [
        f"from x = {low} to {high}"
        if low and high
        else f"from x = {low} up"
        if low
        else f"from x = {high} down"
        for low, high in zip(limits[::2], limits[1::2], strict=True)
    ]
    return f"It fails {', and '.join(ranges)}."


def _limit(rule: Given, trial: Trial, good: float, bad: float) -> float:
    """The first failure on the way from `good` to `bad`."""
    # The user's function may know rules for the given x only.
    with contextlib.suppress(ValueError, LookupError):
        for _ in range(_ROUNDS):
            x = between(good, bad, _POINTS)
            fails = np.append(errors_of(rule, trial.at(x)) > trial.rtol, True)
            good, bad = np.concatenate([[good], x, [bad]])[fails.argmax() :][:2]
    return bad


def errors_of(rule: Given, trial: Trial) -> Real:
    errors = np.empty(trial.x.size)
    for own, positions in rule.grouped(trial.x).items():
        errors[positions] = trial.part(positions).errors(own)
    return errors
