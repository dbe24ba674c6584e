"""Somebody's nodes and weights, checked."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Complex
from ..errors import InputError
from .contours import Quadrature, Ray, in_panels

MOST_RULE_NODES = 100_000
MOST_POINTS = 1000  # in one panel
_FARTHEST = 1e100


class Rule(Quadrature):
    """x·f = Σ Im(weights · x^(1−z) · f^z), as in the exported rules: the weights hold 1/π.

    The nodes stand for half of a contour. They may come in any order.
    """

    def __init__(self, z: ArrayLike, weights: ArrayLike) -> None:
        nodes, factors = _numbers("z", z), _numbers("weights", weights)
        if nodes.size != factors.size:
            raise InputError(
                f"z has {nodes.size} entries and weights has {factors.size}: give one weight "
                "for each node."
            )
        super().__init__(nodes, factors)

    @staticmethod
    def ray(c: float, degrees: float, edges: ArrayLike, points: int) -> "Rule":
        """Gauss-Legendre with `points` nodes between each pair of `edges`.

        The ray leaves the real axis at `c`, and is vertical at 90°. `edges` are distances from `c`.
        """
        c = checks.number("c", c, -1e9, 1e9)
        if not 0 < checks.number("degrees", degrees, -math.inf, math.inf) < 180:
            raise InputError(
                f"degrees = {checks.shown(degrees)} is not allowed: a ray leaves the real axis "
                "between 0 and 180 degrees, and is vertical at 90."
            )
        marks = checks.points("edges", edges, 0, _FARTHEST / 10, most=MOST_RULE_NODES + 1)
        if marks.size < 2 or (np.diff(marks) <= 0).any():
            raise InputError(
                f"edges = {checks.shown(marks.tolist())} must be two or more increasing "
                "distances along the ray, such as [0, 1, 3, 10]."
            )
        points = checks.integer("points", points, 1, MOST_RULE_NODES)
        _refuse_too_many(points * (marks.size - 1))
        checks.integer("points", points, 1, MOST_POINTS)
        found = in_panels(Ray.at(c, float(degrees)), marks, points)
        return Rule(found.z, found.weights)

    @property
    def nodes(self) -> int:
        return self.z.size

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rule) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def __reduce__(self) -> tuple[type, tuple[Complex, Complex]]:
        return Rule, (self.z, self.weights)  # so that a copy is read-only too

    def __repr__(self) -> str:
        return f"<Rule of {self.nodes} node{'s' * (self.nodes > 1)}>"

    def _content(self) -> tuple[bytes, bytes]:
        return self.z.tobytes(), self.weights.tobytes()


class Panels(NamedTuple):
    """The arguments of `Rule.ray`."""

    c: float
    degrees: float
    edges: tuple[float, ...]
    points: int

    def rule(self) -> Rule:
        return Rule.ray(*self)


def _refuse_too_many(count: int) -> None:
    if count > MOST_RULE_NODES:
        raise InputError(
            f"A rule of {count:,} nodes is too large: the limit is {MOST_RULE_NODES:,}."
        )


def _numbers(name: str, values: ArrayLike) -> Complex:
    """A read-only copy."""
    if isinstance(values, Sequence) and not isinstance(values, str | bytes):
        _refuse_too_many(len(values))
    try:
        given = np.atleast_1d(np.asarray(values))
    except ValueError:
        given = np.empty(0)
    _refuse_too_many(given.size)
    if given.dtype.kind not in "fiuc" or given.ndim != 1 or given.size == 0:
        raise InputError(
            f"{name} = {checks.shown(values)} is not allowed: give a flat, non-empty sequence "
            "of complex numbers."
        )
    array = given.astype(complex) + 0  # −0.0 would hash differently
    if not (usable := np.maximum(abs(array.real), abs(array.imag)) < _FARTHEST).all():
        at = int(usable.argmin())
        raise InputError(
            f"{name}[{at}] = {checks.shown(given[at])} is not allowed: it must be finite, and "
            f"below {_FARTHEST:g} in size."
        )
    array.setflags(write=False)
    return array
