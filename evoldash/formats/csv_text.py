"""CSV with its settings in comment lines."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# A spreadsheet takes a cell that starts so for a formula, unless it is a number. Some part their
# cells at a semicolon. In a comment, a quote there would run on into the lines below.
_NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\s*(?:[,;]|$)"
_FORMULA = rf"(?=\s*(?!{_NUMBER})[=+\-@])"
_IN_A_CELL = re.compile(rf"(?:^|(?<=[;\t\r\n])){_FORMULA}")
_IN_A_COMMENT = re.compile(rf'(?<=[,;])(?:{_FORMULA}|(?=\s*"))')


def caution_lines(cautions: Iterable[str]) -> list[str]:
    """As comments in a header, each on one line."""
    return [f"Caution: {' '.join(text.split())}" for text in cautions]


def csv_text(
    comments: Iterable[str], header: Sequence[str], rows: Iterable[Sequence[object]]
) -> str:
    """Text stays text: an apostrophe goes before what could be taken for a formula."""
    text = io.StringIO()
    text.writelines(f"# {_as_text(' '.join(each.split()), _IN_A_COMMENT)}\n" for each in comments)
    csv.writer(text, lineterminator="\n").writerows(
        [_as_text(cell, _IN_A_CELL) if isinstance(cell, str) else cell for cell in row]
        for row in (header, *rows)
    )
    return text.getvalue()


def _as_text(text: str, formula: re.Pattern[str]) -> str:
    return formula.sub("'", text)
