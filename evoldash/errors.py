"""What evoldash raises and warns."""

import contextlib
import inspect
import warnings
from collections.abc import Iterator
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class InputError(ValueError):
    """An argument, a setting or a file is not acceptable."""


class ContourError(InputError):
    """Kosower's construction does not apply.

    `reason` is "no-minimum", "third-derivative" or "kernel-pole".
    """

    def __init__(self, message: str, reason: str = "no-minimum") -> None:
        super().__init__(message)
        self.reason = reason


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for."""


class FileError(InputError):
    """A file cannot be read or written. The message names the file and the place."""


class MissingFileError(FileError, FileNotFoundError):
    pass


class ExistingFileError(FileError, FileExistsError):
    pass


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Gathers this thread's accuracy warnings. `warnings.catch_warnings` is not thread-safe."""
    texts: list[str] = []
    token = _collected.set(texts)
    try:
        yield texts
    finally:
        _collected.reset(token)


def warn_of_accuracy(text: str) -> None:
    """The warning points at the nearest caller outside this package."""
    if (texts := _collected.get()) is not None:
        texts.append(text)
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, AccuracyWarning, stacklevel=level)
