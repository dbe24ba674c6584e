"""Files from the visitor. They stay in memory, and their names are only labels."""

from collections.abc import Callable
from typing import Any

import panel as pn

from ..formats.text import MEGABYTE, too_large
from .style import asset, styled

_MOST_FILES = 4


class Upload(pn.widgets.FileDropper):
    """Calls `received` with all files as bytes, or `refused` with a message.

    Panel's widget checks sizes only in the browser, and decodes what it takes for text.
    """

    def __init__(
        self,
        received: Callable[[dict[str, bytes]], None],
        refused: Callable[[str], None],
        most_bytes: int,
        **params: Any,
    ) -> None:
        super().__init__(
            max_file_size=f"{most_bytes // MEGABYTE}MB",
            previews=[],
            chunk_size=4 * MEGABYTE,
            **params,
        )
        styled(self, asset("upload.css"))
        self._received, self._refused, self._most_bytes = received, refused, most_bytes
        self._parts: dict[str, list[bytes]] = {}
        self._files: dict[str, bytes] = {}

    def _process_event(self, event: Any) -> None:
        data, name = event.data, str(event.data["name"])
        if event.event_name == "delete_event" or data["chunk"] == 1:
            self._parts.pop(name, None)
            self._files = {
                n: each for n, each in self._files.items() if n != name and self.multiple
            }
        if event.event_name == "delete_event":
            return
        if data["chunk"] == 1:
            self._parts[name] = []
        if name not in self._parts:
            return
        self._parts[name].append(bytes(data["data"]))
        held = [*self._files.values(), *(part for parts in self._parts.values() for part in parts)]
        if sum(map(len, held)) > self._most_bytes or len(self._parts) > _MOST_FILES:
            self._parts, self._files = {}, {}
            self._refused(str(too_large("The upload", self._most_bytes)))
        elif data["chunk"] == data["total_chunks"]:
            newest = [*self._files.items(), (name, b"".join(self._parts.pop(name)))]
            self._files = dict(newest[-_MOST_FILES:])
            self._received(self._files)
