"""The keys of a set that is written."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...arrays import Real
from ...evolution.route import starting_nf
from ...evolution.theory import ORDERS
from ...tables.ensemble import Member
from ...tables.request import Request
from ..options import described
from ..text import quoted
from .header import MASS_KEYS, THRESHOLD_KEYS, Z_MASS, Header
from .member import PDG_IDS
from .theory import CAUTIONS_KEY, KIND_KEY, OWN_KEYS

PAPER = "D. A. Kosower, Evolution of Parton Distributions (1997), Saclay-SPhT/T97-43"
NEVER = 1e10  # the mass of a quark that never becomes active
_LONGEST_TEXT = 5000  # of another set's, so that the keys stay within the size that is read


@dataclass(frozen=True)
class Origin:
    """The set that the members come from, and the keys that are taken over from it."""

    credit: str = ""
    keys: Mapping[str, Any] = field(default_factory=dict)
    name: str = ""

    @classmethod
    def of(cls, name: str, header: Header, error_type: str | None) -> "Origin":
        """`error_type` is None for a single member."""

        def text(key: str) -> str:
            return header.text(key)[:_LONGEST_TEXT]

        keys: dict[str, Any] = {"SetType": text("SetType")} if "SetType" in header else {}
        for key in ("Particle", "ForcePositive"):
            if (number := header.optional(key)) is not None:
                keys[key] = int(number)
        for key, ours in (("Authors", "re-evolved by evoldash"), ("Reference", PAPER)):
            if text(key):
                keys[key] = f"{text(key)}; {ours}"
        if error_type:
            keys["ErrorType"] = error_type
            if (level := header.optional("ErrorConfLevel")) is not None:
                keys["ErrorConfLevel"] = level
        return cls(f"The input is the set {name}: {text('SetDesc')}", keys, name)


def flavour_ids(members: Sequence[Member]) -> dict[str, int]:
    """Of what any member holds, in a quark that never becomes active too."""
    nf = max(max(theory.nf_at(NEVER), source.fewest_flavours) for source, theory in members)
    bosons = ["g", *["photon"] * any(theory.alpha_em for _, theory in members)]
    return {name: pdg for name, pdg in PDG_IDS.items() if name in bosons or abs(pdg) <= nf}


def set_keys(
    members: Sequence[Member], x: Real, origin: Origin, cautions: Sequence[str]
) -> dict[str, Any]:
    source, theory = members[0]
    made = f"Evolved from Q0 = {source.q0:g} GeV by evoldash, as {theory.physics.meaning}, "
    made += described(theory)
    return {
        "SetDesc": f"{made}. {origin.credit}" if origin.credit else made,
        "Authors": "Written by evoldash",
        "Reference": PAPER,
        "Format": "lhagrid1",
        "DataVersion": 1,
        "NumMembers": len(members),
        "SetIndex": 0,
        "Particle": 2212,
        "Flavors": list(flavour_ids(members).values()),
        "ErrorType": "replicas",
        "XMin": float(x[0]),
        "XMax": float(x[-1]),
        "MZ": Z_MASS,
        **dict.fromkeys(("MUp", "MDown", "MStrange"), 0.0),
        **({"SetType": theory.physics.set_type} if theory.physics.set_type else {}),
        **origin.keys,
        **({CAUTIONS_KEY: list(cautions)} if cautions else {}),
    }


def theory_keys(member: Member, blocks: list[list[Request]]) -> dict[str, Any]:
    theory, requests = member.theory, [request for block in blocks for request in block]
    nf0, nf = starting_nf(*member), theory.nf_at(NEVER)
    scales = [q for request in requests for q in request.q.tolist()]
    masses = theory.masses or [0.0 if quark <= nf else NEVER for quark in (4, 5, 6)]
    thresholds = theory.thresholds or masses
    return {
        "OrderQCD": ORDERS.index(theory.order),
        "FlavorScheme": "fixed" if theory.nf else "variable",
        "NumFlavors": nf,
        "QMin": scales[0],
        "QMax": scales[-1],
        **{key: min(mass, NEVER) for key, mass in zip(MASS_KEYS, masses, strict=True)},
        **{key: min(at, NEVER) for key, at in zip(THRESHOLD_KEYS, thresholds, strict=True)},
        "AlphaS_MZ": theory.alpha_s_at(Z_MASS).item(),
        "AlphaS_OrderQCD": ORDERS.index(theory.order),
        "AlphaS_Type": "ipol",
        "AlphaS_Qs": scales,
        "AlphaS_Vals": [a for request in requests for a in request.alpha_s(nf0).tolist()],
        **{key: getattr(theory, name) for name, key in OWN_KEYS.items()},
        KIND_KEY: theory.kind,
    }


def key_lines(keys: Mapping[str, Any]) -> list[str]:
    return [f"{key}: {_yaml(value)}" for key, value in keys.items()]


def _yaml(value: Any) -> str:
    """Floats always get a point and a signed exponent, which every YAML reader takes for one."""
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_yaml, value))}]"
    if isinstance(value, float):
        return np.format_float_scientific(value, trim="0")
    return str(value) if re.fullmatch(r"-?\w[\w+-]*", str(value), re.ASCII) else quoted(value)
