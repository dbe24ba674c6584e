"""A view as one HTML file, which needs no server and no internet."""

import html
import json
from collections.abc import Mapping
from importlib.resources import files

from bokeh.embed import json_item

from ... import __version__
from ...models.link import to_query
from ...models.settings import Settings
from ...plots.chart import Chart
from ...plots.palette import THEMES
from ...plots.render import copy_of_rendering
from ..style import THE_PAPER, asset, paragraph
from ..view import Shown

FIT_IN_LINK = "The input is a grid. The terms in these settings are only a fit to it."
_PLANE_SIDE = 420
_LONGEST_OPEN_QUERY = 500
_STYLE = """
body {{ margin: 12px; font-family: sans-serif; background: {paper}; color: {ink}; }}
main {{ display: grid; grid-template: {template}; gap: 8px; height: max(640px, 100vh - 190px); }}
figure {{ margin: 0; display: flex; flex-direction: column; min-width: 0; min-height: 0; }}
figure > .plot {{ flex: 1; min-height: 0; overflow: auto hidden; }}
@media (max-width: 899px) {{ main {{ display: block; height: auto; }} figure {{ height: 620px; }} }}
"""


def saved_page(
    label: str, shown: Shown, figures: Mapping[str, tuple[Chart, str]], template: str, s: Settings
) -> str:
    """`figures` holds each chart with its caption, as HTML. `template` is their CSS grid."""
    theme, items, places = THEMES[s.theme], [], []
    for key, (chart, caption) in figures.items():
        canvas = copy_of_rendering(chart, theme)
        if chart.backdrop:
            canvas.fix_size(chart, _PLANE_SIDE, _PLANE_SIDE)
        canvas.figure.name = key
        items.append(json_item(canvas.figure, f"plot-{key}"))
        places.append(
            f'<figure style="grid-area: {key}"><div class="plot" id="plot-{key}"></div>'
            f'<figcaption class="caption">{caption}</figcaption></figure>'
        )
    places += [f'<div style="grid-area: {key}">{text}</div>' for key, text in shown.asides.items()]
    script = files("bokeh").joinpath("server/static/js/bokeh.min.js").read_text(encoding="utf-8")
    # A set's name is in some labels, and must not end the script that holds them.
    data = json.dumps(items).replace("<", "\\u003c")
    style = _STYLE.format(paper=theme.paper, ink=theme.ink, template=template or "none")
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>evoldash: {html.escape(label)}</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<style>{asset("text.css")}{asset("notice.css")}{asset("heading.css")}{style}</style></head><body>
{"".join(paragraph("notice", text) for text in shown.notices)}{shown.headline}
{f"<main>{''.join(places)}</main>" if places else ""}
<footer style="overflow-wrap: anywhere">{_credit(label, s)}</footer>
<script>{script}</script>
<script>for (const item of {data}) Bokeh.embed.embed_item(item)</script>
</body></html>
"""


def _credit(label: str, s: Settings) -> str:
    """A fit's terms would fill the page, so they are folded away."""
    query = to_query(s)
    link = paragraph("caption", f"Settings: ?{query}" + f" {FIT_IN_LINK}" * bool(s.x_min))
    if len(query) > _LONGEST_OPEN_QUERY:
        link = f'<details><summary class="caption">Settings</summary>{link}</details>'
    return paragraph("caption", f"{label}. Made by evoldash {__version__}. {THE_PAPER}") + link
