"""Keeps the complex plane covered and sharp, whatever its size and its window."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...models.settings import Settings
from ...plots.contours.plane import bare_plane
from ...studies.contours.integrand import Integrand
from ...studies.contours.landscape import Landscape
from ...studies.contours.sight import Sight, covering, sharpened, smoothed
from ..parts.plane import Gestures
from ..serving.worker import Newest

# Nothing is sharpened for someone who is still moving a slider.
_REST_MILLISECONDS = 250

_Subject = tuple[Integrand, tuple[float, float, float], Sight]


class Lens:
    """Hands `show` each better picture of an integrand: one that covers, and then a sharp one."""

    def __init__(
        self, gestures: Gestures, settings: Settings, show: Callable[[Landscape, Integrand], None]
    ) -> None:
        self._gestures, self._settings, self._show = gestures, settings, show
        self._work = Newest[tuple[_Subject, Landscape]](self._deliver)
        self._sharp: tuple[_Subject, Landscape] | None = None
        self.drop = self._work.drop

    def at_once(self, land: Landscape, integrand: Integrand, draft: bool = False) -> Landscape:
        """The best that costs little. From any thread."""
        subject, sharp = self._subject(land, integrand), self._sharp
        if sharp and sharp[0] == subject:
            return sharp[1]
        if subject[2].window:
            return covering(land, integrand, subject[2])
        return smoothed(land) if draft else land

    def follow(self, land: Landscape, integrand: Integrand, resting: bool) -> None:
        """After a change of settings, which is `resting`, or else of the sight."""
        subject, sharp = self._subject(land, integrand), self._sharp
        if not (sharp and sharp[0] == subject):
            delay = _REST_MILLISECONDS * resting
            self._work.run(partial(_picture, subject, land, sharp=resting), delay=delay)
        elif not (resting and land is sharp[1]):
            self.drop()
            self._show(sharp[1], integrand)

    def sharpen(self, land: Landscape, integrand: Integrand) -> None:
        """Now, even if no browser has drawn it."""
        self._deliver(_picture(self._subject(land, integrand), land, sharp=True))

    def _subject(self, land: Landscape, integrand: Integrand) -> _Subject:
        return integrand, land.home, self._gestures.sight_of(land.home, self._settings.locked)

    def _deliver(self, found: tuple[_Subject, Landscape]) -> None:
        subject, land = found
        self._show(land, subject[0])
        if land.detail is not None:
            self._sharp = found
        elif not self._work.busy:
            self._work.run(partial(_picture, subject, land, sharp=True))


def _picture(subject: _Subject, land: Landscape, sharp: bool) -> tuple[_Subject, Landscape]:
    integrand, _, sight = subject
    with np.errstate(all="ignore"):
        land = covering(land, integrand, sight)
        land = sharpened(land, integrand, sight) if sharp else land
        bare_plane(integrand, land)  # which keeps its colours, and so spares the event loop
    return subject, land
