"""Evolved sums of terms, as moments that `mellin` can invert."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy.special import betaln

from ..arrays import Complex, Function, Index, Real
from ..caches import cached_if
from ..evolution.evolution import Evolution, Growth
from ..evolution.propagator import Composed
from ..evolution.state import Rows, State
from ..inputs.terms import TermSums, many_moments
from ..mellin.beta import beta_moments, relative_rounding
from ..mellin.gamma_table import GammaTable
from ..mellin.moments import Mixing, Samples, Size
from ..scratch import scratch
from .readings import PARTONS, Reading

_TIGHTEST_FROM_TABLE = 1e-8
_MOST_BYTES_OF_MOMENTS = 4_000_000


class EvolvedTerms(NamedTuple):
    """The results are those of `reading`, and the cases are the route's scales."""

    terms: TermSums
    evolution: Evolution
    reading: Reading = PARTONS

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.reading.names), self.evolution.route.q.size

    def size(self, attempt: int) -> Size:
        size, degree = self._size_of_state(attempt), self.reading.degree
        return size if degree == 1 else _raised(size, degree)

    def _size_of_state(self, attempt: int) -> Size:
        """At first that of a typical input, so that similar ones share contours and operators."""
        terms, growth = self.terms, self.evolution.growth
        powers = terms.b.tolist()
        steepest = max(4 * math.ceil(max(powers) / 4), 8)
        if attempt:
            return _evolved_size(max(terms.pole, growth.left), terms.log_size, steepest, growth)
        pole = math.ceil(4 * max(terms.pole, growth.left + 0.01)) / 4
        return typical_size(growth, pole, 3 + 4 * int((min(powers) - 2) / 4), steepest)

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterator[Samples]:
        each, rounding = self.of_terms(self.terms.a, self.terms.b, z, rtol, attempt)
        start, cancelled = self.terms.moments_and_cancellation(each)
        rounding = cancelled * rounding
        for scales, state in self.evolution(start, z, rtol, attempt):
            yield _samples(scales, state, self.reading, rounding)

    def of_terms(
        self, a: Real, b: Real, z: Complex, rtol: float, attempt: int
    ) -> tuple[Complex, Real]:
        """The moments of x^a (1−x)^b, and their relative rounding."""
        packed = z.tobytes()
        if self.evolution.reused and not attempt and rtol >= _TIGHTEST_FROM_TABLE:
            return _gamma_table(packed).beta_moments(a, b), _rounding(packed, 3)
        return _beta_moments(a.tobytes(), b.tobytes(), packed), _rounding(packed, 1)


class EvolvedBatch(NamedTuple):
    """Inputs of one size, through one composed evolution. Each scale holds all of them in turn."""

    each: Sequence[EvolvedTerms]

    @property
    def shape(self) -> tuple[int, int]:
        names, scales = self.each[0].shape
        return names, scales * len(self.each)

    def size(self, attempt: int) -> Size:
        return self.each[0].size(0)

    def samples(self, z: Complex, rtol: float, attempt: int) -> Iterator[Samples]:
        first, inputs = self.each[0], np.arange(len(self.each))
        sums = [each.terms for each in self.each]
        a, b = np.concatenate([s.a for s in sums]), np.concatenate([s.b for s in sums])
        each, rounding = first.of_terms(a, b, z, rtol, attempt)
        start, cancelled = many_moments(sums, each)
        rounding = cancelled * rounding
        propagator = first.evolution.propagator(z, rtol)
        assert isinstance(propagator, Composed)
        for leg, state in propagator.many(start):
            cases = (leg.rows[:, None] * inputs.size + inputs).ravel()
            yield _samples(cases, state, first.reading, np.tile(rounding, (leg.rows.size, 1)))


def _samples(cases: Index, state: State, reading: Reading, rounding: Real) -> Samples:
    has_odd_row = np.logical_or.reduce(state.odd, (1, 2)).tobytes()
    present, mixing = _mixing(reading, len(state.even), has_odd_row)
    shape = mixing.matrix.shape[1], cases.size, 2 * state.odd.shape[-1]
    rows = scratch("rows", *shape).view(complex)
    np.concatenate([state.even[:, 0], state.odd.take(present, axis=0)], out=rows)
    deviations = state.even[:, 1] - state.even[:, 0] if state.even.shape[1] > 1 else None
    return Samples(cases, rows, mixing, rounding, deviations)


@lru_cache(maxsize=256)
def typical_size(growth: Growth, pole: float = 1.25, hardest: int = 3, steepest: int = 8) -> Size:
    """Of x^(1−pole) (1−x)^hardest, evolved. No power of 1 − x is above `steepest`."""
    return _evolved_size(pole, partial(_one_term, pole, hardest), steepest, growth)


def _one_term(pole: float, hardest: int, c: Real) -> Real:
    return betaln(c - pole, hardest + 1)


def _evolved_size(pole: float, of_input: Function, steepest: int, growth: Growth) -> Size:
    # No closures here: an Evolver holds sizes, and must pickle.
    return Size(pole, partial(_grown, of_input, growth), steepest + 2 + growth.power)


@lru_cache(maxsize=64)
def _raised(size: Size, degree: int) -> Size:
    return Size(size.pole, partial(_times, degree, size.log), degree * size.power)


def _times(factor: int, function: Function, c: Real) -> Real:
    return factor * function(c)


def _grown(of_input: Function, growth: Growth, c: Real) -> Real:
    return of_input(c) + growth.log(c)


@lru_cache(maxsize=64)
def _rounding(packed_z: bytes, factor: int) -> Real:
    return factor * relative_rounding(np.frombuffer(packed_z, dtype=complex))


@lru_cache(maxsize=8)
def _gamma_table(packed_z: bytes) -> GammaTable:
    return GammaTable(np.frombuffer(packed_z, dtype=complex))


@cached_if(lambda a, _, z: len(a) // 8 * len(z) <= _MOST_BYTES_OF_MOMENTS, maxsize=2)
def _beta_moments(packed_a: bytes, packed_b: bytes, packed_z: bytes) -> Complex:
    """Kept for an input that is evolved again with another theory."""
    return beta_moments(
        np.frombuffer(packed_a), np.frombuffer(packed_b), np.frombuffer(packed_z, dtype=complex)
    )


@lru_cache(maxsize=256)
def _mixing(reading: Reading, even_rows: int, has_odd_row: bytes) -> tuple[Index, Mixing]:
    """The odd rows that are present, and the results from the even rows and those."""
    held = Rows(even_rows - len(has_odd_row), len(has_odd_row))
    even, odd = reading.rows[:, held.even], reading.rows[:, held.odd]
    present = np.flatnonzero(np.frombuffer(has_odd_row, dtype=bool))
    return present, Mixing(
        np.concatenate([even, odd[:, present]], axis=1),
        (slice(even_rows), slice(even_rows, None)),
        np.array([abs(even).max(axis=1), abs(odd).max(axis=1)]).T,
    )
