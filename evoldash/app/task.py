"""Long work in steps, with a progress bar."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import panel as pn

from ..errors import InputError
from .style import served
from .ticker import Ticker

_SECONDS_AT_ONCE = 0.12


class Task(pn.viewable.Viewer):
    """Runs one piece of work at a time. A new one replaces it; `failed` hears of an InputError."""

    def __init__(self, failed: Callable[[str], None]) -> None:
        super().__init__()
        self._failed = failed
        self._steps: Iterator[float] = iter(())
        self._ticker = Ticker(self._advance, 30)
        self._bar = pn.indicators.Progress(
            max=100, align="end", margin=10, width=180, visible=False
        )

    def start(self, steps: Iterator[float]) -> None:
        """`steps` yields the share that is done."""
        self._steps = steps
        self._bar.param.update(value=0, visible=True)
        self._ticker.run(True)
        while self._ticker.running and not served():
            self._advance()

    def _advance(self) -> None:
        deadline = time.perf_counter() + _SECONDS_AT_ONCE
        try:
            for share in self._steps:
                if time.perf_counter() > deadline:
                    self._bar.value = round(100 * share)
                    return
        except InputError as error:
            self._failed(str(error))
        self._bar.visible = False
        self._ticker.run(False)

    def __panel__(self) -> Any:
        return self._bar
