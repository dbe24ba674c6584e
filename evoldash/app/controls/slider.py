"""Sliders that stop on round values, and tell a screen reader what these are."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import param
from panel.custom import JSComponent

from ...models.settings import Settings
from ..style import asset, styled

_STEP = 0.05  # in the decimal logarithm


def decades(low: float, high: float) -> list[float]:
    powers = np.arange(np.log10(low), np.log10(high) + _STEP / 2, _STEP)
    return [float(f"{10**power:.2g}") for power in powers]


# Even in the logarithm of x, and then in that of 1 − x.
X_STOPS = [x for x in decades(1e-7, 0.5) if x < 0.5]
X_STOPS += [round(1 - rest, 3) for rest in reversed(decades(0.01, 0.5))]
Q_STOPS = decades(1, 1e5)
# Most of the slider is for the few nodes that a good contour needs.
NODE_STOPS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48, 64)


def stop_after(stops: Sequence[float], before: float, now: float) -> float | None:
    """Where a slider goes next, if it has just moved by one stop."""
    if before not in stops or now not in stops:
        return None
    step = stops.index(now) - stops.index(before)
    place = stops.index(now) + step
    return stops[place] if abs(step) == 1 and 0 <= place < len(stops) else None


class Slider(JSComponent):
    """A value between its stops, as from a link, is kept until the slider is moved."""

    title = param.String()
    stops = param.List()
    now = param.List(doc="The nearest stop's place, and the value as text.")
    shows_value = param.Boolean(True)

    _esm = asset("slider.js")

    def __init__(
        self, values: Sequence[float], moved: Callable[[Any], None], **params: Any
    ) -> None:
        params = {"sizing_mode": "stretch_width", "margin": (3, 8), **params}
        super().__init__(stops=[f"{value:g}" for value in values], **params)
        self._values, self._moved = values, moved
        styled(self)

    def show(self, value: float) -> None:
        self.now = [int(np.argmin(abs(np.subtract(self._values, value)))), f"{value:.10g}"]

    def _handle_msg(self, place: int) -> None:
        self._moved(self._values[min(max(int(place), 0), len(self._values) - 1)])


def slider(settings: Settings, setting: str, values: Sequence[float], **options: Any) -> Slider:
    options = {"title": settings.param[setting].label, **options}
    widget = Slider(
        values, lambda v: setattr(settings, setting, v), css_classes=[f"slide-{setting}"], **options
    )
    widget.show(getattr(settings, setting))
    settings.param.watch(lambda _event: widget.show(getattr(settings, setting)), setting)
    return widget
