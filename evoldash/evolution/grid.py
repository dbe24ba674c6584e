"""The x and Q points that may be asked for."""

from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Real
from ..errors import InputError

MOST_X = 100_000
MOST_Q = 10_000
MOST_CELLS = 4_000_000


def x_points(x: ArrayLike) -> Real:
    return checks.points("x", x, 0, 1, most=MOST_X, open_low=True)


def q_points(q: ArrayLike) -> Real:
    return checks.points("q", q, *checks.SCALE_RANGE, most=MOST_Q)


def grid_points(x: ArrayLike, q: ArrayLike) -> tuple[Real, Real]:
    xs, qs = x_points(x), q_points(q)
    if xs.size * qs.size > MOST_CELLS:
        raise InputError(
            f"A grid of {xs.size} x by {qs.size} q is too large: the limit is {MOST_CELLS} "
            "points. Ask for it in parts."
        )
    return xs, qs
