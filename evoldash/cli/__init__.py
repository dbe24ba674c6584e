"""The `evoldash` command."""

import functools
import io
import os
import sys
import warnings
from collections.abc import Sequence

from ..errors import AccuracyWarning, InputError
from .parser import parsed

BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def _say(kind: str, message: object) -> None:
    print(f"evoldash: {kind}: {' '.join(str(message).split())}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal can show ≥ or α
    try:
        args = parsed(sys.argv[1:] if argv is None else argv)
        with warnings.catch_warnings():
            say_once = functools.cache(functools.partial(_say, "warning"))
            warnings.showwarning = lambda message, *_, **__: say_once(str(message))
            warnings.simplefilter("always", AccuracyWarning)
            status = int(args.run(args))
        sys.stdout.flush()
        return status
    except InputError as error:
        _say("error", error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes again as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
