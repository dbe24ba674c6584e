"""All members of a published set."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError
from ...evolution.theory import Theory
from ...progress import with_progress
from ...tables.ensemble import (
    CORES,
    ONE_SIGMA,
    Ensemble,
    ErrorType,
    Member,
    Variation,
    evolve_members,
)
from .header import Header
from .locate import SetFiles, on_disk
from .reader import PublishedSet, parse_set, read_info


@dataclass(eq=False)
class WholeSet:
    """The members at `q0`. Of their grids, only the central one is kept at other scales."""

    files: SetFiles
    central: PublishedSet
    q0: float
    members: dict[int, Member] = field(default_factory=dict)

    @classmethod
    def opened(cls, files: SetFiles, q0: float) -> "WholeSet":
        return cls(files, parse_set(read_info(files), files.member(0)), q0)

    def read(self, theory: Theory | None = None, kind: str | None = None) -> Iterator[int]:
        """Yields the number of each member as it is read. The arguments replace their own."""
        info, central = read_info(self.files), self.central
        self.members[0] = Member(central.source(self.q0), theory or central.theory(kind))
        yield 0
        for number, data in self.files.members(set(self.files.numbers) - {0}):
            member = parse_set(info, data)
            self.members[number] = Member(
                member.bare_source(self.q0), theory or member.bare_theory(kind)
            )
            yield number

    @property
    def errors(self) -> ErrorType:
        return read_error_type(self.central.header, max(self.files.numbers) + 1)

    @property
    def shortfall(self) -> str | None:
        """A sentence, if members are missing."""
        errors, numbers = self.errors, self.files.numbers
        held = [n for n in numbers if n < errors.total]
        if len(held) == errors.total:
            return None
        used = 1 + len(errors.in_core(held)) + sum(n > errors.last_of_core for n in held)
        effect = "uncertain" if errors.core == "replicas" and used > 2 else "too narrow"
        return (
            f"{self.central.name} lacks members: the band rests on {used} of its {errors.total}, "
            f"and is {effect}."
        )


def read_error_type(header: Header, present: int) -> ErrorType:
    """A suffix such as +as adds two members, +#name one, and +$name one that is mirrored."""
    total = int(min(header.number("NumMembers"), 10_000)) if "NumMembers" in header else present
    if max(total, present) <= 1:
        return ErrorType("replicas", 1)
    core, *suffixes = header.text("ErrorType").lower().replace(" ", "").split("+")
    if core not in CORES:
        raise header.error("ErrorType", f"is not supported: it must begin with {', '.join(CORES)}")
    stated = header.number("ErrorConfLevel") if "ErrorConfLevel" in header else ONE_SIGMA
    if core != "replicas" and not 1 < stated < 100:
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


def read_whole(
    path: str | os.PathLike[str], q0: float, theory: Theory | None = None, kind: str | None = None
) -> WholeSet:
    files, number = on_disk(path, 0)
    if number is not None:
        raise InputError(f"{path} names one member: leave out /{number} for the whole set.")
    whole = WholeSet.opened(files, checks.scale("q0", q0))
    for _ in with_progress(whole.read(theory, kind), len(files.numbers), "Reading"):
        pass
    return whole


def evolve_set(
    path: str | os.PathLike[str],
    x: ArrayLike,
    q: ArrayLike,
    q0: float = 2.0,
    theory: Theory | None = None,
) -> Ensemble:
    """Every member's grid at `q0`, evolved with `theory`, or else with that member's own."""
    checks.grid_points(x, q)
    if theory is not None:
        checks.instance("theory", theory, Theory)
    whole = read_whole(path, q0, theory)
    cautions = [whole.shortfall] if whole.shortfall else []
    return evolve_members(whole.members, whole.errors, x, q, cautions=cautions)
