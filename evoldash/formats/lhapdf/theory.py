"""The theory that a set states, and where evoldash cannot follow it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...cautions import Remedy, advice
from ...errors import FileError, InputError
from ...evolution.theory import ORDERS, Theory, with_implied
from ...inputs.tabulated import Block, heaviest_held
from ...qcd.registry import KINDS, USUAL_KIND
from .coupling import Coupling, read_coupling, stated_order
from .header import MASS_KEYS, Header

# Settings that LHAPDF has no key for, which our own sets carry.
OWN_OPTIONS = {"solution": "EvoldashSolution", "running": "EvoldashRunning"}
KIND_KEY, CAUTIONS_KEY = "EvoldashKind", "EvoldashCautions"
OWN_NUMBERS = {
    "alpha_s": "EvoldashAlphaS",
    "q_ref": "EvoldashQRef",
    "mu_r_ratio": "EvoldashMuRRatio",
}
# Codes that expand the running differ from ours by less than this.
_COUPLING_MISMATCH = 1e-2


class RefusedTheoryError(FileError):
    """evoldash does not have the theory that a set states. It has those that `remedies` give."""

    def __init__(self, message: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = tuple(remedies)


def read_scheme(header: Header, blocks: Sequence[Block]) -> dict[str, Any]:
    """`nf` or `masses`. As in LHAPDF, any scheme but "fixed" is variable.

    Unless NumFlavors is a number of quarks, those count whose columns are not zero.
    """
    nf = header.optional("NumFlavors")
    if nf is None or nf not in range(3, 7):
        nf = heaviest_held(blocks)
    if header.word("FlavorScheme") == "fixed":
        return {"nf": int(nf)}
    masses = [header.number(key) for key in MASS_KEYS[: int(nf) - 3]]
    return {"masses": masses + [math.inf] * (3 - len(masses))}


def stated_kind(header: Header) -> str | None:
    if KIND_KEY in header:
        if header.word(KIND_KEY) not in KINDS:
            raise header.error(KIND_KEY, f"must be one of {', '.join(KINDS)}")
        return header.word(KIND_KEY)
    by_type = {kind.set_type: name for name, kind in KINDS.items() if kind.set_type}
    return by_type.get(header.word("SetType"))


def read_theory(header: Header, blocks: Sequence[Block], **changes: Any) -> Theory:
    """`changes` take the place of what the keys say."""
    order = stated_order_name(header)
    coupling = read_coupling(header)
    settings: dict[str, Any] = read_scheme(header, blocks)
    settings |= {
        "kind": stated_kind(header) or USUAL_KIND.name,
        "order": order,
        "running": "lambda" if (order, coupling.lambda_loops) == ("NLO", 2) else "exact",
        "alpha_s": coupling.alpha_s,
        "q_ref": coupling.q_ref,
    }
    settings |= {n: header.word(key) for n, key in OWN_OPTIONS.items() if key in header}
    settings |= {n: header.number(key) for n, key in OWN_NUMBERS.items() if key in header}
    settings |= with_implied(changes)
    _refuse_beyond_reach(header, blocks, settings)
    try:
        return Theory(**settings)
    except InputError as error:
        raise FileError(f"{header.name}: {error}") from None


def stated_order_name(header: Header) -> str | None:
    order = header.optional("OrderQCD")
    if order is None or order not in range(10):
        return None
    return ORDERS[int(order)] if order < len(ORDERS) else f"N{order:g}LO"


def _refuse_beyond_reach(header: Header, blocks: Sequence[Block], settings: dict[str, Any]) -> None:
    kind, order = KINDS[settings["kind"]], settings["order"]
    within_reach = ORDERS[: kind.most_loops_with_masses if settings.get("masses") else None]
    if order in within_reach:
        return
    remedies: list[Remedy] = [(("order", within_reach[-1]),)]
    if order is None:
        remedies = [(("order", each),) for each in within_reach]
        fault = f"{header.name}: the key OrderQCD is missing, or is no order"
    elif order in ORDERS:
        remedies.append((("nf", heaviest_held(blocks)),))
        fault = f"{header.name}: {order} with masses is refused for {kind.meaning}, because "
        fault += kind.why_no_more_loops
    else:
        fault = str(header.error("OrderQCD", f"is {order}, which evoldash does not have"))[:-1]
    raise RefusedTheoryError(f"{fault}: {', or '.join(map(advice, remedies))}.", remedies)


def departures(header: Header, theory: Theory, lowest: float) -> Iterator[str]:
    """What the set states and `theory` does not do, from the scale `lowest` up."""
    for key, mass in zip(MASS_KEYS, theory.masses or (), strict=False):
        key = f"Threshold{key[1:]}"
        if _differs(header.optional(key), mass, 1e-5):
            yield f"{key} differs from the quark's mass, which is where evoldash matches"
    coupling = read_coupling(header)
    if coupling.remark and OWN_NUMBERS["alpha_s"] not in header:
        yield coupling.remark
    reasons = list(_other_running(header, theory, coupling))
    if not coupling.scales.size:
        yield from (f"α_s {reason}, which evoldash does not do" for reason in reasons)
    elif mismatch := _mismatch(coupling, theory, lowest):
        yield f"{mismatch} (it {' and '.join(reasons)})" if reasons else mismatch


def _other_running(header: Header, theory: Theory, coupling: Coupling) -> Iterator[str]:
    if coupling.lambda_loops:
        yield f"follows the {coupling.lambda_loops}-loop formula in Λ"
    elif coupling.ode_loops is not None:
        if coupling.ode_loops != theory.loops:
            yield f"has {coupling.ode_loops}-loop running, as LHAPDF reads AlphaS_OrderQCD for ode"
    elif stated_order(header) not in (None, theory.loops - 1):
        yield "runs at another order than the distributions"
    most = header.optional("AlphaS_NumFlavors")
    if most and min(most, 6) != theory.nf_at(math.inf):
        yield f"runs with up to {min(most, 6):g} flavours (AlphaS_NumFlavors)"
    key = "AlphaS_FlavorScheme"
    if key in header and (header.word(key) == "fixed") != bool(theory.nf):
        yield f"has another flavour scheme ({key})"
    for name, mass in zip(MASS_KEYS, theory.masses or (), strict=False):
        key = header.either(f"AlphaS_Threshold{name[1:]}", f"AlphaS_{name}") or ""
        if _differs(header.optional(key), mass, 1e-2):
            yield f"has a threshold of its own ({key})"


def _differs(threshold: float | None, mass: float, by: float) -> bool:
    return threshold is not None and mass < math.inf and abs(threshold / mass - 1) > by


def _mismatch(coupling: Coupling, theory: Theory, lowest: float) -> str | None:
    """Over the whole table. On a mass, either side may be meant."""
    judged = (coupling.scales >= lowest) & (coupling.scales < 1e18) & (coupling.values > 0)
    scales, theirs = coupling.scales[judged], coupling.values[judged]
    if not scales.size:
        return None
    try:
        sides = np.array([theory.alpha_s_at(scales * side) for side in (1 - 1e-5, 1 + 1e-5)])
    except InputError:
        return f"its α_s is finite at {scales.min():g} GeV, where evoldash's has a Landau pole"
    off = abs(sides / theirs - 1).min(axis=0)
    at = int(off.argmax())
    if off[at] <= _COUPLING_MISMATCH:
        return None
    return (
        f"its α_s is {theirs[at]:.4g} at {scales[at]:.4g} GeV, and evoldash's is "
        f"{sides[0, at]:.4g}, which is {off[at]:.1%} off"
    )
