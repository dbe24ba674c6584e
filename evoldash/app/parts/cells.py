"""A map's numbers, at a size that their cells can hold."""

from bokeh.models import CustomJS, CustomJSTransform

from ...plots.canvas import Canvas
from ..style import asset

_PIXELS = 13


def fit_type_to_cells(canvas: Canvas) -> None:
    """Only the browser knows how wide they are."""
    axis = canvas.figure.xaxis[0]
    args = {
        "axis": axis,
        "glyph": canvas.renderers["texts"].glyph,
        "columns": len(axis.ticker.ticks),
        "usual": _PIXELS * canvas.magnify,
        "first_line": CustomJSTransform(v_func=r'return xs.map((text) => text.split("\n")[0]);'),
    }
    canvas.figure.js_on_change("inner_width", CustomJS(args=args, code=asset("cells.js")))
