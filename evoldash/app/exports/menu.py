"""Taking a view away: its data, its figures, its rules and its code."""

import asyncio
import html
import io
import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from ... import __version__
from ...errors import InputError
from ...formats.csv_text import caution_lines, csv_text
from ...formats.rules.writer import LANGUAGES, rule_text
from ...models.link import NAMES, as_text, to_query
from ...models.settings import Settings
from ...models.source import CUSTOM
from ...plots.chart import Chart
from ...plots.contours.plane import HANDLE
from ...plots.palette import THEMES
from ...plots.render import copy_of_rendering
from ..controls.widgets import button, download, fold, row
from ..parts.naming import file_name, titled
from ..serving.worker import REDRAWS
from ..style import asset, markup, paragraph, styled
from ..view import View
from .saved_page import FIT_IN_LINK, saved_page

_FILL = {"sizing_mode": "stretch_width", "margin": (3, 8)}
_SLIDE = (1920, 1080)
_PLANE_SIDE = 1000
_LONGEST_CODE_LINE = 4000


def chart_csv(
    chart: Chart, settings: Settings, cautions: Sequence[str] = (), about: Sequence[str] = ()
) -> str:
    """`about` holds lines on what the plot was made from."""
    unused = () if settings.input == CUSTOM else ("q0", "terms")
    values = {name: getattr(settings, name) for name in NAMES if name not in unused}
    comments = [
        f"evoldash {__version__}: {chart.title}",
        *([chart.caption] if chart.caption else []),
        *about,
        *caution_lines(cautions),
        *([FIT_IN_LINK] if settings.x_min else []),
        f"link: ?{to_query(settings)}",
        *(
            f"{name} = {as_text(value)}"
            for name, value in values.items()
            if value not in (None, "")
        ),
    ]
    return csv_text(comments, ("series", chart.x.label, chart.y.label, "value"), chart.rows())


def _code_line(line: str) -> str:
    """One that holds a whole grid is not wrapped, since it would bury the rest."""
    text = html.escape(line)
    return (
        f'<span style="white-space: pre">{text}</span>' if len(line) > _LONGEST_CODE_LINE else text
    )


def _set_of(view: View) -> str:
    """The name of the set that it shows, if any."""
    return view.settings.loaded_name() if "input" in view.uses else ""


def _on_the_table(view: View) -> list[str]:
    """The sentence on an overlaid table."""
    first_paragraph = re.findall(">([^<]+)<", view.shown.headline)[:1]
    return [*map(html.unescape, first_paragraph)] if "overlay" in view.shown.charts else []


def _without_handles(chart: Chart) -> Chart:
    marks = chart.marks and [each for each in chart.marks if each.label != HANDLE]
    return replace(chart, marks=marks, short_title="" if chart.backdrop else chart.short_title)


class Export:
    """`controls` goes in the sidebar, `code` above the view, and `offstage` anywhere."""

    def __init__(self, settings: Settings, current: Callable[[], View]) -> None:
        self._settings, self._current, self._built = settings, current, False
        self.controls = fold("Export", self._build)
        self.code = markup(visible=False, styles={"flex": "none"})
        self.offstage = pn.Column(
            width=0, height=0, styles={"position": "fixed", "left": "-5000px"}
        )

    def _build(self) -> list[Any]:
        def select(name: str, **options: Any) -> Any:
            return styled(pn.widgets.Select(css_classes=[f"set-{name}"], **_FILL, **options))

        self._plot, self._rule = select("plot", label="Plot"), select("exported", label="Rule")
        titles = ("CSV", "Python", "C++", "Fortran")
        self._language = select(
            "language", label="As", options=dict(zip(titles, LANGUAGES, strict=True))
        )
        self._csv = download("Data (CSV)", self._data)
        self._images = [
            button(f"Image ({kind.upper()})", partial(self._draw_slide, kind), **_FILL)
            for kind in ("png", "svg")
        ]
        self._rule_file = download("Take the rule", self._rule_data, align="end")
        self._rules = pn.Column(
            self._rule, row(self._language, self._rule_file), sizing_mode="stretch_width"
        )
        self._python = styled(pn.widgets.Toggle(label="Show the Python", **_FILL))
        self._page = download("Save as a page", self._page_data)

        self._slide = pn.pane.Bokeh()
        self._slide_numbers = itertools.count()
        self._file_name = pn.widgets.TextInput(visible=False)
        self._file_name.jscallback(value=asset("slide.js"))
        self._file_name.param.watch(self._put_slide_away, "value")
        self.offstage.objects = [self._slide, self._file_name]
        for widget in (self._plot, self._python, self._rule, self._language):
            widget.param.watch(self.refresh, "value")
        self._built = True
        self.refresh()
        hint = markup(
            paragraph(
                "caption", "To share this view, copy the page's address. A grid needs its card too."
            )
        )
        return [
            self._plot,
            row(*self._images),
            self._csv,
            self._rules,
            self._page,
            self._python,
            hint,
        ]

    def refresh(self, *_events: Any) -> None:
        if not self._built:
            return
        view = self._current()
        keys = (*view.on_the_page(), *view.figures)
        plots = {f"{key} plot": key for key in keys if view.figures[key].chart}
        rules = {name: name for name in view.rules()}
        for menu, options in ((self._plot, plots), (self._rule, rules)):
            if menu.options != options:
                kept = menu.value in options.values()
                value = menu.value if kept else next(iter(options.values()), None)
                menu.param.update(options=options, value=value)
        for widget in (self._csv, *self._images):
            widget.disabled = not plots
        self._rules.visible = bool(rules)
        name = _set_of(view)
        self._csv.filename = file_name(name, self._plot.value, "csv")
        self._page.filename = file_name(name, self._settings.view, "html")
        self._rule_file.filename = file_name(name, "rule", LANGUAGES[self._language.value][1], "_")
        self.code.visible = self._python.value
        if self._python.value and not view.busy:
            try:
                lines = view.python(self._rule.value)
            except InputError as error:
                lines = [f"# {error}"]
            text = "\n".join(map(_code_line, lines))
            self.code.object = f'<pre class="code">{text}</pre>'

    async def _finished(self) -> View:
        """What is taken away must be whole, and of the present settings."""
        self._current().finish()
        while self._current().busy:
            await asyncio.sleep(0.1)
        return self._current()

    async def _chart(self) -> Chart | None:
        """Taken out of its view, it needs the set's name, and a legend of its own."""
        view = await self._finished()
        figure = view.figures.get(self._plot.value)
        chart = figure.as_zoomed() if figure else None
        return chart and replace(titled(chart, _set_of(view)), legend=chart.legend or "below")

    async def _data(self) -> io.BytesIO:
        chart = await self._chart()
        view = self._current()
        context = self._settings.snapshot(), view.shown.notices, _on_the_table(view)
        job = REDRAWS.submit(chart_csv, chart, *context) if chart else None
        return io.BytesIO((await asyncio.wrap_future(job)).encode() if job else b"")

    async def _rule_data(self) -> io.BytesIO:
        view = await self._finished()
        if not (found := view.rules().get(self._rule.value)):
            return io.BytesIO()
        about = [*found[1], *[f"The input is {_set_of(view)}."] * bool(_set_of(view))]
        return io.BytesIO(rule_text(found[0], self._language.value, about).encode())

    async def _page_data(self) -> io.BytesIO:
        view = await self._finished()
        figures = {
            key: (view.figures[key].as_placed(_without_handles(chart)), view.figures[key].caption)
            for key in view.on_the_page()
            if (chart := view.figures[key].as_zoomed())
        }
        label = ", ".join(filter(None, (view.label, _set_of(view))))
        parts = label, view.shown, figures, view.template(figures), self._settings.snapshot()
        return io.BytesIO((await asyncio.wrap_future(REDRAWS.submit(saved_page, *parts))).encode())

    async def _draw_slide(self, kind: str) -> None:
        if self._file_name.value or not (chart := await self._chart()):
            return
        view = self._current()
        canvas = copy_of_rendering(_without_handles(chart), THEMES[self._settings.theme], 2.2)
        # The browser finds the figure by its name, and may still hold earlier ones.
        name = f"{next(self._slide_numbers)}/{file_name(_set_of(view), self._plot.value, kind)}"
        canvas.figure.update(name=name, toolbar_location=None)
        canvas.fix_size(chart, *((_PLANE_SIDE, _PLANE_SIDE) if chart.backdrop else _SLIDE))
        canvas.add_notices([*_on_the_table(view), *view.shown.notices])
        self._slide.object = canvas.figure
        self._file_name.value = name

    def _put_slide_away(self, event: Any) -> None:
        if not event.new:
            self._slide.object = None
