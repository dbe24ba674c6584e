"""One rendering of a chart: styled once, then kept up to date by sending only what changed.

This takes a third of the time of a DynamicMap update, and leaves the user's zoom alone.
"""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.core.properties import field, value
from bokeh.models import (
    CustomJSHover,
    HoverTool,
    Legend,
    LegendItem,
    NoOverlap,
    PrintfTickFormatter,
    Title,
)

from .chart import Chart
from .columns import KINDS, Columns, columns, legend_entries
from .palette import Theme

# X and Y stand for the labels of the axes.
_TOOLTIPS = {
    "backdrop": "near X = $x{%.3g}, Y = $y{%.3g}<br>|F| ≈ $sx{modulus}, phase ≈ $sy{phase}",
    "patches": '<div style="max-width:320px">@label</div>',
    "lines": "<b>@label</b><br>X: $snap_x{%.5g}<br>Y: $snap_y{%.6g}",
    "marks": "<b>@label</b><br>X: @x{%.5g}, Y: @y{%.6g}<br>@note",
}
# The backdrop's numbers are on coarser pixels than its colours, where Bokeh would look for them.
_NEAREST = """
const {x, y, dw, dh, [format]: [values]} = source.data, [rows, columns] = values.shape
const at = (place, count) => Math.min(Math.max(Math.floor(place * count), 0), count - 1)
const row = at((special_vars.y - y[0]) / dh[0], rows)
const found = values[row * columns + at((special_vars.x - x[0]) / dw[0], columns)]
return format === "phase" ? found.toFixed(1) : found.toPrecision(3)
"""
# Each style is a column, or a constant.
_STROKE = {"line_color": "color", "line_dash": field("line_dash"), "line_width": "line_width"}
_STYLES: dict[str, dict[str, Any]] = {
    "backdrop": {},
    "patches": {"fill_color": "color", "line_color": None},
    "guides": _STROKE,
    "lines": _STROKE,
    "marks": {
        **{"fill_color": "fill", "line_color": "color", "marker": "marker", "size": "size"},
        **{"fill_alpha": 0.85, "line_width": "line_width"},
    },
    "texts": {
        name: field(name) for name in ("text", "text_color", "text_align", "x_offset", "y_offset")
    },
}
# Bokeh's own patterns are too fine to be seen from the back of a room.
_DASHES = {"solid": [], "dashed": [9, 6], "dotted": [3, 4], "dashdot": [10, 4, 3, 4]}
_TOOLBAR = """:host {{ background-color: transparent !important; --bokeh-icon-color: {0}; }}
:host(:focus-within) {{ visibility: visible !important; opacity: 1 !important; }}"""
_SHORT = 50
UNUSED_GLYPHS = ("selection_glyph", "nonselection_glyph", "hover_glyph", "muted_glyph")
_PRINTF = ("$x", "$y", "$snap_x", "$snap_y", "@x", "@y")


Structure = tuple[Any, ...]


def structure(chart: Chart) -> Structure:
    """Charts with equal structures can replace each other on one canvas."""
    axes = ((axis.log, axis.ticks) for axis in (chart.x, chart.y))
    return *axes, *(getattr(chart, kind) is None for kind in KINDS)


class Canvas:
    def __init__(
        self, figure: Any, renderers: dict[str, Any], chart: Chart, theme: Theme, magnify: float
    ) -> None:
        self.figure, self.renderers = figure, renderers
        self._theme, self.magnify = theme, magnify
        self.moves_window = True  # False where a script in the browser does
        self._sent: dict[str, Columns] = {}
        self._legend_kinds: list[str] = []
        self._windows: dict[str, tuple[float, float]] = {}
        for kind, renderer in renderers.items():
            renderer.update(name=kind, **dict.fromkeys(UNUSED_GLYPHS))
            renderer.glyph.update(**_STYLES[kind])
        if "texts" in renderers:
            renderers["texts"].glyph.text_font_size = self._font(13)
        self._legend = self._new_legend(chart)
        self._style(chart)
        self._add_hover(chart)
        self.draw(chart)

    def draw(self, chart: Chart) -> None:
        for kind, data in columns(chart, self._theme).items():
            for name in {"size", "line_width", "x_offset", "y_offset"} & data.keys():
                data[name] = np.multiply(data[name], self.magnify)
            if "line_dash" in data:
                scale = round(self.magnify)
                data["line_dash"] = [[scale * n for n in _DASHES[d]] for d in data["line_dash"]]
            if not _same(data, self._sent.get(kind)):
                self.renderers[kind].data_source.data = {k: _inline(v) for k, v in data.items()}
                self._sent[kind] = data
        self.figure.title.text = chart.title
        for name, axis in (("x", chart.x), ("y", chart.y)):
            getattr(self.figure, f"{name}axis").axis_label = axis.label
            if self.moves_window and self._windows.get(name) != (axis.low, axis.high):
                low, high = self._windows[name] = axis.low, axis.high
                window = getattr(self.figure, f"{name}_range")
                window.update(start=low, end=high, reset_start=low, reset_end=high)
        self._name_series(legend_entries(chart))

    def fix_size(self, chart: Chart, width: int, height: int) -> None:
        """For the complex plane, the size is the most for its frame, whose axes have one scale."""
        if chart.backdrop is None:
            self.figure.update(sizing_mode="fixed", width=width, height=height)
            return
        spans = [axis.high - axis.low for axis in (chart.x, chart.y)]
        scale = min(width / spans[0], height / spans[1])
        width, height = (round(scale * span) for span in spans)
        # Bokeh fits the frame into what the borders leave. These are wider than what they hold.
        legend_rows = -(-len(legend_entries(chart)) // chart.legend_columns)
        left, top, bottom = (round(n * self.magnify) for n in (60, 30, 60 + 22 * legend_rows))
        right = max(round(16 * self.magnify), round(500 * self.magnify) - left - width)
        self.figure.update(
            sizing_mode="fixed",
            width=left + width + right,
            height=top + height + bottom,
            min_border_left=left,
            min_border_right=right,
            min_border_top=top,
            min_border_bottom=bottom,
        )

    def make_terse(self) -> None:
        """For small plots that stand one above another: few numbers, and frames in line."""
        self.figure.min_border_left = round(62 * self.magnify)
        for axis in self.figure.axis:
            axis.ticker.desired_num_ticks = 4 if "backdrop" in self.renderers else 3
        self.figure.yaxis.major_label_policy = NoOverlap(min_distance=round(12 * self.magnify))

    def add_notices(self, texts: Sequence[str]) -> None:
        """Above a plot whose size has been fixed, which grows by as much."""
        figure, size = self.figure, 9 * self.magnify
        room = round((figure.width - 80 * self.magnify) / (0.55 * size))
        if lines := [line for text in texts for line in textwrap.wrap(text, room)]:
            style = {"text_color": self._theme.ink, "text_font_style": "normal"}
            note = Title(text="\n".join(lines), text_font_size=self._font(9), **style)
            more = round(1.25 * size * (len(lines) + 1))
            figure.update(above=[*figure.above, note], height=figure.height + more)
            figure.min_border_top = (figure.min_border_top or 0) + more

    def _name_series(self, entries: list[tuple[str, str, int]]) -> None:
        # New models make Bokeh walk the whole document, so the old ones are kept where they can be.
        if [kind for _, kind, _ in entries] != self._legend_kinds:
            self._legend_kinds = [kind for _, kind, _ in entries]
            self._legend.items = [
                LegendItem(label=value(label), renderers=[self.renderers[kind]], index=row)
                for label, kind, row in entries
            ]
        for item, (label, _, row) in zip(self._legend.items, entries, strict=True):
            item.update(label=value(label), index=row)

    def _font(self, pixels: float) -> str:
        return f"{pixels * self.magnify:g}px"

    def _new_legend(self, chart: Chart) -> Any:
        outside = chart.legend in ("below", "right")
        legend = Legend(
            location="top_left" if outside or not chart.legend else chart.legend,
            ncols=chart.legend_columns,
            label_text_font_size=self._font(12),
            label_text_color=self._theme.ink,
            background_fill_color=self._theme.paper,
            background_fill_alpha=0.8,
            border_line_alpha=0,
            glyph_width=round(24 * self.magnify),
            glyph_height=round(15 * self.magnify),
            label_height=round(15 * self.magnify),
            spacing=round((4 if outside else 2) * self.magnify),
            # `spacing` is for rows and columns alike, and leaves a label touching the next key.
            stylesheets=[".bk-grid { column-gap: 14px !important; }"] if outside else [],
            padding=3,
            margin=3,
        )
        self.figure.add_layout(legend, chart.legend if outside else "center")
        return legend

    def _style(self, chart: Chart) -> None:
        figure, theme = self.figure, self._theme
        figure.update(
            # WebGL draws some markers wrongly, and is slow where there is no graphics card.
            output_backend="canvas",
            # A notebook drops all messages that come with news of a replaced plot's size.
            syncable=False,
            background_fill_color=theme.paper,
            border_fill_color=theme.paper,
            outline_line_color=theme.faint,
            outline_line_alpha=1,
            toolbar_location="above",
            toolbar_inner=True,
            min_border=round(6 * self.magnify),
            min_border_right=round(16 * self.magnify),
        )
        figure.toolbar.update(logo=None, autohide=True, stylesheets=[_TOOLBAR.format(theme.ink)])
        figure.title.update(text_color=theme.ink, text_font_size=self._font(14), standoff=4)
        for grid in figure.grid:
            grid.update(grid_line_color=theme.grid, grid_line_alpha=float(chart.backdrop is None))
        for drawn, axis in ((figure.xaxis, chart.x), (figure.yaxis, chart.y)):
            if axis.ticks:
                drawn.ticker = [place for place, _ in axis.ticks]
                drawn.major_label_overrides = dict(axis.ticks)
            elif not axis.log:  # Bokeh would write 8.000e-8
                drawn.formatter = PrintfTickFormatter(format="%.10g")
        for axis in figure.axis:
            axis.update(
                axis_label_text_color=theme.ink,
                axis_label_text_font_size=self._font(13),
                axis_label_text_font_style="normal",
                axis_label_standoff=2,
                major_label_text_color=theme.ink,
                major_label_text_font_size=self._font(12),
                axis_line_color=theme.faint,
                major_tick_line_color=theme.faint,
                axis_line_alpha=1,
                major_tick_line_alpha=1,
                minor_tick_line_color=None,
            )

    def _add_hover(self, chart: Chart) -> None:
        # At most two tooltips show at once: that of a mark above the pointer, another below it.
        hidden = {"lines"} if chart.backdrop else set()
        y_label = "value" if "x·" in chart.y.label else chart.y.label  # it follows the distribution
        for kind in sorted(_TOOLTIPS.keys() & self.renderers.keys() - hidden):
            formatters: dict[str, Any] = dict.fromkeys(_PRINTF, "printf")
            if kind == "backdrop":
                source = {"source": self.renderers[kind].data_source}
                formatters |= dict.fromkeys(
                    ("$sx", "$sy"), CustomJSHover(code=_NEAREST, args=source)
                )
            tool = HoverTool(
                renderers=[self.renderers[kind]],
                tooltips=_TOOLTIPS[kind].replace("Y", y_label).replace("X", chart.x.label),
                formatters=formatters,
                line_policy="nearest",
                attachment="above" if kind == "marks" else "below",
                limit=1,
                visible=False,
            )
            self.figure.add_tools(tool)


def _inline(column: Any) -> Any:
    """Each array is sent as two messages of its own, which a short one is not worth."""
    if isinstance(column, np.ndarray):
        return column.tolist() if column.ndim == 1 and column.size < _SHORT else column
    return [_inline(each) for each in column] if isinstance(column, list) else column


def _same(new: Columns, old: Columns | None) -> bool:
    def equal(one: Any, other: Any) -> bool:
        if isinstance(one, np.ndarray):
            return one.shape == other.shape and one.tobytes() == other.tobytes()
        if isinstance(one, list):
            return len(one) == len(other) and all(map(equal, one, other))
        return bool(one == other)

    return old is not None and all(equal(new[name], old[name]) for name in new)
