"""The button under a refusal, which mends it."""

from functools import partial
from typing import TYPE_CHECKING, Any

import panel as pn

from ...models.settings import Settings
from ...models.source import CUSTOM
from ...progress import AbandonedError, wanted_while
from ..controls.labels import change_label, input_label
from ..controls.widgets import button
from ..serving.worker import Newest
from ..style import markup, paragraph
from .search import Changes, Search

if TYPE_CHECKING:
    from ..view import View

# For a view that no setting can fill, such as one that waits for an upload.
_ELSEWHERE = "distributions"
_WRAPS = ".bk-btn { white-space: normal; font-size: calc(14px * var(--ed-type, 1)); }"


class Mender(pn.viewable.Viewer):
    """Offers only a change with which it has seen the plots computed."""

    def __init__(self, view: "View") -> None:
        super().__init__()
        self._view, self._settings = view, view.settings
        self.changes: Changes | None = None
        self._worked: Changes = {}
        self._turn = 0
        self._search = Newest[tuple["View", Changes | None]](self._found)
        self._layout = pn.Column(visible=False, sizing_mode="stretch_width", css_classes=["mend"])

    def withdraw(self) -> None:
        """The settings have changed."""
        self._turn += 1
        self._search.drop()
        self.changes, self._layout.visible = None, False

    def follow(self) -> None:
        """The view shows the result of the present settings."""
        view = self._view
        if view.shown.charts:
            self._worked = {name: getattr(self._settings, name) for name in view.reads}
        elif view.figures:
            self._look_in(view)

    def apply(self) -> None:
        """As one change, which one Undo takes back."""
        if changes := self.changes:
            self._settings.restore(self._settings.trial(changes).state())

    def _look_in(self, view: "View") -> None:
        search = Search(self._settings.trial(), view.try_out, view.reads, self._worked)
        self._search.run(partial(self._find, view, search, self._turn))

    def _find(self, view: "View", search: Search, turn: int) -> tuple["View", Changes | None]:
        try:
            with wanted_while(lambda: turn == self._turn):
                return view, search.mend()
        except AbandonedError:
            return view, None

    def _found(self, found: tuple["View", Changes | None]) -> None:
        from ..views import VIEW_CLASSES  # which import this module

        (view, changes), s = found, self._settings
        is_a_tab = type(view) is VIEW_CLASSES[s.view] and s.moments is None
        if view is not self._view and changes is not None:
            label = f"See the input in {view.label}"
            label += f". {change_label(changes)}" if changes else ""
            self._offer(changes | {"view": _ELSEWHERE}, label)
        elif changes:
            self._offer(changes, change_label(changes))
        elif view is self._view and is_a_tab:
            self._look_in(VIEW_CLASSES[_ELSEWHERE](Settings(), active=False))

    def _offer(self, changes: Changes, label: str) -> None:
        s, self.changes = self._settings, changes
        # Where nothing was refused, as before an upload, it must not outshine the view's own offer.
        colour = "primary" if self._view.shown.notices else "default"
        mend = button(label, self.apply, color=colour, styles={"max-width": "calc(100% - 16px)"})
        mend.stylesheets = [*mend.stylesheets, _WRAPS]
        kept = f"Your input stays in the Input menu, as “{input_label(s)}”."
        is_set_aside = "input" in changes and s.input == CUSTOM
        note = [markup(paragraph("caption", kept))] if is_set_aside else []
        self._layout.param.update(objects=[mend, *note], visible=True)

    def __panel__(self) -> Any:
        return self._layout
