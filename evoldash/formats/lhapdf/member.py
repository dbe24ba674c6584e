"""A member's .dat file."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ... import checks
from ...arrays import Real
from ...errors import FileError
from ...inputs.grid import MOST_KNOTS
from ...inputs.tabulated import Block
from ...qcd.flavours import QUARKS
from ...typed import with_e_exponents
from .header import Header, parse_header

SEPARATOR = "---"
PDG_IDS = {
    **{f"{quark}bar": -number for number, quark in reversed(list(enumerate(QUARKS, 1)))},
    **{quark: number for number, quark in enumerate(QUARKS, 1)},
    "g": 21,
    "photon": 22,
}
_NAMES = {number: name for name, number in PDG_IDS.items()} | {0: "g"}
# Fortran drops the letter from an exponent of three digits.
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[+-]\d{3}$)")
# Columns of a fixed width may leave no space. Before a sign that is harmless, and between zeros.
_RUN_TOGETHER = re.compile(r"(?<=[\d.])(?=[+-][\d.])")
_ZERO = re.compile(r"[+-]?0*\.0*(?:[eE][+-]0+)?")
# Blocks meet if they are this close. With a wider gap, one is missing.
_NEARLY_MEET = 0.05

Line = tuple[int, str]


class Member(NamedTuple):
    header: Header
    blocks: list[Block]
    others: set[int]  # PDG ids of content that is no quark, gluon or photon


def parse_member(text: str, name: str) -> Member:
    lines = [line.partition("#")[0].strip() for line in text.split("\n")]
    ends = [i for i, line in enumerate(lines) if line == SEPARATOR]
    if len(ends) > 1 and not any(lines[: ends[0]]) and ":" in "".join(lines[ends[0] : ends[1]]):
        ends.pop(0)  # it opens the YAML header, and does not close it
    if not ends:
        raise FileError(f"{name}, line {len(lines)}: the file ends before any '{SEPARATOR}' line.")
    header = parse_header("\n".join(text.split("\n", ends[0])[: ends[0]]), name)

    blocks: list[Block] = []
    others: set[int] = set()
    for start, stop in zip(ends, [*ends[1:], len(lines)], strict=True):
        content = [(i + 1, lines[i]) for i in range(start + 1, stop) if lines[i]]
        if content and stop == len(lines):
            raise FileError(
                f"{name}, line {content[-1][0]}: the grid is truncated: the block that starts on "
                f"line {content[0][0]} has no closing '{SEPARATOR}'."
            )
        if content:
            blocks += _parts(_block(content, name, blocks[-1] if blocks else None, others))
    if not blocks:
        raise FileError(f"{name}, line {ends[-1] + 1}: the file is truncated: it holds no grid.")
    return Member(header, blocks, others)


def _parts(block: Block) -> Iterator[Block]:
    """A repeated Q knot is a threshold, and parts the block. Of a repeated x, the last counts."""
    last = np.append(_are_apart(block.x), True)
    for own in np.split(np.arange(block.q.size), np.flatnonzero(~_are_apart(block.q)) + 1):
        if own.size > 1:
            values = {name: grid[np.ix_(last, own)] for name, grid in block.values.items()}
            yield Block(block.x[last], block.q[own], values)


def _are_apart(knots: Real) -> np.ndarray:
    """For each step. One far shorter than those beside it stands for a repetition."""
    steps = np.diff(np.log(knots))
    beside = np.pad(steps, 1)
    return steps > 1e-4 * np.minimum(np.maximum(beside[:-2], beside[2:]), 1)


def _separated(word: str) -> list[str]:
    if not _BARE_EXPONENT.search(word) and len(parts := _RUN_TOGETHER.split(word)) > 1:
        return [each for part in parts for each in _separated(part)]
    return zeros if "".join(zeros := _ZERO.findall(word)) == word else [word]


def _block(lines: list[Line], name: str, previous: Block | None, others: set[int]) -> Block:
    def error(line: Line, complaint: str) -> FileError:
        return FileError(f"{name}, line {line[0]}: {complaint}.")

    def numbers(line: Line) -> list[float]:
        words = with_e_exponents(line[1]).split()
        try:
            return list(map(float, words))
        except ValueError:
            return [number(part, line) for word in words for part in _separated(word)]

    def number(word: str, line: Line) -> float:
        try:
            return float(_BARE_EXPONENT.sub("e", word))
        except ValueError:
            raise error(line, f"{checks.shown(word)} is not a number") from None

    def knots(line: Line, label: str, low: float, high: float) -> Real:
        found = np.array(numbers(line))
        if not 2 <= found.size <= MOST_KNOTS or not ((found >= low) & (found <= high)).all():
            raise error(line, f"expected 2 to {MOST_KNOTS} {label} knots in [{low:g}, {high:g}]")
        if (unsorted := np.flatnonzero(np.diff(found) < 0)).size:
            pair = found[unsorted[0] : unsorted[0] + 2]
            raise error(line, f"the {label} knots are not sorted: {pair[1]:g} follows {pair[0]:g}")
        return found

    if len(lines) < 4:
        raise error(lines[-1], "the grid is truncated: a block needs x, Q, PDG ids and rows")
    x, q = knots(lines[0], "x", 1e-30, 2), knots(lines[1], "Q", *checks.SCALE_RANGE)
    if x[0] > 0.99 or x[0] == x[-1]:
        raise error(lines[0], "there is no x knot well below 1")
    if previous and (abs(q[0] / previous.q[-1] - 1) > _NEARLY_MEET or q[0] < previous.q[0]):
        raise error(lines[1], f"the block starts at Q = {q[0]:g}, not at {previous.q[-1]:g} GeV")
    ids = numbers(lines[2])
    if not all(each.is_integer() for each in ids):
        raise error(lines[2], "expected PDG ids, each a whole number")

    rows: Any
    try:
        rows = np.loadtxt([text for _, text in lines[3:]], ndmin=2, comments=None)
        checked = rows[:1]
    except ValueError:  # the slow way takes more spellings, and finds the line at fault
        rows = checked = [numbers(line) for line in lines[3:]]
    for line, row in zip(lines[3:], checked, strict=False):
        if len(row) != len(ids):
            raise error(line, f"the row has {len(row)} values, but there are {len(ids)} flavours")
    if len(rows) != x.size * q.size:
        state = "truncated" if len(rows) < x.size * q.size else "too long"
        raise error(
            lines[-1], f"the grid is {state}: {len(rows)} rows for {x.size} x by {q.size} Q"
        )
    grid = np.array(rows)
    if (bad := np.flatnonzero(~(abs(grid) < 1e40).all(axis=1))).size:
        raise error(lines[3 + bad[0]], "a value is not finite, or is absurdly large")

    columns: dict[int, Real] = {}
    for pdg, values in zip(map(int, ids), grid.T.reshape(-1, x.size, q.size), strict=True):
        if not np.array_equal(columns.setdefault(pdg, values), values):
            raise error(lines[2], f"the PDG id {pdg} stands twice, with different values")
    if 21 in columns:  # which is the gluon that LHAPDF gives
        columns.pop(0, None)
    others.update(pdg for pdg, values in columns.items() if pdg not in _NAMES and values.any())
    return Block(x, q, {_NAMES[pdg]: values for pdg, values in columns.items() if pdg in _NAMES})
