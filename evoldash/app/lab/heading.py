"""A view's headline, where it has buttons."""

import re
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ..style import SHRINKS, asset
from ..words.glossary import explained

_UNFOLDED = re.compile(
    r'(?<=</summary>)<div class="unfolded">.*(?=<div class="legend">)', re.DOTALL
)


class Heading(JSComponent):
    """Calls `act` with the two halves of a clicked button's `data-key`, as in "focus:talbot"."""

    markup = param.String()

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
        self._act, self._object = act, ""

    @property
    def object(self) -> str:
        """Our own HTML. Its terms get their tips on the way to the browser."""
        return self._object

    @object.setter
    def object(self, text: str) -> None:
        self._object = text
        # The sentence and the legend are for clicking, and a tip would be in the way.
        self.markup = _UNFOLDED.sub(lambda found: explained(found[0]), text)

    def _handle_msg(self, key: str) -> None:
        action, _, value = str(key).partition(":")
        self._act(action, value)
