"""The page around the views."""

import contextlib
from typing import Any
from urllib.parse import parse_qsl

import panel as pn
from panel.io.resources import LOCAL_DIST

from ..models.history import History
from ..models.lessons import LESSON_KEYS
from ..models.link import NAMES, address_of, from_query
from ..models.memory import memory_of, recall
from ..models.settings import HANDED_OVER, Settings
from ..plots.palette import THEMES
from .bar import Bar
from .controls.drawer import Controls
from .exports.menu import Export
from .refusals.wording import in_page_words
from .serving.server import prepare_process
from .style import ICON, SHRINKS, THE_PAPER, Notices, asset, filling, markup, served
from .view import View
from .views import VIEW_CLASSES
from .views.course import Course
from .words.glossary import with_tip

_CITATION = f'<div class="caption">After {with_tip("Kosower (1997)", THE_PAPER)}</div>'
_FILL_WINDOW = {"position": "fixed", "inset": "0", **SHRINKS}
_SCROLL = {"overflow-y": "auto", "overflow-x": "hidden", "min-height": "0", **SHRINKS}
# The order in which a change of settings is heard. Views redraw at 1.
_BEFORE_VIEWS, _AFTER_VIEWS, _LAST = 0.5, 2, 3


def _part(name: str, kind: Any, *items: Any, **options: Any) -> Any:
    options = {"sizing_mode": "stretch_both", **options}
    return kind(*items, css_classes=[name], stylesheets=[asset("layout.css")], **options)


class Dashboard(pn.viewable.Viewer):
    """All views and their controls. A view is built when it is first opened."""

    def __init__(self, settings: Settings | None = None) -> None:
        super().__init__()
        self.settings = settings = Settings() if settings is None else settings
        self.notices = Notices()
        self._views: dict[str, View] = {}
        self._history = History(settings)
        self.bar = Bar(self._act)
        self._export = Export(settings, lambda: self.view)
        self._stage = _part("stage", pn.Column, styles=SHRINKS)
        citation = markup(_CITATION, margin=8)
        self._controls = Controls(settings, self._export.controls, citation)
        drawer = _part("drawer", pn.Column, self._controls, width=216, sizing_mode="stretch_height")
        above = (self.notices, self._export.code)
        main = pn.Column(*above, self._stage, sizing_mode="stretch_both", styles=_SCROLL)
        body = _part("body", pn.Row, drawer, main, styles={"min-height": "0", **SHRINKS})
        self._layout = pn.Column(
            self.bar, body, self._export.offstage, **filling(notebook_height=900)
        )
        settings.param.watch(self._leave_view, ["view", "lesson"], precedence=_BEFORE_VIEWS)
        settings.param.watch(self._open_view, ["view", "lesson"], precedence=_AFTER_VIEWS)
        settings.param.watch(self._after_any_change, [*NAMES, *HANDED_OVER], precedence=_LAST)
        settings.param.watch(self._apply_look, ["theme", "mode"])
        self._open_view()
        self._apply_look()
        self._show_state()

    @property
    def view(self) -> View:
        """The view that is open."""
        return self._views[self._open]

    def _act(self, action: str, value: Any) -> None:
        s = self.settings
        match action:
            case "view" if value in VIEW_CLASSES:
                s.param.update(view=value, lesson=None, slide=1)
            case "undo":
                self._history.undo()
            case "redo":
                self._history.redo()
            case "reset":
                s.reset(view=s.view, lesson=s.lesson, knobs={})
            case "theme":
                s.theme = "dark" if s.theme == "light" else "light"
            case "mode":
                s.mode = "present" if s.mode == "normal" else "normal"
            case "course":
                s.lesson = value if value in LESSON_KEYS else LESSON_KEYS[0]
            case "step" if value in (1, -1) and s.lesson:
                place = LESSON_KEYS.index(s.lesson) + int(value)
                s.lesson = LESSON_KEYS[place] if 0 <= place < len(LESSON_KEYS) else s.lesson
            case "step" if value in (1, -1):
                self.view.step(int(value))
            case "open":
                self._open_link(str(value))
            case "arrive":
                if rest := str(value["rest"]):
                    self._open_link(f"{address_of(s).lstrip('?').partition('#')[0]}&{rest}")
                with contextlib.suppress(ValueError, TypeError, AttributeError):
                    recall(s, value["memory"])
                self._history = History(s)
        self._show_state()

    def _open_link(self, query: str) -> None:
        linked, problems = from_query(dict(parse_qsl(query, keep_blank_values=True)))
        self.settings.follow(linked)
        self.notices.show(*map(in_page_words, problems))

    @property
    def _wanted(self) -> str:
        return "course" if self.settings.lesson else self.settings.view

    def _leave_view(self, *_events: Any) -> None:
        self.view.active = self._wanted == self._open

    def _open_view(self, *_events: Any) -> None:
        key = self._wanted
        if key not in self._views:
            self._views[key] = VIEW_CLASSES.get(key, Course)(self.settings)
            self._views[key].param.watch(self._export.refresh, "drawn")
        self._open = key
        self.view.active = True
        if self._stage.objects != [self.view.__panel__()]:
            self._stage.objects = [self.view.__panel__()]
        self._export.refresh()

    def _after_any_change(self, *_events: Any) -> None:
        self.notices.show()
        self._history.record()
        self._show_state()
        if self.bar.whole_page:
            self.bar.param.update(
                address=address_of(self.settings), memory=memory_of(self.settings)
            )

    def _show_state(self) -> None:
        s, history = self.settings, self._history
        if not s.lesson:  # which hides them
            self._controls.show_only(self.view.uses)
        self.bar.state = {
            "view": s.view,
            "dark": s.theme == "dark",
            "presenting": s.mode == "present",
            "lesson": s.lesson,
            "can_undo": history.can_undo,
            "can_redo": history.can_redo,
        }

    def _apply_look(self, *_events: Any) -> None:
        name = self.settings.theme
        colours = {f"--ed-{role}": colour for role, colour in THEMES[name]._asdict().items()}
        page = {"background": "var(--ed-paper)", "color": "var(--ed-ink)", "color-scheme": name}
        size = {"--ed-type": "1.35" if self.settings.mode == "present" else "1"}
        self._layout.styles = {**self._layout.styles, **colours, **page, **size}

    def __panel__(self) -> Any:
        return self._layout


def create_page() -> Any:
    """The dashboard as a whole browser page for one visitor, with its state in the address."""
    pn.extension()
    if served():
        prepare_process()
        _prepare_document(pn.state.curdoc)
    query = {
        name: values[-1].decode(errors="replace")
        for name, values in pn.state.session_args.items()
        if not name.startswith("bokeh-")
    }
    settings, problems = from_query(query)
    dashboard = Dashboard(settings)
    dashboard.notices.show(*map(in_page_words, problems))
    dashboard.bar.whole_page = served()
    layout = dashboard.__panel__()
    layout.styles = {**layout.styles, **_FILL_WINDOW}
    return layout


def _prepare_document(document: Any) -> None:
    document.template = asset("head.html")
    # With several processes, the one that gets the websocket has not served the page. Panel would
    # then take its stylesheets from a CDN.
    here = pn.state.rel_path
    document.template_variables["dist_url"] = f"{here}/{LOCAL_DIST}" if here else LOCAL_DIST
    document.template_variables.update(app_favicon=ICON, apple_icon=ICON)
    # The page comes back by loading its address again, since the old session may be gone.
    document.config.update(reconnect_session=False, notify_connection_status=False)
