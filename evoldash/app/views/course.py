"""The course in the page. A lesson runs in the browser, and leaves the settings alone."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

import param
from panel.custom import JSComponent

from ...models.lessons import LESSON_KEYS
from ...models.link import changed, from_query
from ...models.settings import Settings
from ..course.bundle import CONTENTS, browser_code, lesson_json
from ..exports.snippet import script
from ..style import asset
from ..view import Shown, View

# On a narrow screen the page lets a view grow, but a lesson scrolls by itself, under the bar.
_FILLS = "@media (max-width: 899px) { :host { flex: none !important; height: calc(100dvh - 53px) !important; } }"  # noqa: E501


class Lessons(JSComponent):
    """Calls `act` with what was asked for, and a value."""

    contents = param.List(CONTENTS)
    lesson = param.String(doc="As JSON.")
    knobs = param.Dict({}, doc="Where those of each lesson start, if not as usual.")
    resets = param.Integer(0)

    _esm = browser_code("served")

    def __init__(self, act: Callable[[str, Any], None], **params: Any) -> None:
        sheets, styles = [asset("course.css"), _FILLS], {"min-height": "0"}
        super().__init__(
            sizing_mode="stretch_both", margin=0, stylesheets=sheets, styles=styles, **params
        )
        self._act = act

    def _handle_msg(self, message: dict[str, Any]) -> None:
        self._act(str(message.get("action")), message.get("value"))


class Course(View):
    label = "Course"
    reads = ("lesson", "knobs")

    def python(self, rule: str | None = None) -> list[str]:
        settings = f"settings = app.Settings(lesson={self.settings.lesson or LESSON_KEYS[0]!r})"
        return script(["pn.extension(inline=True)", settings, "app.Dashboard(settings).servable()"])

    def _tools(self) -> Iterable[Any]:
        self._lessons = Lessons(self._act)
        self._headline.visible = False
        self.settings.param.watch(self._start_afresh, "resets")
        return [self._lessons]

    def _start_afresh(self, _event: Any) -> None:
        """Going to the lab is a reset too, but the lesson should be as it was left."""
        if self.settings.lesson:
            self._lessons.resets += 1

    def _areas(self) -> dict[str, Any]:
        return {}

    def _offer_slides(self, presented: str | None) -> None:
        """A lesson has its own control."""

    def _act(self, action: str, value: Any) -> None:
        s = self.settings
        match action:
            case "open" if value in LESSON_KEYS:
                s.lesson = value
            case "close":
                s.lesson = None
            case "lab":
                linked, _ = from_query(dict(parse_qsl(str(value), keep_blank_values=True)))
                s.reset(**changed(linked))

    def _compute(self, s: Settings) -> Shown:
        return Shown(result=lesson_json(s.lesson or LESSON_KEYS[0]))

    def _present(self) -> None:
        s = self.settings
        if self.shown.result:
            self._lessons.param.update(lesson=self.shown.result, knobs=s.knobs)
        if s.lesson in LESSON_KEYS[:-1]:
            self._work.if_idle(partial(lesson_json, LESSON_KEYS[LESSON_KEYS.index(s.lesson) + 1]))
