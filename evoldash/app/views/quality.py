"""The quality map, filled in a few cells at a time so that the page stays alive."""

import itertools
from collections.abc import Generator, Iterable
from dataclasses import replace
from typing import Any, ClassVar

from bokeh.events import Tap

from ... import checks
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.canvas import Canvas
from ...plots.palette import label_of
from ...plots.quality import quality_map
from ...studies.contour import TOLERANCE_RANGE
from ...studies.quality import MAP_X, Cell, QualityMap, map_cautions, map_scales, measure
from ...studies.schemes import CONTOURS
from ...tables.evolved import Evolved
from ..style import paragraph
from ..view import Shown, View, notify
from ..widgets import row, select
from ..worker import Task

_MEASURES = {"nodes": "nodes needed", "error": "error with the nodes chosen"}


class QualityView(View):
    label = "Quality map"
    reads = (
        *PHYSICS_NAMES,
        *("distribution", "quantity", "nodes", "q1", "tolerance", "map_contour", "map_shows"),
    )
    captions: ClassVar = {"map": ""}
    grid = '"map" minmax(0, 1fr) / 1fr'
    heights: ClassVar = {"map": "520px"}

    @property
    def busy(self) -> bool:
        return super().busy or self._task.busy

    def finish(self) -> None:
        self._task.finish()

    def _tools(self) -> Iterable[Any]:
        self.figures["map"].on_render = self._make_clickable
        self._task = Task(self._complaints.show)
        self.param.watch(lambda _event: self._task.pause(not self.active), "active")
        contour = select(self.settings, "map_contour", CONTOURS, width=200)
        shows = select(self.settings, "map_shows", _MEASURES, width=230)
        return [row(contour, shows, self._task, wrap=True)]

    def _compute(self, s: Settings) -> Shown:
        checks.number("tolerance", s.tolerance, *TOLERANCE_RANGE)
        checks.scale("q1", s.q1)
        source, theory = s.source(), s.theory()
        scales = map_scales(source.q0)
        rows = [Evolved(source, theory, s.distribution, q, s.quantity) for q in scales]
        notify(*map_cautions(rows))
        empty = QualityMap(s.map_contour, rows[0], s.nodes, s.tolerance, scales, ())
        headline = f"How well does the contour serve {label_of(rows[0])}?"
        chart = quality_map(empty, s.map_shows == "nodes")
        return Shown(paragraph("heading", headline), {"map": chart}, (s, empty, rows))

    def _present(self) -> None:
        if not self.shown.charts:
            return self._task.stop()
        s, empty, rows = self.shown.result
        cells: list[Cell] = []

        def steps() -> Generator[float, None, None]:
            for evolved, x in itertools.product(rows, MAP_X):
                cells.append(measure(evolved, x, s.map_contour, s.nodes, s.q1, s.tolerance))
                yield len(cells) / (len(rows) * len(MAP_X))

        def show(*_result: Any) -> None:
            chart = quality_map(replace(empty, cells=tuple(cells)), s.map_shows == "nodes")
            self.shown = replace(self.shown, charts={"map": chart})
            self._draw()

        self._task.start(steps(), show, show)

    def _make_clickable(self, canvas: Canvas) -> None:
        canvas.figure.toolbar_location = None  # it would lie over the top row
        canvas.figure.on_event(Tap, self._open)

    def _open(self, event: Any) -> None:
        s, i, j = self.settings, round(event.x), round(event.y)
        scales = self.shown.result[1].scales if self.shown.charts else ()
        if 0 <= i < len(MAP_X) and 0 <= j < len(scales):
            contours = list(dict.fromkeys([s.map_contour, *s.contours]))
            point = {"x": MAP_X[i], "q": scales[j], "contours": contours}
            s.param.update(view="lab", function=EVOLVED, **point, **dict.fromkeys(OWN_CONTOUR))
