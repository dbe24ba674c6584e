"""Files from the visitor. They stay in memory, and their names are only labels."""

import base64
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ...formats.text import too_large
from ..style import asset, styled

_MOST_FILES = 2000


class Upload(JSComponent):
    """Calls `received` with the files of one choice, or `refused` with a message.

    Panel's FileInput loses the connection on a large file, and its FileDropper keeps every page
    redrawing while idle and checks sizes only in the browser.
    """

    prompt = param.String()
    hint = param.String()
    multiple = param.Boolean(False)
    most_bytes = param.Integer()

    _esm = asset("upload.js")

    def __init__(
        self,
        received: Callable[[dict[str, bytes]], None],
        refused: Callable[[str], None],
        **params: Any,
    ) -> None:
        super().__init__(margin=(3, 8), align="end", **params)
        styled(self, asset("fields.css"))
        # The browser can change a parameter, so the limit that counts is kept apart.
        self._received, self._refused, self._limit = received, refused, self.most_bytes
        self._files: dict[str, bytearray] | None = None
        self._choice, self._due = None, 0
        self._early: dict[int, dict[str, Any]] = {}

    def _handle_msg(self, message: dict[str, Any]) -> None:
        """Panel defers a message while the page connects or is busy, so the next may pass it."""
        if message["choice"] != self._choice:
            self._choice, self._due, self._early = message["choice"], 0, {}
        self._early[message["place"]] = message
        while self._due in self._early:
            self._due += 1
            self._take(self._early.pop(self._due - 1))
        held = sum(len(each.get("piece", "")) for each in self._early.values())
        if held > 2 * self._limit or len(self._early) > 2 * _MOST_FILES:
            self._early = {}
            self._refused(str(too_large("The upload", self._limit)))

    def _take(self, message: dict[str, Any]) -> None:
        if "size" in message:
            self._files = {}
        if self._files is None:
            return
        if "piece" in message:
            piece = base64.b64decode(message["piece"])
            self._files.setdefault(str(message["name"])[:200], bytearray()).extend(piece)
        size = message.get("size") or sum(map(len, self._files.values()))
        if size > self._limit or len(self._files) > _MOST_FILES:
            self._files = None
            self._refused(str(too_large("The upload", self._limit)))
        elif "done" in message:
            files, self._files = self._files, None
            self._received({name: bytes(data) for name, data in files.items()})
