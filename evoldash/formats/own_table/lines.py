"""The rows of numbers in a table's file, each with the header and the scale stated above it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import checks, typed
from ...errors import FileError, InputError
from ..cells import BY_COMMAS, COMMENT, Layout, layout_of, numbers_in
from .titles import EXTRA, SCALE_NAME, UNIT, UNKNOWN, Title, X, headers_in, scale_title

WANTED = "A table needs a header that names x, Q and flavours, such as x,Q,g,u,ubar."

_NUMBER = r"(?P<number>[\d.]+(?:,\d+)?(?:[ed][+-]?\d+)?(?:(?: ?[*x×·] ?10)?(?:\^|\*\*)[+-]?\d+)?)"
_STATED = re.compile(
    rf"(?<![\w/*-])(?:(?P<x>x)|{SCALE_NAME}) ?[=:]\s*{_NUMBER}(?![\w/*(](?<![kmgt]))(?: *{UNIT})?",
    re.IGNORECASE,
)
_OUR_EXPORT = re.compile(r"""["#\s]*evoldash \S+: (?!x \S.* from Q0)""")
_OUR_SETTING = re.compile(r'"?# (?:x|q|q0) = ([\d.e+-]+)')
_LONGEST_LINE = 10_000
_MOST_TITLES = 2000  # lines of text, of which each is tried as a header
_SAMPLE = 40


class Stated(NamedTuple):
    """Such as "Q = 100 GeV" in a title."""

    line: int
    title: Title
    value: float


class Block(NamedTuple):
    """Rows, as their line and cells, that have one header and one text above them."""

    line: int  # of the header
    titles: list[Title]
    stated: list[Stated]
    rows: list[tuple[int, list[str]]]


class Lines:
    def __init__(self, text: str, name: str) -> None:
        self._name, self._lines = name, text.split("\n")
        self._bare = [COMMENT.sub("", line) for line in self._lines]
        filled = [line for line in self._bare if re.search(r"\d", line)]
        sample = filled[:: len(filled) // _SAMPLE + 1]
        self._layout = _layout_of([line[:_LONGEST_LINE] for line in sample])
        self.is_our_export = bool(_OUR_EXPORT.match(text))

    def fault(self, line: int, cause: str) -> FileError:
        return FileError(f"{self._name}, line {line}: {cause}")

    def blocks(self) -> Iterator[Block]:
        block, above, titles = None, list[int](), 0
        for number, bare in enumerate(self._bare, 1):
            if len(bare) > _LONGEST_LINE:
                raise self.fault(number, f"{len(bare):,} characters are too many for a row.")
            cells = self._layout.split(bare)
            if not self._is_row(bare, cells):
                above += [number] * bool(re.search(r"\w", self._lines[number - 1]))
                if titles + len(above) > _MOST_TITLES + (number - titles - len(above)):
                    raise self.fault(number, f"there is too much text for a table. {WANTED}")
                continue
            if above or not block:
                if not (new := self._block(above, number, cells, block)):
                    continue
                yield from [block] if block else []
                block, above, titles = new, [], titles + len(above)
            block.rows.append((number, self._fitted(number, cells, block)))
        if not block:
            raise FileError(f"{self._name}: there are no rows of numbers in it. {WANTED}")
        yield block

    def _is_row(self, line: str, cells: Sequence[str]) -> bool:
        """A header of PDG ids is mostly numbers too."""
        filled = [cell for cell in cells if cell]
        count = sum(bool(numbers_in(cell)) for cell in filled)
        if count == len(filled) or not count:
            return bool(count)
        if self._starts_with_a_number(cells) and count > 1:
            return not (re.search(r"\b[xXqQ]\b", line) and any(headers_in(line, self._layout)))
        return (
            (2 * count >= len(filled) > 2 or self._starts_with_a_number(cells))
            and not _STATED.search(line)
            and not any(headers_in(line, self._layout))
        )

    @staticmethod
    def _starts_with_a_number(cells: Sequence[str]) -> bool:
        return bool(re.match(r"[+-]?\d*[.,]?\d", cells[0]))

    def _block(
        self, above: list[int], line: int, cells: list[str], earlier: Block | None
    ) -> Block | None:
        """None if the row, which has no header, is only a title with numbers in it."""
        found = [
            (number, titles)
            for number in above
            if len(text := self._lines[number - 1]) <= _LONGEST_LINE
            for titles in headers_in(text, self._layout)
            if not earlier or _share_known(titles) > 0.5
        ]
        fitting = [each for each in found if self._fits(cells, each[1])]
        plain = [each for each in found if self._bare[each[0] - 1] and _share_known(each[1]) > 0.5]
        if best := fitting or plain or ([] if earlier else found):
            number, titles = max(best[::-1], key=lambda each: _share_known(each[1]))
        elif earlier:
            number, titles = earlier.line, earlier.titles
        elif all(numbers_in(cell) for cell in cells if cell) and sum(map(bool, cells)) > 1:
            raise self._without_header(above, line)
        else:
            return None
        stated = [] if not earlier else earlier.stated
        if not (earlier and self.is_our_export):
            new = self._of_our_export(above) if self.is_our_export else list(self._stated(above))
            roles = {each.title.role for each in new}
            stated = [*(each for each in stated if each.title.role not in roles), *new]
        return Block(number, titles, stated, [])

    def _without_header(self, above: list[int], line: int) -> FileError:
        if not above:
            return self.fault(line, f"no header stands above these numbers. {WANTED}")
        last = checks.shown(self._lines[above[-1] - 1].strip())
        return self.fault(above[-1], f"{last} does not name both x and a flavour. {WANTED}")

    def _fits(self, cells: Sequence[str], titles: Sequence[Title]) -> bool:
        """Empty cells at the end of either do not count."""
        named = max(i for i, each in enumerate(titles, 1) if each.text)
        return len(cells) >= named and not any(cells[len(titles) :])

    def _fitted(self, line: int, cells: list[str], block: Block) -> list[str]:
        if self._fits(cells, block.titles):
            return cells
        count, wanted = len(cells), len(block.titles)
        commas = count > wanted and not any("." in cell for cell in cells)
        hint = " With decimal commas, part the columns by semicolons." * commas
        if count < wanted and not any(self._bare[line:]):
            hint = " Was the file cut short?"
        raise self.fault(
            line,
            f"{checks.shown(self._bare[line - 1].strip())} has {count} column{'s' * (count != 1)}, "
            f"and the header on line {block.line} has {wanted}.{hint}",
        )

    def _stated(self, numbers: Sequence[int]) -> Iterator[Stated]:
        for number in numbers:
            for found in _STATED.finditer(self._lines[number - 1][:_LONGEST_LINE]):
                title = Title(X, found[0]) if found["x"] else scale_title(found[0], found)
                try:
                    yield Stated(number, title, typed.number("", found["number"].rstrip(".")))
                except InputError:
                    yield Stated(number, title, float("nan"))

    def _of_our_export(self, above: Sequence[int]) -> list[Stated]:
        """Its title says which of the settings holds for the plot, and that has all the digits."""
        settings = (_OUR_SETTING.match(self._lines[number - 1]) for number in above)
        exact = {f"{n:g}": n for found in settings if found for n in numbers_in(found[1])}
        first = list(self._stated([1]))[:1]
        return [each._replace(value=exact.get(f"{each.value:g}", each.value)) for each in first]


def _layout_of(sample: Sequence[str]) -> Layout:
    """Where commas and spaces part the cells alike, commas also show the empty ones."""
    found = layout_of(sample, 3)
    # In a table of two columns, only a title has three numbers.
    counts = [sum(bool(numbers_in(cell)) for cell in found.split(line)) for line in sample]
    if 2 * sum(count >= 3 for count in counts) <= len(sample):
        found = layout_of(sample, 2)
    alike = [[*filter(None, BY_COMMAS.split(line))] == found.split(line) for line in sample]
    return BY_COMMAS if not found.keeps_empty_cells and 2 * sum(alike) > len(sample) else found


def _share_known(titles: Sequence[Title]) -> float:
    roles = [each.role for each in titles if each.role != EXTRA]
    return 1 - roles.count(UNKNOWN) / len(roles)
