"""A set holds its own answer: its grid at one scale, evolved, must give its grid at another."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Real
from ..errors import InputError
from ..evolution.route import starting_nf
from ..evolution.theory import ORDERS, Theory
from ..inputs.fit import size_of
from ..inputs.grid import Grid
from ..inputs.source import Input
from ..inputs.tabulated import Tabulated, heaviest_held
from ..qcd.flavours import FLAVOURS, QUARKS
from ..qcd.kinds import KINDS
from ..tables.default import default_arrays
from ..tables.request import Request

# Codes that solve the same equation in other ways differ by about 1%, and by up to the second
# figure if one of them truncates the solution.
_MISMATCH, _BETWEEN_SOLUTIONS = 0.03, 0.06
_LOW, _HIGH = 2.0, 100.0
_X_RANGE = (1e-5, 0.5)
_MOST_X = 24


class Mismatch(NamedTuple):
    low: float
    high: float
    x: Real
    off: Real  # (flavours, x), relative

    def __str__(self) -> str:
        worst = self.off.max()
        size = f"{worst:.0%}" if worst < 2 else f"a factor of {worst:.0f}"
        row, at = np.unravel_index(self.off.argmax(), self.off.shape)
        return (
            f"evolved from {self.low:.3g} to {self.high:.3g} GeV, it misses its own grid by "
            f"{size} ({FLAVOURS[row]} at x = {self.x[at]:.2g})"
        )


def usual_start(grid: Tabulated, kind: str, scale: float) -> float:
    """`scale`, or a knot above the bottom mass where heavy quarks have inputs of their own."""
    lowest = 1.1 * max((m for m in grid.masses[:2] if m < math.inf), default=0)
    above = [q for block in grid.blocks for q in block.q[:-1].tolist() if q > lowest]
    return above[0] if KINDS[kind].heavy_inputs and scale < lowest and above else scale


def mismatch(grid: Tabulated, theory: Theory, start: float | None = None) -> Mismatch | None:
    """None if the grid is too small to tell, or the theory cannot evolve it."""
    knots = np.concatenate([block.q for block in grid.blocks])
    edges = [*grid.masses, *(block.q[0] for block in grid.blocks[1:])]
    knots = knots[[not any(math.isclose(q, e, rel_tol=1e-3) for e in edges) for q in knots]]
    if knots.size < 2:
        return None
    start = start or usual_start(grid, theory.kind, _LOW)
    low = float(knots[abs(np.log(knots[:-1] / start)).argmin()])
    above = knots[knots > low]
    high = float(above[abs(np.log(above / max(_HIGH, 10 * low))).argmin()])
    first, end = Grid.of(*grid.at(low)), Grid.of(*grid.at(high))
    x = end.x[(end.x >= max(_X_RANGE[0], first.x[0])) & (end.x <= _X_RANGE[1])]
    if not x.size:
        return None
    x = x[np.unique(np.linspace(0, x.size - 1, _MOST_X).astype(int))]
    # A quark that the theory lacks is a mismatch, and no reason to give up.
    active = [[name == "g" or QUARKS.index(name[0]) < theory.nf_at(low)] for name in FLAVOURS]
    source = Input.of_grid(low, Grid(first.x, first.values * active))
    try:
        request = Request(theory, low, x, high, 1e-3)
        ours = default_arrays(request, [source], starting_nf(source, theory))[0][0][:13, 0]
    except InputError:
        return None
    theirs = end.at(x)
    floor = 0.1 * abs(theirs[1:]).max(axis=0) + 1e-2 * abs(theirs[0]) + 1e-200
    off = abs(ours - theirs) / np.array([size_of(row, floor) for row in theirs])
    return Mismatch(low, high, x, np.nan_to_num(off))


def _real_mismatch(grid: Tabulated, theory: Theory) -> Mismatch | None:
    found = mismatch(grid, theory)
    if not found or found.off.max() <= _MISMATCH:
        return None
    if found.off.max() <= _BETWEEN_SOLUTIONS:
        truncated = mismatch(grid, replace(theory, solution="truncated"))
        if truncated and truncated.off.max() <= _MISMATCH / 2:
            return None
    return found


def apparent_kind(grid: Tabulated, theory: Theory, description: str) -> str | None:
    """The kind whose kernels give the set's grid, or else the one that it seems to be."""
    if not (found := mismatch(grid, theory)):
        return None
    if found.off.max() <= _MISMATCH or not _real_mismatch(grid, theory):
        return theory.kind
    for other in _as_other_kinds(theory):
        if mismatch(grid, other) and not _real_mismatch(grid, other):
            return other.kind
    named = (k.name for k in KINDS.values() if re.search(k.keywords, description, re.IGNORECASE))
    return next(named, None) or _by_its_looks(*grid.at(found.low))


def _by_its_looks(x: Real, values: Mapping[str, Real]) -> str | None:
    momenta = {name: float(np.trapezoid(y, x)) for name, y in values.items()}
    quarks = [momenta.get(name, 0.0) for name in ("u", "d")]
    if min(quarks) < -0.05 * max(quarks):
        return "polarised"
    # Each parton fragments with a momentum sum of its own.
    return "time-like" if sum(momenta.values()) > 1.5 and x[0] > 1e-4 else None


def _as_other_kinds(theory: Theory) -> Iterator[Theory]:
    """At a lower order, where a kind does not have this one."""
    for kind in (kind for kind in KINDS.values() if kind.name != theory.kind):
        loops = min(theory.loops, kind.most_loops_with_masses if theory.masses else 3)
        yield replace(theory, kind=kind.name, order=ORDERS[loops - 1])


def missed_inputs(grid: Tabulated, theory: Theory, q0: float) -> str | None:
    """A clause, if heavy quarks above `q0` have inputs that evolution from there cannot know."""
    start = usual_start(grid, theory.kind, q0)
    found = mismatch(grid, theory, q0) if start > q0 and max(grid.masses[:2]) >= q0 else None
    if not found or found.off.max() <= _MISMATCH or _real_mismatch(grid, theory):
        return None
    return (
        f"{found}. Its heavy quarks have inputs of their own: start from q0 = {start:.6g} or above"
    )


def self_check(grid: Tabulated, theory: Theory, kind: str | None) -> str | None:
    """A clause on a real mismatch, with its size and its likely cause. `kind` is the apparent."""
    found, cause = _real_mismatch(grid, theory), _flavour_fault(grid, theory)
    if kind and kind != theory.kind:
        cause = f"it is {kind} ({KINDS[kind].meaning}), so use kind={kind!r}"
    if not found:
        return cause
    return f"{found}. The likely cause: {cause or _other_cause(grid, theory, found)}"


def _flavour_fault(grid: Tabulated, theory: Theory) -> str | None:
    held, nf = heaviest_held(grid.blocks), theory.nf_at(0.99 * grid.blocks[-1].q[-1])
    if held > nf or (held < nf and theory.masses):
        return f"its grid has another nf: it holds {held} flavours, where the keys make {nf} active"
    for quark, mass in zip(QUARKS[3:], theory.masses or (), strict=False):
        empty, filled = grid.onset(quark)
        if filled < math.inf and (empty > 1.03 * mass or (empty and filled < 0.97 * mass)):
            return (
                f"it has shifted thresholds: in its grid {quark} sets in between {empty:.3g} and "
                f"{filled:.3g} GeV, and evoldash matches at the mass, {mass:g} GeV"
            )
    return None


def _other_cause(grid: Tabulated, theory: Theory, found: Mismatch) -> str:
    for words, other in _alternatives(theory):
        if (better := mismatch(grid, other)) and better.off.max() < _MISMATCH / 3:
            return f"it was made with {words}"
    if found.off[:, found.x > 3e-3].max(initial=0) < found.off.max() / 3:
        return "it has small-x resummation"
    return "it has resummation, or another kind of kernel or coupling than its keys state"


def _alternatives(theory: Theory) -> Iterator[tuple[str, Theory]]:
    plain = replace(theory, running="exact", mu_r_ratio=1.0)
    yield "the truncated solution", replace(theory, solution="truncated")
    for order in ORDERS[: theory.physics.most_loops_with_masses if theory.masses else None]:
        if order != theory.order:
            yield f"another order, {order}", replace(plain, order=order)
    for nf in range(3, 7):
        if nf != theory.nf:
            yield f"another nf, fixed at {nf}", replace(theory, nf=nf, masses=None)
