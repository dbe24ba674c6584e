"""Taking a view away: its data, its figures and its code."""

import html
import io
import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import panel as pn

from .. import __version__
from ..errors import InputError
from ..formats.csv_text import csv_text
from ..formats.rules import LANGUAGES, rule_text
from ..models.link import NAMES, as_text, to_query
from ..models.settings import Settings
from ..models.source import CUSTOM
from ..plots.chart import Chart
from ..plots.palette import THEMES
from ..plots.plane import HANDLE
from ..plots.render import to_holoviews
from .style import asset, markup, paragraph, styled
from .view import View
from .widgets import button, download, fold, row

_FILL = {"sizing_mode": "stretch_width", "margin": (3, 8)}
_SLIDE = (1920, 1080)
_SQUARE_SLIDE = (1200, 1200)


def chart_csv(chart: Chart, settings: Settings) -> str:
    unused = () if settings.input == CUSTOM else ("q0", "terms")
    values = {name: getattr(settings, name) for name in NAMES if name not in unused}
    comments = [
        f"evoldash {__version__}: {chart.title}",
        f"link: ?{to_query(settings)}",
        *(f"{name} = {as_text(value)}" for name, value in values.items() if value is not None),
    ]
    return csv_text(comments, ("series", chart.x.label, chart.y.label, "value"), chart.rows())


class Export:
    """`controls` goes in the sidebar, `code` above the view, and `offstage` anywhere."""

    def __init__(self, settings: Settings, current: Callable[[], View]) -> None:
        self._settings, self._current = settings, current
        self._plot = styled(
            pn.widgets.Select(
                label="Plot", sizing_mode="stretch_width", margin=(3, 8), css_classes=["set-plot"]
            )
        )
        self._csv = download("Data (CSV)", self._data)
        self._image = button("Image (PNG)", self._draw_slide, sizing_mode="stretch_width")
        self._python = styled(
            pn.widgets.Toggle(label="Show the Python", sizing_mode="stretch_width", margin=(3, 8))
        )
        self._rule = styled(pn.widgets.Select(label="Rule", css_classes=["set-rule"], **_FILL))
        languages = dict(zip(("CSV", "Python", "C++", "Fortran"), LANGUAGES, strict=True))
        self._language = styled(
            pn.widgets.Select(options=languages, css_classes=["set-language"], **_FILL)
        )
        self._rule_file = download("Take the rule", self._rule_data)
        self._rules = pn.Column(
            self._rule, row(self._language, self._rule_file), sizing_mode="stretch_width"
        )
        hint = markup(paragraph("caption", "To share this very view, copy the page's address."))
        self.controls = fold(
            "Export",
            lambda: (self._plot, row(self._csv, self._image), self._rules, self._python, hint),
        )
        self.code = markup(visible=False, styles={"flex": "none"})

        self._slide = pn.pane.HoloViews(linked_axes=False)
        self._slide_numbers = itertools.count()
        self._file_name = pn.widgets.TextInput(visible=False)
        self._file_name.jscallback(value=asset("slide.js"))
        self._file_name.param.watch(self._put_slide_away, "value")
        self.offstage = pn.Column(
            self._slide,
            self._file_name,
            width=0,
            height=0,
            styles={"position": "fixed", "left": "-5000px"},
        )
        for widget in (self._plot, self._python, self._rule, self._language):
            widget.param.watch(self.refresh, "value")

    def refresh(self, *_events: Any) -> None:
        view = self._current()
        if self._plot.options != (options := {f"{key} plot": key for key in view.figures}):
            self._plot.param.update(options=options, value=next(iter(view.figures), None))
        self._csv.filename = f"evoldash-{self._plot.value}.csv"
        self._csv.disabled = self._image.disabled = self._chart() is None
        names = list(view.rules())
        if self._rule.options != names:
            self._rule.param.update(options=names, value=next(iter(names), None))
        self._rules.visible = bool(names)
        self._rule_file.filename = f"evoldash_rule.{LANGUAGES[self._language.value][1]}"
        self.code.visible = self._python.value
        if self._python.value:
            try:
                text = "\n".join(view.python(self._rule.value))
            except InputError as error:
                text = f"# {error}"
            self.code.object = f'<pre class="code">{html.escape(text)}</pre>'

    def _chart(self) -> Chart | None:
        figure = self._current().figures.get(self._plot.value)
        return figure.chart if figure else None

    def _finished_chart(self) -> Chart | None:
        self._current().finish()
        return self._chart()

    def _data(self) -> io.BytesIO:
        chart = self._finished_chart()
        return io.BytesIO(chart_csv(chart, self._settings).encode() if chart else b"")

    def _rule_data(self) -> io.BytesIO:
        rule, about = self._current().rules()[self._rule.value]
        return io.BytesIO(rule_text(rule, self._language.value, about).encode())

    def _draw_slide(self) -> None:
        if self._file_name.value or not (chart := self._finished_chart()):
            return
        if chart.marks:
            chart = replace(chart, marks=[each for each in chart.marks if each.label != HANDLE])
        # The browser finds the figure by its name, and may still hold earlier ones.
        name = f"{next(self._slide_numbers)}/evoldash-{self._plot.value}.png"
        self._slide.object = to_holoviews(
            chart,
            THEMES[self._settings.theme],
            size=_SLIDE if chart.backdrop is None else _SQUARE_SLIDE,
            magnify=2.2,
            on_render=lambda canvas: canvas.figure.update(name=name, toolbar_location=None),
        )
        self._file_name.value = name

    def _put_slide_away(self, event: Any) -> None:
        if not event.new:
            self._slide.object = None
