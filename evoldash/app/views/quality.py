"""The quality map, filled in a few cells at a time so that the page stays alive."""

import itertools
from collections.abc import Collection, Generator, Iterable
from dataclasses import replace
from typing import Any, ClassVar

from bokeh.events import Tap

from ... import checks
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.rule import FILE, RULE_NAMES
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.canvas import Canvas
from ...plots.chart import Chart
from ...plots.contours.quality import quality_map
from ...plots.contours.rule_map import about_the_map, rule_map
from ...plots.palette import label_of
from ...studies.contours.quality import (
    MAP_X,
    Cell,
    QualityMap,
    check_rows,
    map_cautions,
    map_scales,
    measure,
)
from ...studies.contours.rule_map import RULE_MAP_X, RuleMap, measure_row
from ...studies.contours.study import TOLERANCE_RANGE
from ...tables.distribution import Evolved
from ...tables.readings import OBSERVABLES
from ..controls.widgets import row, select
from ..exports.snippet import judging_lines, script
from ..parts.cells import fit_type_to_cells
from ..parts.naming import titled
from ..refusals.wording import in_page_words
from ..serving.worker import Task
from ..style import paragraph
from ..view import Shown, View, notify

_OF_CONTOURS = ("nodes", "q1", "map_contour", "map_shows")
_OF_EVOLUTION = (*PHYSICS_NAMES, "distribution")
_OF_RULES = ("function", "moments")


class QualityView(View):
    label = "Quality map"
    reads = (
        *PHYSICS_NAMES,
        *("distribution", "quantity", "tolerance"),
        *_OF_CONTOURS,
        *_OF_RULES,
        *RULE_NAMES,
    )
    captions: ClassVar = {"map": ""}
    grid = '"map" minmax(0, 1fr) / 1fr'
    heights: ClassVar = {"map": "560px"}

    @property
    def busy(self) -> bool:
        return super().busy or self._task.busy

    def finish(self) -> None:
        self._task.finish()

    @property
    def uses(self) -> Collection[str]:
        s = self.settings
        used = set(self.reads) - ({"distribution"} if s.quantity in OBSERVABLES else set())
        if not s.has_rule:
            return used - {*_OF_RULES, *(["nodes"] if s.map_shows == "nodes" else [])}
        is_evolved = s.moments is None and s.function == EVOLVED
        return used - {*_OF_CONTOURS, *(() if is_evolved else _OF_EVOLUTION)}

    def python(self, rule: str | None = None) -> list[str]:
        s = self.settings
        if not (s.has_rule and self.shown.charts):
            return super().python()
        lines = judging_lines(s, RULE_MAP_X, self.shown.result[1].scales)
        if s.other_function() or s.rule == FILE:
            return script(lines, self.shown.notices)
        return self._script(lines)

    def _tools(self) -> Iterable[Any]:
        self.figures["map"].on_render = self._make_clickable
        self._task = Task(self._complaints.show)
        self.param.watch(lambda _event: self._task.pause(not self.active), "active")
        contour = select(self.settings, "map_contour", max_width=210)
        shows = select(self.settings, "map_shows", max_width=210)
        self._of_contours = contour, shows
        for menu in self._of_contours:
            menu.styles = {"flex": "1 1 160px"}
        return [row(contour, shows, self._task, wrap=True)]

    def _compute(self, s: Settings) -> Shown:
        checks.number("tolerance", s.tolerance, *TOLERANCE_RANGE)
        if s.has_rule:
            return self._for_a_rule(s)
        checks.scale("q1", s.q1)
        source, theory = s.source(), s.theory()
        scales = map_scales(source.q0)
        rows = [Evolved(source, theory, s.distribution, q, s.quantity) for q in scales]
        check_rows(rows)
        notify(*map_cautions(rows))
        empty = QualityMap(s.map_contour, rows[0], s.nodes, s.tolerance, scales, ())
        headline = f"How well does the contour serve {label_of(rows[0])}?"
        chart = _chart(s, empty)
        return Shown(paragraph("heading", headline), {"map": chart}, (s, empty, rows))

    def _for_a_rule(self, s: Settings) -> Shown:
        """A function that does not evolve has one row."""
        if function := s.other_function():
            return _showing(s, RuleMap(s.chosen_rule(), (function,), s.tolerance))
        evolved = s.evolved(RULE_MAP_X[0])
        rows = tuple(replace(evolved, q=q) for q in map_scales(evolved.source.q0))
        check_rows(rows)
        notify(*map_cautions(rows, RULE_MAP_X))
        return _showing(s, RuleMap(s.chosen_rule(), rows, s.tolerance))

    def _fill_for_a_rule(self, s: Settings, empty: RuleMap) -> None:
        rows = []

        def steps() -> Generator[float, None, None]:
            for moments in empty.subjects:
                rows.append(measure_row(empty.chosen.rule, moments, s.tolerance))
                yield len(rows) / len(empty.subjects)

        def show(*_result: Any) -> None:
            shown = _showing(s, replace(empty, rows=tuple(rows)))
            self.shown = replace(shown, notices=self.shown.notices)
            self._headline.object = shown.headline
            self._draw()

        self._task.start(steps(), show, show)

    def _present(self) -> None:
        for menu in self._of_contours:
            menu.visible = not self.settings.has_rule
        if not self.shown.charts:
            return self._task.stop()
        if isinstance(self.shown.result[1], RuleMap):
            return self._fill_for_a_rule(*self.shown.result)
        s, empty, rows = self.shown.result
        cells: list[Cell] = []

        def steps() -> Generator[float, None, None]:
            for evolved, x in itertools.product(rows, MAP_X):
                cell = measure(evolved, x, s.map_contour, s.nodes, s.q1, s.tolerance)
                cells.append(replace(cell, problem=cell.problem and in_page_words(cell.problem)))
                yield len(cells) / (len(rows) * len(MAP_X))

        def show(*_result: Any) -> None:
            chart = _chart(s, replace(empty, cells=tuple(cells)))
            self.shown = replace(self.shown, charts={"map": chart})
            self._draw()

        self._task.start(steps(), show, show)

    def _make_clickable(self, canvas: Canvas) -> None:
        canvas.figure.toolbar_location = None  # it would lie over the top row
        fit_type_to_cells(canvas)
        canvas.figure.on_event(Tap, self._open)

    def _open(self, event: Any) -> None:
        s, i, j = self.settings, round(event.x), round(event.y)
        scales = self.shown.result[1].scales if self.shown.charts else ()
        if s.has_rule:
            if self.shown.charts and 0 <= i < len(RULE_MAP_X) and 0 <= j < max(len(scales), 1):
                # For a grid, the lab then has the same fit as the map.
                lowest = RULE_MAP_X[0] if scales and s.source().grid else s.x_from
                q = scales[j] if scales else s.q
                s.param.update(view="lab", x=RULE_MAP_X[i], q=q, x_from=lowest)
        elif 0 <= i < len(MAP_X) and 0 <= j < len(scales):
            contours = list(dict.fromkeys([s.map_contour, *s.contours]))
            point = {"x": MAP_X[i], "q": scales[j], "contours": contours}
            s.param.update(view="lab", function=EVOLVED, **point, **dict.fromkeys(OWN_CONTOUR))


def _chart(s: Settings, result: QualityMap) -> Chart:
    return titled(quality_map(result, s.map_shows == "nodes"), s.loaded_name())


def _showing(s: Settings, result: RuleMap) -> Shown:
    headline = paragraph("heading", about_the_map(result)) + paragraph("note", result.chosen.remark)
    chart = titled(rule_map(result), s.loaded_name() if result.scales else "")
    return Shown(headline, {"map": chart}, (s, result))
