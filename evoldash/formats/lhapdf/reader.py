"""Inputs and theories from a published set."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from ... import checks
from ...errors import FileError, InputError, warn_of_accuracy
from ...evolution.theory import ORDERS, Theory
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated
from ..text import decoded
from .header import Header, parse_header
from .locate import Files, from_disk
from .member import parse_member

MASS_KEYS = ("MCharm", "MBottom", "MTop")
Z_MASS = 91.1876
# Settings that LHAPDF has no key for, which our own sets carry.
OWN_OPTIONS = {"solution": "EvoldashSolution", "running": "EvoldashRunning"}
OWN_NUMBERS = {
    "alpha_s": "EvoldashAlphaS",
    "q_ref": "EvoldashQRef",
    "mu_r_ratio": "EvoldashMuRRatio",
}
_PARTICLES = {22: "a photon", **dict.fromkeys((11, 13, 15), "leptons")}


@dataclass(frozen=True, eq=False)
class PublishedSet:
    name: str
    header: Header
    grid: Tabulated
    others: frozenset[int]

    def source(self, q0: float) -> Input:
        q0 = checks.scale("q0", q0)
        if self.others:
            kinds = ", ".join(
                sorted({_PARTICLES.get(abs(pdg), f"PDG id {pdg}") for pdg in self.others})
            )
            message = f"{self.name} holds content that is not evolved, and is left out: {kinds}."
            warn_of_accuracy(message)
        return Input.fitted(q0, *self.grid.at(q0))

    def theory(self) -> Theory:
        header = self.header
        order = header.number("OrderQCD")
        if order not in range(len(ORDERS)):
            raise header.error("OrderQCD", "is not supported: it must be 0, 1 or 2")
        settings: dict[str, Any] = {
            "order": ORDERS[int(order)],
            **self._scheme(),
            **self._coupling(),
        }
        settings |= {
            name: header.text(key).lower() for name, key in OWN_OPTIONS.items() if key in header
        }
        settings |= {name: header.number(key) for name, key in OWN_NUMBERS.items() if key in header}
        try:
            theory = Theory(**settings)
        except InputError as error:
            raise FileError(f"{header.name}: {error}") from None
        for departure in self._departures(theory):
            warn_of_accuracy(f"{self.name}: {departure}.")
        return theory

    def _departures(self, theory: Theory) -> Iterator[str]:
        """What the set states and `theory` does not do."""
        header = self.header
        if "AlphaS_OrderQCD" in header and header.number("AlphaS_OrderQCD") != header.number(
            "OrderQCD"
        ):
            yield "α_s runs at another order than the distributions, which evoldash does not do"
        for key, mass in zip(
            ("ThresholdCharm", "ThresholdBottom", "ThresholdTop"), theory.masses or (), strict=False
        ):
            if key in header and mass < math.inf and abs(header.number(key) / mass - 1) > 1e-5:
                yield f"{key} differs from the quark's mass, which is where evoldash matches"
        if "AlphaS_Vals" in header and header.text("AlphaS_Type", "ipol").lower() == "ipol":
            scale, value = self._tabulated_coupling()
            if scale > theory.q_ref / 3 and abs(value / theory.alpha_s_at(scale).item() - 1) > 3e-3:
                yield f"the α_s table has {value:g} at {scale:g} GeV, which AlphaS_MZ does not give"

    def _scheme(self) -> dict[str, Any]:
        scheme = self.header.text("FlavorScheme", "variable").lower()
        if scheme not in ("fixed", "variable"):
            raise self.header.error("FlavorScheme", "must be fixed or variable")
        present = {name[0] for block in self.grid.blocks for name in block.values}
        known = "NumFlavors" in self.header
        nf = self.header.number("NumFlavors") if known else 3 + len(present & set("cbt"))
        if nf not in range(3, 7):
            raise self.header.error("NumFlavors", "must be from 3 to 6")
        if scheme == "fixed":
            return {"nf": int(nf)}
        masses = [self.header.number(key) for key in MASS_KEYS[: int(nf) - 3]]
        return {"masses": masses + [math.inf] * (3 - len(masses))}

    def _coupling(self) -> dict[str, float]:
        header = self.header
        if "AlphaS_MZ" in header or "AlphaS_Vals" not in header:
            q_ref = header.number("MZ") if "MZ" in header else Z_MASS
            return {"alpha_s": header.number("AlphaS_MZ"), "q_ref": q_ref}
        scale, value = self._tabulated_coupling()
        return {"alpha_s": value, "q_ref": scale}

    def _tabulated_coupling(self) -> tuple[float, float]:
        """The entry nearest the Z mass."""
        header = self.header
        scales, values = header.numbers("AlphaS_Qs"), header.numbers("AlphaS_Vals")
        if len(scales) != len(values):
            raise header.error("AlphaS_Vals", f"must have {len(scales)} values, like AlphaS_Qs")
        nearest = int(abs(np.array(scales) - Z_MASS).argmin())
        return scales[nearest], values[nearest]


def parse_set(files: Files) -> PublishedSet:
    info, data = files
    header = parse_header(decoded(info.data, info.name), info.name)
    member = parse_member(decoded(data.data, data.name), data.name)
    header = header.overridden_by(member.header)
    if header.text("Format", "lhagrid1").lower() != "lhagrid1":
        raise header.error("Format", "is not supported: it must be lhagrid1")
    highest = member.blocks[-1].q[-1]
    if "QMax" in header and highest < 0.99 * header.number("QMax"):
        raise FileError(
            f"{data.name}: the grid is truncated: its last block ends at Q = {highest:g} GeV, but "
            f"QMax is {header.number('QMax'):g}."
        )
    masses = [header.number(key) if key in header else math.inf for key in MASS_KEYS]
    jumps = "OrderQCD" in header and header.number("OrderQCD") > 1
    grid = Tabulated(member.blocks, np.maximum.accumulate(masses).tolist(), jumps)
    return PublishedSet(PurePosixPath(info.name).stem, header, grid, frozenset(member.others))


def read_set(path: str | os.PathLike[str], member: int = 0) -> PublishedSet:
    return parse_set(from_disk(path, checks.integer("member", member, 0, 9999)))
