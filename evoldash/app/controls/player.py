"""Playing x or Q upwards."""

from collections.abc import Callable

from ...models.settings import Settings
from ...studies.evolution.distributions import HIGHEST_SCALE
from ..serving.ticker import Ticker

_LOWEST_X, _HIGHEST_X = 1e-6, 0.9


class Player:
    """Steps the setting named by `settings.playing`, whenever the view is not `busy`."""

    def __init__(self, settings: Settings, busy: Callable[[], bool]) -> None:
        self._settings, self._busy, self._ticker = settings, busy, Ticker(self._step, 250)

    def run(self, allowed: bool) -> None:
        s = self._settings
        self._ticker.run(allowed and s.playing is not None)
        if allowed and s.playing == "q" and s.q >= HIGHEST_SCALE:
            s.q = s.q0
        elif allowed and s.playing == "x" and s.x >= _HIGHEST_X:
            s.x = _LOWEST_X

    def _step(self) -> None:
        s = self._settings
        if self._busy() or not s.playing:
            return
        if s.playing == "q":
            s.q = min(float(f"{s.q * 1.25:.2g}"), HIGHEST_SCALE)
        else:
            odds = 1.5 * s.x / (1 - s.x)
            s.x = min(float(f"{odds / (1 + odds):.2g}"), _HIGHEST_X)
        if (s.playing, getattr(s, s.playing or "x")) in (("q", HIGHEST_SCALE), ("x", _HIGHEST_X)):
            s.playing = None
