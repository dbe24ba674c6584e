"""Whether a set's photon is followed. Sets state no α, so where it is not, another is tried."""

from collections.abc import Callable, Iterator

from ...cautions import Caution, advice
from ...evolution.theory import Theory
from .causes import applied, named
from .self_check import GAIN, MISMATCH, Mismatch

Check = Callable[[Theory], Mismatch | None]


def of_the_photon(check: Check, theory: Theory) -> Iterator[Caution]:
    if not (theory.alpha_em and (found := check(theory))) or _most(found) <= MISMATCH:
        return
    text = (
        f"evolved from {found.low:.3g} to {found.high:.3g} GeV with α = {theory.alpha_em:.4g}, its "
        f"photon misses its own grid by {_most(found):.0%} (at x = "
        f"{found.x[abs(found.photon).argmax()]:.2g})"
    )

    def tried(alpha: float) -> Mismatch | None:
        other = applied((("alpha_em", alpha),), theory)
        return check(other) if other else None

    alpha = _fitted(tried, theory.alpha_em, found)
    if (better := tried(alpha)) and _most(better) <= min(MISMATCH, _most(found) / GAIN):
        remedy = (("alpha_em", alpha),)
        yield Caution(f"{text}. With {named(remedy)} it fits: {advice(remedy)}", remedy=remedy)
    else:
        yield Caution(f"{text}. No other α explains it")


def _most(found: Mismatch) -> float:
    return float(abs(found.photon).max())


def _fitted(tried: Callable[[float], Mismatch | None], alpha: float, found: Mismatch) -> float:
    """By two steps of the secant method, as the photon is nearly linear in α."""
    trial = alpha / 2
    for _ in range(2):
        if trial == alpha or not (other := tried(trial)):
            break
        slope = (other.photon - found.photon) / (trial - alpha)
        step = float(other.photon @ slope) / max(float(slope @ slope), 1e-300)
        alpha, found, trial = trial, other, float(f"{trial - step:.3g}")
    return trial
