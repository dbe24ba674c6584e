"""Pictures as data for `assets/course/picture.js`, which then needs no scales.

A place is a whole number: 0 at the low end of its axis, and `UNIT` at the high end.
"""

import base64
import io
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, features

from ...course.lesson import decimal
from ...course.pictures.relief import Relief
from ...course.pictures.things import Sketch, Trace
from ...plots.chart import Axis, Chart, Line, Marks, Patch
from ..style import css_colour
from ..words.formulae import typeset

UNIT = 4000
_FAR = 4 * UNIT
# Level lines have a point for every pixel of the landscape. One in so many places will do.
_COARSE = 40
_MANY_POINTS = 600
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Data = dict[str, Any]


def drawing(picture: Chart | Relief) -> Data:
    if isinstance(picture, Relief):
        parts = {"ground": picture.ground, "path": picture.path, "colour": picture.key[0].colour}
        return {"kind": "surface", "title": typeset(picture.title), **parts}
    x, y, back = picture.x, picture.y, picture.backdrop
    drawn: Data = {"kind": "chart", "title": typeset(picture.title), "items": [*_items(picture)]}
    if back or isinstance(picture, Sketch):
        drawn["aspect"] = (x.high - x.low) / (y.high - y.low)
    if isinstance(picture, Sketch):
        return drawn
    left, bottom, right, top = back.bounds if back else (x.low, y.low, x.high, y.high)
    if back:
        drawn["image"] = _image(back.rgba[::-1].tobytes(), back.rgba.shape[1::-1])
        drawn["painted"] = [*_places([left, right], x), *_places([bottom, top], y)]
    return drawn | {"x": _axis(x, left, right), "y": _axis(y, bottom, top)}


def key_of(pictures: Sequence[Chart | Relief]) -> list[Data]:
    """One for all of them."""
    named = {
        each.label: each for picture in pictures for each in _series(picture) if each.in_legend
    }
    return [_style(each) | {"label": typeset(label)} for label, each in named.items()]


def _series(picture: Chart | Relief) -> list[Line | Marks | Patch]:
    """In the order of drawing."""
    if isinstance(picture, Relief):
        return [*picture.key]
    layers = picture.patches, picture.guides, picture.lines, picture.marks
    return [each for layer in layers for each in layer or ()]


def _style(series: Line | Marks | Patch) -> Data:
    style: Data = {"type": "area", "label": series.label, "colour": css_colour(series.colour)}
    if isinstance(series, Line):
        style |= {"type": "line", "dash": series.dash, "width": series.width}
    elif isinstance(series, Marks):
        style |= {"type": "crosses" if series.marker == "x" else "dots", "width": series.size}
    return style | ({"linked": True} if isinstance(series, Trace) else {})


def _items(chart: Chart) -> Iterator[Data]:
    for series in _series(chart):
        x, y = _places(series.x, chart.x), _places(series.y, chart.y)
        if len(x) > _MANY_POINTS:
            x, y = _thinned(x, y)
        yield _style(series) | {"x": x, "y": y}
    for text in chart.texts or ():
        place = {"x": _places([text.x], chart.x), "y": _places([text.y], chart.y)}
        style = {"colour": css_colour(text.colour), "align": text.align, "nudge": text.nudge}
        yield {"type": "text", "label": text.text, **place, **style}


def _places(values: ArrayLike, axis: Axis) -> list[int | None]:
    """None breaks a line."""
    scale = np.log if axis.log else np.asarray
    low, high = scale([axis.low, axis.high])
    with np.errstate(all="ignore"):
        places = (UNIT * (scale(np.ravel(values)) - low) / (high - low)).clip(-_FAR, _FAR)
    return [None if math.isnan(place) else round(place) for place in places.tolist()]


def _thinned(x: list[Any], y: list[Any]) -> tuple[list[Any], list[Any]]:
    kept = [0]
    for i in range(1, len(x) - 1):
        last = kept[-1]
        if (
            None in (x[last], x[i], x[i + 1])
            or math.hypot(x[i] - x[last], y[i] - y[last]) > _COARSE
        ):
            kept.append(i)
    return [x[i] for i in (*kept, -1)], [y[i] for i in (*kept, -1)]


def _axis(axis: Axis, low: float, high: float) -> Data:
    """With ticks from `low` to `high`, which may lie beyond it."""
    ticks = axis.ticks or (_decades(axis) if axis.log else _round_numbers(axis, low, high))
    places = _places([value for value, _ in ticks], axis)
    labelled = [[place, text] for place, (_, text) in zip(places, ticks, strict=True)]
    return {"label": axis.label, "ticks": labelled}


def _round_numbers(axis: Axis, low: float, high: float) -> list[tuple[float, str]]:
    least = (axis.high - axis.low) / 6
    unit = 10.0 ** math.floor(math.log10(least))
    step = next(k * unit for k in (1, 2, 5, 10) if k * unit >= least)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(n * step, decimal(n * step)) for n in counts]


def _decades(axis: Axis) -> list[tuple[float, str]]:
    low, high = math.ceil(math.log10(axis.low) - 1e-9), math.floor(math.log10(axis.high) + 1e-9)
    return [
        (10.0**n, decimal(10.0**n) if n > -4 else "10" + str(n).translate(_RAISED))
        for n in range(high, low - 1, -math.ceil((high - low) / 5))
    ][::-1]


# Most scenes lie on the landscape of the one before.
@lru_cache(maxsize=1)
def _image(rgba: bytes, size: tuple[int, int]) -> str:
    """WebP is the smaller, but Pillow may be built without it."""
    kind, file = "webp" if features.check("webp") else "png", io.BytesIO()
    Image.frombytes("RGBA", size, rgba).save(file, kind, quality=88)
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"
