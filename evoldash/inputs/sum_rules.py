"""The proton's sum rules, for an input."""

import math

import numpy as np
from scipy.special import beta

from ..errors import InputError
from ..qcd.flavours import MINUS, QUARKS
from .source import Input
from .terms import momentum_of

VALENCE_NUMBERS = {"u": 2, "d": 1, "s": 0}


def momentum(source: Input) -> float:
    return sum(map(momentum_of, source.terms.values()))


def valence_number(source: Input, quark: str) -> float:
    """∫ (q − q̄) dx, which is infinite unless the terms with a ≤ 0 cancel."""
    net = source.basis.combined(np.eye(13)[[MINUS + QUARKS.index(quark)]])
    return math.inf if (net.a <= 0).any() else float(net.weights[0] @ beta(net.a, net.b + 1))


def restored(source: Input) -> Input:
    """Scales each quark's valence terms (those its antiquark lacks), and then the gluon."""
    terms = {name: list(row) for name, row in source.terms.items()}
    for quark, wanted in VALENCE_NUMBERS.items():
        excess = valence_number(source, quark) - wanted
        if abs(excess) < 1e-12:
            continue
        if math.isinf(excess):
            raise InputError(
                f"The number of {quark} quarks is infinite: {quark} and {quark}bar must have the "
                "same terms with a ≤ 0."
            )
        own = [term for term in terms.get(quark, ()) if term not in terms.get(f"{quark}bar", ())]
        own = [term for term in own if term[1] > 0]
        held = sum(size * float(beta(a, b + 1)) for size, a, b in own)
        if not held:
            raise InputError(f"Add a {quark} term with a > 0 that {quark}bar does not have.")
        factor = 1 - excess / held
        terms[quark] = [(t[0] * factor, t[1], t[2]) if t in own else t for t in terms[quark]]

    gluon = momentum_of(terms.get("g", ()))
    quarks = sum(map(momentum_of, terms.values())) - gluon
    if quarks >= 1:
        raise InputError(f"The quarks alone carry {quarks:.1%} of the momentum: reduce the sea.")
    if gluon <= 0:
        raise InputError("The gluon must carry some momentum to be scaled: add a positive g term.")
    terms["g"] = [(size * (1 - quarks) / gluon, a, b) for size, a, b in terms["g"]]
    return Input(source.q0, terms)
