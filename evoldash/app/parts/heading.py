"""A view's headline, where it has buttons."""

from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ..style import SHRINKS, asset


class Heading(JSComponent):
    """Calls `act` with the two halves of a clicked button's `data-key`, as in "focus:talbot"."""

    object = param.String(doc="Our own HTML.")

    _esm = asset("heading.js") + asset("tips.js")

    def __init__(self, act: Callable[[str, str], None], **params: Any) -> None:
        super().__init__(
            sizing_mode="stretch_width",
            margin=(6, 8, 2, 8),
            styles={"grid-area": "heading", "z-index": "6", **SHRINKS},
            css_classes=["heading"],
            stylesheets=[asset("text.css"), asset("heading.css")],
            **params,
        )
        self._act = act

    def _handle_msg(self, key: str) -> None:
        action, _, value = str(key).partition(":")
        self._act(action, value)
