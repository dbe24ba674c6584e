"""Controls some of whose values can be disabled, each with its reason in sight."""

import re
from collections.abc import Mapping
from typing import Any

import panel as pn

from ...models.settings import Settings
from ...models.source import CUSTOM
from ..style import markup, paragraph, styled
from .labels import input_label, option_label
from .widgets import FILL


class Restricted:
    """A box, or a row that it stands for. It is disabled when it can take no value but its own."""

    def __init__(self, settings: Settings, setting: str, widget: Any) -> None:
        self.setting, self.widget, self._settings = setting, widget, settings
        self.layout = pn.Column(widget, sizing_mode="stretch_width")
        self.why_disabled = ""

    def others(self) -> list[Any]:
        """The values that it could take instead, or some that stand for them."""
        return [factor * getattr(self._settings, self.setting) for factor in (0.9, 1.1)]

    def restrict(self, reasons: Mapping[Any, str]) -> None:
        others = self.others()
        why = reasons[others[0]] if all(value in reasons for value in others) else ""
        # The reason for a number speaks of the one that stood for all.
        why = re.sub(r" = \S+", "", why, count=1) if isinstance(others[0], float) else why
        if why != self.why_disabled:
            self.why_disabled = why
            for each in self.widget.select(pn.widgets.Widget):
                each.disabled = bool(why)
            said = [markup(paragraph("caption", f"{why}."))] if why else []
            self.layout.objects = [self.widget, *said]


class Menu(Restricted):
    """A disabled option has its reason in its text, since a finger gets no tooltip."""

    def __init__(self, settings: Settings, setting: str) -> None:
        parameter = settings.param[setting]
        # The widget's values are the texts, as it can disable an option by no other name.
        self.values: dict[str, Any] = {}
        self.reasons: Mapping[Any, str] = {}
        widget = pn.widgets.Select(label=parameter.label, css_classes=[f"set-{setting}"], **FILL)
        super().__init__(settings, setting, styled(widget))
        self.show()
        widget.param.watch(self._chosen, "value")
        settings.param.watch(self.show, setting)

    def others(self) -> list[Any]:
        return [v for v in self.values.values() if v != getattr(self._settings, self.setting)]

    def restrict(self, reasons: Mapping[Any, str]) -> None:
        super().restrict(reasons)
        self.reasons = reasons
        self.show()

    def show(self, *_events: Any) -> None:
        """A link or an Undo can bring an option that was disabled."""
        now = getattr(self._settings, self.setting)
        reasons = {value: why for value, why in self.reasons.items() if value != now}
        texts = {}
        for value in self._settings.param[self.setting].objects:
            is_own = (self.setting, value) == ("input", CUSTOM)
            label = input_label(self._settings) if is_own else option_label(self.setting, value)
            texts[value] = f"{label} — {reasons[value]}" if value in reasons else label
        self.values = {text: value for value, text in texts.items()}
        disabled = [texts[value] for value in reasons]
        state = {"options": list(self.values), "value": texts[now], "disabled_options": disabled}
        if any(getattr(self.widget, name) != value for name, value in state.items()):
            self.widget.param.update(state)

    def _chosen(self, event: Any) -> None:
        if (value := self.values[event.new]) != getattr(self._settings, self.setting):
            setattr(self._settings, self.setting, value)
