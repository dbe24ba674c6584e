"""What all views share."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import panel as pn
import param

from .. import checks
from ..cautions import announced
from ..errors import InputError, collected_warnings
from ..mellin.contours import Quadrature
from ..models.settings import Settings
from ..plots.chart import Chart
from ..plots.palette import THEMES
from ..plots.render import to_holoviews
from .controls.player import Player
from .exports.snippet import script, source_lines, view_lines
from .parts.figure import Figure, Look
from .parts.grid import alone, arranged
from .parts.slides import LEVERS, Slides
from .refusals.mender import Mender
from .refusals.wording import in_page_words
from .serving.worker import Newest, explained
from .style import SHRINKS, Notices, asset, filling, markup

_STALE = '<div class="stale" role="status"><span>Out of date: computing…</span></div>'
_FIRST = '<div class="stale first" role="status"><span>Computing…</span></div>'
_LOOKS = ("theme", "mode", "locked", "resets")
# The rest waits this long, so that the first part is sent without a rival for the interpreter.
_HEAD_START_MILLISECONDS = 60
# A new page waits this long for its first view, which is usually in the caches.
_FIRST_PATIENCE = 0.15


@dataclass(frozen=True)
class Shown:
    """All that a view shows for one state of the settings. `headline` is HTML."""

    headline: str = ""
    charts: Mapping[str, Chart] = field(default_factory=dict)
    result: Any = None  # for the view's own use
    notices: Sequence[str] = ()
    asides: Mapping[str, str] = field(default_factory=dict)  # HTML, by its area of the grid
    rest: "Callable[[], Shown] | None" = None  # gives the whole, if this is only its first part


class View(pn.viewable.Viewer):
    """Redraws when a setting in `reads` changes, but only while it is `active`."""

    active = param.Boolean(True)
    drawn = param.Integer(0, doc="Counts the redraws.")

    label: ClassVar[str]
    reads: ClassVar[tuple[str, ...]] = ()
    captions: ClassVar[dict[str, str]] = {}  # as HTML
    # A CSS grid template, with the figures' keys as its areas. A figure that has no area is not on
    # the page, but can be taken away.
    grid: ClassVar[str] = ""
    # Of its areas, when they are stacked on a narrow screen.
    heights: ClassVar[dict[str, str]] = {}

    def __init__(self, settings: Settings | None = None, **params: Any) -> None:
        super().__init__(**params)
        self.settings = Settings() if settings is None else settings
        self.notices = Notices()
        self._complaints = Notices()  # about what was typed into the view's own controls
        self._mender = Mender(self)
        self.figures = {key: Figure(key, caption) for key, caption in self.captions.items()}
        self.shown = Shown()
        self._headline = markup()
        self._stale = markup(
            _FIRST, "notice.css", visible=False, margin=0, css_classes=["over-the-view"]
        )
        self._drawn_for: list[Any] | None = None
        self._work = Newest[Shown](self._deliver, lambda: setattr(self._stale, "visible", True))
        self._rest = Newest[Shown](self._deliver)
        self._slides: Slides | None = None  # until a presentation needs them
        self._player = Player(self.settings, lambda: self._work.busy or self._rest.busy)
        self._grid = pn.Column(sizing_mode="stretch_both", css_classes=["plots"])
        tools = self._tools()
        self._grid.objects = [*self._areas().values(), *self._grid.objects]
        self._layout = pn.Column(
            *tools,
            self._complaints,
            self.notices,
            self._mender,
            *([] if "heading" in self._areas() else [self._headline]),
            *([self._grid] if self._grid.objects else []),
            self._stale,
            styles={"position": "relative", **SHRINKS},
            css_classes=["view"],
            stylesheets=[asset("layout.css")],
            **filling(notebook_height=720),
        )
        self.settings.param.watch(self._changed, list(self.reads), precedence=1)
        self.settings.param.watch(self._draw, [*_LOOKS, "slide"], precedence=1)
        self.settings.param.watch(self._pin, "pinned", precedence=1)
        self.settings.param.watch(self._follow_play, "playing", precedence=1)
        self.settings.param.watch(lambda _event: self._complaints.show(), "resets")
        self.param.watch(self._activated, "active")
        self._changed()
        self._stale.visible = self._work.busy

    @property
    def busy(self) -> bool:
        return self._work.busy or self._rest.busy

    @property
    def uses(self) -> Collection[str]:
        """The settings that matter now."""
        return self.reads

    def plot(self, name: str) -> Any:
        """One of the view's plots as it is now, as a HoloViews object of its own."""
        figure = self.figures[checks.choice("plot", name, self.figures)]
        self.finish()
        chart = figure.chart
        if chart is None:
            raise InputError(" ".join(self.notices.texts) or f"{name} has nothing to show yet.")
        return to_holoviews(
            replace(chart, legend=chart.legend or "below"), THEMES[self.settings.theme]
        )

    def on_the_page(self) -> list[str]:
        """The figures that have both a chart and a place."""
        charts, areas = self.shown.charts, self._areas()
        places = self.template(charts).replace('"', " ").split()
        return [
            key for key in self.figures if key in charts and (key in places or key not in areas)
        ]

    def try_out(self, settings: Settings) -> None:
        """Raises if these settings would give no plot. It changes nothing, on any thread."""
        if not self._compute(settings).charts:
            raise InputError("There is nothing to show.")

    def step(self, by: int) -> None:
        """To the next plot of a presentation, or the one before."""
        if presented := self._presented():
            plots = self._slide_keys()
            self.settings.slide = min(max(plots.index(presented) + by, 0), len(plots) - 1) + 1

    def finish(self) -> None:
        """Do now whatever is being done bit by bit, for someone who takes a plot away."""

    def rules(self) -> dict[str, tuple[Quadrature, list[str]]]:
        """The quadrature rules that are shown, by name, each with some lines about it."""
        return {}

    def python(self, rule: str | None = None) -> list[str]:
        """The lines that give this view again, with one of its `rules` if it has any."""
        s = self.settings
        numbers = self._numbers(s) if self.shown.charts else source_lines(s)
        return self._script(numbers)

    def _script(self, numbers: Sequence[str]) -> list[str]:
        name, notices = type(self).__name__, self.shown.notices
        return script([*numbers, "", *view_lines(name, self.settings, self.reads)], notices)

    def _numbers(self, s: Settings) -> list[str]:
        """Lines of Python that define `source`, and print the numbers that are plotted."""
        return source_lines(s)

    def template(self, shown: Collection[str]) -> str:
        """The grid, for the figures that have something to show."""
        return self.grid

    def _compute(self, s: Settings) -> Shown:
        """On another thread, so it must touch no widget. An AccuracyWarning becomes a notice."""
        raise NotImplementedError

    def _present(self) -> None:
        """Brings the view's own controls up to date with `shown`."""

    def _tools(self) -> Iterable[Any]:
        """Controls that belong to this view alone."""
        return ()

    def _areas(self) -> dict[str, Any]:
        return dict(self.figures)

    def _levers(self, presented: str | None) -> list[str]:
        """The sliders under a plot that is presented."""
        return [name for name in LEVERS if name in self.uses][:2]

    def _slide_keys(self) -> list[str]:
        return [key for key in self.on_the_page() if key in self._areas()]

    def _presented(self) -> str | None:
        """The one plot that a presentation shows, of several."""
        plots = self._slide_keys()
        if self.settings.mode != "present" or len(plots) < 2:
            return None
        return plots[min(self.settings.slide, len(plots)) - 1]

    @contextlib.contextmanager
    def _complaining(self) -> Iterator[None]:
        """For what the view's own controls do: an InputError is shown, and changes nothing."""
        try:
            self._complaints.show()
            yield
        except InputError as error:
            self._complaints.show(in_page_words(str(error)))

    def _activated(self, _event: Any) -> None:
        self.settings.playing = None
        for figure in self.figures.values():
            figure.forget_rendering()
        self._changed()
        self._draw()

    def _changed(self, *_events: Any) -> None:
        now = [getattr(self.settings, name) for name in self.reads]
        if self.active and now != self._drawn_for:
            self._drawn_for = now
            self._complaints.show()
            self._mender.withdraw()
            self._rest.drop()
            job = partial(self._computed, self.settings.snapshot())
            self._work.run(job, 0 if self.drawn else _FIRST_PATIENCE)

    def _computed(self, settings: Settings, rest: Callable[[], Shown] | None = None) -> Shown:
        with collected_warnings() as texts, np.errstate(all="ignore"):
            try:
                shown = rest() if rest else self._compute(settings)
            except Exception as error:  # the last plots must not pass for those of these settings
                shown = Shown(notices=[explained(error)])
        notices = map(in_page_words, [*shown.notices, *texts])
        rest = shown.rest and partial(self._computed, settings, shown.rest)
        return replace(shown, notices=[*dict.fromkeys(notices)], rest=rest)

    def _deliver(self, shown: Shown) -> None:
        self.shown = shown
        if not shown.charts:
            self.settings.playing = None
        with pn.io.hold():
            self._stale.param.update(object=_STALE, visible=self._stale.visible and self._work.busy)
            self.notices.show(*shown.notices)
            self._headline.object = shown.headline
            self._present()
            self._draw()
            if shown.rest and not self._work.busy:
                self._rest.run(shown.rest, delay=_HEAD_START_MILLISECONDS)
            self.drawn += 1
        if not self._work.busy:
            self._mender.follow()

    def _draw(self, *_events: Any) -> None:
        if not self.active:
            return
        charts, look = self.shown.charts, Look(*(getattr(self.settings, name) for name in _LOOKS))
        presented = self._presented()
        placed = [presented] if presented else self.on_the_page()
        # A widget's callback does not hold the document's lock, which Bokeh's models need.
        with pn.io.hold():
            self._grid.stylesheets = [asset("layout.css"), self._arrangement(placed, presented)]
            for key, figure in self.figures.items():
                figure.show(charts.get(key), look, key in placed)
            self._offer_slides(presented)

    def _arrangement(self, placed: Collection[str], presented: str | None) -> str:
        areas, heights = self._areas(), dict.fromkeys(self.figures, "400px") | self.heights
        if presented:
            return alone(presented, "heading" in areas)
        stacked = [key for key in areas if key in placed or key not in self.figures]
        return arranged(self.template(self.shown.charts or self.figures), stacked, heights)

    def _offer_slides(self, presented: str | None) -> None:
        presenting = self.settings.mode == "present"
        if presenting and not self._slides:
            self._slides = Slides(self.settings)
            self._layout.insert(-1, self._slides.__panel__())
        if self._slides:
            plots = self._slide_keys() if presented else []
            self._slides.show(plots, presented, self._levers(presented) if presenting else [])

    def _pin(self, _event: Any) -> None:
        for figure in self.figures.values():
            figure.pin(self.settings.pinned and self.active)
        self._draw()

    def _follow_play(self, _event: Any) -> None:
        self._player.run(self.active)

    def __panel__(self) -> Any:
        return self._layout


def notify(*texts: str) -> None:
    """From within `_compute`: show `texts` above the plots, and carry on."""
    announced(texts)
