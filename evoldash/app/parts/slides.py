"""What a presentation has under its one plot: the others' names, and a slider or two."""

from collections.abc import Sequence
from typing import Any

import panel as pn

from ...models.settings import Settings
from ..controls.slider import NODE_STOPS, Q_STOPS, X_STOPS, slider
from ..style import SHRINKS, styled

LEVERS = {"x": X_STOPS, "q": Q_STOPS, "nodes": NODE_STOPS}
_LARGE = (
    ":host { --font-size: 16px; } .bk-btn-group { flex-wrap: wrap; } .bk-btn { font-size: 16px; }"
)


class Slides(pn.viewable.Viewer):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings, self._showing = settings, False
        self._names = styled(pn.widgets.RadioButtonGroup(align="center", margin=(4, 8)), _LARGE)
        self._names.css_classes = ["slides"]
        self._names.param.watch(self._chosen, "value")
        wide = {"flex": "1 1 150px", "max-width": "480px"}
        self._levers = {
            name: slider(settings, name, stops, margin=(4, 16), styles=wide)
            for name, stops in LEVERS.items()
        }
        self._layout = pn.Row(
            self._names,
            *self._levers.values(),
            sizing_mode="stretch_width",
            styles={"flex": "none", "flex-wrap": "wrap", "justify-content": "center", **SHRINKS},
        )

    def show(self, plots: Sequence[str], presented: str | None, levers: Sequence[str]) -> None:
        """What is shown here is no choice of the visitor's, and must not be heard as one."""
        self._showing = True
        options = {key.capitalize(): place for place, key in enumerate(plots, 1)}
        place = plots.index(presented) + 1 if presented else None
        self._names.param.update(options=options, value=place, visible=len(plots) > 1)
        self._showing = False
        for name, lever in self._levers.items():
            lever.visible = name in levers

    def _chosen(self, event: Any) -> None:
        if not self._showing and event.new:
            self._settings.slide = event.new

    def __panel__(self) -> Any:
        return self._layout
