"""x·f for the strip that a user gave, which may turn out to be several."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Function, Mask, Real
from ...errors import collected_warnings, warn_of_accuracy
from ..strip import Strip
from .agreement import Agreement
from .between import singularity_between
from .sums import Estimate
from .survey import Survey, survey

_MOST_SINGULARITIES = 12
# A singularity this close to an edge, as a share of that number, only shows that it was rounded.
_ROUNDED = 0.01
# Circles reach no higher than a strip is wide.
_NARROW = 10.0


class Partition(NamedTuple):
    parts: dict[Strip, float]  # those that are free of singularities, with their heights
    singular: list[tuple[float, float]]  # each lies between these
    complete: bool  # or else the singularities go on to the right


def checked_inverse(function: Function, strip: Strip, x: Real, rtol: float) -> Estimate:
    """It warns of a singularity in the strip, and the errors then cover both sides of it."""
    t = -np.log(x)
    parts, singular, complete = partition = _partition(function, strip, t)
    if not parts:
        _warn(strip, partition, "No part of the strip was found to be free of them.")
        return Estimate.none(x.size)
    tried = {
        part: _within(function, part, t, parts[part], rtol)
        for part in list(parts)[: None if complete else 2]
    }
    # An endless series of singularities runs to the right, and so `right` was left out.
    taken = max(parts, key=lambda part: part.width) if complete else next(iter(parts))
    sure = {part: np.mean(found.meets(max(rtol, 1e-2))) for part, (found, _) in tried.items()}
    if sure[taken] < 0.5:
        taken = max((taken, *sure), key=sure.__getitem__)
    found, said = tried.pop(taken)
    matters, errors = bool(singular) and not tried, found.errors
    for beyond, _ in tried.values():
        apart = np.nan_to_num(abs(beyond.values - found.values) + beyond.errors, nan=np.inf)
        matters |= not Estimate(found.values, apart).meets(rtol).all()
        errors = np.maximum(errors, found.errors + apart)
    if matters:
        both = " Crossings on its two sides disagree, and the errors cover both." * bool(tried)
        side = "left" if taken.pole < singular[0][0] else "right"
        _warn(strip, partition, f"The values are for a crossing {side} of it.{both}")
    for text in said:
        warn_of_accuracy(text)
    return Estimate(found.values, errors)


def _within(
    function: Function, part: Strip, t: Real, height: float, rtol: float
) -> tuple[Estimate, list[str]]:
    with collected_warnings() as said:
        return Agreement(function, part, t, height, rtol).estimate(), said


def _partition(function: Function, strip: Strip, t: Real) -> Partition:
    parts: dict[Strip, float] = {}
    singular: list[tuple[float, float]] = []
    rest = strip
    for _ in range(_MOST_SINGULARITIES):
        found, height = _first_singularity(function, rest, t)
        if found is None:
            return Partition({**parts, rest: height}, singular, True)
        low, high = found
        if low > strip.right - _ROUNDED * min(abs(strip.right), strip.width):
            return Partition({**parts, Strip(rest.pole, low): height}, singular, True)
        edge = _end_of_cut(function, high, strip.right)
        if edge > strip.pole + _ROUNDED * min(abs(strip.pole), strip.width):
            if _on_a_cut(function, np.array([(rest.pole + low) / 2]))[0]:
                singular.append((rest.pole, edge))
            else:
                parts[Strip(rest.pole, low)] = height
                singular.append((low, high))
        if edge >= strip.right:
            return Partition(parts, singular, True)
        rest = Strip(edge, strip.right)
    return Partition(parts, singular, False)


def _first_singularity(function: Function, strip: Strip, t: Real) -> Survey:
    """Circles find one near the axis, and lines one that is far from it."""
    farthest = float(np.clip(30 / abs(t[t != 0]).min(initial=1.0), 1e4, 1e9))
    found, height = survey(function, strip, farthest)
    if found and found[1] - found[0] > found[0] - strip.pole:
        # So wide a circle could not be narrowed: the singularity is far from the axis.
        far = found[1] - strip.pole
        height = max(height, 2 * far)
    else:
        strip = Strip(strip.pole, found[0]) if found else strip
        far = strip.width if strip.width < _NARROW else height / 2
    # Contours pass right of what is nearer than 2/t.
    near = min(1.5 / float(abs(t).max(initial=1.0)), strip.width / 10)
    return Survey(singularity_between(function, strip, near, far, height) or found, height)


def _on_a_cut(function: Function, c: Real) -> Mask:
    values = function(c + 0j)
    return abs(values.imag) > 1e-5 * abs(values)


def _end_of_cut(function: Function, start: float, right: float) -> float:
    """A point just past the cut on which `start` lies, or `start` if it lies on none."""
    c = start + np.append(0, np.geomspace(1e-4, 1e3, 50) * max(abs(start), 1))
    c = c[c < right]
    for _ in range(2):
        if not c.size or (cut := _on_a_cut(function, c)).all():
            return right
        if not (end := int(cut.argmin())):
            return start
        c = np.linspace(c[end - 1], c[end], 16)
    return float(c[_on_a_cut(function, c).argmin()])


def _warn(strip: Strip, partition: Partition, outcome: str) -> None:
    if not partition.singular:
        return warn_of_accuracy(f"The function has singularities in its strip. {outcome}")
    (low, high), last = partition.singular[0], [strip, *partition.parts][-1]
    given, mends = f"pole = {strip.pole:g}", []
    if strip.width < math.inf:
        given += f" and right = {strip.right:g}"
    if low > strip.pole:
        mends.append(f"If the contour is to pass left of it, give right = {low:.5g}.")
    if partition.complete and last.pole > strip.pole:
        mends.append(f"If the pole is too low, give pole = {last.pole:.5g}.")
    return warn_of_accuracy(
        f"The function has a singularity between z = {low:.5g} and {high:.5g}, in the strip of "
        f"{given}. {' '.join([outcome, *mends])}"
    )
