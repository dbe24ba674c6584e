"""x·f for the strip that a user gave, which may turn out to be several."""

import numpy as np

from ...arrays import Function, Real
from ...errors import collected_warnings, warn_of_accuracy
from ..strip import Strip
from .agreement import Agreement
from .sums import Estimate
from .survey import survey

_MOST_SINGULARITIES = 12
# A singularity this close to an edge, as a share of that number, only shows that it was rounded.
_ROUNDED = 0.01


def checked_inverse(function: Function, strip: Strip, x: Real, rtol: float) -> Estimate:
    """It warns of a singularity in the strip, and the errors then cover both sides of it."""
    t = -np.log(x)
    farthest = float(np.clip(30 / abs(t[t != 0]).min(initial=1.0), 1e4, 1e9))
    parts, singular, complete = _free_parts(function, strip, farthest)
    if not parts:
        _warn(strip, singular, "No part of the strip was found to be free of them.")
        return Estimate.none(x.size)
    # An endless series of singularities runs to the right, and so `right` was left out.
    taken = max(parts, key=lambda part: part.width) if complete else next(iter(parts))
    tried = {
        part: _within(function, part, t, parts[part], rtol)
        for part in list(parts)[: None if complete else 2]
    }
    sure = {part: np.mean(found.meets(max(rtol, 1e-2))) for part, (found, _) in tried.items()}
    if sure[taken] < 0.5:
        taken = max((taken, *sure), key=sure.__getitem__)
    found, said = tried.pop(taken)
    for text in said:
        warn_of_accuracy(text)
    matters, errors = bool(singular) and not tried, found.errors
    for beyond, _ in tried.values():
        apart = np.nan_to_num(abs(beyond.values - found.values) + beyond.errors, nan=np.inf)
        matters |= not Estimate(found.values, apart).meets(rtol).all()
        errors = np.maximum(errors, found.errors + apart)
    if matters:
        both = " Crossings on its two sides disagree, and the errors cover both." * bool(tried)
        side = "left" if taken.pole < singular[0][0] else "right"
        _warn(strip, singular, f"The values are for a crossing {side} of it.{both}")
    return Estimate(found.values, errors)


def _within(
    function: Function, part: Strip, t: Real, height: float, rtol: float
) -> tuple[Estimate, list[str]]:
    with collected_warnings() as said:
        return Agreement(function, part, t, height, rtol).estimate(), said


def _free_parts(
    function: Function, strip: Strip, farthest: float
) -> tuple[dict[Strip, float], list[tuple[float, float]], bool]:
    """The parts with their heights, the singularities between, and whether those are all."""
    parts: dict[Strip, float] = {}
    singular: list[tuple[float, float]] = []
    rest = strip
    for _ in range(_MOST_SINGULARITIES):
        found, height = survey(function, rest, farthest)
        if found is None:
            return {**parts, rest: height}, singular, True
        low, high = found
        on_a_cut = low - rest.pole < 2e-3 * min(1, rest.width)
        if low > strip.right - _ROUNDED * min(abs(strip.right), strip.width):
            return {**parts, Strip(rest.pole, low): height}, singular, True
        if high > strip.pole + _ROUNDED * min(abs(strip.pole), strip.width):
            if singular and on_a_cut:
                high = max(high, strip.pole + 1.5 * (rest.pole - strip.pole))
            else:
                parts[Strip(rest.pole, low)] = height
            singular.append((low, high))
        if high >= strip.right:
            return parts, singular, True
        rest = Strip(high, strip.right)
    return parts, singular, False


def _warn(strip: Strip, singular: list[tuple[float, float]], outcome: str) -> None:
    (low, high), edge = singular[0], singular[-1][1]
    given = f"pole = {strip.pole:g}" + f" and right = {strip.right:g}" * (strip.width < np.inf)
    warn_of_accuracy(
        f"The function has a singularity between z = {low:.5g} and {high:.5g}, in the strip of "
        f"{given}. {outcome} If the contour is to pass left of it, give right = {low:.5g}. If "
        f"not, the pole is too low{f': give pole = {edge:.5g}' * (len(singular) < 3)}."
    )
