"""The default quadrature: the trapezoid rule on a few hyperbolas, each serving a band of x."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Index, Real
from ..contours import BEND, WIDTH, Hyperbola
from ..moments import Size

# Moving u by ±i·STRIP about halves or doubles the gap, so the rule's error is exp(−2π·STRIP/step)
# times the size of the integrand there.
STRIP = 0.6
# In e-folds. The null rules converge more slowly than the sum that they vouch for.
_FOR_NULL_RULES = 3.0
_RUNGS_PER_OCTAVE = 2
# In rungs. It keeps a vertex off round numbers, where formulae are most often 0/0.
_SHIFT = 0.11


@dataclass(frozen=True)
class Band:
    """An even `count` of nodes, `step` apart in u: the even-numbered ones, then the odd."""

    contour: Hyperbola
    step: float
    count: int

    @property
    def u(self) -> Real:
        return self.step * np.arange(self.count).reshape(-1, 2).T.ravel()

    @property
    def z(self) -> Complex:
        return self.contour.point(self.u)

    @property
    def weights(self) -> Complex:
        """x·f = Σ Im(weight · F(z))."""
        weights = self.step / math.pi * self.contour.velocity(self.u)
        weights[0] /= 2
        return weights


class Layout(NamedTuple):
    """A band, and the indices of the x values that it serves."""

    band: Band
    members: Index


def _density(digits: Real, least: float = 0.0) -> Real:
    """Nodes per unit of u. Round numbers let nearby requests share them, and the kernels too."""
    return np.ceil(2 * np.maximum((digits + _FOR_NULL_RULES) / (2 * math.pi * STRIP), least)) / 2


def lay_out(
    x: Real, model: Size, *, accuracy: float, loss: float, attempt: int = 0
) -> list[Layout]:
    """Cover every x in (0, 1) with as few hyperbolas as cancellation allows.

    On a hyperbola the integrand is at most exp(`loss`) times its size at the saddle, and the rule
    aims at `accuracy` relative to the latter. No two values of `attempt` share a node.
    """
    pole, log_size, power, fall = model
    t = -np.log(x)
    margin = _RUNGS_PER_OCTAVE
    top = math.ceil(_RUNGS_PER_OCTAVE * math.log2(500 / t.min())) + margin
    rungs = np.arange(-8 * _RUNGS_PER_OCTAVE, top + 1) + _SHIFT * (1 + 2 * attempt)
    gaps = 2.0 ** (rungs / _RUNGS_PER_OCTAVE)
    size = t[:, None] * gaps + (log_size(pole + gaps) + np.log(gaps))[:, None]
    excess = (size - size.min(axis=2, keepdims=True)).max(axis=0)

    inner, gaps = excess[:, margin:-margin], gaps[margin:-margin]
    allowed = inner <= np.maximum(loss, inner.min(axis=1, keepdims=True) + 0.5)
    digits = np.maximum(excess[:, : -2 * margin], excess[:, 2 * margin :]) - math.log(accuracy)
    # Along the tail x^−z has to supply the decay that the moments, falling like a power, do not.
    decay = inner - math.log(accuracy)
    decay = decay - fall * np.log(np.maximum(decay / (t[:, None] * (gaps + 4)), 1))
    reach = np.arccosh(1 + np.maximum(decay, 5) / (BEND * t[:, None] * gaps))
    highest = gaps.size - 1 - allowed[:, ::-1].argmax(axis=1)

    # The phase turns by at most 2.3 between nodes. Near 2π, every step would agree on a wrong sum.
    least = WIDTH * power / 2.3
    # After two misses, the model itself is in doubt.
    distrust = max(attempt / 2 + 0.5, 1)
    layouts = []
    waiting = np.arange(x.size)
    while waiting.size:
        served = allowed[waiting, highest[waiting].min()]
        members, waiting = waiting[served], waiting[~served]
        density = _density(digits[members].max(axis=0), least) * distrust
        counts = 2 * np.ceil((reach[members].max(axis=0) * density + 1) / 2)
        rung = np.where(allowed[members].all(axis=0), counts, np.inf).argmin()
        contour = Hyperbola(pole, float(gaps[rung]))
        layouts.append(Layout(Band(contour, 1 / float(density[rung]), int(counts[rung])), members))
    return layouts


def band_for_range(low: float, high: float, model: Size, accuracy: float) -> Band:
    """One band for every ln(1/x) from `low` to `high`, for moments like the model over z."""
    margin = _RUNGS_PER_OCTAVE
    gaps = 2.0 ** (np.arange(-margin, 12 * _RUNGS_PER_OCTAVE) / _RUNGS_PER_OCTAVE) * 2 / high
    size = np.array([low, high])[:, None] * gaps + model.log(model.pole + gaps)[:, None]
    excess = (size - size.min(axis=2, keepdims=True)).max(axis=0)
    rung = margin + int(excess.max(axis=0)[margin:-margin].argmin())
    digits = excess[:, [rung - margin, rung + margin]].max() - math.log(accuracy)
    density = float(_density(digits))
    # Downwards the moments grow along the tail, like a power.
    decay = excess[0, rung] - math.log(accuracy) + 9
    reach = math.acosh(1 + decay / (BEND * low * gaps[rung]))
    count = 2 * math.ceil((reach * density + 1) / 2)
    return Band(Hyperbola(model.pole, float(gaps[rung])), 1 / density, count)
