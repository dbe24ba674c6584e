"""A rule from a CSV file, whole or not at all."""

import os
import re
from pathlib import PurePath

from ... import checks
from ...errors import FileError
from ...mellin.rule import MOST_RULE_NODES, Rule
from ..text import MEGABYTE, decoded, read_bytes, within_limit
from .halves import upper_half
from .table import RuleTable
from .writer import SUFFIXES

LARGEST_RULE_FILE = 32 * MEGABYTE  # room for the most nodes, in UTF-16
_LIMIT = f"A rule has at most {MOST_RULE_NODES:,} nodes."
_OUR_COUNT = re.compile(r"with (\d{1,9}) nodes?\W+(?:made|written) by evoldash")


def read_rule(path: str | os.PathLike[str]) -> Rule:
    """From a CSV file with the columns re_z, im_z, re_w and im_w."""
    path = checks.path("path", path)
    return parse_rule(read_bytes(path, LARGEST_RULE_FILE, _LIMIT), str(path))


def parse_rule(data: bytes, name: str) -> Rule:
    """`name` is the file's, for messages."""
    if SUFFIXES.get(PurePath(name).suffix.lower(), "csv") != "csv":
        raise FileError(f"{name}: a rule is read from CSV, and not from code.")
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise FileError(f"{name}: this is a workbook or an archive. Save the rule as CSV.")
    text = decoded(within_limit(data, LARGEST_RULE_FILE, name, _LIMIT), name, keep_tabs=True)
    table = RuleTable(text, name)
    if table.rows[-1].line > text.count("\n"):
        _refuse_cut_number(table)
    z, weights = table.values.view(complex).T
    if not _is_as_we_wrote_it(table):
        z, weights = upper_half(z, weights, lambda i, why: table.fault(table.rows[i].line, why))
    return Rule(z, weights)


def _is_as_we_wrote_it(table: RuleTable) -> bool:
    """Our files say how many nodes they hold."""
    for number, line in enumerate(table.above, 1):
        if found := _OUR_COUNT.search(line):
            if len(table.rows) < int(found[1]):
                raise table.fault(
                    number,
                    f"it promises {found[1]} nodes, but the file holds {len(table.rows)}. Was it "
                    "cut short? If you took some out, remove this line too.",
                )
            return len(table.rows) == int(found[1])
    return False


def _refuse_cut_number(table: RuleTable) -> None:
    """The last line has no end, which is common. But its last number may have none either."""
    *others, last = (row.cells[-1] for row in table.rows[-9:])
    if len(others) < 2 or not table.rows[-1].cells[-1]:
        return
    shapes = {_shape(cell) for cell in others}
    (digits, exponent), fewest = _shape(last), min(shapes)[0]
    # Many writers drop zeros at the end, and the last few of seventeen digits.
    slack = 4 if fewest > 13 else 1 if len(shapes) == 1 and len(others) > 4 else 2
    lost_digits = fewest > 4 and digits < fewest - slack
    lost_exponent = exponent < min(length for _, length in shapes) and last.lstrip("+-")[:1] != "0"
    if lost_digits or lost_exponent:
        raise table.fault(
            table.rows[-1].line,
            f"the file ends in {checks.shown(last)}, which is shorter than the numbers above it. "
            "Was it cut short? If it is whole, end the line.",
        )


def _shape(cell: str) -> tuple[int, int]:
    """How many digits a number has after its decimal mark, and in its exponent."""
    found = re.search(r"[.,](\d*)(?:[eEdD]?[+-]?(\d+))?", cell)
    return (len(found[1]), min(len(found[2] or ""), 2)) if found else (0, 0)
