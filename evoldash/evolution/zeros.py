"""Where a matching cannot be inverted. An evolution downwards through it has poles there.

Some lie around the kernels' own pole, and a contour passes right of them. Others lie far out on
the real axis, where ln²z outgrows 1/a, and a contour passes left of them.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..arrays import Complex
from ..errors import InputError
from ..mellin.strip import Strip
from ..qcd.kind import Kind
from ..qcd.matching.elements import Matching
from ..qcd.matching.series import Threshold, matching
from ..qcd.splitting import Nodes
from .thresholds import singlet_determinant

# Arcs around the kernels' pole, as far round as contours come. None comes within the first.
_RADII = np.arange(1, 19) / 20
_ARCS = np.outer(_RADII, np.exp(1j * np.linspace(0.01, 2.3, 13)))
_OUTWARDS = np.geomspace(1.6, 1e8, 78)

Factor = Callable[[Matching], Complex | float]
# The factors of the determinant, each with whether it belongs to the even rows.
_OF_VALENCE: tuple[tuple[Factor, bool], ...] = ((lambda a: 1 + a.minus, False),)
_OF_ALL = (
    (singlet_determinant, True),
    (lambda a: 1 + a.plus, True),
    (lambda a: 1 + a.hh, False),
    *_OF_VALENCE,
)


class Zero(NamedTuple):
    z: float
    is_even: bool
    nf: int  # results with this many flavours or fewer have the pole


class Zeros(NamedTuple):
    radius: float = 0.0  # those around the kernels' pole lie within it
    right: tuple[Zero, ...] = ()  # ascending

    def strip(self, kernel_pole: float) -> Strip:
        """Where a contour may cross, as far as the evolution is concerned."""
        return Strip(kernel_pole + self.radius, self.right[0].z if self.right else math.inf)


@lru_cache(maxsize=16)
def _probes(centre: float, loops: int, kind: Kind) -> Nodes:
    return Nodes(centre + np.append(_ARCS, _OUTWARDS), loops, kind)


@lru_cache(maxsize=64)
def zeros_of(threshold: Threshold, a: float, loops: int, kind: Kind, singlet: bool) -> Zeros:
    """Without `singlet`, those that concern the light quarks' q − q̄."""
    centre = (kind.singlet if singlet else kind.non_singlet).at
    with np.errstate(all="ignore"):
        elements = matching(_probes(centre, loops, kind), threshold, a)
    if elements is None:
        return Zeros()

    def at(z: float, factor: Factor) -> float:
        with np.errstate(all="ignore"):
            found = matching(Nodes(np.array([z + 0j]), loops, kind), threshold, a)
        assert found
        return np.asarray(factor(found)).real.item()

    radius = 0.0
    right: list[Zero] = []
    for factor, is_even in _OF_ALL if singlet else _OF_VALENCE:
        arcs, axis = np.split(np.asarray(factor(elements)), [_ARCS.size])
        # There is no zero where the real part is positive.
        doubtful = np.flatnonzero((arcs.real.reshape(_ARCS.shape) < 0.1).any(axis=1))
        if axis[0].real <= 0 or _RADII.size - 1 in doubtful:
            raise InputError(
                f"α_s = {4 * math.pi * a:.3g} at a threshold is too large for the matching to be "
                "inverted: start below it, lower alpha_s, or bring matching_ratios nearer to 1."
            )
        radius = max([radius, *_RADII[doubtful + 1].tolist()])
        for i in np.flatnonzero(axis.real[:-1] * axis.real[1:] < 0).tolist():
            z = brentq(at, *(centre + _OUTWARDS[i : i + 2]), args=(factor,), xtol=1e-15)
            if not any(math.isclose(z, each.z) and each.is_even == is_even for each in right):
                right.append(Zero(float(z), is_even, threshold.nf))
    return Zeros(radius, tuple(right))
