"""Work done a little at a time, between the page's other events."""

import asyncio
import contextlib
from collections.abc import Callable
from functools import partial

import panel as pn
from panel.io.state import set_curdoc

from .style import served


class Ticker:
    """Calls `action` again and again, resting `milliseconds` in between.

    Panel's periodic callbacks do not rest after a slow call. With no event loop, as in a plain
    script, nothing is called.
    """

    def __init__(self, action: Callable[[], None], milliseconds: int) -> None:
        self._action, self._milliseconds = action, milliseconds
        self._document = pn.state.curdoc if served() else None
        self._scheduled = False
        self.running = False

    def run(self, wanted: bool) -> None:
        self.running = wanted
        if not wanted or self._scheduled:
            return
        if self._document:
            self._scheduled = True
            schedule = partial(self._document.add_timeout_callback, self._tick, self._milliseconds)
            # Until the page has loaded, Panel drops held changes, even after it has sent the page.
            if pn.state.loaded:
                schedule()
            else:
                pn.state.onload(schedule)
        else:
            with contextlib.suppress(RuntimeError):
                asyncio.get_running_loop().call_later(self._milliseconds / 1000, self._tick)
                self._scheduled = True

    def _tick(self) -> None:
        self._scheduled = False
        if self.running:
            with set_curdoc(self._document) if self._document else contextlib.nullcontext():
                self._action()
            self.run(self.running)
