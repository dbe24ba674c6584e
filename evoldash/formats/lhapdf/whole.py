"""All members of a published set."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError
from ...evolution.theory import Theory
from ...progress import with_progress
from ...tables.ensemble import (
    CORES,
    NO_BAND,
    ONE_SIGMA,
    Ensemble,
    ErrorType,
    Member,
    Variation,
    evolve_members,
    under,
)
from .coupling import read_coupling
from .header import Header
from .locate import SetFiles, on_disk
from .reader import PublishedSet, given, parse_set, read_info
from .theory import as_settings


@dataclass(eq=False)
class WholeSet:
    """The members at `q0`. Of their grids, only the central one is kept at other scales."""

    files: SetFiles
    central: PublishedSet
    q0: float
    members: dict[int, Member] = field(default_factory=dict)
    _remarks: dict[int, str] = field(default_factory=dict)  # on the α_s of further members

    @classmethod
    def opened(cls, files: SetFiles, q0: float) -> "WholeSet":
        return cls(files, parse_set(read_info(files), files.member(0)), q0)

    def read(self, theory: Theory | None = None, **changes: Any) -> Iterator[int]:
        """Yields the number of each member as it is read. The arguments replace their own."""
        info, central = read_info(self.files), self.central
        self.members[0] = Member(central.source(self.q0), theory or central.theory(**changes))
        yield 0
        usual = "" if theory else read_coupling(central.header).remark
        for number, data in self.files.members(set(self.files.numbers) - {0}):
            member = parse_set(info, data, central)
            self.members[number] = Member(
                member.bare_source(self.q0), theory or member.bare_theory(**changes)
            )
            if not theory and (remark := read_coupling(member.header).remark) not in ("", usual):
                self._remarks[number] = remark
            yield number

    @property
    def errors(self) -> ErrorType:
        return read_error_type(self.central.header, max(self.files.numbers) + 1)

    @property
    def cautions(self) -> list[str]:
        """About the members that were read."""
        name, errors, numbers = self.central.name, self.errors, self.files.numbers
        held = [n for n in numbers if n < errors.total]
        used = 1 + len(errors.in_core(held)) + sum(n > errors.last_of_core for n in held)
        found = []
        if len(held) < errors.total and errors.core == NO_BAND:
            found.append(f"{name} lacks members: it holds {used} of its {errors.total}.")
        elif len(held) < errors.total:
            effect = "uncertain" if errors.core == "replicas" and used > 2 else "too narrow"
            found.append(
                f"{name} lacks members: the band rests on {used} of its {errors.total}, and is "
                f"{effect}."
            )
        elif used < errors.total:
            found.append(f"{name}: member {errors.last_of_core} has no partner, and is left out.")
        if len(held) < len(numbers):
            found.append(
                f"{name} holds {len(numbers)} members, but NumMembers is {errors.total}: those "
                f"from {errors.total} on are left out of the band, and of an export."
            )
        if self._remarks:
            first = min(self._remarks)
            found.append(f"{name}, member {first}: {self._remarks[first]}.")
        return found

    @property
    def band_cautions(self) -> list[str]:
        if self.errors.core != NO_BAND:
            return self.cautions
        return [
            f"{self.central.name} has no band, since its ErrorType is none of {', '.join(CORES)}: "
            "both edges are its member 0.",
            *self.cautions,
        ]


def read_error_type(header: Header, present: int) -> ErrorType:
    """A suffix such as +as adds two members, +#name one, and +$name one that is mirrored."""
    total = int(min(max(header.optional("NumMembers") or present, 1), 10_000))
    if total == 1:
        return ErrorType("replicas", 1)
    text = header.text("ErrorType").lower().replace(" ", "")
    core, *suffixes = re.sub(r"(?<![+*])#.*", "", text).split("+")
    if core not in CORES:
        return ErrorType(NO_BAND, total)
    stated = ONE_SIGMA
    if core != "replicas" and "ErrorConfLevel" in header:
        stated = header.number("ErrorConfLevel")
        if stated < 0:  # LHAPDF's mark for none
            stated = ONE_SIGMA
        elif not 1 < stated < 100:
            raise header.error("ErrorConfLevel", "must be a percentage")
    envelopes = tuple(tuple(map(_variation, suffix.split("*"))) for suffix in suffixes)
    errors = ErrorType(core, total, stated, envelopes)
    if errors.last_of_core < 0:
        raise header.error("ErrorType", f"needs more members than NumMembers = {total}")
    return errors


def _variation(text: str) -> Variation:
    counted = re.search(r":(\d{1,4})$", text)
    count = int(counted[1]) if counted else 1 if text.startswith(("#", "$")) else 2
    return Variation(count, text.startswith("$"))


def _opened(path: str | os.PathLike[str], q0: float) -> WholeSet:
    files, number = on_disk(path, 0)
    if number is not None:
        raise InputError(f"{path} names one member: leave out /{number} for the whole set.")
    return WholeSet.opened(files, checks.scale("q0", q0))


def _read_all(whole: WholeSet, theory: Theory | None = None, **changes: Any) -> dict[int, Member]:
    for _ in with_progress(whole.read(theory, **changes), len(whole.files.numbers), "Reading"):
        pass
    return whole.members


def read_whole(path: str | os.PathLike[str], q0: float, **changes: Any) -> WholeSet:
    whole = _opened(path, q0)
    _read_all(whole, **changes)
    return whole


def evolve_set(
    path: str | os.PathLike[str],
    x: ArrayLike,
    q: ArrayLike,
    q0: float = 2.0,
    theory: Theory | None = None,
    *,
    keep_variations: bool = False,
    kind: str | None = None,
    order: str | None = None,
    solution: str | None = None,
    running: str | None = None,
    nf: int | None = None,
    mass_scheme: str | None = None,
    matching_ratios: Sequence[float] | None = None,
    intrinsic: bool | None = None,
    alpha_em: float | None = None,
) -> Ensemble:
    """Every member's grid at `q0`, evolved with `theory`, or else with that member's own.

    With `keep_variations`, `theory` is the central member's, and the others keep what sets theirs
    apart, such as their ratio of α_s. The arguments from `kind` on change each member's theory,
    as in `Theory.from_lhapdf`.
    """
    xs, qs = checks.grid_points(x, q)
    changes = given(kind=kind, order=order, solution=solution, running=running, nf=nf)
    changes |= given(mass_scheme=mass_scheme, matching_ratios=matching_ratios)
    changes |= given(intrinsic=intrinsic, alpha_em=alpha_em)
    if theory is not None:
        checks.instance("theory", theory, Theory)
        theory = theory.changed(**as_settings(changes))
    whole = _opened(path, q0)
    with checks.room_for(len(whole.files.numbers), "members", xs, qs):
        if theory is None:
            members = _read_all(whole, **changes)
        elif keep_variations:
            own = given(kind=theory.kind, order=theory.order, nf=theory.nf)
            members = under(_read_all(whole, **whole.central.needed_of(own)), theory)
        else:
            members = _read_all(whole, theory)
        return evolve_members(members, whole.errors, xs, qs, cautions=whole.band_cautions)
