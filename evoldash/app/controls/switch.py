"""A tick box for a setting that has two values."""

from typing import Any

import panel as pn

from ...models.settings import Settings
from ..style import styled


def switch(settings: Settings, setting: str, label: str, on: str, off: str) -> Any:
    """A group of one, since Bokeh's lone checkbox is not tied to its label."""

    def ticked() -> list[str]:
        return [label] * (getattr(settings, setting) == on)

    box = pn.widgets.CheckBoxGroup(
        options=[label], value=ticked(), margin=1, css_classes=[f"set-{setting}"]
    )
    box.param.watch(lambda event: setattr(settings, setting, on if event.new else off), "value")
    settings.param.watch(lambda _event: setattr(box, "value", ticked()), setting)
    return styled(box)
