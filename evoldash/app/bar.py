"""The bar at the top: the views, undo and the page's looks."""

from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ..models.views import VIEWS
from .style import asset
from .views import VIEW_CLASSES


def _groups() -> list[list[Any]]:
    groups: dict[str, list[list[str]]] = {}
    for key, (group, _) in VIEWS.items():
        groups.setdefault(group, []).append([key, VIEW_CLASSES[key].label])
    return [list(pair) for pair in groups.items()]


class Bar(JSComponent):
    """Calls `act` with the name of what the visitor asked for, and a value."""

    groups = param.List(_groups())
    state = param.Dict()
    whole_page = param.Boolean(False)
    address = param.String("unwritten")
    memory = param.String(doc="What the browser keeps for this tab, across a reload.")
    echoes = param.Integer(0, doc="A change that takes along any that Panel has left unsent.")

    _esm = asset("bar.js") + asset("tips.js")

    def __init__(self, act: Callable[[str, Any], None], **params: Any) -> None:
        super().__init__(
            stylesheets=[asset("bar.css")],
            sizing_mode="stretch_width",
            margin=0,
            styles={"flex": "none"},
            **params,
        )
        self._act = act

    def _handle_msg(self, message: dict[str, Any]) -> None:
        if message.get("action") == "echo":
            self.echoes += 1
        else:
            self._act(str(message.get("action")), message.get("value"))
