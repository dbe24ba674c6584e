"""The places that the saddle has passed while x or Q was played."""

from collections.abc import Sequence
from typing import Any

from ...models.settings import Settings
from ...plots.palette import place_of
from ...studies.contours.integrand import Integrand
from ...studies.contours.schemes import vertex


class Trail:
    """It stays after the play has ended, until one of `names` changes, or until Reset."""

    def __init__(self, settings: Settings, names: Sequence[str]) -> None:
        self._settings, self._played = settings, ""
        self.places: dict[str, float] = {}  # by a note on each
        settings.param.watch(self._hear, [*names, "playing", "resets"])

    def extend(self, integrand: Integrand) -> None:
        if self._played:
            self.places[place_of(integrand)] = vertex(integrand)[0]

    def _hear(self, *events: Any) -> None:
        changed, playing = {event.name for event in events}, self._settings.playing
        if changed - {"playing", playing} or (playing and "playing" in changed):
            self.places, self._played = {}, playing or ""
