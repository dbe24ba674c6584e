"""CSV with its settings in comment lines."""

import csv
import io
from collections.abc import Iterable, Sequence


def caution_lines(cautions: Iterable[str]) -> list[str]:
    """As comments in a header, each on one line."""
    return [f"Caution: {' '.join(text.split())}" for text in cautions]


def csv_text(
    comments: Iterable[str], header: Sequence[str], rows: Iterable[Sequence[object]]
) -> str:
    text = io.StringIO()
    text.writelines(f"# {' '.join(comment.split())}\n" for comment in comments)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text.getvalue()
