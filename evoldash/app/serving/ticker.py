"""Calls that are made later, on the event loop."""

import asyncio
import contextlib
from collections.abc import Callable
from functools import partial

import panel as pn
from panel.io.state import set_curdoc

from ..style import served


class Session:
    """The page, or the notebook, in which it was made."""

    def __init__(self) -> None:
        self._document = pn.state.curdoc if served() else None
        self.is_served = self._document is not None

    @property
    def has_ended(self) -> bool:
        return bool(self._document and not self._document.session_context)

    def soon(self, action: Callable[[], None]) -> None:
        """From any thread, for a served page. Nothing happens if its tab has gone."""
        if context := self._document and self._document.session_context:
            # From another thread, the callback could be caught in a hold on the document, and lost.
            with contextlib.suppress(AttributeError, RuntimeError):
                loop = context.server_context.application_context.io_loop
                loop.add_callback(self._schedule, action)

    def _schedule(self, action: Callable[[], None]) -> None:
        if self._document and self._document.session_context:
            with contextlib.suppress(AttributeError, RuntimeError):
                self._document.add_next_tick_callback(partial(self._call, action))

    def later(self, action: Callable[[], None], milliseconds: int) -> bool:
        """False where there is no event loop, as in a plain script."""
        if self._document:
            self._document.add_timeout_callback(partial(self._call, action), milliseconds)
            return True
        try:
            asyncio.get_running_loop().call_later(milliseconds / 1000, action)
        except RuntimeError:
            return False
        return True

    def _call(self, action: Callable[[], None]) -> None:
        with set_curdoc(self._document):
            # Until the page has loaded, Panel drops held changes, even after it has sent the page.
            if pn.state.loaded:
                action()
            else:
                pn.state.onload(partial(self.soon, action))


class Ticker:
    """Calls `action` again and again, resting `milliseconds` in between.

    Panel's periodic callbacks do not rest after a slow call.
    """

    def __init__(self, action: Callable[[], None], milliseconds: int) -> None:
        self._action, self._milliseconds, self._session = action, milliseconds, Session()
        self._scheduled = self.running = False

    def run(self, wanted: bool) -> None:
        self.running = wanted
        if wanted and not self._scheduled:
            self._scheduled = self._session.later(self._tick, self._milliseconds)

    def _tick(self) -> None:
        self._scheduled = False
        if self.running:
            self._action()
            self.run(self.running)
