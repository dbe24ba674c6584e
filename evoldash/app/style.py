"""Stylesheets, scripts and small pieces of markup."""

import html
import re
from functools import cache
from importlib.resources import files
from typing import Any
from urllib.parse import quote

import panel as pn

from ..plots.chart import FAINT, INK
from .words.glossary import explained

THE_PAPER = (
    "“The paper”, and every equation number, refer to David A. Kosower, Evolution of Parton "
    "Distributions (1997), report Saclay-SPhT/T97-43."
)
ICON = "data:image/svg+xml," + quote(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
    '<path d="M2 2Q24 8 2 14" fill="none" stroke="#D55E00" stroke-width="3"/></svg>'
)
# Panel makes a layout as wide as all its contents side by side, even where they could wrap.
SHRINKS = {"min-width": "0"}


@cache
def asset(name: str) -> str:
    """A stylesheet is sent with every component that has it, and so loses its spaces."""
    folder = files(__package__) / "assets"
    if not name.endswith(".css"):
        return (folder / name).read_text(encoding="utf-8")
    text = (folder / "styles" / name).read_text(encoding="utf-8")
    return re.sub(r"/\*.*?\*/|\s+(?=[{}])|(?<=[{};,])\s+|(?<=:) ", "", text, flags=re.DOTALL)


def served() -> bool:
    """Whether this is a served page, not a notebook."""
    return bool(pn.state.curdoc and pn.state.curdoc.session_context)


def filling(notebook_height: int) -> dict[str, Any]:
    """A layout's options for taking all the room. A notebook cell has no height to fill."""
    if served():
        return {"sizing_mode": "stretch_both"}
    return {"sizing_mode": "stretch_width", "height": notebook_height}


def styled(component: Any, *extra: str) -> Any:
    """`component`, in the page's colours."""
    component.stylesheets = [asset("components.css"), *extra]
    return component


class Explained(pn.pane.HTML):
    """Its terms and equation numbers get their tips on the way to the browser."""

    priority = False  # so that Panel never picks it for someone else's text

    def _transform_object(self, obj: str) -> dict[str, Any]:
        return super()._transform_object(explained(obj))


def markup(content: str = "", css: str = "text.css", **options: Any) -> Any:
    """A pane of our own HTML. Anything that a user wrote must go through `html.escape` first."""
    options = {"sizing_mode": "stretch_width", "margin": (2, 8), **options}
    return Explained(content, disable_math=True, stylesheets=[asset(css)], **options)


def css_colour(colour: str) -> str:
    """The theme's two colours may be followed by two hexadecimal digits of opacity."""
    for name, css in ((INK, "currentColor"), (FAINT, "var(--ed-faint, #7d8590)")):
        if colour == name:
            return css
        if colour.startswith(name):
            opacity = int(colour.removeprefix(name), 16) / 255
            return f"color-mix(in srgb, {css} {opacity:.0%}, transparent)"
    return colour


def paragraph(kind: str, text: str) -> str:
    return f'<div class="{kind}">{html.escape(text)}</div>'


class Notices(pn.viewable.Viewer):
    """Plain messages, which take no room when there are none."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self._pane = markup(css="notice.css", visible=False)

    def show(self, *texts: str) -> None:
        if self.texts == list(texts):
            return
        self.texts = list(dict.fromkeys(texts))
        content = "".join(paragraph("notice", text) for text in self.texts)
        self._pane.param.update(object=f'<div role="alert">{content}</div>', visible=bool(texts))

    def __panel__(self) -> Any:
        return self._pane
