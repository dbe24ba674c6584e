"""A puzzle's rings and its goal, as the browser has them. A place is (c0, c2, c3)."""

import itertools

import numpy as np

from evoldash.mellin.contours import Parabola, gauss_laguerre
from evoldash.models.handles import CURVATURE_AT, SPACING_AT
from evoldash.studies.contours.integrand import reference_value
from evoldash.studies.contours.study import COUNTS, PAPER_TOLERANCE

TIP, SPACING, BEND = range(3)
PIXELS_PER_WIDTH = 35  # on a phone, for the c2 of the solution


def _lever(c2):
    return (CURVATURE_AT * c2) ** 2 / 2


def confined(puzzle, places):
    c0, c2, c3 = np.transpose(places)
    c0, c2 = np.clip(c0, *puzzle.tips), np.clip(c2, *puzzle.spacings)
    left, right, _ = puzzle.window
    return np.stack([c0, c2, np.clip(c3, (left - c0) / _lever(c2), (right - c0) / _lever(c2))], -1)


def dragged(puzzle, place, ring, pixels):
    """One ring, moved by each of `pixels`: to the right, or the spacing's upwards."""
    rate = (1, 1 / SPACING_AT, 1 / _lever(place[SPACING]))[ring]
    moves = np.multiply(pixels, rate * puzzle.solution.c2 / PIXELS_PER_WIDTH)
    return confined(puzzle, place + np.outer(moves, np.eye(3)[ring]))


def worst(puzzle, places, counts):
    """The largest error over `counts` at each place, in units of the tolerance."""
    parabolas = Parabola(*np.atleast_2d(places).T[:, :, None])
    exact, errors = reference_value(puzzle.integrand)[0], []
    with np.errstate(all="ignore"):
        for rule in (gauss_laguerre(parabolas, n) for n in counts):
            values = puzzle.integrand(rule.z.ravel(), 1e-6).reshape(rule.z.shape)
            errors.append(abs(rule.terms(values).sum(axis=1) / exact - 1))
    return np.nan_to_num(np.max(errors, axis=0), nan=1e300, posinf=1e300) / PAPER_TOLERANCE


def solves(puzzle, places):
    places = np.atleast_2d(places)
    good = worst(puzzle, places, _first(puzzle)) <= 1
    if good.any():
        good[good] = worst(puzzle, places[good], COUNTS[puzzle.most - 1 :]) <= 1
    return good


def _first(puzzle):
    """To fail at one of these is to fail, and they are cheap."""
    return range(puzzle.most, puzzle.most + 4)


def best(puzzle, held, grid=24, seeds=6, rounds=9):
    """The least error, and its place, with some rings held: a grid, then pattern searches."""
    free = [ring for ring in range(3) if ring not in held]

    def places_at(shares):
        full = np.zeros((len(shares), 3))
        full[:, free] = np.clip(shares, 0, 1)
        (low, high), (narrow, wide), (left, right, _) = puzzle.tips, puzzle.spacings, puzzle.window
        ones = np.ones(len(shares))
        c0 = held.get(TIP, low + (high - low) * full[:, TIP]) * ones
        c2 = held.get(SPACING, narrow * (wide / narrow) ** full[:, SPACING]) * ones
        c3 = held.get(BEND, (left + (right - left) * full[:, BEND] - c0) / _lever(c2)) * ones
        return confined(puzzle, np.column_stack([c0, c2, c3]))

    def mesh(values):
        return np.array([*itertools.product(values, repeat=len(free))])

    shares = mesh(np.linspace(0, 1, grid))
    shares = shares[np.argsort(worst(puzzle, places_at(shares), _first(puzzle)))[:seeds]]
    for step in 0.6 ** np.arange(rounds) / grid:
        near = (shares[:, None] + step * mesh([-1, -0.5, 0, 0.5, 1])).reshape(-1, len(free))
        errors = worst(puzzle, places_at(near), _first(puzzle)).reshape(seeds, -1)
        shares = near.reshape(seeds, -1, len(free))[range(seeds), errors.argmin(axis=1)]
    return errors.min(), places_at(shares)[errors.min(axis=1).argmin()]


def leeway(puzzle, place, ring, reach=12):
    """In pixels, the unbroken stretch on either side of `place` that solves the puzzle."""
    pixels = np.arange(1, reach + 1)
    sides = (solves(puzzle, dragged(puzzle, place, ring, sign * pixels)) for sign in (-1, 1))
    return [int(np.cumprod(side).sum()) for side in sides]


def hump(puzzle, place):
    """Heights t up to the window's top, and the integrand there over its value on the axis."""
    t, parabola = np.linspace(0, puzzle.window[2], 120), Parabola(*place)
    density = (puzzle.integrand(parabola.point(t), 1e-4) * parabola.velocity(t)).imag
    return t, density / abs(density[0])


def blue(puzzle, place):
    """The deepest ripple, as a share of the hump's height."""
    return -hump(puzzle, place)[1].min()


def fitted(puzzle, place):
    """With the spacing whose Gaussian fits the hump best."""
    t, heights = hump(puzzle, place)
    widths = np.geomspace(*puzzle.spacings, 200)
    misses = abs(np.exp(-((t / widths[:, None]) ** 2)) - heights).max(axis=1)
    return confined(puzzle, [place[TIP], widths[misses.argmin()], place[BEND]])


def in_the_valley(puzzle, place):
    """With the bend at which F, where it is large, is most nearly positive."""
    places = dragged(puzzle, place, BEND, np.arange(-250, 250, 2))
    z = Parabola(*places.T[:, :, None]).point(np.linspace(0, 1.5 * place[SPACING], 12))
    values = puzzle.integrand(z.ravel(), 1e-4).reshape(z.shape)
    return places[np.nanargmin(abs(values * np.angle(values)).sum(1) / abs(values).sum(1))]
