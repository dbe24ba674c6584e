"""A rule with nodes below the real axis, as the upper half that gives the same integral.

Codes differ on the sign of the lower weights, and on whether each half has all of dz/π. The
distances between the nodes tell: for half a contour, π·w is the step from one to the next.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Complex, Index
from ...errors import FileError

_SAME = 1e-4  # files hold as few as five digits
_PLAUSIBLE = 0.3  # in the logarithm of a factor: less than half of ln 2
_UPPER_ONLY = "Keep the upper half, with the weights dz/π."

Fault = Callable[[int, str], FileError]  # from the position of a node, and the cause


def upper_half(z: Complex, w: Complex, fault: Fault) -> tuple[Complex, Complex]:
    level = abs(z.imag) <= 1e-14 * abs(z.real)
    above, below = (np.flatnonzero((side * z.imag > 0) & ~level) for side in (1, -1))
    if not below.size:
        return z, w
    if not above.size:
        # Im(w F(z)) = Im(−w̄ F(z̄)), as F is real on the axis.
        z, w = z.conj(), -w.conj()
        return z, w * (_missing_factor(z[below], w[below], (-1,)) or 1)
    above, below = (side[np.lexsort((z[side].real, abs(z[side].imag)))] for side in (above, below))
    if above.size != below.size or not _same(z[above], z[below].conj()).all():
        _refuse_half_mirrored(z, above, below, fault)
        return z, w

    adds, cancels = (_same(w[above], sign * w[below].conj()) for sign in (-1, 1))
    if not (adds.all() or cancels.all()):
        odd = below[max(adds, cancels, key=np.sum).argmin()]
        raise fault(odd, f"this node mirrors another, but its weight does not. {_UPPER_ONLY}")
    # Conjugate weights also come from Σ w·F with no Im, where w = dz/(2πi).
    factor = _missing_factor(z[above], w[above], (1, 2) if adds.all() else (1, 2, 1j, 2j))
    if not (factor or adds.all()):
        raise fault(below.min(), f"the two half-planes cancel in Σ Im(w·F). {_UPPER_ONLY}")
    factor, axis = factor or 2, np.flatnonzero(level)
    folded = w * factor
    if axis.size == 2 and _same(z[axis[0]], z[axis[1]]):
        axis = axis[:1]
    elif axis.size and abs(factor) == 2:
        folded[axis] /= 2
    elif axis.size:
        # The trapezoid rule's first node has half of a step, unless it serves both halves.
        share = abs(w[axis[0]]) / abs(w[above[0]] or 1)
        if axis.size > 1 or not (0.4 < share < 0.6 or 0.8 < share < 1.2):
            raise fault(axis[0], f"this node may count for one half-plane or both. {_UPPER_ONLY}")
        folded[axis] /= round(2 * share)
    kept = np.sort(np.append(above, axis))
    return z[kept], folded[kept]


def _same(a: Complex, b: Complex) -> Complex:
    return abs(a - b) <= _SAME * abs(a)


def _missing_factor(z: Complex, w: Complex, factors: tuple[complex, ...]) -> complex | None:
    """Which of `factors` makes π·w the steps between the nodes `z`, all above the axis."""
    order = np.lexsort((abs(z - z[z.imag.argmin()]), z.imag))
    z, steps = z[order], np.pi * w[order]
    misfits = []
    with np.errstate(all="ignore"):
        for factor in factors:
            # The first step is from the mirror image of the first node.
            before = np.append(-np.conj(factor * steps[0]), factor * steps[:-1])
            ratios = 2 * np.diff(z, prepend=z[0].conj()) / (before + factor * steps)
            misfits.append(np.median(np.nan_to_num(abs(np.log(ratios)), nan=np.inf)))
    return factors[int(np.argmin(misfits))] if min(misfits) < _PLAUSIBLE else None


def _refuse_half_mirrored(z: Complex, above: Index, below: Index, fault: Fault) -> None:
    """A contour need not be symmetric. But one that is so in part has lost some lines."""
    both = np.append(above, below)
    with np.errstate(over="ignore"):
        rounded = (z.real + 1j * abs(z.imag)).astype(np.complex64)
    mirrored = np.isin(rounded[both], np.intersect1d(rounded[above], rounded[below]))
    if mirrored.any():
        raise fault(
            both[mirrored.argmin()],
            "this node has no mirror image in the other half-plane, as others have. Was the file "
            "cut short?",
        )
