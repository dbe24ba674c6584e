"""A set holds its own answer: its grid at one scale, evolved, must give its grid at another."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Real
from ...errors import InputError
from ...evolution.route import starting_nf
from ...evolution.theory import Theory
from ...inputs.fit import size_of
from ...inputs.grid import Grid
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated
from ...qcd.flavours import FLAVOURS, PARTICLES, QUARKS
from ...qcd.registry import KINDS
from ...tables.default import default_arrays
from ...tables.request import Request

# Codes that solve the same equation in other ways differ by about 1%. Just above a threshold they
# differ by more.
MISMATCH, AT_A_THRESHOLD = 0.03, 0.05
GAIN = 2.5  # a cause must shrink a mismatch by this factor
_LOW, _HIGH = 2.0, 100.0
# Nearer to its mass, a heavy quark is too small to compare.
_CLEAR_OF_A_MASS, _JUST_ABOVE = 1.1, 1.2
_X_RANGE = (1e-5, 0.5)
_MOST_X = 24
# A flavour's size counts as at least these shares of the largest quark and of the gluon. A quark
# that has only just set in is small, and gets a part of that, below the x where noise begins.
_FLOORS, _NEW_QUARK, _NOISY_FROM = (0.1, 0.01), 0.1, 0.2
_PHOTON = 1e-3  # its part


class Mismatch(NamedTuple):
    low: float
    high: float
    x: Real
    off: Real  # (flavours, x), relative
    photon: Real  # ours less theirs, relative; zero without QED

    def __str__(self) -> str:
        scales = f"from {self.low:.3g} to {self.high:.3g} GeV"
        return f"evolved {scales}, it misses its own grid by {self.worst}"

    @property
    def worst(self) -> str:
        """How much, and where."""
        most = self.off.max()
        size = f"{most:.0%}" if most < 2 else f"a factor of {most:.0f}"
        row, at = np.unravel_index(self.off.argmax(), self.off.shape)
        return f"{size} ({FLAVOURS[row]} at x = {self.x[at]:.2g})"

    def of(self, parton: str) -> "Mismatch":
        """In the gluon, or in one quark and its antiquark, alone."""
        return self._replace(off=self.off * [[name[0] == parton] for name in FLAVOURS])

    def beyond(self, x: float) -> "Mismatch":
        return self._replace(off=self.off * (self.x > x))


def usual_start(grid: Tabulated, kind: str, scale: float) -> float:
    """`scale`, or a knot above the bottom mass where heavy quarks have inputs of their own."""
    mass = max((m for m in grid.thresholds[:2] if m < math.inf), default=0)
    below = KINDS[kind].heavy_inputs and scale < _CLEAR_OF_A_MASS * mass
    return (clear_above(grid, mass) or scale) if below else scale


def clear_above(grid: Tabulated, mass: float) -> float | None:
    """The first knot that is well above `mass`, and has another after it."""
    knots = (q for block in grid.blocks for q in block.q[:-1].tolist())
    return next((q for q in knots if q > _CLEAR_OF_A_MASS * mass), None)


def _clear_knots(grid: Tabulated) -> Real:
    """Those in Q on which it is plain how many flavours are active."""
    edges = [*grid.thresholds, *(block.q[0] for block in grid.blocks[1:])]
    return grid.knots[
        [not any(math.isclose(q, e, rel_tol=1e-3) for e in edges) for q in grid.knots]
    ]


def _nearest(knots: Real, scale: float) -> float:
    return float(knots[abs(np.log(knots / scale)).argmin()])


def mismatch(grid: Tabulated, theory: Theory, start: float | None = None) -> Mismatch | None:
    """Over a long way. None if the grid is too small to tell, or the theory cannot evolve it."""
    knots = np.unique(_clear_knots(grid))
    if knots.size < 2:
        return None
    low = _nearest(knots[:-1], start or usual_start(grid, theory.kind, _LOW))
    return _compared(grid, theory, low, _nearest(knots[knots > low], max(_HIGH, 10 * low)))


def mismatch_across(grid: Tabulated, theory: Theory, quark: str) -> Mismatch | None:
    """From just below the grid's threshold for a quark to just above it. None as for `mismatch`.

    A grid that starts a little above it is followed from there.
    """
    mass, knots = grid.threshold(quark), _clear_knots(grid)
    low = float(knots[knots < mass].max(initial=grid.knots[0]))
    low = mass if math.isclose(low, mass, rel_tol=1e-5) and mass >= grid.knots[0] else low
    above = knots[knots > max(_CLEAR_OF_A_MASS * mass, low)]
    if low > 1.5 * mass or not above.size:
        return None
    high = _nearest(above, _JUST_ABOVE * mass if low <= mass else 1.5 * low)
    return _compared(grid, theory, low, high, quark)


def _compared(
    grid: Tabulated, theory: Theory, low: float, high: float, new_quark: str = ""
) -> Mismatch | None:
    first, end = Grid.of(*grid.at(low)), Grid.of(*grid.at(high))
    x = end.x[(end.x >= max(_X_RANGE[0], first.x[0])) & (end.x <= _X_RANGE[1])]
    if not x.size:
        return None
    x = x[np.unique(np.linspace(0, x.size - 1, _MOST_X).astype(int))]
    # A quark that the theory lacks is a mismatch, and no reason to give up.
    nf = theory.active_flavours(np.array([low]), "upper").item()
    inactive = () if theory.intrinsic else QUARKS[nf:]
    active = [[name in theory.flavours and name[0] not in inactive] for name in PARTICLES]
    source = Input.of_grid(low, Grid(first.x, first.values * active))
    try:
        request = Request(theory, low, x, high, 1e-3)
        ours = default_arrays(request, [source], starting_nf(source, theory))[0][0][:, 0]
    except InputError:
        return None
    *theirs, photon = end.at(x)
    floor = _FLOORS[0] * np.abs(theirs[1:]).max(axis=0) + _FLOORS[1] * abs(theirs[0]) + 1e-200
    sizes = [
        size_of(row, floor * np.where((name[0] == new_quark) & (x < _NOISY_FROM), _NEW_QUARK, 1))
        for name, row in zip(FLAVOURS, theirs, strict=True)
    ]
    off = np.nan_to_num(abs(ours[: len(FLAVOURS)] - theirs) / np.array(sizes))
    our_photon = dict(zip(theory.distributions, ours, strict=True)).get("photon", photon)
    return Mismatch(low, high, x, off, (our_photon - photon) / size_of(photon, _PHOTON * floor))
