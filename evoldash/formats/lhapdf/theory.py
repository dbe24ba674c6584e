"""The theory that a set states, and where evoldash cannot follow it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...errors import FileError, InputError
from ...evolution.theory import ORDERS, Theory
from ...inputs.tabulated import Block, heaviest_held
from ...qcd.kinds import KINDS, USUAL_KIND
from .coupling import Coupling, read_coupling
from .header import MASS_KEYS, Header

# Settings that LHAPDF has no key for, which our own sets carry.
OWN_OPTIONS = {"solution": "EvoldashSolution", "running": "EvoldashRunning"}
KIND_KEY = "EvoldashKind"
OWN_NUMBERS = {
    "alpha_s": "EvoldashAlphaS",
    "q_ref": "EvoldashQRef",
    "mu_r_ratio": "EvoldashMuRRatio",
}
# Codes that expand the running differ from ours by less than this.
_COUPLING_MISMATCH = 1e-2


def read_scheme(header: Header, blocks: Sequence[Block]) -> dict[str, Any]:
    """`nf` or `masses`. Without NumFlavors, the quarks count whose columns are not zero."""
    scheme = header.text("FlavorScheme", "variable").lower()
    if scheme not in ("fixed", "variable"):
        raise header.error("FlavorScheme", "must be fixed or variable")
    nf = header.number("NumFlavors") if "NumFlavors" in header else heaviest_held(blocks)
    if nf not in range(3, 7):
        raise header.error("NumFlavors", "must be from 3 to 6")
    if scheme == "fixed":
        return {"nf": int(nf)}
    masses = [header.number(key) for key in MASS_KEYS[: int(nf) - 3]]
    return {"masses": masses + [math.inf] * (3 - len(masses))}


def stated_kind(header: Header) -> str | None:
    if KIND_KEY in header:
        if header.text(KIND_KEY).lower() not in KINDS:
            raise header.error(KIND_KEY, f"must be one of {', '.join(KINDS)}")
        return header.text(KIND_KEY).lower()
    by_type = {kind.set_type: name for name, kind in KINDS.items() if kind.set_type}
    return by_type.get(header.text("SetType").lower())


def read_theory(header: Header, blocks: Sequence[Block], kind: str | None = None) -> Theory:
    order = header.number("OrderQCD")
    if order not in range(len(ORDERS)):
        raise header.error("OrderQCD", "is not supported: it must be 0, 1 or 2")
    coupling = read_coupling(header)
    settings: dict[str, Any] = read_scheme(header, blocks)
    settings |= {
        "kind": kind or stated_kind(header) or USUAL_KIND.name,
        "order": ORDERS[int(order)],
        "running": "lambda" if (order, coupling.lambda_loops) == (1, 2) else "exact",
        "alpha_s": coupling.alpha_s,
        "q_ref": coupling.q_ref,
    }
    settings |= {n: header.text(key).lower() for n, key in OWN_OPTIONS.items() if key in header}
    settings |= {n: header.number(key) for n, key in OWN_NUMBERS.items() if key in header}
    try:
        return Theory(**settings)
    except InputError as error:
        raise FileError(f"{header.name}: {error}") from None


def departures(header: Header, theory: Theory, lowest: float) -> Iterator[str]:
    """What the set states and `theory` does not do, from the scale `lowest` up."""
    for key, mass in zip(MASS_KEYS, theory.masses or (), strict=False):
        key = f"Threshold{key[1:]}"
        if key in header and mass < math.inf and abs(header.number(key) / mass - 1) > 1e-5:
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
    elif "AlphaS_OrderQCD" in header and header.number("AlphaS_OrderQCD") != theory.loops - 1:
        yield "runs at another order than the distributions"
    key = "AlphaS_NumFlavors"
    if key in header and header.number(key) != theory.nf_at(math.inf):
        yield f"runs with up to {header.number(key):g} flavours ({key})"
    key = "AlphaS_FlavorScheme"
    if key in header and (header.text(key).lower() == "fixed") != bool(theory.nf):
        yield f"has another flavour scheme ({key})"
    for name, mass in zip(MASS_KEYS, theory.masses or (), strict=False):
        key = header.either(f"AlphaS_Threshold{name[1:]}", f"AlphaS_{name}") or ""
        if key and mass < math.inf and abs(header.number(key) / mass - 1) > 1e-2:
            yield f"has a threshold of its own ({key})"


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
