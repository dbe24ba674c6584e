"""The bar that leads through the tour."""

from typing import Any

import panel as pn

from ..models.settings import Settings
from ..models.tour import STOPS
from .style import styled
from .widgets import button

# KaTeX writes each formula twice. Panel 1.9 hides the HTML, 1.11 clips the MathML, and an offline
# notebook has the stylesheet of neither. Only the MathML can do without one, so that is shown.
_TEXT_STYLE = """
:host { line-height: 1.35; }
.katex { font-size: 1.08em; }
.katex-html { display: none; }
.katex .katex-mathml { all: unset !important; }
"""


class TourBar(pn.viewable.Viewer):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        text = pn.pane.LaTeX(
            renderer="katex",
            sizing_mode="stretch_width",
            margin=0,
            styles={"font-size": "15px"},
        )
        self._text = styled(text, _TEXT_STYLE)
        self._back = button("Back", lambda: settings.go_to_stop(settings.tour - 1), width=70)
        self._next = button(
            "Next", lambda: settings.go_to_stop(settings.tour + 1), width=70, color="primary"
        )
        leave = button("Close", settings.leave_tour, width=70)
        self._layout = pn.Row(
            self._text,
            pn.Column(self._next, self._back, leave),
            sizing_mode="stretch_width",
            styles={
                "background": "color-mix(in srgb, #1a80c4 14%, transparent)",
                "flex": "none",
                "padding": "5px 0 2px 10px",
            },
        )
        settings.param.watch(self._show, "tour")
        self._show()

    def _show(self, *_events: Any) -> None:
        number = self.settings.tour
        self._layout.visible = number > 0
        if number:
            stop = STOPS[number - 1]
            title = f"{number} of {len(STOPS)}. {stop.title}."
            # Browsers drop the thin space from the MathML that Panel shows.
            text = stop.text.replace(r"\,", r"\hspace{0.25em}")
            self._text.object = f"<b>{title}</b> {text}<br><i>{stop.question}</i>"
            self._back.disabled, self._next.disabled = number == 1, number == len(STOPS)

    def __panel__(self) -> Any:
        return self._layout
