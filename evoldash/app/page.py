"""The page around the views."""

from typing import Any

import panel as pn

from ..models.settings import Settings
from ..plots.palette import THEMES
from .controls import Controls
from .style import Notices, markup
from .view import View
from .views.crossing import CrossingView
from .views.lab import ContourLab
from .views.paper_table import PaperTable
from .views.steps import StepsView
from .views.variants import VariantsView
from .widgets import bound, button

VIEWS: dict[str, type[View]] = {
    "lab": ContourLab,
    "variants": VariantsView,
    "steps": StepsView,
    "crossing": CrossingView,
    "table": PaperTable,
}

_FILL_WINDOW = {"position": "fixed", "inset": "0"}
_SCROLL = {"overflow-y": "auto", "overflow-x": "hidden", "min-height": "0", "min-width": "0"}
_TABS = (
    ".bk-btn-group { flex-wrap: wrap; } .bk-btn-group > .bk-btn { flex: none; font-size: 14px; }"
)


class Dashboard(pn.viewable.Viewer):
    """All views and their controls. A view is built when it is first opened."""

    def __init__(self, settings: Settings | None = None) -> None:
        super().__init__()
        self.settings = Settings() if settings is None else settings
        self.notices = Notices()
        self._views: dict[str, View] = {}
        self._stage = pn.Column(sizing_mode="stretch_both")
        self._sidebar = pn.Column(
            Controls(self.settings),
            width=256,
            sizing_mode="stretch_height",
            styles={**_SCROLL, "background": "var(--ed-panel)", "padding-top": "4px"},
        )
        self._main = pn.Column(
            self.notices, self._stage, sizing_mode="stretch_both", styles=_SCROLL
        )
        body = pn.Row(
            self._sidebar, self._main, sizing_mode="stretch_both", styles={"min-height": "0"}
        )
        self._layout = pn.Column(self._header(), body, sizing_mode="stretch_both", min_height=700)
        self.settings.param.watch(self._open_view, "view", precedence=2)
        self.settings.param.watch(self._leave_view, "view")
        self.settings.param.watch(self._apply_theme, "theme")
        self._open_view()
        self._apply_theme()

    @property
    def view(self) -> View:
        """The view that is open."""
        return self._views[self.settings.view]

    def _header(self) -> Any:
        options = {view.label: key for key, view in VIEWS.items()}
        tabs = bound(pn.widgets.RadioButtonGroup, self.settings, "view", options=options)
        tabs.stylesheets = [*tabs.stylesheets, _TABS]
        self._theme_button = button("Dark", self._switch_theme)
        title = markup('<b style="font-size:20px">evoldash</b>', width=104, sizing_mode=None)
        return pn.Row(
            title,
            tabs,
            self._theme_button,
            sizing_mode="stretch_width",
            styles={"background": "var(--ed-panel)", "padding": "3px 0", "flex": "none"},
        )

    def _leave_view(self, event: Any) -> None:
        """Before any view hears of other settings that changed along with this one."""
        self._views[event.old].active = False

    def _open_view(self, *_events: Any) -> None:
        key = self.settings.view
        if key not in self._views:
            self._views[key] = VIEWS[key](self.settings)
        self.view.active = True
        self._stage.objects = [self.view]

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
    """The dashboard as a whole browser page, for one visitor."""
    pn.extension()
    layout = Dashboard().__panel__()
    layout.param.update(styles={**layout.styles, **_FILL_WINDOW}, min_height=None)
    return layout
