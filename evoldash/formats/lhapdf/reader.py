"""Inputs and theories from one member of a published set."""

import contextlib
import math
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import PurePosixPath
from typing import Any

from ... import checks
from ...cautions import REMEDY_KEYS, Caution
from ...errors import FileError, InputError
from ...evolution.theory import Theory
from ...inputs.grid import Grid
from ...inputs.source import Input
from ...inputs.tabulated import Tabulated
from ...qcd.registry import KINDS, USUAL_KIND
from ...studies.sets.diagnosis import Diagnosis
from ...studies.sets.self_check import usual_start
from ..options import CHOICES
from ..text import decoded
from .header import DEFAULTS, MASS_KEYS, THRESHOLD_KEYS, Header, parse_header
from .locate import NamedBytes, SetFiles, on_disk
from .member import parse_member
from .theory import (
    CAUTIONS_KEY,
    OWN_KEYS,
    RefusedTheoryError,
    departures,
    physical_alpha_em,
    read_theory,
    stated_grid,
    stated_kind,
    stated_order_name,
)

_PARTICLES = dict.fromkeys((11, 13, 15), "leptons")


def given(**changes: Any) -> dict[str, Any]:
    """Of changes to a theory, those that are not None."""
    return {key: value for key, value in changes.items() if value is not None}


@dataclass(frozen=True, eq=False)
class PublishedSet:
    """`stated` is its grid as its keys describe it. A further member is read as `central` is."""

    name: str
    header: Header
    stated: Tabulated
    others: frozenset[int]
    central: "PublishedSet | None" = None

    @cached_property
    def grid(self) -> Tabulated:
        return self._frozen if "intrinsic" in self.evident else self._plain

    @cached_property
    def _plain(self) -> Tabulated:
        return self.stated.as_it_sets_in()

    @cached_property
    def _frozen(self) -> Tabulated:
        return replace(self.stated, intrinsic=True, jumps=True).as_it_sets_in()

    @cached_property
    def evident(self) -> tuple[str, ...]:
        """The options that its columns call for, and its keys are silent on."""
        if self.central:
            return self.central.evident
        shown = {"intrinsic": self.stated.has_frozen_quarks, "alpha_em": self.stated.has_photon}
        options = [name for name in shown if shown[name] and OWN_KEYS[name] not in self.header]
        if not options or self.kind not in (None, USUAL_KIND.name):
            return ()
        if "intrinsic" in options and not self._is_nearer_as_intrinsic():
            options.remove("intrinsic")
        return tuple(options)

    def _is_nearer_as_intrinsic(self) -> bool:
        try:
            plain = self._nearest(plain=True)
            intrinsic = replace(plain, intrinsic=True)
        except InputError:
            return False
        miss = self._diagnosis_of(self._frozen).miss_at_thresholds(intrinsic)
        return miss <= self._diagnosis_of(self._plain).miss_at_thresholds(plain)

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
        """An evident option gives way to `changes` that rule it out."""
        theory = self._stated_theory(**given(kind=kind, **changes))
        for option in (each for each in self.evident if changes.get(each) is None):
            with contextlib.suppress(InputError):
                value = True if option == "intrinsic" else physical_alpha_em(theory)
                theory = replace(theory, **{option: value})  # type: ignore[arg-type]
        return theory

    def given_up_for(self, changes: dict[str, Any]) -> dict[str, Any]:
        """The changes that turn off those evident options which do not go with `changes`."""
        if not self.evident:
            return {}
        changed = self.bare_theory(**{key: changes[key] for key in REMEDY_KEYS if key in changes})
        return {option: False for option in self.evident if not getattr(changed, option)}

    def _stated_theory(self, **changes: Any) -> Theory:
        for key in changes.keys() & CHOICES:
            checks.choice(key, changes[key], CHOICES[key])
        if "nf" in changes:
            checks.integer("nf", changes["nf"], 3, 6)
        return read_theory(self.header, self.stated.blocks, **changes)

    def theory(self, kind: str | None = None, **changes: Any) -> Theory:
        """With `changes` to what the set states, and what speaks against that as its cautions.

        A change that is not needed is the user's own choice, and the set is not blamed for it.
        """
        changed = self.bare_theory(kind, **changes)
        theory = self.bare_theory(**self.needed_of(given(kind=kind, **changes)))
        if "alpha_em" in self.evident and not changed.alpha_em:
            theory = replace(theory, alpha_em=None)
        cautions = list(self._diagnosis.of_theory(theory, self.kind))
        # Its α_s has the thresholds of its grid. Another kind's would not be found in that.
        matched = self._diagnosis.matched(theory) if self.kind == theory.kind else theory
        cautions += map(Caution, departures(self.header, matched, max(self.grid.knots[0], 1.0)))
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

    def _nearest(self, kind: str | None = None, *, plain: bool = False) -> Theory:
        """To what the set states; if that is no order at all, NLO. `plain`: by its keys alone."""
        read = self._stated_theory if plain else self.bare_theory
        try:
            return read(**given(kind=kind))
        except RefusedTheoryError as error:
            orders = [each["order"] for each in map(dict, error.remedies) if "order" in each]
            return read(**given(kind=kind), order="NLO" if "NLO" in orders else orders[0])

    def _named(self, clauses: Iterable[Caution]) -> tuple[Caution, ...]:
        return tuple(each._replace(text=f"{self.name}: {each.text}.") for each in clauses)

    @property
    def _diagnosis(self) -> Diagnosis:
        return self._diagnosis_of(self.grid)

    @cached_property
    def _diagnosis_of(self) -> Callable[[Tabulated], Diagnosis]:
        return lru_cache(2)(Diagnosis)

    @cached_property
    def kind(self) -> str | None:
        """What it states, or else what it appears to be."""
        try:
            return stated_kind(self.header) or self._diagnosis_of(self._plain).apparent_kind(
                self._nearest(plain=True), self.header.text("SetDesc")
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


def parse_set(info: Header, data: NamedBytes, central: PublishedSet | None = None) -> PublishedSet:
    member = parse_member(decoded(data.data, data.name), data.name)
    header = _for_member(info, member.header)
    if header.word("Format", "lhagrid1") != "lhagrid1":
        raise header.error("Format", "is not supported: it must be lhagrid1")
    highest = member.blocks[-1].q[-1]
    # Blocks end at the thresholds, so that is where a file may be cut and still look whole.
    cut = any(
        math.isclose(header.optional(key) or 0, highest, rel_tol=1e-2)
        for key in (*MASS_KEYS[:2], *THRESHOLD_KEYS[:2])
    )
    if cut and _stops_short(header, highest):
        raise FileError(
            f"{data.name}: the grid is truncated: its last block ends at Q = {highest:g} GeV, but "
            f"QMax is {header.number('QMax'):g}."
        )
    grid = stated_grid(header, member.blocks)
    name = PurePosixPath(info.name).stem
    return PublishedSet(name, header, grid, frozenset(member.others), central)


def read_member(files: SetFiles, member: int) -> PublishedSet:
    return parse_set(read_info(files), files.member(member))


def read_set(path: str | os.PathLike[str], member: int = 0) -> PublishedSet:
    files, number = on_disk(path, checks.integer("member", member, 0, 9999))
    return read_member(files, number or 0)
