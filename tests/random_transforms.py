"""Seeded draws from families of functions whose inverse is known, and what becomes of each."""

import math
import warnings
from typing import NamedTuple

import numpy as np
from scipy import special as sp

import evoldash as ed

from .transforms import INF, Counted, barnes, gammas, laplace, power_law, sine


def spread(rng, low, high, size=None):
    return np.exp(rng.uniform(math.log(low), math.log(high), size))


def times(rng, longest=25.0):
    return np.exp(-spread(rng, 0.05, longest, rng.choice([1, 5])))


def anywhere(rng, largest=300.0):
    return spread(rng, 1e-5, largest, rng.choice([1, 5]))


def parton(rng):
    return power_law(rng.uniform(-2, 2), rng.uniform(-0.5, 25), x=times(rng))


def threshold(rng):
    return power_law(
        rng.uniform(-1.5, 1), rng.uniform(0, 8), spread(rng, 0.05, 5), anywhere(rng, 5)
    )


def binomial(rng):
    a, n = rng.uniform(-1, 2), spread(rng, 0.05, 20)
    return barnes(
        lambda z: gammas([z + a, n - a - z], [n]),
        -a,
        n - a,
        lambda x: x**a * (1 + x) ** -n,
        anywhere(rng),
    )


def hypergeometric(rng):
    a, b = rng.uniform(0.3, 4, 2)
    c = max(a, b) + rng.uniform(0.2, 3)
    return barnes(
        lambda z: gammas([z, a - z, b - z, c], [c - z, a, b]),
        0,
        min(a, b),
        lambda x: sp.hyp2f1(a, b, c, -x),
        anywhere(rng),
    )


def complex_poles(rng):
    """Two series of them, at Im z = ±a."""
    a, n = spread(rng, 0.3, 5), rng.uniform(0.5, 4)

    def function(z):
        return (gammas([z + 1j * a, n - z - 1j * a]) + gammas([z - 1j * a, n - z + 1j * a])) / 2

    return barnes(
        function,
        0,
        n,
        lambda x: sp.gamma(n) * np.cos(a * np.log(x)) * (1 + x) ** -n,
        anywhere(rng),
    )


def bessel_k(rng):
    n = rng.uniform(0, 4)
    return barnes(
        lambda z: gammas([z + n / 2, z - n / 2]),
        n / 2,
        INF,
        lambda x: 2 * sp.kv(n, 2 * np.sqrt(x)),
        anywhere(rng),
    )


def bessel_j(rng):
    n = rng.uniform(0, 4)
    return barnes(
        lambda z: gammas([z + n / 2], [1 + n / 2 - z]),
        -n / 2,
        0.5,
        lambda x: sp.jv(n, 2 * np.sqrt(x)),
        anywhere(rng, 30),
    )


def stretched(rng):
    p = spread(rng, 0.3, 4)
    return barnes(
        lambda z: gammas([z / p]) / p,
        0,
        INF,
        lambda x: np.exp(-(x**p)),
        anywhere(rng, 20 ** (1 / p)),
    )


def oscillation(rng):
    height, weight, growth = spread(rng, 0.3, 60), spread(rng, 1e-3, 3), rng.uniform(-1, 0)
    return sine(height, weight, 1, growth)._replace(x=times(rng))


def growing_oscillation(rng):
    height, growth = spread(rng, 0.3, 100), spread(rng, 0.05, 3)
    return sine(height, spread(rng, 1e-2, 3), 1, growth)._replace(x=times(rng, 15))


def cuts_off_the_axis(rng):
    a, g = spread(rng, 0.3, 10), rng.uniform(-0.5, 1)
    return laplace(
        lambda s: ((s - g) ** 2 + a * a) ** -0.5,
        lambda t: np.exp(g * t) * sp.j0(a * t),
        g,
        times(rng),
    )


def delay(rng):
    start, n = spread(rng, 0.1, 8), rng.uniform(1, 4)
    return laplace(
        lambda s: 1 / (s + 1) + np.exp(-start * s) * s**-n,
        lambda t: np.exp(-t) + (t > start) * abs(t - start) ** (n - 1) / sp.gamma(n),
        x=times(rng),
    )


def essential(rng):
    k, n = rng.uniform(-6, 12), rng.uniform(0.5, 4)
    return laplace(
        lambda s: np.exp(k / s) * s**-n,
        lambda t: t ** (n - 1) * sp.hyp0f1(n, k * t) / sp.gamma(n),
        x=times(rng),
    )


def diffusion(rng):
    k = spread(rng, 0.05, 4)
    return laplace(
        lambda s: np.exp(-k * np.sqrt(s)) / s, lambda t: sp.erfc(k / 2 / np.sqrt(t)), x=times(rng)
    )


FAMILIES = (
    *(parton, threshold, binomial, hypergeometric, complex_poles, bessel_k, bessel_j, stretched),
    *(oscillation, growing_oscillation, cuts_off_the_axis, delay, essential, diffusion),
)


class Outcome(NamedTuple):
    said: tuple[str, ...]  # the warnings, or the refusal
    worst: float  # error over rtol
    covered: float  # the share of values within their error bars
    evaluations: int


def outcome(case, rtol):
    counted = Counted(case.function)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", ed.AccuracyWarning)
        try:
            result = ed.invert(ed.Moments(counted, case.pole, case.right), case.x, rtol)
        except ed.InputError as error:
            return Outcome((str(error),), math.nan, math.nan, counted.count)
        off, scale = abs(result.values - case.inverse(case.x)), case.scale(case.x) + 1e-280
        covered = (off <= result.errors + 1e-12 * scale) | np.isinf(result.errors)
        return Outcome(result.cautions, (off / scale).max() / rtol, covered.mean(), counted.count)


def draw(family, seed, misjudged=False):
    """A case and its tolerance. A misjudged one has lost its `right`, or has too low a pole."""
    rng = np.random.default_rng([seed, FAMILIES.index(family)])
    case, rtol = family(rng), rng.choice([1e-4, 1e-6, 1e-6, 1e-9])
    if not misjudged:
        return case, rtol
    if case.right < INF and rng.random() < 0.5:
        return case._replace(right=INF), rtol
    # The growing part of an oscillation is forgotten, and its constant is not.
    pole = 1 if family is growing_oscillation else case.pole - spread(rng, 0.05, 2)
    return case._replace(pole=pole), rtol
