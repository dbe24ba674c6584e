"""Inputs and theories from one member of a published set."""

import contextlib
import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath

from ... import checks
from ...cautions import Caution
from ...errors import FileError
from ...evolution.theory import Theory
from ...inputs.grid import Grid
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated, masses_of
from ...qcd.kinds import KINDS, USUAL_KIND
from ...studies.self_check import apparent_kind, missed_inputs, self_check, usual_start
from ..text import decoded
from .header import DEFAULTS, Header, parse_header
from .locate import NamedBytes, SetFiles, on_disk
from .member import parse_member
from .theory import departures, read_scheme, read_theory, stated_kind

_PARTICLES = {22: "a photon", **dict.fromkeys((11, 13, 15), "leptons")}


@dataclass(frozen=True, eq=False)
class PublishedSet:
    name: str
    header: Header
    grid: Tabulated
    others: frozenset[int]

    def source(self, q0: float) -> Input:
        source = self.bare_source(q0)
        cautions = []
        if self.others:
            kinds = sorted({_PARTICLES.get(abs(pdg), f"PDG id {pdg}") for pdg in self.others})
            cautions.append(
                Caution(
                    f"{self.name} holds content that is not evolved, and is left out: "
                    f"{', '.join(kinds)}."
                )
            )
        with contextlib.suppress(FileError):  # which reading the theory will report
            if missed := missed_inputs(self.grid, self.bare_theory(self.kind), source.q0):
                mass = min(m for m in self.grid.masses if m >= source.q0)
                cautions.append(Caution(f"{self.name}: {missed}.", self.kind, q_above=mass))
        assert source.grid
        return Input.of_grid(
            source.q0, Grid(source.grid.x, source.grid.values, self.kind), cautions
        )

    def bare_source(self, q0: float) -> Input:
        """With no checks, as for a set's further members."""
        q0 = checks.scale("q0", q0)
        return Input.of_grid(q0, Grid.of(*self.grid.at(q0)))

    def bare_theory(self, kind: str | None = None) -> Theory:
        return read_theory(self.header, self.grid.blocks, kind)

    def theory(self, kind: str | None = None) -> Theory:
        """With all that speaks against it as its cautions."""
        theory = self.bare_theory(None if kind is None else checks.choice("kind", kind, KINDS))
        faults = list(departures(self.header, theory, max(self.grid.blocks[0].q[0], 1.0)))
        cautions = [Caution(f"{self.name}: {fault}.") for fault in faults]
        if mismatch := self_check(self.grid, theory, self.kind):
            remedy = (("kind", self.kind),) if self.kind and self.kind != theory.kind else ()
            cautions.insert(0, Caution(f"{self.name}: {mismatch}.", remedy=remedy))
        return replace(theory, cautions=tuple(cautions))

    @cached_property
    def kind(self) -> str | None:
        """What it states, or else what it appears to be."""
        try:
            description = self.header.text("SetDesc")
            return stated_kind(self.header) or apparent_kind(
                self.grid, self.bare_theory(), description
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


def parse_set(info: Header, data: NamedBytes) -> PublishedSet:
    member = parse_member(decoded(data.data, data.name), data.name)
    header = info.overridden_by(member.header)
    if header.text("Format", "lhagrid1").lower() != "lhagrid1":
        raise header.error("Format", "is not supported: it must be lhagrid1")
    highest = member.blocks[-1].q[-1]
    if "QMax" in header and highest < 0.99 * header.number("QMax"):
        raise FileError(
            f"{data.name}: the grid is truncated: its last block ends at Q = {highest:g} GeV, but "
            f"QMax is {header.number('QMax'):g}."
        )
    try:
        scheme = read_scheme(header, member.blocks)
    except FileError:  # which reading the theory will report
        scheme = {"nf": 6}
    jumps = "OrderQCD" in header and header.number("OrderQCD") > 1
    grid = Tabulated(member.blocks, masses_of(**scheme), jumps)
    return PublishedSet(PurePosixPath(info.name).stem, header, grid, frozenset(member.others))


def read_member(files: SetFiles, member: int) -> PublishedSet:
    return parse_set(read_info(files), files.member(member))


def read_set(path: str | os.PathLike[str], member: int = 0) -> PublishedSet:
    files, number = on_disk(path, checks.integer("member", member, 0, 9999))
    return read_member(files, number or 0)
