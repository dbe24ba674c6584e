"""A tick box for a setting that has two values."""

from typing import Any

import panel as pn

from ...models.settings import Settings
from ..style import styled


def switch(settings: Settings, setting: str, label: str, on: str, off: str) -> Any:
    box = pn.widgets.Checkbox(
        label=label,
        value=getattr(settings, setting) == on,
        margin=1,
        css_classes=[f"set-{setting}"],
    )
    box.param.watch(lambda event: setattr(settings, setting, on if event.new else off), "value")
    settings.param.watch(lambda event: setattr(box, "value", event.new == on), setting)
    return styled(box)
