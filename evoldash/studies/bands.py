"""The bands of published sets, and their ratios."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..arrays import Real
from ..evolution.theory import Theory
from ..qcd.flavours import DISTRIBUTIONS
from ..tables.ensemble import ErrorType, Member, evolve_members
from .distributions import Curves

_KEPT = 4


class Band(NamedTuple):
    """By distribution: its centre, lower edge and upper edge at `points`."""

    name: str
    points: Real
    edges: dict[str, Real]


@dataclass(frozen=True, eq=False)
class Members:
    """A set that has been read. `shortfall` is a sentence, if members are missing."""

    name: str
    members: Mapping[int, Member]
    errors: ErrorType
    shortfall: str | None
    _kept: dict[tuple[object, ...], Band] = field(default_factory=dict, init=False)

    def band(self, like: Curves, theory: Theory | None = None) -> Band:
        """On those of the curves' points that the grid covers. `theory` replaces the set's own."""
        key = like.against, like.points.tobytes(), like.fixed, theory
        if key not in self._kept:
            if len(self._kept) >= _KEPT:
                self._kept.clear()
            self._kept[key] = self._evolved(like, theory)
        return self._kept[key]

    def _evolved(self, like: Curves, theory: Theory | None) -> Band:
        members, points = self.members, like.points
        if theory and theory != members[0].theory:
            members = {number: Member(each.source, theory) for number, each in members.items()}
        if like.against == "x":
            points = points[points >= min(members[0].source.known_from, points[-2])]
        x, q = (points, like.fixed) if like.against == "x" else (like.fixed, points)
        found = evolve_members(members, self.errors, x, q, 1e-4)
        parts = found.central, found.lower, found.upper
        edges = {name: np.array([part[name].ravel() for part in parts]) for name in DISTRIBUTIONS}
        return Band(self.name, points, edges)
