"""A landscape that can be turned."""

from typing import Any

import param
from panel.custom import JSComponent

from ...plots.contours.relief import Relief
from ...plots.palette import Theme
from ..style import asset, styled


class Surface(JSComponent):
    """It is drawn and turned in the browser. Only what has changed is sent."""

    ground = param.Dict()
    paths = param.List()
    ink = param.String()

    _esm = asset("surface.js")

    def __init__(self, **params: Any) -> None:
        super().__init__(sizing_mode="stretch_both", margin=0, css_classes=["surface"], **params)
        styled(self)

    def show(self, relief: Relief, theme: Theme) -> None:
        paths = [path | {"colour": theme.resolve(path["colour"])} for path in relief.paths]
        self.param.update(ground=relief.ground, paths=paths, ink=theme.ink)
