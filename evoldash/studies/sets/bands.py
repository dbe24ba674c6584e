"""Published sets: our evolution of them, their bands, and what their own grids hold."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...arrays import Real
from ...errors import InputError, collected_warnings
from ...evolution.theory import Theory
from ...inputs.source import Input
from ...qcd.flavours import ALL_DISTRIBUTIONS
from ...tables.cautions import cautions_for
from ...tables.ensemble import ErrorType, Member, evolve_members, under
from ...tables.evolve import evolve
from ..evolution.distributions import Curves
from ..evolution.variants import PLOT_RTOL

_KEPT = 4
_BAND_RTOL = 1e-4
_LONGEST_LABEL = 50
# The published grid is read at every so many of a curve's points.
_THINNING = 4


class SetCurves(NamedTuple):
    """By distribution, at `points`: our evolution of one member, and the edges of the band.

    `published` is that member's own grid at `points[marked]`. `edges` is empty without a band.
    """

    name: str
    points: Real
    evolved: dict[str, Real]
    edges: dict[str, Real]
    marked: list[int]
    published: dict[str, Real]
    cautions: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Members:
    """A set that has been read. `grid_at` gives the published grid of member `shown` at a scale."""

    name: str
    members: Mapping[int, Member]
    errors: ErrorType | None  # None if it has no band
    shown: int
    grid_at: Callable[[float], Input]
    remarks: Sequence[str]  # on members that are missing, or cannot be used
    _kept: dict[tuple[object, ...], SetCurves] = field(default_factory=dict, init=False)

    @property
    def label(self) -> str:
        return self.name[:_LONGEST_LABEL] + f"/{self.shown}" * bool(self.shown)

    @property
    def own(self) -> Member:
        return self.members[self.shown]

    def central_theory(self, theory: Theory) -> Theory:
        """That of member 0, when the member shown has `theory`."""
        return under(self.members, theory, self.shown)[0].theory

    def curves(self, like: Curves, theory: Theory) -> SetCurves:
        """On those points of `like` that the grid covers, with `theory` for the member shown."""
        key = like.against, like.points.tobytes(), like.fixed, theory, theory.cautions
        if (found := self._kept.get(key)) is None:
            if len(self._kept) >= _KEPT:
                self._kept.clear()
            found = self._kept[key] = self._curves(like, theory)
        return found

    def _curves(self, like: Curves, theory: Theory) -> SetCurves:
        source, points, edges = self.own.source, like.points, {}
        if like.against == "x":
            points = points[points >= min(source.known_from, points[-2])]
        x, q = (points, like.fixed) if like.against == "x" else (like.fixed, points)
        with collected_warnings() as cautions:
            table = evolve(source, theory, x, q, PLOT_RTOL)
        if self.errors:
            members = under(self.members, self.central_theory(theory))
            with collected_warnings() as said:
                band = evolve_members(members, self.errors, x, q, _BAND_RTOL)
            # Those of member 0 would repeat those of the member shown, with other figures.
            cautions += [text for text in said if text not in cautions_for(*members[0], x, q)]
            for name in theory.distributions:
                edges[name] = np.array([band.lower[name].ravel(), band.upper[name].ravel()])
        evolved = {name: table[name].ravel() for name in theory.distributions}
        marked, held = self._published(like, points)
        published = {name: held[name] for name in theory.distributions}
        return SetCurves(self.label, points, evolved, edges, marked, published, tuple(cautions))

    def _published(self, like: Curves, points: Real) -> tuple[list[int], dict[str, Real]]:
        thinned, marked, columns = np.arange(points.size)[::_THINNING], [], []
        for places in [thinned] if like.against == "x" else thinned[:, None]:
            x, q = (points[places], like.fixed)
            if like.against != "x":
                x, q = np.array([like.fixed]), x.item()
            with contextlib.suppress(InputError):  # beyond the grid's scales
                grid = self.grid_at(q)
                inside = x >= grid.known_from
                columns.append(grid.values_and_rounding(x, ALL_DISTRIBUTIONS)[0][:, inside])
                marked += places[inside].tolist()
        rows = np.hstack([np.empty((len(ALL_DISTRIBUTIONS), 0)), *columns])
        return marked, dict(zip(ALL_DISTRIBUTIONS, rows, strict=True))
