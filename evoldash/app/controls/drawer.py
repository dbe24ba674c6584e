"""The controls that all views share."""

from collections.abc import Collection
from typing import Any

import panel as pn

from ...mellin.codes import CODES
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.link import NAMES
from ...models.rule import FILE, RAY
from ...models.settings import Settings
from ...models.source import CUSTOM
from ...models.theory import OTHER, VARIABLE
from ...plots.palette import observable_name
from ...studies.contours.gallery import GALLERY
from ...studies.contours.schemes import CONTOURS
from ...tables.readings import OBSERVABLES
from ..style import Notices, markup, paragraph
from .rule import RuleControls
from .slider import NODE_STOPS, Q_STOPS, X_STOPS, slider
from .widgets import bound, fold, number_box, play_button, row, select

_INPUTS = {
    "toy": "toy (the paper's)",
    "polarised": "polarised (Δf)",
    "pion": "pion (fragmentation)",
    CUSTOM: "custom (edited or loaded)",
}
_DISTRIBUTIONS = {"uv": "uv (up valence)", "dv": "dv (down valence)", "g": "g (gluon)"}
_VARIANTS = {
    "truncated": "truncated (the paper's table)",
    "exact": "exact (as HOPPET)",
    "x-space": "x-space (codes of 1997)",
    OTHER: "other (see Theory)",
}
_QUANTITIES = {"f": "f, the distribution", "A": "A, crossing", "B": "B, crossing"}
_QUANTITIES |= {name: observable_name(name) for name in OBSERVABLES}
_FUNCTIONS = {EVOLVED: "evolved f"} | {key: each.title for key, each in GALLERY.items()}
_RULES = {RAY: "your ray", FILE: "your CSV"}
_RULES |= {key: code.label for key, code in CODES.items()}
_RUNNINGS = {"exact": "exact 8.3", "newton": "newton 8.2", "lambda": "Λ 8.1"}
_ABOUT_CONTOURS = (
    "The verdict is on your own contour, or else on the first one shown. GRV is Glück, Reya and "
    "Vogt; the hyperbola is that of evoldash's default method. Except for unpolarised valence, "
    "Kosower's parabola for an evolved distribution is made at Q1."
)


class Controls(pn.viewable.Viewer):
    """The everyday controls, with the rest folded away."""

    def __init__(self, settings: Settings, *more: Any) -> None:
        super().__init__()
        self.settings = settings
        self._notices = Notices()
        beside = {"shows_value": False, "align": "end"}
        self._everyday = {
            "input": select(settings, "input", _INPUTS),
            "distribution": select(settings, "distribution", _DISTRIBUTIONS),
            "x": row(self._box("x", width=76), slider(settings, "x", X_STOPS, **beside)),
            "q": row(self._box("q", width=76), slider(settings, "q", Q_STOPS, **beside)),
            "nodes": slider(settings, "nodes", NODE_STOPS),
            "solution": self._below_nnlo(select(settings, "variant", _VARIANTS)),
        }
        self._subjects = {
            "function": select(settings, "function", _FUNCTIONS, width=124, margin=(3, 0, 3, 8)),
            "rule": select(settings, "rule", _RULES),
        }
        self._rule: RuleControls | None = None
        settings.param.watch(lambda _event: self.show_only(self._used), "rule")
        settings.param.watch(lambda *_events: self._notices.show(), list(NAMES))
        # Each is under the name of a setting that a view must use, for it to be shown.
        self._folds = {
            "tolerance": fold("Contours", self._contours),
            "coupling": fold("Theory", self._theory),
            "terms": fold("Compare and play", self._lecture),
        }
        self._of_the_lab: list[Any] = []
        self._playable: dict[str, Any] = {}
        self._q1: dict[str, Any] = {}
        self._used: Collection[str] = NAMES
        self._layout = pn.Column(
            *self._everyday.values(),
            self._notices,
            row(*self._subjects.values()),
            *self._folds.values(),
            *more,
            sizing_mode="stretch_width",
            styles={"flex": "none", "min-width": "230px", "max-width": "440px"},
        )
        self.show_only(NAMES)

    def _box(self, setting: str, **options: Any) -> Any:
        return number_box(self.settings, setting, self._notices.show, **options)

    def _when(self, setting: str, value: Any, component: Any) -> Any:
        """`component`, shown only while `setting` has `value`."""
        component.visible = self.settings.param[setting].rx() == value
        return component

    def _below_nnlo(self, widget: Any) -> Any:
        """For a choice of running, of which NNLO has one only."""
        widget.disabled = self.settings.param.order.rx() == "NNLO"
        return widget

    def show_only(self, names: Collection[str]) -> None:
        self._used = names
        for name, control in (
            *self._everyday.items(),
            *self._subjects.items(),
            *self._folds.items(),
            *self._q1.items(),
            *self._playable.items(),
        ):
            control.visible = name in names or (name == "terms" and "x" in names)
        for control in self._of_the_lab:
            control.visible = "contours" in names
        has_rule = "rule" in names and self.settings.has_rule
        if has_rule and not self._rule:
            self._rule = RuleControls(self.settings)
            self._layout.insert(self._layout.index(self._folds["tolerance"]), self._rule.layout)
        if self._rule:
            self._rule.layout.visible, self._rule.range.visible = has_rule, "x_from" in names

    def _contours(self) -> list[Any]:
        s, options = self.settings, {label: key for key, label in CONTOURS.items()}
        first, *last = self._of_the_lab = [
            bound(pn.widgets.CheckBoxGroup, s, "contours", options=options),
            markup(paragraph("caption", _ABOUT_CONTOURS)),
            *(self._box(name, placeholder="as it starts") for name in OWN_CONTOUR),
        ]
        self._q1 = {"q1": self._box("q1")}
        self.show_only(self._used)
        shared = select(s, "quantity", _QUANTITIES), row(self._box("tolerance"), self._q1["q1"])
        return [first, *shared, *last]

    def _theory(self) -> list[Any]:
        settings = self.settings
        return [
            select(settings, "kind"),
            row(select(settings, "order"), select(settings, "nf")),
            self._when("nf", VARIABLE, row(*map(self._box, ("mc", "mb", "mt")))),
            row(
                select(settings, "solution"),
                self._below_nnlo(select(settings, "running", _RUNNINGS)),
            ),
            select(settings, "coupling", {"lambda_qcd": "Λ, through eq. 8.1", "alpha_s": "αs"}),
            row(
                self._when("coupling", "lambda_qcd", self._box("lambda_qcd")),
                self._when("coupling", "alpha_s", self._box("alpha_s")),
                self._box("q_ref"),
            ),
            self._box("mu_r_ratio"),
        ]

    def _lecture(self) -> list[Any]:
        s, fill = self.settings, {"sizing_mode": "stretch_width"}
        self._playable = {n: play_button(s, n, f"Play {s.param[n].label[0]}", **fill) for n in "xq"}
        self.show_only(self._used)
        switches = (bound(pn.widgets.Toggle, s, name) for name in ("pinned", "locked"))
        return [*switches, row(*self._playable.values())]

    def __panel__(self) -> Any:
        return self._layout
