"""The inverse transform by Gauss-Legendre panels on rays, which the default method never uses.

Each x has two rays of its own, with Magnus steps of two lengths in place of the series. Their
difference is the reference's uncertainty.
"""

import math

import numpy as np
from scipy.interpolate import CubicSpline

from evoldash.evolution.propagator import Propagator, solver_for
from evoldash.evolution.route import Route, starting_nf
from evoldash.qcd.flavours import TO_BASIS
from evoldash.qcd.splitting import Nodes
from evoldash.tables.readings import reading_of

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(16)
# The crossing, over the quietest one; the angle; the length of a Magnus step.
_RAYS = (1.0, 0.64 * math.pi, 0.03), (1.17, 0.66 * math.pi, 0.05)
# Along a ray from 1, and a little nearer to the poles at 0.
_PROBES = 0.85 * (1 + np.array([0, 0.2, 0.4, 0.6, 0.8, 1.1, 1.5]) * np.exp(0.66j * math.pi))


def _evolved(source, theory, q, reading, z, start, stride):
    """Shape (names, q, points)."""
    route = Route(theory, source.q0, starting_nf(source, theory), np.array(q, dtype=float))
    nodes = Nodes(z, theory.loops, theory.physics)
    found = np.empty((len(reading.names), len(q), z.size), dtype=complex)
    for leg, state in Propagator(route, nodes, solver_for(theory, stride))(start):
        state = reading.transform(state, nodes, leg.couplings) if reading.transform else state
        found[:, leg.rows] = state.mixed(reading.rows)[:, 0]
    return found


def _of_terms(source, t, z):
    """Moments times x^(1−z), as a factor for the input and one for the result."""
    return source.basis.moments(z), np.exp((z - 1) * t)


def _of_spline(source, t, z):
    """The spline is a cubic from x = 1, and a further (t − t_j)³ from each knot that is passed."""
    knots, s = source.grid.t, z - 1
    # A unit that differs from ray to ray shows the rounding in the spline's coefficients.
    unit = abs(z[0])
    c = CubicSpline(knots, TO_BASIS @ source.grid.values[:, ::-1] / unit, axis=1).c * unit
    first = sum(math.factorial(k) * c[3 - k, 0, :, None] / s ** (k + 1) for k in range(4))
    passed = knots[1:-1] < t
    waves = 6 * np.exp(np.outer(t - knots[1:-1][passed], s)) / s**4
    return first * np.exp(t * s) + np.diff(c[0], axis=0)[passed].T @ waves, np.ones_like(z)


def _of_later_knots(source, t, z):
    """Those at smaller x fall off to the right, and count only if there is a pole on that side."""
    knots, s = source.grid.t, z - 1
    cubic = CubicSpline(knots, TO_BASIS @ source.grid.values[:, ::-1], axis=1).c[0]
    later = knots[1:-1] >= t
    waves = 6 * np.exp(np.outer(t - knots[1:-1][later], s)) / s**4
    return np.diff(cubic, axis=0)[later].T @ waves, np.ones_like(z)


def _ray(crossing, gap, angle, reach):
    edges = [0, gap / 2]
    while edges[-1] < reach:
        edges.append(1.6 * edges[-1])
    edges, direction = np.array(edges), np.exp(1j * angle)
    halves = np.diff(edges)[:, None] / 2
    s = edges[:-1, None] + halves * (1 + _POINTS)
    return crossing + direction * s.ravel(), direction * (halves * _WEIGHTS).ravel() / math.pi


def reference(source, theory, x, q, reading=None):
    """Values and their uncertainties, each of shape (names, q, x). x is below 1."""
    reading = reading or reading_of("f", theory)
    route = Route(theory, source.q0, starting_nf(source, theory), np.array(q, dtype=float))
    strip = route.zeros().strip(theory.physics.singlet.at)
    pole = max(strip.pole, 1.0 if source.grid else source.basis.pole)
    widest = 0.55 * (strip.right - pole)

    def integrands(ts, zs, stride, moments=_of_spline if source.grid else _of_terms):
        starts, factors = zip(*map(moments, [source] * len(ts), ts, zs), strict=True)
        found = _evolved(source, theory, q, reading, np.hstack(zs), np.hstack(starts), stride)
        return np.split(found * np.hstack(factors), np.cumsum([z.size for z in zs])[:-1], axis=-1)

    ts = -np.log(x)
    trials = [np.geomspace(1.5 / t, 150 / t, 16).clip(max=widest) for t in ts]
    with np.errstate(all="ignore"):
        sizes = integrands(ts, [pole + np.outer(_PROBES, gaps).ravel() for gaps in trials], 0.2)
    peaks = [abs(size).reshape(-1, trials[0].size).max(axis=0) for size in sizes]
    quietest = [
        gaps[np.nan_to_num(peak * gaps, nan=np.inf).argmin()]
        for gaps, peak in zip(trials, peaks, strict=True)
    ]
    nearest = [t - source.grid.t[source.grid.t < t].max() if source.grid else t for t in ts]
    sums = []
    for share, angle, stride in _RAYS:
        rays = [
            _ray(pole + share * gap, share * gap, angle, 2 * gap + 100 / t)
            for gap, t in zip(quietest, nearest, strict=True)
        ]
        found = integrands(ts, [z for z, _ in rays], stride)
        terms = [f * weights for f, (_, weights) in zip(found, rays, strict=True)]
        sums.append(np.stack([each.imag.sum(axis=-1) for each in terms], axis=-1))
        if source.grid and strip.right < 1e5:
            gap = share * widest
            z, weights = _ray(pole + gap, gap / 2, math.pi - angle, 1e6)
            found = integrands(ts, [z] * len(ts), stride, _of_later_knots)
            sums[-1] += np.stack([(f * weights).imag.sum(axis=-1) for f in found], axis=-1)
    rounding = 1e-15 * np.stack([abs(each).sum(axis=-1) for each in terms], axis=-1)
    apart = abs(sums[0] - sums[1])
    # Rounding leaks from one flavour into the others.
    return sums[0], apart + 2 * rounding.max(axis=0) + (apart.max(axis=0) if source.grid else 0)
