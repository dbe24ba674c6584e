"""All members of a set evolved, and their band by LHAPDF's formulae."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfinv

from .. import checks
from ..arrays import Real
from ..cautions import announced
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..progress import with_progress
from .cautions import cautions_for
from .default import default_tables
from .request import Request
from .table import Distributions

ONE_SIGMA = 100 * math.erf(math.sqrt(0.5))
CORES = ("replicas", "hessian", "symmhessian")
NO_BAND = "unknown"  # the core of any other set, such as a series in α_s


class Member(NamedTuple):
    source: Input
    theory: Theory


def under(members: Mapping[int, Member], theory: Theory, reference: int = 0) -> dict[int, Member]:
    """With `theory` in place of the reference's. The others keep what sets them apart from it.

    For α_s that is their ratio to the reference's.
    """
    usual = members[reference].theory

    def varied(own: Theory) -> Theory:
        names = (each.name for each in fields(Theory) if each.compare)
        kept = {
            name: getattr(own, name)
            for name in names
            if getattr(theory, name) == getattr(usual, name) != getattr(own, name)
        }
        if (theory.alpha_s, theory.q_ref) != (usual.alpha_s, usual.q_ref):
            ratio = (own.alpha_s_at(theory.q_ref) / usual.alpha_s_at(theory.q_ref)).item()
            kept |= {"alpha_s": theory.alpha_s * ratio, "q_ref": theory.q_ref}
        return theory.changed(**kept)

    theories = {own: varied(own) for own in {each.theory for each in members.values()} - {usual}}
    return {n: Member(source, theories.get(own, theory)) for n, (source, own) in members.items()}


class Variation(NamedTuple):
    """Members at the end of a set that vary a parameter, such as α_s."""

    members: int
    mirrored: bool = False


@dataclass(frozen=True)
class ErrorType:
    """`envelopes` holds the variations: those in one make an envelope, and add in quadrature."""

    core: str
    total: int  # members, the central one included
    confidence: float = ONE_SIGMA
    envelopes: tuple[tuple[Variation, ...], ...] = ()

    @property
    def last_of_core(self) -> int:
        return self.total - 1 - sum(part.members for parts in self.envelopes for part in parts)

    def in_core(self, numbers: Sequence[int]) -> list[int]:
        """Those that count: a Hessian member needs its partner."""
        core = {n for n in numbers if 0 < n <= self.last_of_core}
        paired = self.core == "hessian"
        return sorted(n for n in core if not paired or (n + 1 if n % 2 else n - 1) in core)

    def band(self, values: Real, numbers: Sequence[int]) -> tuple[Real, Real, Real]:
        """The centre and the edges at one σ, from the members `numbers` on the first axis."""
        if self.core == NO_BAND:
            return values[0], values[0], values[0]
        row = {number: i for i, number in enumerate(numbers)}
        core, centre = values[[row[n] for n in self.in_core(numbers)]], values[0]
        if self.core == "replicas" and len(core):
            centre = core.mean(axis=0)
        shifts = core - centre
        if self.core == "hessian":
            pairs = shifts.reshape(-1, 2, *centre.shape)
            down, up = ((s * pairs).max(axis=1, initial=0) ** 2 for s in (-1, 1))
            squares = np.array([down.sum(axis=0), up.sum(axis=0)])
        else:
            spread = max(len(core) - 1, 1) if self.core == "replicas" else 1
            squares = np.array([(shifts**2).sum(axis=0) / spread] * 2)
        number = self.last_of_core
        for parts in self.envelopes:
            moves = [np.zeros_like(centre)]
            for count, mirrored in parts:
                own = [n for n in range(number + 1, number + count + 1) if n in row]
                moves += [
                    s * (values[row[n]] - centre) for n in own for s in (1, -1)[: 1 + mirrored]
                ]
                number += count
            squares += np.array([np.min(moves, axis=0), np.max(moves, axis=0)]) ** 2
        sigmas = 1 if self.core == "replicas" else math.sqrt(2) * erfinv(self.confidence / 100)
        below, above = np.sqrt(squares) / sigmas
        return centre, centre - below, centre + above


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """`members` has the shape (members, x, q), in the order of `numbers`. The band is at 68.27%."""

    x: Real
    q: Real
    numbers: tuple[int, ...]
    members: Distributions
    central: Distributions
    lower: Distributions
    upper: Distributions
    cautions: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Ensemble of {len(self.numbers)} members, {self.x.size} x by {self.q.size} Q>"


def evolve_members(
    members: Mapping[int, Member],
    errors: ErrorType,
    x: ArrayLike,
    q: ArrayLike,
    rtol: float = 1e-6,
    cautions: Sequence[str] = (),
) -> Ensemble:
    """`cautions` are about the set as a whole."""
    xs, qs = checks.grid_points(x, q)
    numbers = sorted(members)
    rows: dict[Theory, list[int]] = defaultdict(list)
    for row, number in enumerate(numbers):
        rows[members[number].theory].append(row)
    evolved = (
        (own[position], theory, table)
        for theory, own in rows.items()
        for position, table in default_tables(
            Request(theory, members[0].source.q0, xs, qs, rtol, reused=True),
            [members[numbers[row]].source for row in own],
        )
    )
    names = members[0].theory.distributions
    values = np.zeros((len(names), len(numbers), qs.size, xs.size))
    missed: dict[int, str] = {}  # tolerances
    for row, theory, table in with_progress(evolved, len(numbers), "Evolving"):
        values[: len(table), row] = table.array[: len(names)]
        carried = cautions_for(members[numbers[row]].source, theory, xs, qs)
        if own_cautions := [text for text in table.cautions if text not in carried]:
            missed[numbers[row]] = own_cautions[0]
    said = [*cautions, *cautions_for(*members[0], xs, qs)]
    if missed:
        said.append(
            f"In {len(missed)} of the members, such as {min(missed)}: {missed[min(missed)]}"
        )
    band = np.array([errors.band(each, numbers) for each in values]).swapaxes(0, 1)
    central, lower, upper = (Distributions(each, names) for each in band)
    return Ensemble(
        xs, qs, tuple(numbers), Distributions(values, names), central, lower, upper, announced(said)
    )
