"""Lines of numbers, as spreadsheets, Fortran, NumPy and people write them."""

import contextlib
import csv
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .. import typed

COMMENT = re.compile(
    r"""^[\s,;"']*(?:#(?![A-Z/0]+[!?]|N/A|##+[,;\t])|[!%]|//).*|\s(?:#\s|!|//).*"""
)
_MANTISSA = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_REAL = re.compile(rf"[+-]?(?:{_MANTISSA}(?:e[+-]?\d+)?|nan|inf|infinity)", re.ASCII)
_PART = rf"{_MANTISSA}(?:e[+-]?\d+)?"
_COMPLEX = re.compile(rf"\(?(?:([+-]?{_PART}) ?(?=[+-]))?([+-]{{0,2}}) ?({_PART})[ *]?[ij]\)?")
# Fortran drops the letter from an exponent of three digits. Mathematica writes *^.
_EXPONENT = re.compile(r"(?<=[\d.,])(?:q|\*\^)(?=[+-]?\d+$)|(?<=\d)(?=[+-]\d{3}$)")
# Fortran's fixed widths leave no room before a minus sign.
_GAP = re.compile(r"\s+|(?<=[eEdD][+-]\d\d)(?=-\d*\.)")
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*,[^()\[\]{}]*)[)\]}]")


class Layout(NamedTuple):
    split: Callable[[str], list[str]]
    keeps_empty_cells: bool = False


def _parted_by(mark: str) -> Layout:
    def split(line: str) -> list[str]:
        cells = line.split(mark)
        if '"' in line:
            with contextlib.suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
        return [cell.strip(" \t\"'") for cell in cells]

    return Layout(split, keeps_empty_cells=True)


def _at_spaces(line: str) -> list[str]:
    return [bare for cell in _GAP.split(line) if (bare := cell.strip("\"'").rstrip(",;"))]


def _in_brackets(line: str) -> list[str]:
    """Such as Fortran's (1.9,0.1) (0.2,0.3), or a row of a list."""
    if not _BRACKETED.search(line):
        return [line]
    for _ in range(3):
        line = _BRACKETED.sub(r" \1 ", line)
    return _at_spaces(re.sub(r'[,;"\[\]{}]', " ", line))


BY_COMMAS = _parted_by(",")
# Those that leave a comma to be a decimal mark come first.
LAYOUTS = (*map(_parted_by, ";\t|"), Layout(_at_spaces), BY_COMMAS, Layout(_in_brackets))


def numbers_in(cell: str) -> tuple[float, ...]:
    """One for a real number, two for a complex one, and none for anything else."""
    text = cell.lower()
    if not _REAL.fullmatch(text):
        if len(text) > 1000:
            return ()
        text = typed.with_e_exponents(text)
        if found := _COMPLEX.fullmatch(text):
            sign = (-1) ** found[2].count("-")
            return _float(found[1] or "0"), sign * _float(found[3])
        text = _EXPONENT.sub("e", text) if re.search(r"[.,^]", text) else text
        if not _REAL.fullmatch(text):
            return ()
    return (_float(text),)


def layout_of(lines: Sequence[str], least: int) -> Layout:
    """The one that finds `least` numbers on the most lines, or else the most numbers."""

    def merit(layout: Layout) -> tuple[int, int]:
        counts = [sum(len(numbers_in(cell)) for cell in layout.split(line)) for line in lines]
        return sum(count >= least for count in counts), sum(min(count, least) for count in counts)

    return max(LAYOUTS, key=merit)


class DecimalMarks:
    """The numbers of one file must have one decimal mark."""

    def __init__(self) -> None:
        self._first_lines: dict[str, int] = {}

    def note(self, line: int, numbers: str) -> None:
        for mark in ".,":
            if mark in numbers:
                self._first_lines.setdefault(mark, line)

    def clash(self) -> tuple[int, str] | None:
        """A line, and what is wrong with it."""
        if len(lines := self._first_lines) < 2:
            return None
        return max(lines.values()), (
            f"line {lines['.']} has a decimal point and line {lines[',']} a comma in a number, "
            "so one may group thousands. Use the same decimal mark throughout."
        )


def is_cut_short(column: Sequence[str]) -> bool:
    """Whether the last of these numbers has lost digits that those above it have."""
    *others, last = column
    if len(others) < 2 or not last:
        return False
    shapes = {_shape(cell) for cell in others}
    (digits, exponent), fewest = _shape(last), min(shapes)[0]
    # Many writers drop zeros at the end, and the last few of seventeen digits.
    slack = 4 if fewest > 13 else 1 if len(shapes) == 1 and len(others) > 4 else 2
    lost_digits = fewest > 4 and digits < fewest - slack
    lost_exponent = exponent < min(length for _, length in shapes) and last.lstrip("+-")[:1] != "0"
    return lost_digits or lost_exponent


def _shape(cell: str) -> tuple[int, int]:
    """How many digits a number has after its decimal mark, and in its exponent."""
    found = re.search(r"[.,](\d*)(?:[eEdD]?[+-]?(\d+))?", cell)
    return (len(found[1]), min(len(found[2] or ""), 2)) if found else (0, 0)


def _float(text: str) -> float:
    return float(text.replace(",", "."))
