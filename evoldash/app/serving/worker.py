"""Work done off the event loop, so that one visitor's job does not stop the others."""

import logging
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
import panel as pn

from ...errors import InputError
from ...progress import wanted_while
from .ticker import Session, Ticker

Result = TypeVar("Result")

# Long work has threads of its own, and so never holds up a redraw.
REDRAWS = ThreadPoolExecutor(4, "evoldash-redraw")
LONG_WORK = ThreadPoolExecutor(1, "evoldash-long")
# Tuning can take a minute and has no slices, so it would hold up maps and uploads.
TUNING = ThreadPoolExecutor(1, "evoldash-tuning")
# Work that has run this long is called slow, and a newer request no longer waits for it.
_SLOW_MILLISECONDS = 300
_SLICE_SECONDS = 0.2
# Long enough for the last result to have been sent.
_IDLE_MILLISECONDS = 100
_UNDER_WAY: set[Future[Any]] = set()  # the redraws of all visitors


def explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    logging.getLogger(__name__).error("A view failed", exc_info=error)
    return f"evoldash failed on these settings: {error!r}"


class Newest(Generic[Result]):
    """Runs the newest of the jobs that it is given, and drops those that it overtakes.

    `deliver` and `slow` are called on the event loop. Without a server a job runs at once.
    """

    def __init__(
        self, deliver: Callable[[Result], None], slow: Callable[[], None] = lambda: None
    ) -> None:
        self._deliver, self._slow, self._session = deliver, slow, Session()
        self._waiting: Callable[[], Result] | None = None
        self._running: set[int] = set()
        self._asked = self._delivered = 0

    @property
    def busy(self) -> bool:
        return self._delivered < self._asked

    def run(self, job: Callable[[], Result], patience: float = 0, delay: int = 0) -> None:
        """A job that ends within `patience` seconds is delivered before this returns.

        One with a `delay`, in milliseconds, starts only if nothing has overtaken it by then.
        """
        if not self._session.is_served:
            return self._deliver(job())
        if delay:
            self._asked, self._waiting = self._asked + 1, None
            self._session.later(partial(self._run_if_newest, job, self._asked), delay)
            return None
        self._asked, self._waiting = self._asked + 1, job
        if not self._running:
            self._start(patience)
        if self.busy:
            self._session.later(partial(self._check, self._delivered), _SLOW_MILLISECONDS)

    def _run_if_newest(self, job: Callable[[], Result], number: int) -> None:
        if self.busy and number == self._asked:
            self.run(job)

    def if_idle(self, job: Callable[[], object]) -> None:
        """For work that only fills caches. It is skipped if anyone is waiting for a redraw."""

        def start() -> None:
            if not _UNDER_WAY:
                LONG_WORK.submit(lambda: None if _UNDER_WAY else job())

        if self._session.is_served:
            self._session.later(start, _IDLE_MILLISECONDS)

    def drop(self) -> None:
        self._waiting, self._delivered = None, self._asked

    def _start(self, patience: float = 0) -> None:
        job, number, self._waiting = self._waiting, self._asked, None
        if job:
            self._running.add(number)
            future = REDRAWS.submit(job)
            _UNDER_WAY.add(future)
            future.add_done_callback(_UNDER_WAY.discard)
            if patience and wait([future], patience).done:
                return self._finish(number, future)
            future.add_done_callback(
                lambda _: self._session.soon(partial(self._finish, number, future))
            )

    def _check(self, delivered: int) -> None:
        if self.busy and self._delivered == delivered:
            self._slow()
            if len(self._running) < 2:
                self._start()

    def _finish(self, number: int, future: Future[Result]) -> None:
        self._running.discard(number)
        self._start()
        if number > self._delivered:
            self._delivered = number
            self._deliver(future.result())
        if self.busy:
            self._session.later(partial(self._check, self._delivered), _SLOW_MILLISECONDS)


class Task(pn.viewable.Viewer):
    """Long work in slices, with a progress bar. New work replaces the old.

    The steps yield the share that is done. They must touch no widget and no setting: what they
    return goes to `done`, on the event loop.
    """

    def __init__(self, failed: Callable[[str], None], threads: Executor = LONG_WORK) -> None:
        super().__init__()
        self._failed, self._threads, self._session = failed, threads, Session()
        self._steps: Iterator[float] | None = None
        self._ticker = Ticker(self._advance, 30)
        self._paused = self._in_flight = False
        self._bar = pn.indicators.Progress(
            max=100, align="end", margin=10, width=160, visible=False
        )

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def start(
        self,
        steps: Generator[float, None, Result],
        done: Callable[[Result], None],
        meanwhile: Callable[[], None] = lambda: None,
    ) -> None:
        self._steps, self._done, self._meanwhile = steps, done, meanwhile
        self._bar.param.update(value=0, visible=True)
        self.pause(False)

    def stop(self) -> None:
        self._steps, self._bar.visible = None, False

    def pause(self, paused: bool) -> None:
        self._paused = paused
        if not self._session.is_served:
            self._ticker.run(self.busy and not paused)
        elif (steps := self._steps) and not (paused or self._in_flight):
            self._in_flight = True
            self._threads.submit(self._work_on, steps)

    def _work_on(self, steps: Iterator[float]) -> None:
        with wanted_while(lambda: steps is self._steps and not self._session.has_ended):
            outcome = _slice(steps)
        self._session.soon(partial(self._sliced, steps, outcome))

    def finish(self) -> None:
        """Without a server: does the rest now."""
        while self.busy and not self._session.is_served:
            self._advance()

    def _advance(self) -> None:
        if self._steps:
            self._sliced(self._steps, _slice(self._steps))

    def _sliced(self, steps: Iterator[float], outcome: float | Exception) -> None:
        self._in_flight = False
        if steps is self._steps:
            with pn.io.hold():
                if isinstance(outcome, Exception):
                    self.stop()
                    ended = isinstance(outcome, StopIteration)
                    self._done(outcome.value) if ended else self._failed(explained(outcome))  # type: ignore[attr-defined]
                else:
                    self._bar.value = round(100 * outcome)
                    self._meanwhile()
        self.pause(self._paused)

    def __panel__(self) -> Any:
        return self._bar


def _slice(steps: Iterator[float]) -> float | Exception:
    deadline = time.perf_counter() + _SLICE_SECONDS
    try:
        with np.errstate(all="ignore"):
            while True:
                share = next(steps)
                if time.perf_counter() > deadline:
                    return share
    except Exception as outcome:
        return outcome
