"""The matching at one threshold, with all its orders."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Complex
from ..constants import beta
from ..splitting import Nodes, rescaling
from .elements import Matching
from .logarithms import moved

_FROM_THE_HEAVY_QUARK = [Matching._fields.index(name) for name in ("hh", "gh")]


class Threshold(NamedTuple):
    """From `nf` to nf + 1 flavours, at `ratio` times the mass."""

    nf: int
    ratio: float = 1.0
    scheme: str = "pole"
    intrinsic: bool = False
    mu_r_ratio: float = 1.0


def matching(nodes: Nodes, threshold: Threshold, a: float) -> Matching | None:
    """`a` is that of the larger nf, at μR. It is None where the distributions are continuous."""
    series = nodes.remembered(threshold, lambda: _series(nodes, threshold))
    if series is None:
        return None
    total = a * series[-1]
    for lower in series[-2::-1]:
        total = a * (total + lower)
    return Matching(*total)


def _series(nodes: Nodes, threshold: Threshold) -> Complex | None:
    """Shape (powers of a from the first, elements, points)."""
    nf, ratio, scheme, intrinsic, mu_r_ratio = threshold
    orders, kind = nodes.loops - 1, nodes.kind
    modules = [each for each in kind.matchings if each[0] <= orders]
    if not orders or not (modules or intrinsic or ratio != 1):
        return None
    series = np.zeros((orders, len(Matching._fields), nodes.z.size), dtype=complex)
    for power, module in [*modules, (1, kind.intrinsic)][: len(modules) + intrinsic]:
        elements = kind.formulae(module).matching(nodes.sums, nf)
        for row, element in zip(series[power - 1], elements, strict=True):
            row += element
    if ratio != 1 or scheme != "pole":
        kernels = nodes.kernels(nf), nodes.kernels(nf + 1)
        series = moved(series, *kernels, nf, 2 * math.log(ratio), scheme)
        series[int(intrinsic) :, _FROM_THE_HEAVY_QUARK] = 0
    if mu_r_ratio != 1:
        series = np.tensordot(rescaling(beta(nf + 1, orders), 2 * math.log(mu_r_ratio)), series, 1)
    return series
