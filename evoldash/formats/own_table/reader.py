"""A table of x, Q and flavours from a file, whole or not at all."""

import math
import os
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import PurePath

import numpy as np

from ... import checks
from ...errors import FileError
from ...studies.evolution.overlay import Column, Mixture, OwnTable
from ..cells import DecimalMarks, is_cut_short, numbers_in
from ..text import MEGABYTE, as_label, read_bytes, table_text
from .lines import WANTED, Block, Lines
from .titles import FLAVOUR, LABEL, SCALE, UNKNOWN, VALUE, Title, X, title_of

LARGEST_TABLE = 32 * MEGABYTE
MOST_LINES = 100_000
# Of different x, of different Q, and of their product. Ours takes seconds at these.
_MOST_X, _MOST_Q, _MOST_PAIRS = 10_000, 2_000, 1_000_000
_FEWER = "Keep every tenth x or Q, say."
_MISSING = re.compile(r"|-+|—|–|\.|\?|#?n/?a|null|none|missing", re.IGNORECASE)
_NAMED_AT_MOST = 6
_INFINITE = 1e200

Cells = list[str]


def read_table(path: str | os.PathLike[str]) -> OwnTable:
    path = checks.path("path", path)
    return parse_table(read_bytes(path, LARGEST_TABLE, _FEWER), str(path))


def parse_table(data: bytes, name: str) -> OwnTable:
    """`name` is the file's."""
    text = table_text(data, name, LARGEST_TABLE, _FEWER)
    if text.count("\n") > MOST_LINES:
        raise FileError(f"{name}: more than the limit of {MOST_LINES:,} lines. {_FEWER}")
    if re.match(r"\s*(?:PdfType|Format|SetDesc):", text):
        raise FileError(f"{name}: this is part of an LHAPDF set. Upload it in the LHAPDF view.")
    reader = _Reader(Lines(text, name))
    for block in reader.lines.blocks():
        reader.add(block)
    columns = reader.columns()
    if not columns:
        advice = f"{reader.left_out()} {WANTED}".lstrip()
        raise FileError(f"{name}: it holds no value of a flavour. {advice}")
    table = OwnTable(name, as_label(PurePath(name).name), columns, reader.remarks(text))
    xs, qs = np.unique(table.x).size, np.unique(table.q).size
    if xs > _MOST_X or qs > _MOST_Q or xs * qs > _MOST_PAIRS:
        raise FileError(
            f"{name}: {xs:,} different x and {qs:,} different Q are too many. The limits are "
            f"{_MOST_X:,} and {_MOST_Q:,}, and {_MOST_PAIRS:,} for their product. {_FEWER}"
        )
    return table


class _Reader:
    def __init__(self, lines: Lines) -> None:
        self.lines, self._marks = lines, DecimalMarks()
        self._values: dict[tuple[Mixture, bool | None], array[float]]  # x, Q and value in turn
        self._values = defaultdict(lambda: array("d"))
        self._series: dict[str, Title] = {}
        self._unknown: dict[str, None] = {}
        self._from_titles: dict[str, list[int]] = defaultdict(list)
        self._not_numbers: list[int] = []
        self._last: list[tuple[int, Cells]] = []

    def add(self, block: Block) -> None:
        x_of, q_of = self._coordinate(block, X), self._coordinate(block, SCALE)
        flavours_of = self._flavours(block)
        for line, cells in block.rows:
            if not (flavours := flavours_of(cells)):
                continue
            x, q = x_of(line, cells), q_of(line, cells)
            for place, title in flavours:
                is_missing = _MISSING.fullmatch(cells[place])
                value = math.nan if is_missing else self._number(line, title, cells[place])
                if abs(value) < _INFINITE and title.mixture:
                    self._values[title.mixture, title.times_x].extend((x, q, value * title.factor))
                elif not self.lines.is_our_export:  # where it stands for a gap in a log plot
                    self._not_numbers.append(line)
        self._last = block.rows[-9:]

    def columns(self) -> list[Column]:
        if clash := self._marks.clash():
            raise self.lines.fault(*clash)
        columns = [Column(*key, *np.reshape(rows, (-1, 3)).T) for key, rows in self._values.items()]
        return sorted(columns, key=lambda each: (len(each.mixture), each.mixture.weights.argmax()))

    def left_out(self) -> str:
        names = [checks.shown(name) for name in self._unknown]
        more = f" and {len(names) - _NAMED_AT_MOST} more" * (len(names) > _NAMED_AT_MOST)
        return f"Left out, as no flavour: {', '.join(names[:_NAMED_AT_MOST])}{more}." * bool(names)

    def remarks(self, text: str) -> list[str]:
        said = [self.left_out()]
        for role, lines in ({} if self.lines.is_our_export else self._from_titles).items():
            others = " and those like it" * (len(set(lines)) > 1)
            said.append(f"It has no column {role}, which is taken from line {lines[0]}{others}.")
        if lines := self._not_numbers:
            count = f"{len(lines):,} values are" if lines[1:] else "One value is"
            said.append(f"{count} empty, NaN or infinite, and left out; see line {lines[0]}.")
        ends = [cells[-1] for _, cells in self._last]
        if self._last[-1][0] > text.count("\n") and is_cut_short(ends):
            said.append(f"It ends in {checks.shown(ends[-1])}. Was that number cut short?")
        return [each for each in said if each]

    def _number(self, line: int, title: Title, cell: str) -> float:
        found = numbers_in(cell)
        if len(found) != 1:
            cause = f"= {checks.shown(cell)} is not a number" if cell else "is missing"
            hint = " Fortran prints stars for one that overflows its format." * ("**" in cell)
            raise self.lines.fault(line, f"{title.text[:40]} {cause}.{hint}")
        self._marks.note(line, cell)
        return found[0]

    def _coordinate(self, block: Block, role: str) -> Callable[[int, Cells], float]:
        """From its columns, or else the text above. A scale that is stated nowhere is NaN."""
        places = [(i, title) for i, title in enumerate(block.titles) if title.role == role]
        stated = [each for each in block.stated if each.title.role == role]

        def from_columns(line: int, cells: Cells) -> float:
            found = [(line, title, self._number(line, title, cells[i])) for i, title in places]
            return self._agreed(found, "Remove one of these columns.")

        if places:
            return from_columns
        if not stated and role == X:
            raise self.lines.fault(block.line, f"the header has no column x. {WANTED}")
        value = self._agreed(stated, f"Add a column {role}.") if stated else math.nan
        if stated:
            self._from_titles[role].append(stated[0].line)
        return lambda _line, _cells: value

    def _agreed(self, found: Iterable[tuple[int, Title, float]], advice: str) -> float:
        """An x, or a Q in GeV, which may be given more than once."""
        first: tuple[Title, float] | None = None
        for line, title, number in found:
            name = checks.shown(title.text)
            if not title.factor:
                raise self.lines.fault(line, f"the unit of {name} leaves open if it is Q or Q².")
            if not math.isfinite(number) or (title.squared and number < 0):
                raise self.lines.fault(line, f"{name} must be a positive number, written as 1.5.")
            value = title.factor * (math.sqrt(number) if title.squared else number)
            first = first or (title, value)
            if not math.isclose(value, first[1], rel_tol=1e-3):
                raise self.lines.fault(
                    line, f"{checks.shown(first[0].text)} and {name} disagree. {advice}"
                )
        assert first
        return first[1]

    def _flavours(self, block: Block) -> Callable[[Cells], list[tuple[int, Title]]]:
        """The places of a row's values. A long table names the flavour in each row."""
        titles = list(enumerate(block.titles))
        self._unknown |= {title.text: None for _, title in titles if title.role == UNKNOWN}
        wide = [(i, title) for i, title in titles if title.role == FLAVOUR]
        values = [(i, title) for i, title in titles if title.role == VALUE]
        label = next((i for i, title in titles if title.role == LABEL), None)
        if label is None or not values or wide:
            self._refuse_twins(block.line, [title for _, title in wide])
            return lambda _cells: wide
        # Our export has an empty column "value" too.
        place, value = max(values, key=lambda each: any(cells[each[0]] for _, cells in block.rows))

        def named(cells: Cells) -> list[tuple[int, Title]]:
            if (text := cells[label]) not in self._series:
                self._series[text] = title = title_of(text)
                self._unknown |= {} if title.role == FLAVOUR else {text: None}
            title = self._series[text]
            known = title._replace(times_x=value.times_x or title.times_x)
            return [(place, known)] * (title.role == FLAVOUR)

        return named

    def _refuse_twins(self, line: int, titles: Iterable[Title]) -> None:
        seen: dict[Mixture | None, Title] = {}
        for title in titles:
            if (first := seen.setdefault(title.mixture, title)) is not title:
                pair = f"{checks.shown(first.text)} and {checks.shown(title.text)}"
                raise self.lines.fault(line, f"{pair} name the same flavour. Remove one.")
