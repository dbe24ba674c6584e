"""Restoring the proton's sum rules."""

import math

from scipy.special import beta

from ..errors import InputError
from ..qcd.kind import weights
from .source import Input
from .terms import momentum_of

VALENCE_NUMBERS = {"u": 2, "d": 1, "s": 0}


def valence_number(source: Input, quark: str) -> float:
    """∫ (q − q̄) dx, which is infinite unless the terms with a ≤ 0 cancel."""
    return source.moments_at(1, weights(valence=quark)[None]).item()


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
