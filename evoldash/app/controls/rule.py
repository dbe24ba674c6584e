"""The controls of somebody's own rule. They are built when a rule is first chosen."""

from functools import partial
from typing import Any

import panel as pn

from ... import typed
from ...errors import InputError
from ...formats.rules.reader import LARGEST_RULE_FILE, parse_rule
from ...mellin.rule import Rule
from ...models.link import as_text
from ...models.rule import FILE, RANGE_NAMES, RAY, RAY_NAMES, RuleFile, edges_from
from ...models.settings import Settings
from ..serving.worker import Newest, explained
from ..style import Notices, markup, paragraph
from .upload import Upload
from .widgets import number_box, row, text_box

_ABOUT_RAY = "Edges are distances along the ray, with Gauss points between each pair."
_ABOUT_FILE = "A line for each node: re_z, im_z, re_w, im_w, for x·f = Σ Im(w·x^(1−z)·f^z)."


class RuleControls:
    def __init__(self, settings: Settings) -> None:
        self._settings, self.notices = settings, Notices()
        self._reading = Newest[RuleFile | str](
            self._take, lambda: self.notices.show("Reading the file…")
        )
        self._boxes = {name: text_box(settings, name) for name in RAY_NAMES}
        crossing, angle, edges, points = self._boxes.values()
        upload = Upload(self.receive, self.notices.show, prompt="", most_bytes=LARGEST_RULE_FILE)
        upload.param.update(sizing_mode="stretch_width", css_classes=["set-rule_file"])
        self._parts = {
            RAY: _column(row(crossing, angle), edges, points, _caption(_ABOUT_RAY)),
            FILE: _column(upload, _caption(_ABOUT_FILE)),
        }
        self.range = row(*(number_box(settings, name, self.notices.show) for name in RANGE_NAMES))
        self.layout = _column(*self._parts.values(), self.notices, self.range)
        self._is_writing = False
        for box in self._boxes.values():
            box.param.watch(self._read_ray, "value")
        settings.param.watch(self._follow, ["rule", *RAY_NAMES, "resets"])
        settings.param.watch(lambda _event: self._reading.drop(), "resets")
        self._follow()

    def receive(self, files: dict[str, bytes]) -> None:
        """The largest files take seconds to read, and so are read off the event loop."""
        for name, data in files.items():
            self._reading.run(partial(_read, name, data))

    def _take(self, found: RuleFile | str) -> None:
        """A file that cannot be read leaves the last one in use."""
        if isinstance(found, str):
            earlier = self._settings.rule_file
            return self.notices.show(
                f"{found} “{earlier.name}” is still in use." if earlier else found
            )
        self.notices.show()
        self._settings.param.update(rule=FILE, rule_file=found)

    def _follow(self, *_events: Any) -> None:
        for key, part in self._parts.items():
            part.visible = self._settings.rule == key
        self._is_writing = True
        for name, box in self._boxes.items():
            box.value = as_text(getattr(self._settings, name)).replace(",", ", ")
        self._is_writing = False
        self.notices.show()

    def _read_ray(self, _event: Any) -> None:
        """Text that gives no ray stays in its box, to be mended."""
        if self._is_writing:
            return
        crossing, angle, edges, points = (box.value for box in self._boxes.values())
        try:
            ray = (
                typed.number("Crossing", crossing),
                typed.number("Angle", angle.strip().removesuffix("°")),
                edges_from(edges),
                typed.whole_number("Points", points),
            )
            Rule.ray(*ray)
        except InputError as error:
            return self.notices.show(f"{error} The plots still show the last ray.")
        self.notices.show()
        self._settings.param.update(dict(zip(RAY_NAMES, ray, strict=True)))


def _read(name: str, data: bytes) -> RuleFile | str:
    try:
        return RuleFile(name, parse_rule(data, name))
    except Exception as error:
        return explained(error)


def _column(*items: Any) -> Any:
    return pn.Column(*items, sizing_mode="stretch_width")


def _caption(text: str) -> Any:
    return markup(paragraph("caption", text))
