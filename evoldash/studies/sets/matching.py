"""The matching that a set was made with, from what its grid does at the thresholds."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...cautions import Remedy
from ...evolution.theory import Theory
from ...inputs.tabulated import Tabulated, roundest
from ...qcd.flavours import QUARKS
from .causes import applied, other_mass_schemes, ratio_for
from .self_check import AT_A_THRESHOLD, GAIN, Mismatch

_CLOSE = 0.01  # a ratio that misses by no more is not improved on
_TRIALS, _ROUNDS = 4, 2  # in the search for one


class Matchings(NamedTuple):
    """`across` is `mismatch_across`, for this grid."""

    grid: Tabulated
    across: Callable[[Theory, str], Mismatch | None]

    def best(self, theory: Theory, quarks: Sequence[str]) -> Remedy:
        """The change with which `quarks` set in as they do, if there is one."""
        schemes = [(), *other_mass_schemes(theory)]
        # Far above the thresholds, these two orders are too close to tell apart.
        if theory.order == "NNLO" and applied(n3lo := (("order", "N3LO"),), theory):
            schemes.append(n3lo)
        shifted = [quark for quark in quarks if self._gap(theory, quark)]
        tried = {}
        for scheme in schemes:
            remedy = (*self._ratios(theory.changed(**dict(scheme)), shifted), *scheme)
            tried[remedy] = self.miss(applied(remedy, theory), quarks)
            if tried[remedy] <= _CLOSE:
                break
        # Two changes must do twice as well as one.
        best = min(tried, key=lambda remedy: tried[remedy] * max(len(remedy), 1))
        gain = self.miss(theory, quarks) / max(tried[best], 1e-9)
        fits = tried[best] <= AT_A_THRESHOLD and gain > (1 if shifted else GAIN)
        return best if fits else ()

    def miss(self, theory: Theory | None, quarks: Sequence[str]) -> float:
        """The most, in each quark just above its threshold."""
        found = [(self.across(theory, quark) if theory else None, quark) for quark in quarks]
        return max(each.of(quark).off.max() if each else math.inf for each, quark in found)

    def _gap(self, theory: Theory, quark: str) -> tuple[float, float] | None:
        assert theory.thresholds
        return self.grid.shifted_onset(quark, theory.thresholds[QUARKS.index(quark) - 3])

    def _ratios(self, theory: Theory, shifted: Sequence[str]) -> Remedy:
        assert theory.masses
        ratios, places = list(theory.matching_ratios), [QUARKS.index(q) - 3 for q in shifted]

        def remedy() -> Remedy:
            return (("matching_ratios", tuple(ratios)),) if shifted else ()

        def miss(place: int, ratio: float) -> float:
            ratios[place] = ratio
            return self.miss(applied(remedy(), theory), [QUARKS[place + 3]])

        for place in places:
            ratios[place] = ratio_for(theory.masses[place], self.grid.thresholds[place])
        for place, quark in zip(places, shifted, strict=True):
            gap, best = self.grid.onset(quark), ratios[place]
            low, high = (edge / theory.masses[place] for edge in gap)
            # Where no block starts, the knots on either side are all that the grid tells.
            for _ in range(_ROUNDS if quark in self.grid.guessed else 0):
                if miss(place, best) <= _CLOSE:
                    break
                step = (high - low) / _TRIALS
                middles = (low + step * (n + 0.5) for n in range(_TRIALS))
                trials = (roundest(at - step / 4, at + step / 4) for at in middles)
                best = min((best, *trials), key=partial(miss, place))
                low, high = max(low, best - step), min(high, best + step)
            ratios[place] = best
        return remedy()
