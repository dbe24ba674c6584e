"""The bar that leads through the tour."""

from typing import Any

import panel as pn

from ..models.settings import Settings
from ..models.tour import STOPS
from .formulae import typeset
from .style import markup
from .widgets import button, row


class TourBar(pn.viewable.Viewer):
    """It is filled when the tour is first taken."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        tint = "color-mix(in srgb, #1a80c4 14%, transparent)"
        self._layout = pn.Column(
            sizing_mode="stretch_width", styles={"background": tint, "flex": "none"}
        )
        settings.param.watch(self._show, "tour")
        self._show()

    def _fill(self) -> None:
        s = self.settings
        self._text = markup()
        self._back = button("Back", lambda: s.go_to_stop(s.tour - 1), width=70)
        self._next = button("Next", lambda: s.go_to_stop(s.tour + 1), width=70, color="primary")
        self._layout[:] = [
            self._text,
            row(self._back, self._next, button("Close", s.leave_tour, width=70)),
        ]

    def _show(self, *_events: Any) -> None:
        number = self.settings.tour
        self._layout.visible = number > 0
        if number:
            if not self._layout.objects:
                self._fill()
            stop = STOPS[number - 1]
            title = f"{number} of {len(STOPS)}. {stop.title}."
            text = f"<b>{title}</b> {typeset(stop.text)}<br><i>{typeset(stop.question)}</i>"
            self._text.object = f'<div class="readout tour">{text}</div>'
            self._back.disabled, self._next.disabled = number == 1, number == len(STOPS)

    def __panel__(self) -> Any:
        return self._layout
