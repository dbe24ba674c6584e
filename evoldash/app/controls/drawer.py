"""The controls that all views share."""

from collections.abc import Collection
from typing import Any

import panel as pn

from ...models.contour import OWN_CONTOUR
from ...models.link import NAMES
from ...models.settings import THEORY_NAMES, Settings
from ...models.source import INPUT_NAMES
from ...models.theory import RATIO_NAMES, VARIABLE
from ..refusals.availability import Availability
from ..style import Notices
from .restricted import Menu, Restricted
from .rule import RuleControls
from .section import Section
from .slider import NODE_STOPS, Q_STOPS, X_STOPS, slider
from .widgets import FILL, bound, number_box, play_button, row, select

_SUBJECTS = ("rule", "function")
# Those that say most come first, for the lines under the closed fold.
_OF_THEORY = tuple(dict.fromkeys(("order", "nf", "kind", "qed", "intrinsic", *THEORY_NAMES)))
_SWITCHES = ("pinned", "locked")


class Controls(pn.viewable.Viewer):
    """The everyday controls, with the rest folded away."""

    def __init__(self, settings: Settings, *more: Any) -> None:
        super().__init__()
        self.settings = s = settings
        self._notices, self._availability = Notices(), Availability(s)
        self._inputs = Menu(s, "input")
        beside = {"shows_value": False, "align": "end", "margin": (3, 8, 3, 0)}
        self._everyday = {
            "input": self._availability.guard(self._inputs),
            "distribution": self._menu("distribution"),
            "x": row(self._box("x", width=72), slider(s, "x", X_STOPS, **beside)),
            "q": row(self._box("q", width=72), slider(s, "q", Q_STOPS, **beside)),
            "nodes": slider(s, "nodes", NODE_STOPS),
        }
        # Each with the setting that a view must use, for it to be shown.
        self._optional = list(self._everyday.items())
        self._used: Collection[str] = NAMES
        self._rule: RuleControls | None = None
        self._subjects = Section(s, "Rules and functions", _SUBJECTS, self._rules_and_functions)
        self._sections = [
            Section(s, "Theory", _OF_THEORY, self._theory),
            Section(s, "Contours", ("quantity", "tolerance", "q1", *OWN_CONTOUR), self._contours),
            self._subjects,
            Section(s, "Compare and play", _SWITCHES, self._lecture),
        ]
        self._layout = pn.Column(
            *self._everyday.values(),
            self._notices,
            *(section.layout for section in self._sections),
            *more,
            sizing_mode="stretch_width",
            styles={
                "flex": "none",
                "min-width": "190px",
                "max-width": "440px",
                "max-height": "none",
            },
        )
        s.param.watch(lambda *_events: self._notices.show(), [*NAMES, "resets"])
        s.param.watch(lambda _event: setattr(self._subjects.fold, "collapsed", True), "resets")
        s.param.watch(self._inputs.show, [*INPUT_NAMES, "adopted"], precedence=4)
        s.param.watch(self._follow_subjects, [*_SUBJECTS, "resets"])
        self._follow_subjects()

    def show_only(self, names: Collection[str]) -> None:
        self._used = names
        self._availability.use(names)
        self._inputs.show()  # a tab's memory brings a set's name with no event
        for name, control in self._optional:
            control.visible = name in names
        has_plots = "terms" in names or "x" in names
        for section in self._sections:
            section.show_only({*names, *(_SWITCHES if has_plots else ())})
        has_rule = "rule" in names and self.settings.has_rule
        if has_rule and not self._rule and self._subjects.fold.objects:
            self._rule = RuleControls(self.settings)
            self._subjects.fold.insert(1, self._rule.layout)
        if self._rule:
            self._rule.layout.visible, self._rule.range.visible = has_rule, "x_from" in names

    def _follow_subjects(self, *_events: Any) -> None:
        """A rule or a function replaces what the page is about, and so comes into sight."""
        if any(getattr(self.settings, n) != Settings.param[n].default for n in _SUBJECTS):
            self._subjects.fold.collapsed = False
        self.show_only(self._used)

    def _box(self, setting: str, **options: Any) -> Any:
        return number_box(self.settings, setting, self._notices.show, **options)

    def _guarded(self, setting: str, boxes: Any) -> Any:
        return self._availability.guard(Restricted(self.settings, setting, boxes))

    def _if_used(self, setting: str, control: Any) -> Any:
        self._optional.append((setting, control))
        control.visible = setting in self._used
        return control

    def _when(self, setting: str, value: Any, component: Any) -> Any:
        """`component`, shown only while `setting` has `value`."""
        component.visible = self.settings.param[setting].rx() == value
        return component

    def _menu(self, setting: str) -> Any:
        return self._availability.guard(Menu(self.settings, setting))

    def _rules_and_functions(self) -> list[Any]:
        return [self._if_used(name, select(self.settings, name)) for name in _SUBJECTS]

    def _contours(self) -> list[Any]:
        return [
            self._menu("quantity"),
            row(self._box("tolerance"), self._if_used("q1", self._box("q1"))),
            *(self._if_used(n, self._box(n, placeholder="as it starts")) for n in OWN_CONTOUR),
        ]

    def _theory(self) -> list[Any]:
        masses = pn.Column(
            self._menu("mass_scheme"),
            self._box("mc"),
            row(self._box("mb"), self._box("mt")),
            self._guarded("kb", row(*map(self._box, RATIO_NAMES))),
            sizing_mode="stretch_width",
        )
        return [
            self._menu("order"),
            self._menu("variant"),
            self._menu("solution"),
            self._menu("running"),
            self._menu("nf"),
            self._when("nf", VARIABLE, masses),
            self._menu("intrinsic"),
            self._menu("coupling"),
            row(
                self._when("coupling", "lambda_qcd", self._box("lambda_qcd")),
                self._when("coupling", "alpha_s", self._box("alpha_s")),
                self._box("q_ref"),
            ),
            self._guarded("mu_r_ratio", self._box("mu_r_ratio")),
            row(self._menu("qed"), self._when("qed", True, self._box("alpha_em"))),
            self._menu("kind"),
        ]

    def _lecture(self) -> list[Any]:
        s = self.settings
        play = (
            self._if_used(n, play_button(s, n, f"Play {s.param[n].label[0]}", **FILL)) for n in "xq"
        )
        return [*(bound(pn.widgets.Toggle, s, name) for name in _SWITCHES), row(*play)]

    def __panel__(self) -> Any:
        return self._layout
