"""How far the three NLO variants of one quantity lie apart: the measure for a quadrature."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit, logit

from ...arrays import Real
from ...evolution.theory import VARIANTS, Theory
from ...inputs.source import Input
from ...tables.distribution import Evolved
from ...tables.observables import arrays_of
from ...tables.readings import reading_of
from ...tables.request import Request

_RTOL = 1e-6
_POINTS = 120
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
    points, curves = _curves(source, nlo, evolved.q, evolved.quantity, reading.names[0], low, high)
    exact, doubt = curves["exact"]
    # A ratio has a pole where the exact one changes sign, and its line is broken there.
    crosses = np.append(False, np.diff(np.sign(exact)) != 0)
    ratios, here, place = {}, {}, logit(x)
    # The four nearest points give the values at x, whose errors all but cancel in a ratio.
    near = np.argsort(abs(logit(points) - place))[:4]
    weights = np.linalg.inv(np.vander(logit(points[near]) - place, increasing=True))[0]
    with np.errstate(all="ignore"):
        for key, (y, error) in curves.items():
            known = error + doubt < _KNOWN * abs(exact)
            ratios[key] = np.where(known & ~crosses, y / exact, np.nan)
            here[key] = weights @ y[near] / (weights @ exact[near]) if known[near].all() else np.nan
    own = next((key for key in VARIANTS if nlo.variant(key) == evolved.theory), None)
    return Spread(points, ratios, x, here, own)


@lru_cache(maxsize=32)
def _curves(
    source: Input, nlo: Theory, q: float, quantity: str, name: str, low: float, high: float
) -> tuple[Real, dict[str, Real]]:
    """Values and errors, at points that are even in ln(x/(1 − x))."""
    x = expit(np.linspace(logit(low), logit(high), _POINTS))
    found, reading = {}, reading_of(quantity, nlo)
    for key in VARIANTS:
        request = Request(nlo.variant(key), source.q0, x, q, _RTOL, reading=reading)
        found[key] = arrays_of(request, source)[:, reading.names.index(name), 0].copy()
    return x, found
