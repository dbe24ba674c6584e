"""Rules made to fail, and why they do, worked out from the curve that each was laid on."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

import evoldash as ed
from tests.support import LES_HOUCHES, MASSES
from tests.transforms import REGULAR

THEORY = ed.Theory(order="NLO", masses=MASSES)


def gluon(q=100.0):
    return ed.evolved_moments(LES_HOUCHES, THEORY, "g", q)


@cache
def _evolved_gluon(x):
    return ed.evolve(LES_HOUCHES, THEORY, x, 100.0, rtol=1e-9)["g"].item()


class Function(NamedTuple):
    moments: ed.Moments
    inverse: Callable
    x: tuple
    off_axis: tuple = ()  # singularities, in the upper half-plane

    def truth(self, x):
        """x·f, and what errors are relative to."""
        values = self.inverse(x ** np.array([1, 0.95, 1.05]))
        return values[0], abs(values).max()


def _known(name, x, *off_axis):
    return Function(REGULAR[name].moments, REGULAR[name].inverse, tuple(x), off_axis)


_FRACTIONS = 1e-7, 1e-4, 0.01, 0.3, 0.7, 0.9
_TIMES = np.exp(-np.array([0.6, 2.1, 5.6, 9.1])).tolist()
FUNCTIONS = {
    "Beta": _known("valence", _FRACTIONS),
    "gluon": Function(gluon(), np.vectorize(_evolved_gluon), _FRACTIONS),
    "Mellin-Barnes": _known("bubble", (1e-5, 0.1, 0.7, 1, 3, 20)),
    "Sudakov": _known("Drell-Yan", (1e-3, 0.3, 0.7)),
    "off-axis poles": _known("sin 7t", _TIMES, 1 + 7j),
    "off-axis cut": _known("sinc", _TIMES, 1 + 1j),
}


class Curve(NamedTuple):
    """For 0 ≤ s ≤ 1."""

    point: Callable
    velocity: Callable

    def rule(self, s, widths):
        return ed.Rule(self.point(s), widths * self.velocity(s) / math.pi)

    def gauss(self, points, edges=(0, 1)):
        s, weights = np.polynomial.legendre.leggauss(points)
        halves = np.diff(edges)[:, None] / 2
        s = np.array(edges)[:-1, None] + halves * (s + 1)
        return self.rule(s.ravel(), (halves * weights).ravel())

    def midpoint(self, n):
        return self.rule((np.arange(n) + 0.5) / n, 1 / n)

    def trapezoid(self, n):
        return self.rule(np.linspace(1e-300, 1, n + 1), np.r_[0.5, np.ones(n - 1), 0.5] / n)

    def fine(self, points=24):
        return self.gauss(points, np.union1d(np.geomspace(1e-5, 1, 25), np.linspace(0, 1, 60)))

    def leaves_out(self, singularity):
        """Whether it is right of the curve, or of the vertical that goes on from its end."""
        z = self.point(np.linspace(1e-9, 1, 2000))
        return np.interp(singularity.imag, z.imag, z.real) < singularity.real


def ray(c, degrees, length):
    way = length * np.exp(1j * math.radians(degrees))
    return Curve(lambda s: c + way * s, lambda s: way + 0 * s)


def parabola(c, height, depth):
    return Curve(
        lambda s: c + 1j * height * s - depth * s**2, lambda s: 1j * height - 2 * depth * s
    )


def talbot(c, radius, share):
    """Up to θ = π·share."""
    end = math.pi * share

    def velocity(s):
        angle = np.maximum(end * s, 1e-8)
        return radius * end * (1 / np.tan(angle) - angle / np.sin(angle) ** 2 + 1j)

    return Curve(lambda s: c + radius * (end * s * (1 / np.tan(end * s) + 1j) - 1), velocity)


def terms(rule, moments, x):
    with np.errstate(all="ignore"):
        return rule.weights * x ** (1 - rule.z) * moments(rule.z, 1e-10)


def error_of(rule, function, x):
    exact, scale = function.truth(x)
    return abs(terms(rule, function.moments, x).imag.sum() - exact) / scale


def shuffled(rule, random, digits=17):
    """As from a file: in any order, and perhaps with few digits."""
    order = random.permutation(rule.nodes)
    cut = np.vectorize(lambda z: complex(f"{z:.{digits}g}"))
    return ed.Rule(cut(rule.z[order]), cut(rule.weights[order]))


def clear_cause(curve, rule, function, x, rtol):
    """None where two causes are too close to call."""
    moments, (exact, scale) = function.moments, function.truth(x)
    own, allowed = terms(rule, moments, x), rtol * scale
    if not np.isfinite(own).all():
        return None
    value, rounding = own.imag.sum(), 2.2e-16 * abs(own).sum()
    if abs(value - exact) < 1.5 * allowed:
        return "ok" if abs(value - exact) + 300 * rounding < allowed / 1.5 else None
    if not moments.pole < curve.point(1e-9).real < moments.right:
        return "singularity"
    if rounding > allowed / 300:
        left_out = any(map(curve.leaves_out, function.off_axis))
        return "cancellation" if rounding > 3 * allowed and not left_out else None
    for z in filter(curve.leaves_out, function.off_axis):
        is_passed = curve.point(1.0).imag > 1.2 * z.imag
        return "singularity" if is_passed and x ** (1 - z.real) > 100 * allowed else None
    on_path, again = (terms(curve.fine(n), moments, x).imag.sum() for n in (24, 17))
    tail, spacing = abs(exact - on_path), abs(value - on_path)
    if not abs(on_path - again) < abs(value - exact) / 100:
        return None
    return "tail" if tail > 4 * spacing else "spacing" if spacing > 4 * tail else None


def drawn(random, function):
    """A name, a curve, a rule on it, and an x."""

    def between(low, high):
        return math.exp(random.uniform(math.log(low), math.log(high)))

    moments, x = function.moments, float(random.choice(function.x))
    width = moments.right - moments.pole
    c = moments.pole + min(between(0.1, 9), width * random.uniform(0.1, 0.9))
    if random.random() < 0.15:
        is_left = random.random() < 0.5 or width == math.inf
        c = moments.pole - between(0.05, 0.6) if is_left else moments.right + between(0.05, 0.6)
    size = between(1, 60) / max(abs(math.log(x)), 0.3) ** 0.7
    curve = {
        "ray": lambda: ray(c, random.choice([70, 90, 90, 100, 120, 135, 135, 160]), size),
        "parabola": lambda: parabola(c, size, size * between(0.1, 3)),
        "Talbot": lambda: talbot(c, size / 4, random.uniform(0.5, 0.97)),
    }[shape := random.choice(["ray", "parabola", "Talbot"])]()
    n = round(between(4, 100))
    rule = {
        "Gauss": lambda: curve.gauss(n),
        "panels": lambda: curve.gauss(n // 4 + 1, [0, 0.03, 0.1, 0.4, 1]),
        "midpoint": lambda: curve.midpoint(n),
        "trapezoid": lambda: curve.trapezoid(n),
    }[layout := random.choice(["Gauss", "panels", "midpoint", "trapezoid"])]()
    return f"{shape} from {c:.3g} to {curve.point(1.0):.3g}, {layout}", curve, rule, x
