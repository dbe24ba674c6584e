"""What happens to the moments at a quark mass."""

import numpy as np

from ..qcd.matching import Matching
from .state import State


def matched(state: State, nf: int, elements: Matching, strength: float) -> State:
    """To `nf` flavours. Downwards it is the exact inverse, less the heavy quark.

    `strength` is the power of a that the elements multiply.
    """
    qq, gq, gg, hq, hg = (strength * element for element in elements)
    if nf < state.nf:
        light = state.with_flavours(nf)
        plus = light.plus / (1 + qq)
        gluon = (light.gluon - gq * plus.sum(axis=0)) / (1 + gg)
        return State(np.concatenate([gluon[None], plus]), light.odd / (1 + qq))
    sigma = state.plus.sum(axis=0)
    gluon, heavy = (1 + gg) * state.gluon + gq * sigma, hq * sigma + hg * state.gluon
    even = np.concatenate([gluon[None], (1 + qq) * state.plus, heavy[None]])
    return State(even, (1 + qq) * state.with_flavours(nf).odd)
