"""The page around the views."""

from typing import Any

import panel as pn

from ..models.link import NAMES, from_query, to_query
from ..models.settings import Settings
from ..plots.palette import THEMES
from .controls import Controls
from .export import Export
from .style import SHRINKS, Notices, filling, markup, paragraph
from .tour import TourBar
from .view import View
from .views import VIEWS
from .widgets import bound, button

EXTENSIONS = ("katex", "tabulator")

_THE_PAPER = (
    "“The paper”, and every equation number, refer to David A. Kosower, Evolution of Parton "
    "Distributions (1997), report Saclay-SPhT/T97-43."
)
_FILL_WINDOW = {"position": "fixed", "inset": "0", **SHRINKS}
_SCROLL = {"overflow-y": "auto", "overflow-x": "hidden", "min-height": "0", **SHRINKS}
_TABS = ".bk-btn-group { flex-wrap: wrap; gap: 3px 0; } .bk-btn-group > .bk-btn { flex: none; }"
# Replacing the address, after a pause, keeps a drag from flooding the browser's history.
_WRITE_ADDRESS = """
clearTimeout(cb_obj.timer)
const address = location.pathname + cb_obj.value
cb_obj.timer = setTimeout(() => history.replaceState(null, "", address), 100)
"""
# The order in which a change of settings is heard. Views redraw at 1.
_BEFORE_VIEWS, _AFTER_VIEWS, _LAST = 0.5, 2, 3


class Dashboard(pn.viewable.Viewer):
    """All views and their controls. A view is built when it is first opened."""

    def __init__(self, settings: Settings | None = None) -> None:
        super().__init__()
        self.settings = settings = Settings() if settings is None else settings
        self.notices = Notices()
        self._views: dict[str, View] = {}
        self._export = Export(settings, lambda: self.view)
        self._stage = pn.Column(sizing_mode="stretch_both", styles=SHRINKS)
        self._controls = Controls(settings, self._export.controls)
        sidebar = pn.Column(
            self._controls,
            markup(paragraph("caption", _THE_PAPER), width=224, sizing_mode=None, margin=8),
            width=256,
            sizing_mode="stretch_height",
            styles={**_SCROLL, "background": "var(--ed-panel)", "padding-top": "4px"},
        )
        above = (self.notices, TourBar(settings), self._export.code)
        main = pn.Column(*above, self._stage, sizing_mode="stretch_both", styles=_SCROLL)
        body = pn.Row(
            sidebar,
            main,
            sizing_mode="stretch_both",
            styles={"min-height": "0", **SHRINKS},
        )
        self._layout = pn.Column(
            self._header(), body, self._export.offstage, **filling(notebook_height=900)
        )
        settings.param.watch(self._leave_view, "view", precedence=_BEFORE_VIEWS)
        settings.param.watch(self._open_view, "view", precedence=_AFTER_VIEWS)
        settings.param.watch(self._after_any_change, list(NAMES), precedence=_LAST)
        settings.param.watch(self._apply_theme, "theme")
        self._open_view()
        self._apply_theme()
        self._export.refresh()

    @property
    def view(self) -> View:
        """The view that is open."""
        return self._views[self._open]

    def _header(self) -> Any:
        options = {view.label: key for key, view in VIEWS.items()}
        tabs = bound(pn.widgets.RadioButtonGroup, self.settings, "view", options=options)
        tabs.stylesheets = [*tabs.stylesheets, _TABS]
        self._theme_button = button("Dark", self._switch_theme)
        return pn.Row(
            markup('<b style="font-size:20px">evoldash</b>', width=104, sizing_mode=None),
            tabs,
            button("Take the tour", lambda: self.settings.go_to_stop(1), color="primary"),
            self._theme_button,
            sizing_mode="stretch_width",
            styles={"background": "var(--ed-panel)", "padding": "3px 0", "flex": "none"},
        )

    def _leave_view(self, _event: Any) -> None:
        self.view.active = False

    def _open_view(self, *_events: Any) -> None:
        key = self.settings.view
        if key not in self._views:
            self._views[key] = VIEWS[key](self.settings)
        self._open = key
        self.view.active = True
        self._stage.objects = [self.view]
        self._controls.dim_all_but(self.view.reads)

    def _after_any_change(self, *_events: Any) -> None:
        self.notices.show()
        self._export.refresh()

    def _switch_theme(self) -> None:
        self.settings.theme = "dark" if self.settings.theme == "light" else "light"

    def _apply_theme(self, *_events: Any) -> None:
        name = self.settings.theme
        colours = {f"--ed-{role}": colour for role, colour in THEMES[name]._asdict().items()}
        page = {"background": "var(--ed-paper)", "color": "var(--ed-ink)", "color-scheme": name}
        self._layout.styles = {**self._layout.styles, **colours, **page}
        self._theme_button.label = "Dark" if name == "light" else "Light"

    def __panel__(self) -> Any:
        return self._layout


def create_page() -> Any:
    """The dashboard as a whole browser page for one visitor, with its state in the address."""
    pn.extension(*EXTENSIONS)
    query = {
        name: values[-1].decode(errors="replace")
        for name, values in pn.state.session_args.items()
        if not name.startswith("bokeh-")
    }
    settings, problems = from_query(query)
    dashboard = Dashboard(settings)
    dashboard.notices.show(*problems)

    address = pn.widgets.TextInput(value="unwritten", visible=False)
    address.jscallback(value=_WRITE_ADDRESS)

    def write_address(*_events: Any) -> None:
        address.value = f"?{to_query(settings)}".removesuffix("?")

    settings.param.watch(write_address, list(NAMES), precedence=_LAST)
    layout = dashboard.__panel__()
    layout.styles = {**layout.styles, **_FILL_WINDOW}
    layout.append(address)
    return layout
