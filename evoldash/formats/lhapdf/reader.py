"""Inputs and theories from one member of a published set."""

import contextlib
import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from ... import checks
from ...cautions import REMEDY_KEYS, Caution
from ...errors import FileError
from ...evolution.theory import ORDERS, RUNNINGS, SOLUTIONS, Theory
from ...inputs.grid import Grid
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated, masses_of
from ...qcd.registry import KINDS, USUAL_KIND
from ...studies.sets.diagnosis import Diagnosis
from ...studies.sets.self_check import usual_start
from ..text import decoded
from .header import DEFAULTS, MASS_KEYS, Header, parse_header
from .locate import NamedBytes, SetFiles, on_disk
from .member import parse_member
from .theory import (
    CAUTIONS_KEY,
    RefusedTheoryError,
    departures,
    read_scheme,
    read_theory,
    stated_kind,
    stated_order_name,
)

_PARTICLES = {22: "a photon", **dict.fromkeys((11, 13, 15), "leptons")}
_OPTIONS = {"kind": KINDS, "order": ORDERS, "solution": SOLUTIONS, "running": RUNNINGS}


def given(**changes: Any) -> dict[str, Any]:
    """Of changes to a theory, those that are not None."""
    return {key: value for key, value in changes.items() if value is not None}


@dataclass(frozen=True, eq=False)
class PublishedSet:
    name: str
    header: Header
    grid: Tabulated
    others: frozenset[int]

    def source(self, q0: float) -> Input:
        """With all that speaks against it as its cautions."""
        bare = self.bare_source(q0)
        assert bare.grid
        cautions = list(self._of_the_file(bare.q0))
        for kind in [self.kind] if self.kind else KINDS:
            with contextlib.suppress(FileError):  # which reading the theory will report
                found = self._named(self._diagnosis.of_input(self._nearest(kind), bare.q0))
                cautions += [each for each in found if each not in cautions]
        return Input.of_grid(bare.q0, Grid(bare.grid.x, bare.grid.values, self.kind), cautions)

    def _of_the_file(self, q0: float) -> Iterator[Caution]:
        name, header, highest = self.name, self.header, self.grid.knots[-1]
        if self.others:
            kinds = sorted({_PARTICLES.get(abs(pdg), f"PDG id {pdg}") for pdg in self.others})
            yield Caution(
                f"{name} holds content that is not evolved, and is left out: {', '.join(kinds)}."
            )
        if _stops_short(header, highest):
            yield Caution(
                f"{name}: its grid ends at Q = {highest:g} GeV, but QMax is "
                f"{header.number('QMax'):g}, so the file may be truncated."
            )
        if header.optional("ForcePositive") and (span := self.grid.negative_between()):
            low, high = (0.0, math.inf) if span[0] < q0 < span[1] else span
            yield Caution(
                f"{name} has ForcePositive, so LHAPDF gives 0 where its grid is negative. evoldash "
                "takes the grid as it is, and gives the negative values.",
                q_above=low,
                q_below=high,
            )
        for text in header.texts(CAUTIONS_KEY):
            yield Caution(f"When {name} was written, evoldash warned: {text}")

    def bare_source(self, q0: float) -> Input:
        """With no checks, as for a set's further members."""
        q0 = checks.scale("q0", q0)
        return Input.of_grid(q0, Grid.of(*self.grid.at(q0)))

    def bare_theory(self, kind: str | None = None, **changes: Any) -> Theory:
        changes = given(kind=kind, **changes)
        for key in changes.keys() & _OPTIONS:
            checks.choice(key, changes[key], _OPTIONS[key])
        if "nf" in changes:
            checks.integer("nf", changes["nf"], 3, 6)
        return read_theory(self.header, self.grid.blocks, **changes)

    def theory(self, kind: str | None = None, **changes: Any) -> Theory:
        """With `changes` to what the set states, and what speaks against that as its cautions.

        A change that is not needed is the user's own choice, and the set is not blamed for it.
        """
        changed = self.bare_theory(kind, **changes)
        theory = self.bare_theory(**self.needed_of(given(kind=kind, **changes)))
        cautions = list(self._diagnosis.of_theory(theory, self.kind))
        cautions += map(Caution, departures(self.header, theory, max(self.grid.knots[0], 1.0)))
        if (stated := stated_order_name(self.header)) not in (None, theory.order):
            cautions.insert(0, Caution(f"it is {stated}, but is evolved at a lower order"))
        return replace(changed, cautions=self._named(cautions))

    def needed_of(self, changes: dict[str, Any]) -> dict[str, Any]:
        """The kind, and what else it takes to have a theory at all."""
        kind = given(kind=changes.get("kind"))
        try:
            self.bare_theory(**kind)
        except RefusedTheoryError:
            return {key: changes[key] for key in REMEDY_KEYS if key in changes}
        return kind

    def _nearest(self, kind: str | None = None) -> Theory:
        """To what the set states. If that is no order at all, NLO."""
        try:
            return self.bare_theory(kind)
        except RefusedTheoryError as error:
            orders = [each for each in map(dict, error.remedies) if "order" in each]
            return self.bare_theory(kind, **orders[len(orders) // 2])

    def _named(self, clauses: Iterable[Caution]) -> tuple[Caution, ...]:
        return tuple(each._replace(text=f"{self.name}: {each.text}.") for each in clauses)

    @cached_property
    def _diagnosis(self) -> Diagnosis:
        return Diagnosis(self.grid)

    @cached_property
    def kind(self) -> str | None:
        """What it states, or else what it appears to be."""
        try:
            return stated_kind(self.header) or self._diagnosis.apparent_kind(
                self._nearest(), self.header.text("SetDesc")
            )
        except FileError:  # the grid alone is still of use
            return None

    def usual_q0(self, scale: float) -> float:
        return usual_start(self.grid, self.kind or USUAL_KIND.name, scale)


def read_info(files: SetFiles) -> Header:
    """A key that the set leaves out comes from lhapdf.conf."""
    header = DEFAULTS
    for each in (files.configuration, files.info):
        if each:
            own = parse_header(decoded(each.data, each.name), each.name)
            header = Header(own.name, header.entries | own.entries)
    return header


def _for_member(info: Header, own: Header) -> Header:
    """The set's AlphaS_MZ says nothing of a member that replaces the set's table."""
    table = "AlphaS_Vals"
    replaced = table in info and own.texts(table) not in ([], info.texts(table))
    is_used = info.overridden_by(own).word("AlphaS_Type", "ipol") == "ipol"
    return (info.without("AlphaS_MZ") if replaced and is_used else info).overridden_by(own)


def _stops_short(header: Header, highest: float) -> bool:
    return highest < 0.99 * (header.optional("QMax") or 0)


def parse_set(info: Header, data: NamedBytes) -> PublishedSet:
    member = parse_member(decoded(data.data, data.name), data.name)
    header = _for_member(info, member.header)
    if header.word("Format", "lhagrid1") != "lhagrid1":
        raise header.error("Format", "is not supported: it must be lhagrid1")
    highest = member.blocks[-1].q[-1]
    # Blocks end at the masses, so that is where a file may be cut and still look whole.
    cut = any(
        math.isclose(header.optional(key) or 0, highest, rel_tol=1e-2) for key in MASS_KEYS[:2]
    )
    if cut and _stops_short(header, highest):
        raise FileError(
            f"{data.name}: the grid is truncated: its last block ends at Q = {highest:g} GeV, but "
            f"QMax is {header.number('QMax'):g}."
        )
    try:
        scheme = read_scheme(header, member.blocks)
    except FileError:  # which reading the theory will report
        scheme = {"nf": 6}
    jumps = (header.optional("OrderQCD") or 0) > 1
    grid = Tabulated(member.blocks, masses_of(**scheme), jumps)
    return PublishedSet(PurePosixPath(info.name).stem, header, grid, frozenset(member.others))


def read_member(files: SetFiles, member: int) -> PublishedSet:
    return parse_set(read_info(files), files.member(member))


def read_set(path: str | os.PathLike[str], member: int = 0) -> PublishedSet:
    files, number = on_disk(path, checks.integer("member", member, 0, 9999))
    return read_member(files, number or 0)
