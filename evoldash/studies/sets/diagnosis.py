"""Why a set misses its own grid. A cause is named only once it has been tried."""

import math
import re
from collections.abc import Iterator, Mapping
from functools import cache, partial

import numpy as np

from ...arrays import Real
from ...cautions import Caution, Remedy, advice
from ...evolution.theory import SOLUTIONS, Theory
from ...inputs.tabulated import Tabulated, heaviest_held
from ...qcd.flavours import QUARKS
from ...qcd.registry import KINDS
from .causes import alternatives, applied, as_kind, named
from .matching import Matchings
from .photon import of_the_photon
from .self_check import (
    AT_A_THRESHOLD,
    GAIN,
    MISMATCH,
    Mismatch,
    clear_above,
    mismatch,
    mismatch_across,
)
from .starts import of_a_start, place_of, start_above, start_from

_BETWEEN_SOLUTIONS = 0.06  # codes differ by up to this if one of them truncates the solution
_GROSS = 0.1  # on average
_SMALL_X = 3e-3
_SHIFTED = "it has shifted thresholds: in its grid "
_GAIN_BY_TRUNCATING = 1.6  # a truncated solution may get no nearer, as it depends on its start


class Diagnosis:
    """Its cautions are clauses, for the caller to put after the set's name."""

    def __init__(self, grid: Tabulated) -> None:
        self._grid = grid
        self._matching = cache(self._best_matching)
        self._overall = cache(partial(mismatch, grid))
        self._across = cache(partial(mismatch_across, grid))

    def apparent_kind(self, theory: Theory, description: str) -> str | None:
        """The kind whose kernels give the grid. If none comes near, the one that it seems to be."""
        if not (found := self._overall(theory)):
            return None
        if not self._is_real(theory):
            return theory.kind
        others = {
            kind: other
            for kind in KINDS
            if kind != theory.kind and (other := self._tried(theory, as_kind(theory, kind)))
        }
        best = min(others, key=lambda kind: others[kind].off.mean(), default=None)
        if best and _explains(others[best], found, _GROSS / 2, GAIN):
            return best
        if found.off.mean() < _GROSS:
            return theory.kind
        for kind, other in others.items():
            is_named = re.search(KINDS[kind].keywords, description, re.IGNORECASE)
            if is_named and other.off.mean() < found.off.mean():
                return kind
        return _by_its_looks(*self._grid.at(found.low))

    def of_theory(self, theory: Theory, kind: str | None) -> Iterator[Caution]:
        """Each distinct mismatch. One is judged with the remedies for those before it applied."""
        if kind and kind != theory.kind:
            remedy, found = as_kind(theory, kind), self._is_real(theory)
            what = f"{kind} ({KINDS[kind].meaning}), so {advice(remedy)}"
            text = f"{found}. It appears to be {what}" if found else f"it is {what}"
            yield Caution(text, remedy=remedy)
            theory = theory.changed(**dict(remedy))
        if remedy := self._matching(theory):
            first, *others = (text for text, _ in self._threshold_faults(theory).values())
            faults = "; ".join([first, *(text.removeprefix(_SHIFTED) for text in others)])
            yield Caution(
                f"{faults}. With {named(remedy)} it fits: {advice(remedy)}", remedy=remedy
            )
        for found, remedy, better in self._remedies(self.matched(theory)):
            cause = named(remedy)
            fits = "fits" if better.off.max() <= MISMATCH else f"misses by {better.off.max():.0%}"
            yield Caution(f"{found}. With {cause} it {fits}: {advice(remedy)}", remedy=remedy)
        yield from self._without_remedy(mended := self._mended(theory))
        if not self._is_real(mended):
            yield from of_the_photon(self._overall, mended)

    def matched(self, theory: Theory) -> Theory:
        """With the matching ratios and the mass scheme that the grid shows."""
        return theory.changed(**dict(self._matching(theory)))

    def miss_at_thresholds(self, theory: Theory) -> float:
        """Summed over the heavy quarks, each just above its own."""
        theory = self.matched(theory)
        found = ((self._across(theory, quark), quark) for quark, _ in self._heavy(theory))
        return sum(float(each.of(quark).off.max()) for each, quark in found if each)

    def of_input(self, theory: Theory, q0: float) -> Iterator[Caution]:
        """What the grid holds at other scales, and evolution from `q0` cannot know."""
        first, mended = float(self._grid.knots[0]), self._mended(theory)
        for quark, threshold in self._heavy(mended):
            yield from of_a_start(self._grid, mended, mended.snapped(q0), quark, threshold)
        if q0 > first * 1.01 and self._is_of_the_start(mended):
            yield Caution(
                f"{self._overall(mended)}, since a truncated solution depends on where it starts. "
                f"From its first knot it fits: {start_from(first)}",
                theory.kind,
            )
        if not theory.physics.heavy_inputs:
            return
        passed = [each for each in self._heavy(theory) if q0 < self._grid.first_with(each[0])]
        missed = [(q, m, at) for q, m in passed if (at := self._at_mass(mended, q))]
        for _, mass, found in missed:
            other = "" if found.off.max() > 0.5 else ", or another matching"
            start = start_above(self._grid, missed[-1][1])
            text = f"{found}. Its heavy quarks have inputs of their own{other}: {start}"
            yield Caution(text, theory.kind, q_above=mass)

    def _heavy(self, theory: Theory) -> list[tuple[str, float]]:
        thresholds = zip(QUARKS[3:], theory.thresholds or (), strict=False)
        return [(quark, at) for quark, at in thresholds if at < math.inf]

    def _tried(self, theory: Theory, remedy: Remedy) -> Mismatch | None:
        other = applied(remedy, theory)
        return self._overall(other) if other else None

    def _best_matching(self, theory: Theory) -> Remedy:
        quarks = [quark for quark, _ in self._threshold_faults(theory)]
        return Matchings(self._grid, self._across).best(theory, quarks) if quarks else ()

    def _is_real(self, theory: Theory) -> Mismatch | None:
        """The mismatch, if it is more than codes usually differ by."""
        found = self._overall(theory)
        if not found or found.off.max() <= MISMATCH or self._is_of_the_start(theory):
            return None
        if found.off.max() <= _BETWEEN_SOLUTIONS:
            truncated = self._tried(theory, (("solution", "truncated"),))
            if truncated and truncated.off.max() <= MISMATCH / 2:
                return None
        return found

    def _is_of_the_start(self, theory: Theory) -> bool:
        """Whether it is a truncated solution that misses, but fits from the grid's first knot."""
        found = self._overall(theory) if theory.solution == "truncated" else None
        if not found or found.off.max() <= MISMATCH:
            return False
        whole = self._overall(theory, self._grid.knots[0])
        return bool(whole and whole.off.max() <= MISMATCH / 2)

    def _remedies(self, theory: Theory) -> Iterator[tuple[Mismatch, Remedy, Mismatch]]:
        """In turn: a mismatch, the change that explains it best, and what that leaves."""
        settled: set[str] = set()
        while found := self._is_real(theory):
            helpful = {}
            for remedy in (r for r in alternatives(theory) if settled.isdisjoint(dict(r))):
                if better := self._left_by(remedy, theory, found):
                    helpful[remedy] = better
                    if better.off.max() <= MISMATCH * 2 / 3:
                        break
            if not helpful:
                return
            # Two changes must do twice as well as one.
            best = min(helpful, key=lambda remedy: helpful[remedy].off.mean() * len(remedy))
            yield found, best, helpful[best]
            theory = theory.changed(**dict(best))
            settled.update(dict(best))

    def _left_by(self, remedy: Remedy, theory: Theory, found: Mismatch) -> Mismatch | None:
        """What remains of `found`, if the remedy explains it."""
        better, gain = self._tried(theory, remedy), GAIN
        if better and ("solution", "truncated") in remedy:
            gain, other = _GAIN_BY_TRUNCATING, theory.changed(**dict(remedy))
            if self._is_of_the_start(other):
                better = self._overall(other, self._grid.knots[0])
        return better if better and _explains(better, found, MISMATCH, gain) else None

    def _mended(self, theory: Theory) -> Theory:
        theory = self.matched(theory)
        changes = {key: to for _, remedy, _ in self._remedies(theory) for key, to in remedy}
        return theory.changed(**changes)

    def _without_remedy(self, theory: Theory) -> Iterator[Caution]:
        grid, found = self._grid, self._is_real(theory)
        held, nf = heaviest_held(grid.blocks), theory.nf_at(0.99 * grid.knots[-1])
        if held > nf or (held < nf and theory.masses):
            yield Caution(f"its grid has another nf: it holds {held} flavours, and its keys {nf}")
        # Where nothing fits, it is no news that the thresholds do not.
        gross, explained = found and found.off.mean() > _GROSS, False
        for (quark, mass), (text, onset) in self._threshold_faults(theory).items():
            low, high = sorted((mass, onset))
            if grid.knots[0] <= high and self._fits_above(theory, high):
                if found and not explained and found.low <= high < found.high:
                    explained, text = True, f"{text}; and {found}"
                text += f". From above that threshold it fits: {start_above(grid, high)}"
                yield Caution(text, q_above=low, q0_below=grid.first_with(quark))
            elif onset != mass or not gross:
                yield Caution(text)
        if found and not explained:
            yield Caution(f"{found}{_more_of(found)}. {_unexplained(found, theory)}")

    def _threshold_faults(self, theory: Theory) -> dict[tuple[str, float], tuple[str, float]]:
        """By quark and threshold: a clause, and the scale at which the grid has that threshold."""
        faults = {}
        for quark, at in self._heavy(theory):
            place = place_of(theory, quark)
            if gap := self._grid.shifted_onset(quark, at):
                onset = (
                    f"at {gap[0]:.3g}"
                    if gap[0] == gap[1]
                    else f"between {gap[0]:.3g} and {gap[1]:.3g}"
                )
                text = f"{quark} sets in {onset} GeV, not at its {place}, {at:g} GeV"
                faults[quark, at] = f"{_SHIFTED}{text}", gap[0]
            elif not theory.physics.heavy_inputs and (found := self._at_mass(theory, quark)):
                faults[quark, at] = f"just above the {quark} {place}, {found}", at
        return faults

    def _fits_above(self, theory: Theory, edge: float) -> bool:
        start = clear_above(self._grid, edge)
        found = self._overall(theory, start) if start else None
        return bool(found and found.low > edge and found.off.max() <= MISMATCH)

    def _at_mass(self, theory: Theory, quark: str) -> Mismatch | None:
        """What is missed just above its mass, and neither far above it nor by the solution."""
        overall = self._overall(theory)

        def own(solved: Theory) -> Mismatch | None:
            if not (found := self._across(solved, quark)):
                return None
            # At the lowest scales, the light flavours differ from code to code.
            off = found.of(quark).off if overall and found.low < overall.low else found.off
            if theory.physics.heavy_inputs:  # where the solutions differ without bound at small x
                off = off * (found.x > _SMALL_X)
            if overall:
                far = np.array([np.interp(found.x, overall.x, row) for row in overall.off])
                off = off * (off > 1.2 * far)
            return found._replace(off=off) if off.max() > AT_A_THRESHOLD else None

        found = own(theory) if theory.masses else None
        either = (applied((("solution", each),), theory) for each in SOLUTIONS)
        return found if found and all(map(own, filter(None, either))) else None


def _unexplained(found: Mismatch, theory: Theory) -> str:
    text = "No other kind, order, solution, nf or matching explains it"
    if theory.solution == "truncated":
        return f"That is with the truncated solution, which depends on where it starts. {text}"
    if found.beyond(_SMALL_X).off.max() <= MISMATCH:
        return f"It is confined to small x, below {_SMALL_X:g}. {text}"
    return text


def _explains(better: Mismatch, found: Mismatch, most: float, gain: float) -> bool:
    """On average too, since a fault that is left may set the largest value."""
    fits = better.off.max() <= min(MISMATCH, found.off.max() / GAIN)
    return bool(fits or better.off.mean() < min(found.off.mean() / gain, most))


def _more_of(found: Mismatch) -> str:
    """The other partons that are missed, and large x if the worst is at small x."""
    each = sorted((found.of(parton) for parton in ("g", *QUARKS)), key=lambda m: -m.off.max())
    large = found.beyond(_SMALL_X)
    missed = dict.fromkeys(m.worst for m in (*each, large) if m.off.max() > MISMATCH)
    return "".join(f", {worst}" for worst in missed if worst != found.worst)


def _by_its_looks(x: Real, values: Mapping[str, Real]) -> str | None:
    momenta = {name: float(np.trapezoid(y, x)) for name, y in values.items()}
    quarks = [momenta.get(name, 0.0) for name in ("u", "d")]
    if min(quarks) < -0.05 * max(quarks):
        return "polarised"
    # Each parton fragments with a momentum sum of its own.
    return "time-like" if sum(momenta.values()) > 1.5 and x[0] > 1e-4 else None
