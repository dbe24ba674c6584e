"""Functions that people bring to a Mellin inverter, each with an independent x·f."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special as sp

import evoldash as ed

PARTONS = np.array([1e-9, 1e-5, 1e-3, 0.1, 0.3, 0.7, 0.9, 0.99])
WIDE = np.array([1e-5, 1e-3, 0.1, 0.7, 0.999, 1, 1.001, 3, 20, 300])
TIMES = np.exp(-np.array([0.05, 0.6, 2.1, 4.6, 5.6, 9.1, 14.6, 30.2]))


class Case(NamedTuple):
    function: Callable
    pole: float
    right: float
    x: np.ndarray
    inverse: Callable  # x·f, from an array of x

    @property
    def moments(self):
        return ed.Moments(self.function, self.pole, self.right)

    def scale(self, x):
        return np.max([abs(self.inverse(x**power)) for power in (0.95, 1, 1.05)], axis=0)


class Counted:
    def __init__(self, function):
        self.function, self.count = function, 0

    def __call__(self, z):
        self.count += z.size
        return self.function(z)


def gammas(up, down=()):
    return np.exp(sum(map(sp.loggamma, up)) - sum(map(sp.loggamma, down)))


def beta(z, a, b):
    return gammas([z + a, b + 1.0], [z + a + b + 1])


def power_law(a, b, end=1.0, x=PARTONS):
    """f = (x/end)^a (1 − x/end)^b, up to x = `end`."""

    def inverse(x):
        return np.where(x < end, x * (x / end) ** a * (abs(1 - x / end) + 1e-300) ** b, 0)

    return Case(lambda z: end**z * beta(z, a, b), -a, math.inf, x, inverse)


def laplace(function, inverse, pole=0.0, x=TIMES):
    """In s = z − 1 and t = ln(1/x). Nothing happens before t = 0."""

    def causal(x):
        return np.where(x < 1, inverse(abs(np.log(x))), 0)

    return Case(lambda z: function(z - 1), pole + 1, math.inf, x, causal)


def barnes(function, pole, right, f, x=WIDE):
    return Case(function, pole, right, x, lambda x: x * f(x))


def sudakov(alpha_s, colour=4 / 3, b=3, x=PARTONS[1:-1]):
    """The minimal prescription of hep-ph/9604351: leading logarithms times a toy luminosity."""
    b0 = 25 / (12 * math.pi)
    landau = math.exp(1 / (2 * b0 * alpha_s))

    def function(z):
        two = 2 * b0 * alpha_s * np.log(z)
        exponent = colour / (math.pi * b0**2 * alpha_s) * (two + (1 - two) * np.log(1 - two))
        return np.exp(exponent) * beta(z, -0.5, b) ** 2

    def along_a_ray(x):
        c = min(0.5 + 4 / abs(math.log(x)), 0.7 * landau) if x < 1 else 0.9 * landau
        way = np.exp(1j * math.pi * (0.7 if x < 1 else 0.3))
        edges = np.append(0, np.geomspace(0.05, 300 / min(abs(math.log(x)), 1), 60))
        nodes, weights = sp.roots_legendre(24)
        half = np.diff(edges)[:, None] / 2
        z = c + way * (edges[:-1, None] + half * (nodes + 1))
        return (way * half * weights * x ** (1 - z) * function(z)).imag.sum() / math.pi

    return Case(function, 0.5, landau, x, np.vectorize(along_a_ray))


def sine(height, weight=1.0, level=0.0, growth=0.0):
    return laplace(
        lambda s: level / s + weight * height / ((s - growth) ** 2 + height**2),
        lambda t: level + weight * np.exp(growth * t) * np.sin(height * t),
        max(growth, 0),
    )


INF = math.inf
# These come out right, with no warning.
REGULAR = {
    "valence": power_law(-0.2, 3),
    "steep sea": power_law(-1.3, 12),
    "very steep": power_law(-1, 40),
    "singular at 1": power_law(0.5, -0.5),
    "reaching beyond 1": power_law(-0.5, 3, 2.0, np.array([1e-3, 0.5, 1, 1.5, 1.9])),
    "below a threshold": power_law(-0.5, 3, 0.5, np.array([1e-5, 0.1, 0.3, 0.45])),
    "needless right": power_law(-0.5, 3, x=PARTONS[:-1])._replace(right=6.0),
    "plus distribution": Case(
        lambda z: -sp.psi(z) - np.euler_gamma, 0, INF, PARTONS, lambda x: x / (1 - x)
    ),
    "Drell-Yan": sudakov(0.2),
    "Higgs": sudakov(0.12, 3, 5),
    "Landau cut near": sudakov(0.4, x=np.array([1e-3, 0.3, 0.9, 1.2])),
    "1/(1+x)": barnes(lambda z: gammas([z, 1 - z]), 0, 1, lambda x: 1 / (1 + x)),
    "by the sine": barnes(lambda z: np.pi / np.sin(np.pi * z), 0, 1, lambda x: 1 / (1 + x)),
    "next strip": barnes(lambda z: gammas([z, 1 - z]), 1, 2, lambda x: 1 / (1 + x) - 1 / x),
    "wide strip": barnes(
        lambda z: gammas([z, 12.5 - z], [12.5]), 0, 12.5, lambda x: (1 + x) ** -12.5
    ),
    "narrow strip": barnes(
        lambda z: gammas([z, 0.02 - z], [0.02]), 0, 0.02, lambda x: (1 + x) ** -0.02
    ),
    "logarithm": barnes(lambda z: gammas([z + 1, -z]) / -z, -1, 0, np.log1p),
    "bubble": barnes(
        lambda z: gammas([z, z, z, 1 - z], [2 * z]),
        0,
        1,
        lambda x: 4 / np.sqrt(1 + 4 * x) * np.arcsinh(0.5 / np.sqrt(x)),
    ),
    "exponential": barnes(lambda z: gammas([z]), 0, INF, lambda x: np.exp(-x), WIDE[:-1]),
    "plain gamma": barnes(sp.gamma, 0, INF, lambda x: np.exp(-x), WIDE[:-1]),
    "Gaussian": barnes(lambda z: gammas([z / 2]) / 2, 0, INF, lambda x: np.exp(-x * x), WIDE[:-2]),
    "log-normal": barnes(
        lambda z: np.exp(z * z / 2) * math.sqrt(2 * math.pi),
        -20,
        INF,
        lambda x: x ** (-np.log(x) / 2),
    ),
    "K0": barnes(lambda z: gammas([z, z]), 0, INF, lambda x: 2 * sp.k0(2 * np.sqrt(x))),
    "E1": barnes(lambda z: gammas([z]) / z, 0, INF, sp.exp1, WIDE[:-1]),
    "Bessel J": barnes(
        lambda z: gammas([z], [1 - z]), 0, 0.5, lambda x: sp.j0(2 * np.sqrt(x)), WIDE[:-1]
    ),
    "Bessel J, entire": barnes(
        lambda z: gammas([z], [1 - z]), 0, INF, lambda x: sp.j0(2 * np.sqrt(x)), WIDE[:-1]
    ),
    "damped cosine": barnes(
        lambda z: gammas([z]) * 2 ** (-z / 2) * np.cos(np.pi * z / 4),
        0,
        INF,
        lambda x: np.exp(-x) * np.cos(x),
        WIDE[:-2],
    ),
    "kink": barnes(lambda z: 1 / (z * (1 - z)), 0, 1, lambda x: np.minimum(1, 1 / x)),
    "only above 1": barnes(
        lambda z: beta(1 - z, 0, 3), -50, 1, lambda x: (1 - 1 / x) ** 3 / x, WIDE[-3:]
    ),
    "sin t": sine(1),
    "sin 7t": sine(7),
    "damped sine": sine(3, growth=-0.3),
    "growing sine": sine(2, growth=0.5),
    "a ripple": sine(100, 1e-3, 1),
    "a faint ripple": sine(20, 1e-5, 1),
    "cos t": laplace(lambda s: s / (s * s + 1), np.cos),
    "t sin t": laplace(lambda s: 2 * s / (s * s + 1) ** 2, lambda t: t * np.sin(t)),
    "sinc": laplace(lambda s: np.arctan(1 / s), lambda t: np.sin(t) / t),
    "Si": laplace(lambda s: np.arctan(1 / s) / s, lambda t: sp.sici(t)[0]),
    "J0": laplace(lambda s: 1 / np.sqrt(s * s + 1), sp.j0),
    "J0, cuts to the left": laplace(
        lambda s: 1 / np.sqrt(s + 3j) / np.sqrt(s - 3j), lambda t: sp.j0(3 * t)
    ),
    "1 − cos t": laplace(lambda s: np.log(1 + 1 / s**2), lambda t: 2 * (1 - np.cos(t)) / t),
    "square wave": laplace(
        lambda s: np.tanh(s / 2) / s, lambda t: (-1) ** np.floor(t), x=TIMES[1:-1]
    ),
    "after a step": laplace(lambda s: np.exp(-5 * s) / s, lambda t: 1.0 * (t > 5), x=TIMES[4:]),
    "two steps": laplace(lambda s: (1 + np.exp(-5 * s)) / s, lambda t: 1.0 + (t > 5)),
    "diffusion": laplace(lambda s: np.exp(-np.sqrt(s)) / s, lambda t: sp.erfc(0.5 / np.sqrt(t))),
    "double logarithms": laplace(lambda s: np.exp(9 / s) / s, lambda t: sp.i0(6 * np.sqrt(t))),
}

_AROUND_A_HALF = np.array([1e-3, 0.3, 0.499, 0.5 - 1e-9, 0.5, 0.5 + 1e-9, 0.501, 0.9, 1, 3])
_NEAR_ONE = np.array([0.1, 1 - 1e-6, 1 - 1e-9, 1 - 1e-12, 1 - 1e-15, 1, 1 + 1e-12, 2])
# The first x of each is easy. The others may come with a warning.
HARD = {
    "threshold": power_law(-0.5, 3, 0.5, _AROUND_A_HALF),
    "jump": power_law(0, 0, 0.5, _AROUND_A_HALF),
    "infinite jump": power_law(0, -0.5, 0.5, np.delete(_AROUND_A_HALF, 4)),
    "step": laplace(
        lambda s: np.exp(-5 * s) / s,
        lambda t: 1.0 * (t > 5),
        x=np.exp(-np.array([9, 5.01, 5 + 1e-9, 5, 4.99, 1])),
    ),
    "box": laplace(
        lambda s: -np.expm1(-2 * s) / s,
        lambda t: 1.0 * (t < 2),
        x=np.exp(-np.array([1, 1.99, 2, 2.01, 9])),
    ),
    "near 1": power_law(-0.5, 3, x=_NEAR_ONE),
    "near 1, steep": power_law(-0.5, 30, x=_NEAR_ONE),
    "near 1, rational": Case(
        lambda z: 6 / (z * (z + 1) * (z + 2) * (z + 3)),
        0,
        INF,
        _NEAR_ONE,
        lambda x: x * np.clip(1 - x, 0, 1) ** 3,
    ),
    "overflowing gamma": power_law(-0.5, 3)._replace(
        function=lambda z: 6 * sp.gamma(z - 0.5) / sp.gamma(z + 3.5)
    ),
    "far pole": laplace(lambda s: 1 / (s + 3), lambda t: np.exp(-3 * t)),
    "exponentially small": barnes(
        lambda z: gammas([z]), 0, INF, lambda x: np.exp(-x), np.array([1, 100, 600, 1e4])
    ),
    "result overflows": power_law(-4, 3, x=np.array([0.1, 1e-60, 1e-200])),
}

# With the real part of the first singularity in the strip that is given.
MISJUDGED = {
    "right left out": (REGULAR["by the sine"]._replace(right=INF), 1),
    "right left out, far": (REGULAR["wide strip"]._replace(right=INF), 12.5),
    "right left out, rational": (REGULAR["kink"]._replace(right=INF), 1),
    "right too high": (REGULAR["bubble"]._replace(right=1.7), 1),
    "Landau cut left out": (REGULAR["Drell-Yan"]._replace(right=INF), REGULAR["Drell-Yan"].right),
    "near Landau cut left out": (
        REGULAR["Landau cut near"]._replace(right=INF),
        REGULAR["Landau cut near"].right,
    ),
    "pole too low": (power_law(-1.2, 5)._replace(pole=0), 0.2),
    "pole a little low": (power_law(-1.2, 5)._replace(pole=1.1), 1.2),
    "pole far too low": (power_law(-4.2, 5)._replace(pole=0), 0.2),
    "steep, pole too low": (power_law(-1.5, 30)._replace(pole=1), 1.5),
    "NaN far up the line": (
        power_law(-1.2, 5, x=PARTONS[:5])._replace(
            function=lambda z: 120 * sp.gamma(z - 1.2) / sp.gamma(z + 4.8), pole=0
        ),
        0.2,
    ),
    "a faint pole": (laplace(lambda s: 1 / s + 1e-6 / (s - 1), lambda t: 1 + 1e-6 * np.exp(t)), 2),
    "an essential one": (
        laplace(lambda s: np.exp(1 / s) / s, lambda t: sp.i0(2 * np.sqrt(t)), -1),
        1,
    ),
    "a short cut": (
        laplace(lambda s: np.log((s - 1) / (s - 2)), lambda t: (np.exp(2 * t) - np.exp(t)) / t),
        2,
    ),
    "behind a delay": (
        laplace(lambda s: np.exp(-2 * s) / (s - 1), lambda t: np.exp(t - 2), x=TIMES[3:]),
        2,
    ),
    "off the axis": (sine(1, level=1, growth=1)._replace(pole=1), 2),
    "far off the axis": (sine(8, level=1, growth=1)._replace(pole=1), 2),
}
