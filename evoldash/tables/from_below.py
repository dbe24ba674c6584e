"""What a pole right of the contour adds in x space. It draws on the input below x.

With the contour on its left, R/(z − p) takes x·f to −R ∫ (y/x)^(p−1) · y f(y) · d ln y, over y < x.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Real
from ..evolution.poles import Pole
from ..inputs.source import Input
from ..mellin.contours import legendre_nodes
from ..qcd.flavours import ROWS, TO_BASIS

_NODES = 12
# Edges of the panels, in u = (p − 1) ln(x/y). The input may rise from x like a high power.
_NEAR, _FAR = 2.0 ** np.arange(-44, 2), np.arange(4.0, 600, 4)
_USUAL_REACH = 120
# Relative: of the residues and the quadrature together.
_ERROR = 2e-12


def from_below(source: Input, poles: Sequence[Pole], rows: Real, x: Real) -> Real:
    """Values and errors for sums of the basis' `rows`: shape (2, rows, scales, x)."""
    found = np.zeros((2, len(rows), len(poles[0].residue), x.size))
    for pole in poles:
        integrals = np.array([_integral(source, pole.z - 1, at) for at in x.tolist()]).T
        found[0] -= np.tensordot(rows, pole.residue @ integrals, (1, 1))
        found[1] += _ERROR * np.tensordot(abs(rows), abs(pole.residue) @ abs(integrals), (1, 1))
    return found


def _integral(source: Input, power: float, x: float) -> Real:
    """Of each row of the basis. The panels shrink towards x = 1, and end on a grid's knots."""
    grid, to_one = source.grid, -power * np.log(x)
    reach = _USUAL_REACH + (0 if grid else 2 * source.basis.b.max(initial=0))
    knots = power * grid.t - to_one if grid else []
    edges = np.concatenate([[0], _NEAR[min(to_one, 1 / 32) <= 2 * _NEAR], _FAR, knots])
    edges = np.unique(edges[(edges >= 0) & (edges <= reach)])
    (points, weights), widths = legendre_nodes(_NODES), np.diff(edges)[:, None]
    u = (edges[:-1, None] + widths * points).ravel()
    y = (x * np.exp(-u / power)).clip(1e-300, 1 - 1e-16)
    values = TO_BASIS @ grid.at(y) if grid else source.basis.values(y).reshape(ROWS, -1)
    return values @ ((widths * weights).ravel() * np.exp(-u) / power)
