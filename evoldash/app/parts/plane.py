"""The server's side of the complex plane's gestures, which `assets/plane.js` follows."""

import json
from collections.abc import Callable
from dataclasses import astuple
from typing import Any

import panel as pn
from bokeh.models import CustomJS

from ...mellin.contours import Parabola, laguerre_nodes
from ...models.handles import CURVATURE_AT, SPACING_AT
from ...plots.canvas import Canvas
from ...plots.palette import PURPLE
from ...studies.contours.landscape import Window
from ...studies.contours.sight import Sight
from ..style import asset
from .figure import Figure

_LARGEST_SCREEN = 20_000


class Gestures:
    """Calls `dragged` with a new parabola, and `looked` when the window in view changes."""

    def __init__(
        self, figure: Figure, dragged: Callable[[Parabola], None], looked: Callable[[], None]
    ) -> None:
        self._figure, self._dragged, self._looked = figure, dragged, looked
        self.sight: Sight | None = None  # until a browser has drawn it
        self._state: dict[str, Any] = {}
        self._replies: list[Any] = []
        figure.on_render = self._attach

    @property
    def aspect(self) -> float:
        return (self.sight or Sight()).aspect

    def sight_of(self, home: tuple[float, float, float], locked: bool) -> Sight:
        """A new `home` ends a zoom that is neither locked nor typed."""
        sight, locked = self.sight or Sight(), locked or self._figure.ranges.is_typed
        return sight if locked or self._state.get("home") == home else sight._replace(window=None)

    def tell(
        self, parabola: Parabola | None, nodes: int, home: tuple[float, float, float], locked: bool
    ) -> None:
        """`home` is a window's left, right and top."""
        self.sight = self.sight and self.sight_of(home, locked)
        self._state = {
            "home": self._state.get("home", home) if locked else home,
            "locked": locked,
            "parabola": parabola and astuple(parabola),  # without one, there are no handles
            "nodes": laguerre_nodes(nodes)[0].round(5).tolist(),
        }
        with pn.io.hold():
            for reply in self._replies:
                reply.tags = [json.dumps(self._state)]

    def _attach(self, canvas: Canvas) -> None:
        figure = canvas.figure
        canvas.moves_window = False
        # A fixed border keeps the frame's size, and so its scale, clear of the ticks' labels.
        figure.update(toolbar_location=None, min_border_left=round(62 * canvas.magnify))
        figure.stylesheets = [":host { touch-action: none; user-select: none; }"]
        # These two are mailboxes: only their tags are used.
        request, reply = CustomJS(code=""), CustomJS(code="", tags=[json.dumps(self._state)])
        self._replies = [*self._replies[-7:], reply]
        shared = {"figure": figure, "request": request, "reply": reply, "colour": PURPLE}
        script = CustomJS(code=asset("plane.js"), args=shared | {"at": [SPACING_AT, CURVATURE_AT]})
        for size in ("inner_width", "inner_height"):
            figure.js_on_change(size, script)
        reply.js_on_change("tags", script)

        def heard(_attribute: str, _old: Any, tags: list[Any]) -> None:
            # A notebook has no current document, and sends only the changes that were held.
            with pn.io.hold(figure.document):
                self._hear(json.loads(tags[0]))
                self._figure.push()

        request.on_change("tags", heard)

    def _hear(self, message: dict[str, Any]) -> None:
        window = Window(*map(float, message["window"])) if message["window"] else None
        width, height = (min(max(round(side), 1), _LARGEST_SCREEN) for side in message["size"])
        earlier = self.sight
        self.sight = Sight(width, height, window if window and window.is_usable else None)
        if message.get("parabola"):
            self._dragged(Parabola(*map(float, message["parabola"])))
        if self.sight != earlier:
            self._looked()
