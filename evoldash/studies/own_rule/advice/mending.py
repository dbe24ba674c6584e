"""The least change with which a rule holds: changes are tried, and the cheapest is kept."""

import contextlib
import itertools
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....arrays import Complex, Real
from ....errors import InputError
from ....mellin.contours import Ray
from ....mellin.rule import Panels, Rule
from ..layouts import (
    MARGIN,
    Curve,
    enough_panels,
    enough_steps,
    even_of,
    on_chords,
    panels_of,
    ray_of,
    rounded,
)
from ..path import path_of
from .trial import Trial

MOST_NODES = 5000
_ANGLES = (135.0, 120.0, 150.0, 105.0, 95.0, 90.0, 75.0, 60.0, 45.0)
_STRETCHES = (1, 1.5, 2, 3, 5, 0.7, 0.5)
# At which a vertical may bend, to pass above singularities off the axis.
_HEIGHTS = (2.0, 5.0, 10.0, 20.0, 50.0, 120.0)
_POINTS = 8
# A move of the path is worth making if it saves this factor in nodes.
_PRICE_OF_A_MOVE = 1.6
_MODEST_GROWTH, _MODEST_NODES = 2.5, 200
_RETRIES = 4


class Mend(NamedTuple):
    rule: Rule
    moves: tuple[str, ...]  # of the path, as orders to the rule's owner
    additions: tuple[str, ...] = ()  # of nodes
    panels: Panels | None = None
    is_anew: bool = False  # whether the nodes are laid out in another way, which counts as a move

    @property
    def cost(self) -> float:
        return self.rule.nodes * _PRICE_OF_A_MOVE ** (len(self.moves) + self.is_anew)


def mend(rule: Rule, trial: Trial) -> Mend | None:
    """It is sought on a sample of x, which takes in those at which the result then fails."""
    sample = trial.sampled()
    for _ in range(_RETRIES):
        with np.errstate(all="ignore"):
            found = _Workshop(rule, sample).cheapest()
        if found is None or (errors := trial.errors(found.rule)).max() <= trial.rtol:
            return found
        sample = sample.joined(trial.part(np.argsort(errors)[-8:]))
    return None


class _Workshop:
    def __init__(self, rule: Rule, trial: Trial) -> None:
        self._rule, self._trial, self._path = rule, trial, path_of(rule)
        is_small = rule.nodes <= MOST_NODES
        self._even = even_of(self._path) if is_small else None
        self._panels = panels_of(self._path) if is_small else None
        self._c, degrees = ray_of(self._path)
        self._degrees = degrees if self._path.is_straight and 0 < degrees < 180 else None
        self._best: Mend | None = None

    def cheapest(self) -> Mend | None:
        """The path is left where it is, if a modest number of nodes is enough there."""
        if self._trial.holds(self._rule, MARGIN):
            return Mend(self._rule, ())
        self._try(self._c, self._degrees)
        if self._is_modest:
            return self._best
        crossings = list(dict.fromkeys([self._c, *_quiet_crossings(self._trial)]))
        if not (self._panels or self._even) and self._rule.nodes <= MOST_NODES:
            for stretch, c in itertools.product(_STRETCHES, crossings):
                self._try_same_nodes(c, stretch)
        for degrees, c in itertools.product(dict.fromkeys([self._degrees, *_ANGLES]), crossings):
            if (c, degrees) != (self._c, self._degrees):
                self._try(c, degrees)
        if not self._is_modest and not all(one.is_trusted for one in self._trial.each):
            for height, c in itertools.product(_HEIGHTS, crossings):
                with contextlib.suppress(InputError):
                    self._try_elbow(c, height)
        return self._best

    @property
    def _is_modest(self) -> bool:
        most = max(_MODEST_GROWTH * self._rule.nodes, _MODEST_NODES)
        return self._best is not None and self._best.rule.nodes <= most

    def _keep(self, found: Mend) -> None:
        if self._best is None or found.cost < self._best.cost:
            self._best = found

    def _affordable(self, moves: tuple[str, ...]) -> float:
        return (
            min(self._best.cost / _PRICE_OF_A_MOVE ** len(moves), MOST_NODES)
            if self._best
            else MOST_NODES
        )

    def _moves(self, c: float, degrees: float | None) -> tuple[str, ...]:
        crossing = (f"move the crossing from {self._c:.4g} to {c:.10g}",) * (c != self._c)
        if degrees == self._degrees:
            return crossing
        if self._degrees is None:
            return *crossing, f"take a ray at {degrees:g}° for the path"
        return *crossing, f"bend the ray from {self._degrees:.4g}° to {degrees:g}°"

    def _try_same_nodes(self, c: float, stretch: float) -> None:
        stretching = f"scale the path and its weights by {stretch:g} about the crossing"
        moves = self._moves(c, self._degrees) + (stretching,) * (stretch != 1)
        if self._rule.nodes < self._affordable(moves):
            rule = Rule(c + stretch * (self._rule.z - self._c), stretch * self._rule.weights)
            if self._trial.holds(rule, MARGIN):
                self._keep(Mend(rule, moves))

    def _try(self, c: float, degrees: float | None) -> None:
        """A ray, or without `degrees` the rule's own curve."""
        with contextlib.suppress(InputError):  # the function, or a Rule, cannot go that far
            if self._even and degrees:
                self._try_even_steps(c, degrees)
            if not (self._even and self._is_modest and self._best and not self._best.is_anew):
                self._try_panels(c, degrees)

    def _try_even_steps(self, c: float, degrees: float) -> None:
        moves, old = self._moves(c, degrees), self._even
        assert old
        if new := enough_steps(
            old._replace(ray=Ray.at(c, degrees)), self._trial, self._affordable(moves)
        ):
            step = (f"shorten the step from {old.step:.4g} to {new.step:g}",) * (
                new.step != old.step
            )
            lengths = (each.step * each.nodes for each in (old, new))
            self._keep(Mend(new.rule(), moves, (*_ending(new.ray.point, *lengths), *step)))

    def _try_panels(self, c: float, degrees: float | None) -> None:
        moves = self._moves(c, degrees)
        curve = Ray.at(c, degrees).point if degrees else partial(self._shifted, c - self._c)
        # Panels of one node converge too slowly to be worth halving.
        own = self._panels if self._panels and self._panels.points > 1 else None
        if own:
            start, points = np.array(own.edges), own.points
        else:
            start, points = self._fresh_edges(), _POINTS
        price = moves + ("lay the nodes anew",) * (own is None)
        if (start.size - 1) * points >= self._affordable(price):
            return
        edges = enough_panels(curve, start, points, self._trial, self._affordable(price))
        if edges is None:
            return
        additions = (
            *_ending(curve, start[-1], edges[-1]),
            *(_halving(start, edges, points) if own else [_anew(edges, is_ray=bool(degrees))]),
        )
        panels = Panels(c, degrees, tuple(edges.tolist()), points) if degrees else None
        rule = panels.rule() if panels else Rule(*map(np.ravel, on_chords(curve, edges, points)))
        self._keep(Mend(rule, moves, additions, panels, is_anew=own is None))

    def _try_elbow(self, c: float, height: float) -> None:
        def curve(s: Real) -> Complex:
            return Ray.at(0, 135).point((s - height).clip(0)) + c + 1j * s.clip(None, height)

        moves = (
            *self._moves(c, self._degrees),
            f"go straight up to Im z = {height:g} and on from there at 135°",
        )
        start = height * np.array([0, 0.25, 1, 2])
        most = self._affordable((*moves, "lay the nodes anew"))
        if (edges := enough_panels(curve, start, _POINTS, self._trial, most)) is not None:
            rule = Rule(*map(np.ravel, on_chords(curve, edges, _POINTS)))
            self._keep(Mend(rule, moves, (_anew(edges, is_ray=False),), is_anew=True))

    def _shifted(self, shift: float, s: Real) -> Complex:
        return self._path.point(s) + shift

    def _fresh_edges(self) -> Real:
        length = max(rounded(self._path.length), 0.1)
        return np.array([0, rounded(length / 9), rounded(length / 3), length])


def _ending(curve: Curve, old: float, new: float) -> Iterator[str]:
    after = rounded(abs(curve(np.array([new]))).item(), 3)
    if new > 1.2 * old:
        yield f"go on to |z| = {after:g}"
    elif new < old:
        yield f"stop at |z| = {after:g}, before the integrand overflows"


def _anew(edges: Real, is_ray: bool) -> str:
    """A ray's edges are given with its other arguments."""
    marks = ", ".join(f"{edge:g}" for edge in edges)
    where = f" with their edges at {marks} along the path" * (edges.size < 20 and not is_ray)
    panels = f"{edges.size - 1} straight panels{where}"
    return f"lay the nodes anew, {_POINTS} of Gauss-Legendre on each of {panels}"


def _halving(old: Real, new: Real, points: int) -> Iterator[str]:
    added = np.setdiff1d(new[new < old[-1]], old)
    if added.size:
        low, high = old[old < added[0]][-1], old[old > added[-1]][0]
        yield f"add {added.size * points} nodes between {low:g} and {high:g} along the ray"


def _quiet_crossings(trial: Trial) -> list[float]:
    """Where the integrand is least beside its integral at the worst x, and some around that."""
    if not (strip := trial.strip).width > 0:
        return []
    gaps = strip.gap(2.0 ** np.arange(-10, 14, 0.25)).real
    room = strip.room(gaps)
    z = strip.pole + gaps + 0.4j * room
    # Without the room that it leaves, a crossing would hug a weak singularity.
    sizes = trial.relative(abs(trial.terms(z, 1 + 0 * z)) * (room + 1 / room)[:, None, None])
    least = int(sizes.max(axis=(1, 2)).argmin())
    chosen = np.clip(least + np.array([0, 4, -4, 8]), 0, gaps.size - 1)
    digits = 1 - np.floor(np.log10(room[chosen] * 2)).astype(int)
    return [round(float(c), int(n)) for c, n in zip(z.real[chosen], digits, strict=True)]
