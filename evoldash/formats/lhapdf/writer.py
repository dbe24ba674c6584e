"""Writing an evolved input as a set."""

import itertools
import math
import os
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from ... import checks
from ...arrays import Real
from ...cautions import announced
from ...errors import ExistingFileError, InputError
from ...evolution.route import starting_nf
from ...evolution.theory import Theory
from ...inputs.grid import MOST_KNOTS
from ...inputs.source import Input
from ...progress import with_progress
from ...tables.cautions import cautions_for
from ...tables.default import default_arrays
from ...tables.ensemble import Member
from ...tables.request import Request
from ...tables.table import yardstick
from ..placing import check_free, placed
from ..text import MEGABYTE
from .info import NEVER, Origin, flavour_ids, key_lines, set_keys, theory_keys
from .locate import LARGEST_FILE
from .member import SEPARATOR

_LOWEST_X = 1e-9
# A reader's interpolation errs by more than this, so smaller errors are not worth a warning.
_GOOD_ENOUGH = 1e-4
# Relative widths in Q: of a block that cannot hold knots, and of one that is there for its top.
_TOO_THIN, _THIN = 1e-7, 1e-3


@dataclass(frozen=True)
class Extent:
    """Without `x_min`, the knots start at 1e-9, or where the input does."""

    q_max: float = 1e5
    x_min: float | None = None
    x_max: float = 1.0
    x_knots: int = 240


def write_lhapdf(
    folder: str | os.PathLike[str],
    source: Input,
    theory: Theory,
    *,
    q_max: float = 1e5,
    overwrite: bool = False,
) -> Path:
    """Writes a set of one member, for x from 1e-9 or a grid's first knot, and q0 ≤ Q ≤ `q_max`.

    `folder` is the set's own folder, and its last part the set's name. `overwrite` replaces an
    earlier set of that name, but no other folder.
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    return write_set(folder, [Member(source, theory)], Extent(q_max), Origin(), overwrite)


def write_set(
    folder: str | os.PathLike[str],
    members: Sequence[Member],
    extent: Extent,
    origin: Origin,
    overwrite: bool,
) -> Path:
    first = members[0].source
    q_max = checks.number("q_max", extent.q_max, 1.001 * first.q0, NEVER / 10)
    x = _x_knots(extent, first.grid.x[0] if first.grid else 0)
    folder = checks.path("folder", folder).resolve()
    _check_target(folder, overwrite)

    @lru_cache(maxsize=1)
    def blocks(theory: Theory) -> list[list[Request]]:
        """A block's first knot may lie on a threshold, and has the upper nf."""
        knots = (_q_knots(*ends) for ends in _ranges(first.q0, q_max, theory))
        reused = len(members) > 1
        return [
            [
                Request(theory, first.q0, x, part, 1e-6, at_mass, reused=reused)
                for part, at_mass in ((q[:1], "upper"), (q[1:], "lower"))
            ]
            for q in knots
        ]

    cautions = announced(cautions_for(*members[0], x, (first.q0, q_max)))
    ids = flavour_ids(members)
    replicas = str(origin.keys.get("ErrorType", "")).startswith("replicas")
    with placed(folder) as new:
        new.mkdir()
        for number, member in with_progress(enumerate(members), len(members), "Writing"):
            keys = theory_keys(member, blocks(member.theory))
            if not number:
                shared = keys
                info = set_keys(members, x, origin, cautions) | keys
                _write(new / f"{folder.name}.info", key_lines(info))
            role = "central" if not number else "replica" if replicas else "error"
            own = {key: value for key, value in keys.items() if value != shared[key]}
            head = key_lines({"PdfType": role, "Format": "lhagrid1"} | own)
            grid = _grid_lines(member, x, ids, blocks(member.theory))
            _write(new / f"{folder.name}_{number:04d}.dat", [*head, SEPARATOR, *grid])
    if (size := max(file.stat().st_size for file in folder.iterdir())) > LARGEST_FILE:
        warnings.warn(
            f"A member of {folder.name} has {size / MEGABYTE:.0f} MB. evoldash reads it from its "
            f"folder, but from an archive or an upload only up to {LARGEST_FILE / MEGABYTE:g} MB.",
            stacklevel=3,
        )
    return folder


def _write(path: Path, lines: Sequence[str]) -> None:
    # LHAPDF aborts on the line ends that Windows would write.
    path.write_text("\n".join(lines) + "\n", encoding="ascii", newline="\n")


def _grid_lines(
    member: Member, x: Real, ids: Mapping[str, int], blocks: list[list[Request]]
) -> Iterator[str]:
    row_format = " ".join(["%.8e"] * len(ids))
    for requests in blocks:
        values = np.concatenate([_evolved(each, member.source) for each in requests], axis=1)
        held = dict(zip(member.theory.distributions, values, strict=True))
        rows = np.array([held.get(name, 0 * values[0]) for name in ids]).T.reshape(-1, len(ids))
        q = np.concatenate([request.q for request in requests])
        yield from (" ".join(f"{knot:.16e}" for knot in knots) for knots in (x, q))
        yield " ".join(map(str, ids.values()))
        yield from (row_format % tuple(row) for row in rows.tolist())
        yield SEPARATOR


def _evolved(request: Request, source: Input) -> Real:
    """Zero at x = 1, whatever the input is there."""
    with np.errstate(all="ignore"):
        values, errors, met = default_arrays(
            request, [source], starting_nf(source, request.theory)
        )[0]
    values[..., request.x == 1] = errors[..., request.x == 1] = 0
    if not met:
        sizes = np.maximum(
            yardstick(values), 1e-8 * abs(values[..., request.x > 0.01]).max(initial=0)
        )
        complaint = f"The grid is off by more than {_GOOD_ENOUGH:g}"
        announced(request.misses(errors, sizes, complaint, _GOOD_ENOUGH))
    return values


def _is_litter(name: str) -> bool:
    """Left by macOS. Other hidden files, such as .git, may be somebody's work."""
    return name == ".DS_Store" or name.startswith("._")


def _check_target(folder: Path, overwrite: bool) -> None:
    if not re.fullmatch(r"\w[\w.+-]*", folder.name, re.ASCII):
        raise InputError(
            f"folder: {folder.name!r} cannot name a set; use letters, digits and _ . + - only."
        )
    held = [e.name for e in folder.iterdir() if not _is_litter(e.name)] if folder.is_dir() else None
    if held != []:
        check_free(folder, overwrite)
    ours = re.compile(rf"{re.escape(folder.name)}(\.info|_\d{{4}}\.dat)")
    if folder.is_file() or not all(map(ours.fullmatch, held or ())):
        raise ExistingFileError(f"{folder} is more than a set of that name, so it is not replaced.")


def _ranges(q0: float, q_max: float, theory: Theory) -> list[tuple[float, float]]:
    """Of the blocks. One too thin to hold knots is left out.

    An input that is yet to be matched at a threshold could not be read back from the block above,
    so there the set starts a little lower.
    """
    q0, thresholds = theory.snapped(q0), theory.thresholds or ()
    if any(q0 <= at <= q0 * (1 + _TOO_THIN) and (theory.intrinsic or q0 < at) for at in thresholds):
        q0 *= 1 - _THIN
    edges = [q0, *(at for at in thresholds if q0 < at < q_max), q_max]
    return [(low, high) for low, high in itertools.pairwise(edges) if high > low * (1 + _TOO_THIN)]


def _x_knots(extent: Extent, known_from: float) -> Real:
    """Even in ln x at small x, and in x at large x."""
    lowest = max(_LOWEST_X, known_from) if extent.x_min is None else extent.x_min
    lowest = checks.number("x_min", lowest, 1e-30, 0.9)
    highest = checks.number("x_max", extent.x_max, 1.01 * lowest, 1)
    fine = np.geomspace(lowest, highest, 100_000)
    measure = np.log(fine) + 12 * fine
    even = np.linspace(
        measure[0], measure[-1], checks.integer("x_knots", extent.x_knots, 4, MOST_KNOTS)
    )
    knots = np.exp(np.interp(even, measure, np.log(fine)))
    knots[[0, -1]] = lowest, highest
    return knots


def _q_knots(low: float, high: float) -> Real:
    """Even in ln ln Q, but closer at the ends, where readers know the slope less well.

    They are closest at the lower end, where a heavy quark starts from zero.
    """
    unit = min(0.25, low / 2)
    start, stop = (math.log(math.log(q / unit)) for q in (low, high))
    even = np.ones(max(math.ceil(32 * (stop - start)), 4))
    steps = np.concatenate([[0], 1.15 ** np.arange(-24, 0), even, 1.5 ** -np.arange(1, 4)])
    fractions = steps.cumsum() / steps.sum()
    knots = unit * np.exp(np.exp(start + (stop - start) * fractions))
    knots[[0, -1]] = low, high
    return knots
