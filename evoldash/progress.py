"""How far long work has come."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_QUIET_SECONDS = 1.0
_WIDTH = 30


def with_progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """Draws a bar on a terminal, once the work has taken a second, and clears it at the end."""
    shown = getattr(sys.stderr, "isatty", bool)()
    due, line = time.monotonic() + _QUIET_SECONDS, ""
    try:
        for done, item in enumerate(items, 1):
            if shown and time.monotonic() >= due:
                due = time.monotonic() + 0.1
                filled = min(_WIDTH * done // max(total, 1), _WIDTH)
                line = f"{what} [{'#' * filled:<{_WIDTH}}] {done} of {total}"
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
            yield item
    finally:
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
