"""Which column of a rule's file is which."""

import re
from collections.abc import Sequence

from ..cells import LAYOUTS, Layout

COLUMNS = ("re_z", "im_z", "re_w", "im_w")

_PARTS = {"re": "re|real|r|ℜ", "im": "im|imag|imaginary|i|ℑ"}
_THINGS = {"z": "(?:z|n|s|nodes?|points?)[jk]?", "w": "(?:w|wt|wgt|weights?|dz|dn)[jk]?"}
_NAMES = {
    f"{part}_{thing}": re.compile(f"(?:{part_as})(?:{thing_as})|(?:{thing_as})(?:{part_as})")
    for thing, thing_as in _THINGS.items()
    for part, part_as in _PARTS.items()
} | {"z": re.compile("(?:z|nodes?)[jk]?"), "w": re.compile(_THINGS["w"]), "x": re.compile("x")}
_PART_THEN_SPACE = re.compile(r"(?<![^\s,;#])(re|im|real|imag|imaginary) +", re.IGNORECASE)
_SPACE_THEN_PART = re.compile(r" +(?=\(?(?:re|im|real|imag|imaginary)\)?(?!\S))", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"(?:v|x|var|c|col|column|field|unnamed)?[ _:]*\d+", re.IGNORECASE)


def names_in(line: str, layout: Layout) -> list[str]:
    """For each cell of a header: one of `COLUMNS`, "z", "w", "x", or else ""."""
    line = line.lstrip("#!%/ ")
    spellings = line, _PART_THEN_SPACE.sub(r"\1_", line), _SPACE_THEN_PART.sub("_", line)
    readings = (
        [_name(cell) for cell in each.split(text)]
        for each in (layout, *LAYOUTS)
        for text in spellings
    )
    return max(readings, key=lambda names: len(set(names) & set(COLUMNS)))


def is_whole(names: Sequence[str]) -> bool:
    return all(names.count(name) == 1 for name in COLUMNS)


def are_placeholders(cells: Sequence[str]) -> bool:
    """Such as V1 or Column1, which a program puts above columns that have no names."""
    return all(_PLACEHOLDER.fullmatch(cell) for cell in cells if cell)


def _name(cell: str) -> str:
    plain = re.sub(r"part|of|the|[\W_]", "", cell.lower())
    return next((name for name, spelt in _NAMES.items() if spelt.fullmatch(plain)), "")
