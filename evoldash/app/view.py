"""What all views share."""

import contextlib
import logging
from collections.abc import Collection, Iterable, Iterator
from typing import Any, ClassVar

import numpy as np
import panel as pn
import param

from .. import checks
from ..errors import InputError, collected_warnings, warn_of_accuracy
from ..mellin.contours import Rule
from ..models.settings import Settings
from ..plots.chart import Chart
from ..plots.palette import THEMES
from ..plots.render import to_holoviews
from .figure import Figure
from .snippet import with_view
from .style import SHRINKS, Notices, filling, markup
from .widgets import row

_GRID = """
:host {{ display: grid !important; grid-template: {template}; min-height: 470px; }}
@media (max-width: 1099px) {{
  :host {{ grid-template: {narrow} / minmax(0, 1fr); }}
  :host {{ flex: none !important; height: auto !important; }}
}}
"""


class View(pn.viewable.Viewer):
    """Redraws when a setting in `reads` changes, but only while it is `active`."""

    active = param.Boolean(True)

    label: ClassVar[str]
    reads: ClassVar[tuple[str, ...]] = ()
    captions: ClassVar[dict[str, str]] = {}
    # A CSS grid template, with the figures' keys as its areas.
    grid: ClassVar[str] = ""

    def __init__(self, settings: Settings | None = None, **params: Any) -> None:
        super().__init__(**params)
        self.settings = Settings() if settings is None else settings
        self.notices = Notices()
        self._complaints = Notices()  # about what was typed into the view's own controls
        self.figures = {
            key: Figure(key, caption, can_wait=i > 0)
            for i, (key, caption) in enumerate(self.captions.items())
        }
        self._headline = markup()
        self._drawn_for: list[Any] | None = None
        self._layout = pn.Column(
            *self._tools(),
            self._complaints,
            self.notices,
            row(self._headline, *self._beside_headline()),
            *self._body(),
            styles=SHRINKS,
            **filling(notebook_height=720),
        )
        self.settings.param.watch(self._changed, ["theme", *self.reads], precedence=1)
        self.param.watch(self._changed, "active")
        self._changed()

    def plot(self, name: str) -> Any:
        """One of the view's plots as it is now, as a HoloViews object of its own."""
        figure = self.figures[checks.choice("plot", name, self.figures)]
        self.finish()
        chart = figure.chart
        if chart is None:
            raise InputError(" ".join(self.notices.texts) or f"{name} has nothing to show yet.")
        return to_holoviews(chart, THEMES[self.settings.theme])

    def rules(self) -> dict[str, tuple[Rule, list[str]]]:
        """The quadrature rules that are shown, by name, each with some lines about it."""
        return {}

    def python(self, rule: str | None = None) -> list[str]:
        """The lines that give this view again, with one of its `rules` if it has any."""
        return with_view(type(self).__name__, self.settings, self.reads)

    def _beside_headline(self) -> Iterable[Any]:
        return ()

    def _tools(self) -> Iterable[Any]:
        """Controls that belong to this view alone."""
        return ()

    def finish(self) -> None:
        """Do now whatever is being done bit by bit, for someone who takes a plot away."""

    def _areas(self) -> dict[str, Any]:
        return dict(self.figures)

    def _body(self) -> Iterable[Any]:
        areas = self._areas()
        self._grid = pn.Column(*areas.values(), sizing_mode="stretch_both")
        return [self._grid] if areas else []

    def _template(self, shown: Collection[str]) -> str:
        """The grid, for the figures that have something to show."""
        return self.grid

    def _arrange(self, shown: Collection[str]) -> None:
        keys = [key for key in self._areas() if key in shown or key not in self.figures]
        narrow = " ".join(f'"{key}" {620 if key == "plane" else 420}px' for key in keys)
        self._grid.stylesheets = [_GRID.format(template=self._template(shown), narrow=narrow)]

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        """The headline as HTML, and the charts. An AccuracyWarning becomes a notice."""
        raise NotImplementedError

    @contextlib.contextmanager
    def _complaining(self) -> Iterator[None]:
        """For what the view's own controls do: an InputError is shown, and changes nothing."""
        try:
            self._complaints.show()
            yield
        except InputError as error:
            self._complaints.show(str(error))

    def _changed(self, *_events: Any) -> None:
        now = [getattr(self.settings, name) for name in ("theme", *self.reads)]
        if self.active and now != self._drawn_for:
            self._drawn_for = now
            self._redraw()

    def _redraw(self) -> None:
        with collected_warnings() as texts, np.errstate(all="ignore"):
            try:
                headline, charts = self._compute()
            except InputError as error:
                headline, charts, texts = "", {}, [str(error)]
            except Exception as error:  # the last plots must not pass for those of these settings
                logging.getLogger(__name__).exception("%s failed", self.label)
                headline, charts, texts = "", {}, [f"evoldash failed on these settings: {error!r}"]
        with pn.io.hold():
            self._complaints.show()
            self.notices.show(*texts)
            self._headline.object = headline
            self._arrange(charts or self.figures)
            for key, figure in self.figures.items():
                if key in charts:
                    figure.show(charts[key], self.settings.theme)
                else:
                    figure.clear()

    def __panel__(self) -> Any:
        return self._layout


def notify(text: str) -> None:
    """From within `_compute`: show `text` above the plots, and carry on."""
    warn_of_accuracy(text)
