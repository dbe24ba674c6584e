"""The course's list of contents, and a lesson's task. The browser keeps the progress."""

from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ..style import SHRINKS, asset, styled


class Card(JSComponent):
    """`part` is "contents" or "task". Calls `act` with what was asked for, and a value."""

    part = param.String()
    lessons = param.List(doc="The key, the name and whether it is a puzzle, for each.")
    lesson = param.Dict(doc="Its key, whether it has a goal, and its task's texts as HTML.")
    reached = param.String(doc="The key of the lesson, while its goal is reached.")

    _esm = asset("course.js")

    def __init__(self, part: str, act: Callable[[str, Any], None], **params: Any) -> None:
        styles = {"grid-area": part, **SHRINKS}
        super().__init__(part=part, sizing_mode="stretch_width", margin=8, styles=styles, **params)
        styled(self, asset("text.css"), asset("course.css"))
        self._act = act

    def _handle_msg(self, message: dict[str, Any]) -> None:
        self._act(str(message.get("action")), message.get("value"))
