"""The quality map, filled in a few cells at a time so that the page stays alive."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar

import panel as pn
from bokeh.events import Tap

from ... import checks
from ...models.contour import OWN_CONTOUR
from ...models.settings import PHYSICS_NAMES
from ...plots.canvas import Canvas
from ...plots.chart import Chart
from ...plots.palette import times_x
from ...plots.quality import quality_map
from ...studies.contour import TOLERANCE_RANGE
from ...studies.quality import MAP_X, QualityMap, map_scales, measure
from ...studies.schemes import CONTOURS
from ...tables.evolved import Evolved
from ..style import paragraph
from ..ticker import Ticker
from ..view import View
from ..widgets import row, select

_SECONDS_AT_ONCE = 0.12
_MEASURES = {"nodes": "nodes needed", "error": "error with the nodes chosen"}


class QualityView(View):
    label = "Quality map"
    reads = (
        *PHYSICS_NAMES,
        *("distribution", "quantity", "nodes", "q1", "tolerance", "map_contour", "map_shows"),
    )
    captions: ClassVar = {
        "map": "Kosower's parabola is made once for each x: at Q0 for valence, at Q1 otherwise. "
        "Where a column darkens, the saddle has moved away and reusing it stops paying. The rivals "
        "are set up afresh in every cell. Click a cell to open it in the lab.",
    }
    grid = '"map" minmax(0, 1fr) / 1fr'

    def finish(self) -> None:
        while self._waiting:
            self._advance()

    def _tools(self) -> Iterable[Any]:
        self.figures["map"].on_render = self._make_clickable
        self._waiting: list[tuple[Evolved, float]] = []
        self._ticker = Ticker(self._advance, 30)
        self._progress = pn.indicators.Progress(max=100, align="end", margin=10, width=220)
        self.param.watch(
            lambda _event: self._ticker.run(self.active and bool(self._waiting)), "active"
        )
        contour = select(self.settings, "map_contour", CONTOURS, width=200)
        return [
            row(
                contour,
                select(self.settings, "map_shows", _MEASURES, width=230),
                self._progress,
                wrap=True,
            )
        ]

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        s = self.settings
        self._waiting, self._progress.visible = [], False
        checks.number("tolerance", s.tolerance, *TOLERANCE_RANGE)
        checks.scale("q1", s.q1)
        source, theory = s.source(), s.theory()
        scales = map_scales(source.q0)
        rows = [Evolved(source, theory, s.distribution, q, s.quantity) for q in scales]
        self._result = QualityMap(
            s.map_contour, s.distribution, s.quantity, s.nodes, s.tolerance, scales, ()
        )
        self._waiting = [(each, x) for each in rows for x in MAP_X]
        self._progress.param.update(value=0, visible=True)
        self._ticker.run(True)
        headline = f"How well does the contour serve {times_x(s.distribution, s.quantity)}?"
        return paragraph("heading", headline), {"map": self._chart()}

    def _chart(self) -> Chart:
        return quality_map(self._result, self.settings.map_shows == "nodes")

    def _advance(self) -> None:
        result, deadline = self._result, time.perf_counter() + _SECONDS_AT_ONCE
        cells = list(result.cells)
        while self._waiting and time.perf_counter() < deadline:
            settings = result.contour, result.nodes, self.settings.q1, result.tolerance
            cells.append(measure(*self._waiting.pop(0), *settings))
        if len(cells) > len(result.cells):
            self._result = replace(result, cells=tuple(cells))
            done = 100 * len(cells) // (len(cells) + len(self._waiting))
            with pn.io.hold():
                self._progress.param.update(value=done, visible=done < 100)
                self.figures["map"].show(self._chart(), self.settings.theme)
        self._ticker.run(bool(self._waiting))

    def _make_clickable(self, canvas: Canvas) -> None:
        canvas.figure.toolbar_location = None  # it would lie over the top row
        canvas.figure.on_event(Tap, self._open)

    def _open(self, event: Any) -> None:
        s, i, j = self.settings, round(event.x), round(event.y)
        if 0 <= i < len(MAP_X) and 0 <= j < len(self._result.scales):
            contours = list(dict.fromkeys([s.map_contour, *s.contours]))
            point = {"x": MAP_X[i], "q": self._result.scales[j], "contours": contours}
            s.param.update(view="lab", **point, **dict.fromkeys(OWN_CONTOUR))
