"""How a rule's nodes are laid out along its path, and how to add to them until they are enough."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...mellin.contours import Ray, legendre_nodes
from ...mellin.rule import MOST_POINTS, Panels, Rule
from .advice.trial import Trial
from .integrals import EPSILON
from .path import DIGITS_KEPT, Path

# What is left of the tolerance is for the x between those that were tried.
MARGIN = 0.5
_FURTHER = 1.5
_MOST_ROUNDS = 120

Curve = Callable[[Real], Complex]


def rounded(value: float, digits: int = 2) -> float:
    return float(f"{value:.{digits}g}")


def _plain(value: float) -> float:
    """The round number that was probably meant."""
    short = rounded(value, 3)
    return short if math.isclose(short, value, rel_tol=DIGITS_KEPT / 3) else rounded(value, 6)


def ray_of(path: Path) -> tuple[float, float]:
    """Its crossing, and its angle in degrees."""
    return _plain(round(path.crossing, 9)), _plain(path.degrees)


def panels_of(path: Path) -> Panels | None:
    """The arguments of `Rule.ray` that give these nodes and weights, if any do."""
    if not (path.is_straight and path.z.imag.all() and 1e-3 < path.degrees < 180 - 1e-3):
        return None
    ray = Ray.at(*ray_of(path))
    s, widths = (path.z - ray.start) / ray.direction, path.steps / ray.direction
    for points in range(1, min(s.size, MOST_POINTS) + 1):
        if s.size % points:
            continue
        (unit_points, unit_weights), own = legendre_nodes(points), widths.reshape(-1, points)
        spans = own.real.sum(axis=1, keepdims=True)
        edges = np.array([_plain(edge) for edge in np.append(0, spans.cumsum())])
        misses = np.abs((edges[:-1, None] + spans * unit_points).ravel() - s)
        fits = (misses < DIGITS_KEPT * (np.abs(path.z) + np.abs(s))).all()
        if fits and np.allclose(own, spans * unit_weights, 1e-3, 0) and (np.diff(edges) > 0).all():
            return Panels(*ray_of(path), tuple(edges.tolist()), points)
    return None


def on_chords(curve: Curve, edges: Real, points: int) -> tuple[Complex, Complex]:
    """Gauss-Legendre nodes and weights, a row for each straight panel between points of `curve`."""
    (unit_points, unit_weights), ends = legendre_nodes(points), curve(edges)
    chords = np.diff(ends)[:, None]
    return ends[:-1, None] + chords * unit_points, chords * unit_weights / math.pi


def enough_panels(curve: Curve, edges: Real, points: int, trial: Trial, most: float) -> Real | None:
    """Panels are halved, or added at the end, whichever the worst x needs, up to `most` nodes."""
    known: dict[tuple[float, float], Real] = {}
    for count in range(_MOST_ROUNDS):
        coarse, fine, sizes = _measured(curve, edges, points, trial, known)
        finite = np.isfinite(trial.relative(sizes).max(axis=(1, 2)))
        if not finite.all():
            if count or not finite[0]:
                return None
            edges = edges[: finite.argmin() + 1]
            continue
        if trial.relative(EPSILON * sizes.sum(axis=0)).max() > trial.rtol:
            return None
        misses, tails = (
            trial.relative(each.sum(axis=0) - trial.truth.values) for each in (coarse, fine)
        )
        if misses.max() <= MARGIN * trial.rtol and tails.max() <= trial.rtol:
            return edges
        row, column = np.unravel_index(np.maximum(misses, tails).argmax(), misses.shape)
        rough, tail = trial.relative(coarse - fine)[:, row, column], tails[row, column]
        if tail <= rough.sum():
            halved = np.flatnonzero(rough >= rough.max() / 4)
            edges = np.union1d(edges, [_middle(*edges[i : i + 2]) for i in halved])
        elif trial.relative(sizes[-1])[row, column] < 1e-6 * tail:
            return None  # the integrand has died away, and what is missing is not in its tail
        else:
            edges = np.append(edges, rounded(_FURTHER * edges[-1]))
        if (edges.size - 1) * points > most:
            return None
    return None


def _middle(low: float, high: float) -> float:
    """With few digits, as the user may type it."""
    return round(float(low + high) / 2, 1 - math.floor(math.log10((high - low) / 2)))


def _measured(
    curve: Curve, edges: Real, points: int, trial: Trial, known: dict[tuple[float, float], Real]
) -> Real:
    """For each panel: its sum, a much finer sum, and the size of its terms."""
    panels = list(zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True))
    if new := [i for i, panel in enumerate(panels) if panel not in known]:
        both = on_chords(curve, edges, points), on_chords(curve, edges, 2 * points + 8)
        terms = trial.terms(*(np.hstack(parts)[new] for parts in zip(*both, strict=True)))
        own, finer = terms[:, :points], terms[:, points:]
        found = own.imag.sum(axis=1), finer.imag.sum(axis=1), abs(terms).sum(axis=1) / 2
        known.update(zip((panels[i] for i in new), np.stack(found, axis=1), strict=True))
    return np.stack([known[panel] for panel in panels], axis=1)


class Even(NamedTuple):
    """The trapezoidal rule on a ray, or with `offset` = 1/2 the midpoint rule."""

    ray: Ray
    step: float
    offset: float
    nodes: int

    def rule(self) -> Rule:
        s = self.step * (np.arange(self.nodes) + self.offset)
        return Rule(
            self.ray.point(s), np.where(s, 1, 0.5) * self.step * self.ray.direction / math.pi
        )


def even_of(path: Path) -> Even | None:
    if not (path.is_straight and path.z.size > 2 and path.z.imag.any()):
        return None
    step = rounded(abs(path.z[-1] - path.z[0]) / (path.z.size - 1), 6)
    even = Even(Ray.at(*ray_of(path)), step, 0.5 * bool(path.z[0].imag), path.z.size)
    return even if np.allclose(even.rule().z, path.z, DIGITS_KEPT, DIGITS_KEPT * step) else None


def enough_steps(even: Even, trial: Trial, most: float) -> Even | None:
    """The step is shortened, or the ray made longer, whichever the worst x needs."""
    while even.nodes <= most:
        finer = even._replace(step=even.step / 3, nodes=3 * even.nodes)
        coarse, fine = trial.values(even.rule()), trial.values(finer.rule())
        misses, tails = (trial.relative(each - trial.truth.values) for each in (coarse, fine))
        if not np.isfinite(misses).all():
            return None
        if misses.max() <= MARGIN * trial.rtol:
            return even
        worst = np.unravel_index(misses.argmax(), misses.shape)
        if tails[worst] > trial.relative(coarse - fine)[worst]:
            even = even._replace(nodes=math.ceil(_FURTHER * even.nodes))
        else:
            step = rounded(even.step / _FURTHER)
            even = even._replace(step=step, nodes=math.ceil(even.nodes * even.step / step))
    return None
