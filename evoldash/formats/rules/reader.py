"""A rule from a CSV file, whole or not at all."""

import os
import re
from pathlib import PurePath

from ... import checks
from ...errors import FileError
from ...mellin.rule import MOST_RULE_NODES, Rule
from ..cells import is_cut_short
from ..text import MEGABYTE, read_bytes, table_text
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
    text = table_text(data, name, LARGEST_RULE_FILE, _LIMIT, "rule")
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
    ends = [row.cells[-1] for row in table.rows[-9:]]
    if is_cut_short(ends):
        raise table.fault(
            table.rows[-1].line,
            f"the file ends in {checks.shown(ends[-1])}, which is shorter than the numbers above "
            "it. Was it cut short? If it is whole, end the line.",
        )
