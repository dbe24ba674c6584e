"""How far the three NLO variants of one quantity lie apart: the measure for a quadrature."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...arrays import Real
from ...evolution.theory import VARIANTS, Theory
from ...inputs.source import Input
from ...tables.distribution import Evolved
from ...tables.observables import arrays_of
from ...tables.readings import reading_of
from ...tables.request import Request

_RTOL = 1e-6
_POINTS = 64
# A ratio is given where both values are known to this share of the one that divides.
_KNOWN = 1e-4


@dataclass(frozen=True)
class Spread:
    """Each variant's ratio to the exact one: at each `x`, and `here`. NaN where it is not known."""

    x: Real
    ratios: dict[str, Real]
    at: float
    here: dict[str, float]
    own: str | None  # the variant that is being computed, if it is one of them

    @property
    def width(self) -> float:
        return float(np.ptp([*self.here.values()]))


def spread_of(evolved: Evolved, source: Input, nlo: Theory, x: float) -> Spread:
    """`evolved` is at `x`, and rests on `source` or on a fit to it."""
    reading, kind = evolved.reading, nlo.physics
    # A luminosity of a grid is too dear, and its fit serves from this x up.
    if source.grid and reading.degree > 1:
        source, lowest = evolved.source, min(x, 0.1)
    else:
        lowest = max(kind.lowest_plotted_x, min(source.known_from, 0.1))
    low = lowest if x >= lowest else 10.0 ** np.floor(np.log10(x))
    high = 0.9 if x <= 0.9 else 1 - 10.0 ** np.floor(np.log10(1 - x))
    odds = np.geomspace(low / (1 - low), high / (1 - high), _POINTS)
    points = tuple(odds / (1 + odds))
    subject = source, nlo, evolved.q, evolved.quantity, reading.names[0]
    here = {key: y.item() for key, y in _ratios(*subject, (x,)).items()}
    own = next((key for key in VARIANTS if nlo.variant(key) == evolved.theory), None)
    return Spread(np.array(points), _curves(*subject, points), x, here, own)


def _ratios(
    source: Input, nlo: Theory, q: float, quantity: str, name: str, x: tuple[float, ...]
) -> dict[str, Real]:
    found, reading = {}, reading_of(quantity, nlo)
    for key in VARIANTS:
        request = Request(nlo.variant(key), source.q0, np.array(x), q, _RTOL, reading=reading)
        found[key] = arrays_of(request, source)[:, reading.names.index(name), 0]
    exact, doubt = found["exact"]
    # A ratio has a pole where the exact one changes sign.
    crosses = np.append(False, np.diff(np.sign(exact)) != 0)
    with np.errstate(all="ignore"):
        return {
            key: np.where((error + doubt < _KNOWN * abs(exact)) & ~crosses, y / exact, np.nan)
            for key, (y, error) in found.items()
        }


_curves = lru_cache(maxsize=32)(_ratios)
