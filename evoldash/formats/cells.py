"""Lines of numbers, as spreadsheets, Fortran, NumPy and people write them."""

import contextlib
import csv
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .. import typed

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


# Those that leave a comma to be a decimal mark come first.
LAYOUTS = (*map(_parted_by, ";\t|"), Layout(_at_spaces), _parted_by(","), Layout(_in_brackets))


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


def _float(text: str) -> float:
    return float(text.replace(",", "."))
