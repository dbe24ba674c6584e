"""The default method: moments inverted to a tolerance, with error estimates."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Index, Real, as_slice
from ...caches import cached_if
from ...scratch import scratch
from ..moments import Invertible, Samples, Size
from .bands import Layout, lay_out
from .trapezoid import Trapezoid

# The contours are good for results down to this share of the integrand's own size.
FLOOR = 1e-4
RTOL_RANGE = (1e-14, 0.1)
ATTEMPTS = 4
# The error of a result that may have underflowed, so that it never reads as an exact zero.
TINY = 1e-300
_NEAR_ONE = 0.97  # below this, no allowed power of 1 − x underflows
_EPSILON = float(np.finfo(float).eps)
# The bound on a wrong node is far above the error if there is none. So it counts in full from the
# first share of the tolerance on, and otherwise by the second share.
_HARMLESS, _ALWAYS = 0.01, 1e-3
# If the rule of twice the step is this good, what is unresolved is below rounding.
_RESOLVED = 1e-4
_KEPT_RULES = 4
_MOST_SHARED_X = 2000


class Inverse(NamedTuple):
    values: Real  # (results, cases, x)
    errors: Real
    worst: Real  # (cases, x): the largest error of any result, in the measure of rtol


def own_size(values: Real) -> Real:
    return abs(values) + 1e-290


def bands_for(x: Real, size: Size, rtol: float, attempt: int = 0) -> list[Layout]:
    """Each further attempt aims at two more digits, and lets less cancel."""
    headroom = math.log(rtol * FLOOR / (100 * _EPSILON)) - 2 * attempt
    loss = min(max(headroom, 1.0), 4.0 if attempt else 6.0)
    return lay_out(x, size, accuracy=rtol * FLOOR / 100**attempt, loss=loss, attempt=attempt)


@cached_if(lambda packed_x, *_: len(packed_x) <= 8 * _MOST_SHARED_X, maxsize=16)
def _shared_rule(packed_x: bytes, size: Size, rtol: float) -> Trapezoid:
    x = np.frombuffer(packed_x)
    return Trapezoid(bands_for(x, size, rtol), x)


class Inverter:
    """Gives x·f at the points `x`, all below 1. `rtol` is relative to `yardstick(values)`."""

    def __init__(self, x: Real, rtol: float, yardstick: Callable[[Real], Real] = own_size) -> None:
        self._x, self._rtol, self._yardstick = x, rtol, yardstick
        self._rules: dict[Size, Trapezoid] = {}
        self._near_one = np.flatnonzero(x > _NEAR_ONE)

    def __call__(
        self, moments: Invertible, excused: Index | None = None, attempts: int = ATTEMPTS
    ) -> Inverse:
        """Any x that misses the tolerance is tried again. The cases `excused` need not meet it."""
        with np.errstate(all="ignore"):
            result = self._summed(moments, self.first_rule(moments.size(0)), 0)
            for attempt in range(1, attempts + 1):
                if excused is not None and excused.size:
                    result.worst[excused] = 0
                if attempt == attempts or np.maximum.reduce(result.worst, None) <= self._rtol:
                    break
                again = ~(result.worst.max(axis=0) <= self._rtol)
                x = self._x[again]
                rule = Trapezoid(bands_for(x, moments.size(attempt), self._rtol, attempt), x)
                old = Inverse(*(whole[..., again] for whole in result))
                better = self._better(old, self._summed(moments, rule, attempt))
                for whole, part in zip(result, better, strict=True):
                    whole[..., again] = part
        if (near := self._near_one).size:
            result.errors[..., near] += TINY * (abs(result.values[..., near]).max(axis=0) < 1e-250)
        return result

    def first_rule(self, size: Size) -> Trapezoid:
        rule = self._rules.get(size)
        if rule is None:
            with np.errstate(all="ignore"):
                rule = _shared_rule(self._x.tobytes(), size, self._rtol)
            self._rules = dict([*self._rules.items(), (size, rule)][-_KEPT_RULES:])
        return rule

    def _summed(self, moments: Invertible, rule: Trapezoid, attempt: int) -> Inverse:
        results, cases = moments.shape
        both, worst = np.empty((2, results, cases, rule.size)), np.empty((cases, rule.size))
        for samples in moments.samples(rule.z, self._rtol, attempt):
            chosen = as_slice(samples.cases)
            part, in_place = both[:, :, chosen], isinstance(chosen, slice)
            flat = (part if in_place else np.empty(part.shape)).reshape(2, results, -1)
            worst[chosen] = self._sum_into(flat, samples, rule).reshape(-1, rule.size)
            if not in_place:
                both[:, :, chosen] = flat.reshape(part.shape)
        return Inverse(both[0], both[1], worst)

    def _sum_into(self, out: Real, samples: Samples, rule: Trapezoid) -> Real:
        """Values and errors. It returns the worst of the results at each (case, x)."""
        _step_errors(out, samples, rule)
        errors, per_size = out[1], self._yardstick(out[0])
        np.reciprocal(per_size, out=per_size)
        wrong, by_profile = rule.at_bands(samples.rows, samples.mixing.matrix)
        share = wrong * per_size.reshape(-1, rule.size).dot(rule.profiles[: rule.bands].T)
        wrong *= np.where(share > _HARMLESS * self._rtol, 1, _ALWAYS)
        wrong += _leaks(samples, rule).reshape(wrong.shape)
        by_profile[:, : rule.bands] += wrong
        spread = by_profile.dot(rule.profiles, out=scratch("term", len(wrong), rule.size))
        errors += spread.reshape(errors.shape)
        per_size *= errors
        return np.maximum.reduce(per_size)

    def _better(self, *pair: Inverse) -> Inverse:
        """Two attempts that differ by far more than their errors are both in doubt by that much."""
        apart = abs(pair[0].values - pair[1].values)
        doubt = np.where(apart > 30 * (pair[0].errors + pair[1].errors), apart, 0)
        widened = [(values, errors + doubt) for values, errors, _ in pair]
        old, new = (Inverse(v, e, (e / self._yardstick(v)).max(axis=0)) for v, e in widened)
        keep = (old.worst < new.worst) | np.isnan(new.worst)
        return Inverse(*(np.where(keep, a, b) for a, b in zip(old, new, strict=True)))


def _step_errors(out: Real, samples: Samples, rule: Trapezoid) -> None:
    """The values, and their errors from the rule's step and from the moments' own errors."""
    rows, mixing = samples.rows, samples.mixing
    shifts = None if samples.deviations is None else rule.sums(samples.deviations)[0].copy()
    sums = rule.sums(rows)
    fine, doubt = sums[0], sums[1]
    coarse = abs(np.add.reduce(doubt)).ravel()
    share = coarse / (np.maximum.reduce(abs(fine)).ravel() + 1e-300)
    doubt *= rule.gain
    if shifts is not None:
        doubt[: len(shifts)] += shifts
    errors = np.matmul(mixing.matrix, sums.reshape(2, len(rows), -1), out=out)[1]
    np.abs(errors, out=errors)
    # Scaling the error down presumes that the rule of twice the step is converging. Where it is
    # far off, the nodes do not resolve the integrand, and nothing can be presumed.
    if not np.maximum.reduce(share) < _RESOLVED:
        errors += np.outer(mixing.shares.sum(axis=1), coarse * np.minimum(share, 1) ** 3)


def _leaks(samples: Samples, rule: Trapezoid) -> Real:
    """The rounding that each result has from the largest rows."""
    sizes = np.abs(samples.rows, out=scratch("term", *samples.rows.shape))
    largest = np.array(
        [np.maximum.reduce(sizes[group], initial=0) for group in samples.mixing.groups]
    )
    largest *= rule.noise + samples.rounding
    by_group = rule.bound_at_bands(largest.reshape(-1, rule.z.size)).reshape(len(largest), -1)
    return samples.mixing.shares.dot(by_group)
