"""The theory that a set states, and where evoldash cannot follow it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...cautions import Remedy, advice
from ...errors import FileError, InputError
from ...evolution.theory import ORDERS, Theory, with_implied
from ...inputs.tabulated import Block, Tabulated, heaviest_held, thresholds_of
from ...qcd.registry import KINDS, USUAL_KIND
from ...studies.sets.causes import ratio_for
from ...typed import meant
from ..options import CHOICES, checked_alone
from .coupling import Coupling, read_coupling, stated_order
from .header import MASS_KEYS, THRESHOLD_KEYS, Z_MASS, Header

# Settings that LHAPDF has no key for, which our own sets carry.
OWN_KEYS = {
    "solution": "EvoldashSolution",
    "running": "EvoldashRunning",
    "alpha_s": "EvoldashAlphaS",
    "q_ref": "EvoldashQRef",
    "mu_r_ratio": "EvoldashMuRRatio",
    "mass_scheme": "EvoldashMassScheme",
    "matching_ratios": "EvoldashMatchingRatios",
    "intrinsic": "EvoldashIntrinsic",
    "alpha_em": "EvoldashAlphaEM",
}
KIND_KEY, CAUTIONS_KEY = "EvoldashKind", "EvoldashCautions"
_SWITCH = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "none", "0"), False),
}
_ALPHA_AT_Z = 1 / 127.95  # in the MS-bar scheme, with five flavours
# Codes that expand the running differ from ours by less than this.
_COUPLING_MISMATCH = 1e-2


class RefusedTheoryError(FileError):
    """evoldash does not have the theory that a set states. It has those that `remedies` give."""

    def __init__(self, message: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = tuple(remedies)


def read_scheme(header: Header, blocks: Sequence[Block]) -> dict[str, Any]:
    """`nf`, or `masses` and their ratios. As in LHAPDF, any scheme but "fixed" is variable.

    Unless NumFlavors is a number of quarks, those count whose columns are not zero.
    """
    nf = header.optional("NumFlavors")
    if nf is None or nf not in range(3, 7):
        nf = heaviest_held(blocks)
    if header.word("FlavorScheme") == "fixed":
        return {"nf": int(nf)}
    masses = [header.number(key) for key in MASS_KEYS[: int(nf) - 3]]
    masses += [math.inf] * (3 - len(masses))
    return {"masses": masses, "matching_ratios": _stated_ratios(header, masses)}


def _stated_ratios(header: Header, masses: Sequence[float]) -> Sequence[float]:
    """Those of LHAPDF's keys count only if a theory can have them. `departures` tells of others."""
    if OWN_KEYS["matching_ratios"] in header:
        return own_setting(header, "matching_ratios")
    ratios = [
        ratio_for(mass, at) if (at := header.optional(key)) and 0 < mass < math.inf else 1.0
        for key, mass in zip(THRESHOLD_KEYS, masses, strict=True)
    ]
    try:
        return Theory(masses=masses, matching_ratios=ratios).matching_ratios
    except InputError:
        return 1.0, 1.0, 1.0


def stated_grid(header: Header, blocks: Sequence[Block]) -> Tabulated:
    """As its keys describe it. What is wrong with them is for `read_theory` to report."""
    intrinsic = OWN_KEYS["intrinsic"] in header and own_setting(header, "intrinsic")
    jumps = (header.optional("OrderQCD") or 0) > 1 or intrinsic
    scheme: dict[str, Any] = {"nf": 6}
    try:
        scheme = read_scheme(header, blocks)
        theory = Theory(**scheme)
    except InputError:
        thresholds = thresholds_of(scheme.get("nf"), scheme.get("masses"))
        return Tabulated(blocks, thresholds, jumps, intrinsic)
    thresholds = thresholds_of(theory.nf, theory.thresholds)
    jumps |= theory.thresholds != theory.masses
    return Tabulated(blocks, thresholds, jumps, intrinsic, theory.snapped)


def own_setting(header: Header, name: str) -> Any:
    """The argument `name` of `Theory`, from its key."""
    key, word = OWN_KEYS[name], header.word(OWN_KEYS[name])
    if name == "intrinsic":
        if word not in _SWITCH:
            raise header.error(key, "must be true or false")
        return _SWITCH[word]
    if name == "alpha_em" and _SWITCH.get(word) is False:
        return None
    value: Any
    if name in CHOICES:
        value = meant(word, CHOICES[name]) or word
    else:
        value = header.numbers(key) if name == "matching_ratios" else header.number(key)
    try:
        return checked_alone(name, value)
    except InputError as error:
        raise header.error(key, f"cannot be used: {error}".rstrip(".")) from None


def as_settings(changes: dict[str, Any]) -> dict[str, Any]:
    """Among changes, None stands for no change. So there it is False that turns QED off."""
    return changes | {"alpha_em": None} if changes.get("alpha_em") is False else changes


def physical_alpha_em(theory: Theory) -> float:
    """At its `q_ref`, by its own running from the Z."""
    at_z = replace(theory, q_ref=Z_MASS, alpha_em=_ALPHA_AT_Z)
    return at_z.alpha_em_at(theory.q_ref).item()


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
    stated = (n for n, key in OWN_KEYS.items() if key in header and n != "matching_ratios")
    settings |= {name: own_setting(header, name) for name in stated}
    settings |= with_implied(as_settings(changes))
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
    known = ORDERS[: len(kind.orders)]
    within_reach = known[: kind.most_loops_with_masses if settings.get("masses") else None]
    if order in within_reach:
        return
    remedies: list[Remedy] = [(("order", within_reach[-1]),)]
    if order is None:
        remedies = [(("order", each),) for each in within_reach]
        fault = f"{header.name}: the key OrderQCD is missing, or is no order"
    elif order in known:
        remedies.append((("nf", heaviest_held(blocks)),))
        fault = f"{header.name}: {order} with masses is refused for {kind.meaning}, because "
        fault += kind.why_no_more_loops
    elif order in ORDERS:
        fault = f"{header.name}: evoldash does not have order={order!r} for kind={kind.name!r}"
    else:
        fault = str(header.error("OrderQCD", f"is {order}, which evoldash does not have"))[:-1]
    raise RefusedTheoryError(f"{fault}: {', or '.join(map(advice, remedies))}.", remedies)


def departures(header: Header, theory: Theory, lowest: float) -> Iterator[str]:
    """What the set states and `theory` does not do, from the scale `lowest` up."""
    for key, threshold in zip(THRESHOLD_KEYS, theory.thresholds or (), strict=False):
        if _differs(header.optional(key), threshold, 1e-5):
            yield f"{key} differs from {threshold:g} GeV, which is where evoldash matches"
    coupling = read_coupling(header)
    if coupling.remark and OWN_KEYS["alpha_s"] not in header:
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
    for name, threshold in zip(MASS_KEYS, theory.thresholds or (), strict=False):
        key = header.either(f"AlphaS_Threshold{name[1:]}", f"AlphaS_{name}") or ""
        if _differs(header.optional(key), threshold, 1e-2):
            yield f"has a threshold of its own ({key})"


def _differs(theirs: float | None, ours: float, by: float) -> bool:
    return theirs is not None and ours < math.inf and abs(theirs / ours - 1) > by


def _mismatch(coupling: Coupling, theory: Theory, lowest: float) -> str | None:
    """Over the whole table. On a threshold, either side may be meant."""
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
