"""How far long work has come, and whether it is still wanted."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

_QUIET_SECONDS = 1.0
_WIDTH = 30
_is_wanted = ContextVar[Callable[[], bool]]("is_wanted", default=lambda: True)


class AbandonedError(Exception):
    """Nobody waits for this work any more."""


@contextmanager
def wanted_while(condition: Callable[[], bool]) -> Iterator[None]:
    token = _is_wanted.set(condition)
    try:
        yield
    finally:
        _is_wanted.reset(token)


def stop_if_abandoned() -> None:
    if not _is_wanted.get()():
        raise AbandonedError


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
