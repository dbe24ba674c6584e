"""The four columns of a rule's file, out of whatever surrounds them."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import checks
from ...arrays import Real
from ...errors import FileError
from ...mellin.rule import MOST_RULE_NODES
from ..cells import COMMENT, DecimalMarks, Layout, layout_of, numbers_in
from .columns import COLUMNS, are_placeholders, is_whole, names_in

WANTED = f"A rule has a line for each node, with the four numbers {', '.join(COLUMNS)}."

_STARTS_WITH_A_NUMBER = re.compile(r"""^[ \t,;|"'(\[{]*[+-]?[.,]?\d""", re.MULTILINE)
# A cell of text, but not one of those that programs put for a missing number.
_WORD = re.compile(r"(?!n/?a|null|none|missing|inf)[^\W\d]\D*", re.IGNORECASE)
_MOST_OTHER_LINES = 1000  # titles, of which each is tried as a header
_LONGEST_LINE = 10_000
_SAMPLE = 40


class Row(NamedTuple):
    line: int
    cells: list[str]


class RuleTable:
    """`values` has a row for each node, in the order of `COLUMNS`. `above` is the text before."""

    def __init__(self, text: str, name: str) -> None:
        self._name = name
        starts = _STARTS_WITH_A_NUMBER.finditer(text)
        if any(itertools.islice(starts, MOST_RULE_NODES + _MOST_OTHER_LINES, None)):
            raise too_many_nodes(name)
        if text.count("\n") > 4 * MOST_RULE_NODES:
            raise FileError(
                f"{name}: too many lines for a rule of at most {MOST_RULE_NODES:,} nodes."
            )
        lines = text.split("\n")
        self._layout, self.rows = self._rows(lines)
        self.above = lines[: self.rows[0].line - 1]
        self.values = self._values(self._places())

    def fault(self, line: int, cause: str) -> FileError:
        return FileError(f"{self._name}, line {line}: {cause}")

    def _rows(self, lines: Sequence[str]) -> tuple[Layout, list[Row]]:
        """From the first line that is mostly numbers to the last, so that none is lost."""
        filled = []
        for number, line in enumerate(lines, 1):
            if len(line) > _LONGEST_LINE and not COMMENT.match(line[:100]):
                raise self.fault(number, f"{len(line):,} characters are too many. {WANTED}")
            if re.search(r"[^\s,;|\"'=:+\-\[\]{}]", bare := COMMENT.sub("", line)):
                filled.append((number, bare))
        if len(filled) > MOST_RULE_NODES + _MOST_OTHER_LINES:
            raise too_many_nodes(self._name)
        sample = filled[:: len(filled) // _SAMPLE + 1]
        layout = layout_of([line for _, line in sample], len(COLUMNS))
        rows = [Row(number, layout.split(line)) for number, line in filled]
        first = next((i for i, row in enumerate(rows) if _is_data(row)), None)
        if first is None:
            raise FileError(f"{self._name}: there are no nodes in it. {WANTED}")
        last = next(
            i
            for i in reversed(range(len(rows)))
            if _is_data(rows[i]) or re.fullmatch(r"[\d\s.,;eEdD+-]+", filled[i][1])
        )
        if not any(is_whole(names_in(line, layout)) for _, line in filled[:first][-_SAMPLE:]):
            first += _titles(rows[first : last + 1][:_SAMPLE], filled[first:][:_SAMPLE], layout)
        # As pandas numbers the columns that have no names.
        first += first < last and "".join(rows[first].cells) in ("0123", "1234", "01")
        if last - first >= MOST_RULE_NODES:
            raise too_many_nodes(self._name)
        return layout, rows[first : last + 1]

    def _header(self) -> tuple[int, list[str]]:
        """Its line, and a name for each cell. It may be a comment, as NumPy writes it."""
        candidates = [
            (number, line, names_in(line, self._layout))
            for number, line in list(enumerate(self.above, 1))[: -_SAMPLE - 1 : -1]
            if len(line) <= _LONGEST_LINE and re.search(r"\w", line)
        ]
        for number, _, names in candidates:
            if is_whole(names):
                return number, names
        width = sum(map(bool, self.rows[0].cells))
        for number, line, names in candidates[:1]:
            cells = [cell for cell in self._layout.split(line.lstrip("#!%/ ")) if cell]
            known = [name for name in names if name and name != "x"]
            if sorted(known) == ["w", "z"] and len(cells) <= 3:
                return number, known
            is_plain = self._layout.keeps_empty_cells and not COMMENT.match(line)
            if len(set(known) & set(COLUMNS)) > 1 or (
                is_plain and len(cells) == width and not are_placeholders(cells)
            ):
                odd = next(name for name in COLUMNS if names.count(name) != 1)
                count = "more than one column" if odd in names else "no column"
                raise self.fault(
                    number, f"the header {checks.shown(line)} has {count} for {odd}. {WANTED}"
                )
        return 0, []

    def _places(self) -> list[int]:
        """Of the cells to read, in the order of `COLUMNS`. A complex number stands for two."""
        line, names = self._header()
        width = self._width(len(names) if is_whole(names) else 0)
        used = [i for i in range(width) if any(_cell(row, i) for row in self.rows)]
        is_aligned = len(names) == width or (
            self._layout.keeps_empty_cells and width < len(names) == len(self.rows[0].cells)
        )
        if is_whole(names) and is_aligned:
            self._refuse_many_rules(names)
            return [names.index(name) for name in COLUMNS]
        is_complex = any(len(numbers_in(cell)) == 2 for row in self.rows[:9] for cell in row.cells)
        wanted = 2 if is_complex else 4
        if len(used) == wanted + 1 and self._counts_rows(used[0]):
            used = used[1:]
        if len(used) != wanted or (is_complex and is_whole(names)):
            named = f", and the header on line {line} has {len(names)}" * is_whole(names)
            commas = len(used) > 5 and not any("." in cell for cell in self.rows[0].cells)
            hint = " With decimal commas, part the columns by semicolons." * commas
            raise self.fault(
                self.rows[0].line, f"there are {len(used)} columns{named}. {WANTED}{hint}"
            )
        if is_whole(names):
            order = [name for name in names if name in COLUMNS]
            return [used[order.index(name)] for name in COLUMNS]
        return used[wanted // 2 :] + used[: wanted // 2] if names == ["w", "z"] else used

    def _width(self, of_header: int) -> int:
        """Only empty cells at the end of a line may be left out."""
        filled = [len(row.cells) - _empty_at_end(row.cells) for row in self.rows]
        counts = Counter(filled)
        usual = max(counts, key=lambda count: (counts[count], count in (4, of_header)))
        for row, count in zip(self.rows, filled, strict=True):
            has_room = self._layout.keeps_empty_cells and count <= len(row.cells) == of_header
            if count != usual and not has_room:
                cut = " Was the file cut short?" * (row is self.rows[-1] and count < usual)
                raise self.fault(
                    row.line,
                    f"{checks.shown(' '.join(row.cells))} has {count} column{'s' * (count != 1)}, "
                    f"where other lines have {usual}.{cut}",
                )
        return max(filled)

    def _counts_rows(self, place: int) -> bool:
        """Sorted or not, the numbers of the rows are whole, and differ."""
        cells = [_cell(row, place) for row in self.rows]
        found = {numbers_in(cell) for cell in cells}
        return len(found) == len(cells) and all(
            len(each) == 1 and each[0].is_integer() for each in found
        )

    def _refuse_many_rules(self, names: list[str]) -> None:
        for row in self.rows if "x" in names else ():
            if _cell(row, place := names.index("x")) != _cell(self.rows[0], place):
                raise self.fault(row.line, "the column x changes. A file holds one rule.")

    def _values(self, places: Sequence[int]) -> Real:
        values: list[float] = []
        marks = DecimalMarks()
        for row in self.rows:
            if re.match(r"(?:total|sum|mean|average)\b", row.cells[0], re.IGNORECASE):
                raise self.fault(row.line, f"{checks.shown(row.cells[0])} is no node: remove it.")
            cells = [_cell(row, place) for place in places]
            for k, cell in enumerate(cells):
                values += self._numbers(row.line, COLUMNS[k] if cells[2:] else "zw"[k], cell)
            marks.note(row.line, "".join(cells))
        if clash := marks.clash():
            raise self.fault(*clash)
        return np.reshape(values, (-1, 4))

    def _numbers(self, line: int, column: str, cell: str) -> tuple[float, ...]:
        found, count = numbers_in(cell), 1 if column in COLUMNS else 2
        if not 0 < len(found) <= count:
            cause = f"= {checks.shown(cell)} is not a {'real ' * bool(found)}number" * bool(cell)
            hint = " Fortran prints stars for one that overflows its format." * ("**" in cell)
            if line == self.rows[0].line and _WORD.fullmatch(cell):
                hint = " If the line is a title, put # before it."
            raise self.fault(line, f"{column} {cause or 'is missing'}.{hint}")
        if not (abs(found[0]) < 1e100 and abs(found[-1]) < 1e100):
            raise self.fault(line, f"{column} = {cell[:40]} must be finite, and below 1e100.")
        return found if len(found) == count else (*found, 0.0)


def too_many_nodes(name: str) -> FileError:
    return FileError(f"{name}: too many nodes: the limit is {MOST_RULE_NODES:,}.")


def _cell(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _empty_at_end(cells: Sequence[str]) -> int:
    return next((count for count, cell in enumerate(reversed(cells)) if cell), len(cells))


def _titles(rows: Sequence[Row], lines: Sequence[tuple[int, str]], layout: Layout) -> int:
    """How many of `rows` are titles that hold numbers, such as "Ray 1.9 135", or their header."""
    width = Counter(sum(map(bool, row.cells)) for row in rows[::-1]).most_common(1)[0][0]
    count, may_be_a_node = 0, False
    for place, (row, (_, line)) in enumerate(zip(rows[:-1], lines, strict=False), 1):
        cells = [cell for cell in row.cells if cell]
        is_word = [bool(_WORD.fullmatch(cell)) for cell in cells]
        if not _is_data(row):
            may_be_a_node &= not is_whole(names_in(line, layout))  # none stands above the header
        elif len(cells) == width and not any(is_word):
            break
        else:
            is_labelled = len(cells) > width and not any(is_word[-width:])
            may_be_a_node |= len(cells) == width or is_labelled or not is_word[0]
        count = count if may_be_a_node else place
    return count


def _is_data(row: Row) -> bool:
    counts = [len(numbers_in(cell)) for cell in row.cells if cell]
    return sum(counts) >= 4 or sum(counts) >= max(2, counts.count(0))
