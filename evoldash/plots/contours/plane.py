"""The complex plane: the integrand as a landscape, with the contours on it."""

from collections.abc import Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from contourpy import contour_generator

from ...arrays import Complex
from ...studies.contours.integrand import Integrand
from ...studies.contours.lab import Lab
from ...studies.contours.landscape import RIGHT_EDGE, Landscape
from ...studies.contours.schemes import vertex
from ...studies.contours.sight import divided
from ...studies.contours.study import ContourStudy, Sum
from ..chart import FAINT, INK, Axis, Backdrop, Chart, Line, Marks, Text
from ..palette import CONTOURS, GREEN, PURPLE, place_of
from .quadrature import contour_line, node_marks

# Round the circle of phases in quarter turns, from F in step with its value at the saddle.
_PHASE_COLOURS = np.array([(240, 200, 70), (150, 205, 190), (110, 130, 225), (235, 170, 140)])
PHASE_KEY = {
    name: "#{:02x}{:02x}{:02x}".format(*colour)
    for name, colour in zip(("0", "π/2", "π", "−π/2"), _PHASE_COLOURS, strict=True)
}
_LEVELS = (-6, -4, -3, -2, -1, -0.4, 0.4, 1, 2, 3, 5)
HANDLE = "handle: drag it"
_SINGULARITIES = {"kernel pole": "asterisk", RIGHT_EDGE: "circle"}
_SADDLE = "saddle"
# A sharp landscape is drawn again and again while a contour is dragged over it.
_PAINTED: WeakKeyDictionary[Landscape, tuple[np.ndarray, list[Line]]] = WeakKeyDictionary()


def complex_plane(lab: Lab, handles: Mapping[str, complex]) -> Chart:
    """`handles` gives the place of each handle by the note that its hover shows."""
    ground, focus = bare_plane(lab.integrand, lab.landscape), lab.studies[:1]
    crossings = [
        Marks("c0", study.scheme.contour.point(np.zeros(1)).real, 0, CONTOURS[study.key].colour, 3)
        for study in focus
    ]
    nodes = [_nodes(study, lab.sums[0], lab) for study in focus]
    return replace(
        ground,
        short_title="The complex plane: drag a ring",
        guides=[*(ground.guides or ()), *_spare(lab)],
        lines=[_path(study, study in focus) for study in lab.studies],
        # The saddle comes last, so that nothing covers it.
        marks=[_rings(handles), *crossings, *nodes, *(ground.marks or ())],
    )


def bare_plane(integrand: Integrand, land: Landscape) -> Chart:
    """The integrand, its singularities and its saddle, with no contour."""
    if land not in _PAINTED:
        _PAINTED[land] = _painted(land)
    rgba, levels = _PAINTED[land]
    cut = Line("cut", land.cuts, 0 * land.cuts, INK, width=4)
    saddle = [vertex(integrand)[0]] * land.has_saddle
    return Chart(
        f"F(z) for {place_of(integrand)}",
        Axis("Re z", land.left, land.right),
        Axis("Im z", -land.top, land.top),
        backdrop=Backdrop(land.real, land.imaginary, land.values, rgba),
        guides=[*levels, *[cut] * bool(np.isfinite(land.cuts).any())],
        marks=[*_poles(land), Marks(_SADDLE, saddle, [0] * len(saddle), INK, 6, in_legend=True)],
        texts=[
            *_names_of_poles(land),
            *(Text(c0, 0, _SADDLE, INK, "left", (9, -20)) for c0 in saddle),
        ],
        legend="below",
        legend_columns=3,
        short_title="The complex plane",
    )


def with_trail(chart: Chart, trail: Mapping[str, float]) -> Chart:
    """`trail` gives the saddle's earlier places, by a note on each."""
    if not trail:
        return chart
    places, sizes = [*trail.values()], np.linspace(5, 10, len(trail))
    marks = Marks("trail of the saddle", places, 0 * sizes, GREEN, sizes, "diamond", [*trail], True)
    return replace(chart, marks=[*(chart.marks or ()), marks])


def hues(values: Complex) -> np.ndarray:
    """Red, green and blue for each phase, on a last axis."""
    quarter = np.nan_to_num(np.angle(values)) / (np.pi / 2)
    return np.stack([np.interp(quarter, range(4), rgb, period=4) for rgb in _PHASE_COLOURS.T], -1)


def _tint(relative: Complex, height: np.ndarray) -> np.ndarray:
    """Hue from the phase; the larger the modulus, the stronger the tint."""
    alpha = np.interp(np.nan_to_num(height, nan=9), [-7, -2, 0, 4], [0, 45, 105, 190])
    return np.dstack([hues(relative), alpha]).astype(np.uint8)


def _painted(land: Landscape) -> tuple[np.ndarray, list[Line]]:
    with np.errstate(all="ignore"):
        relative = land.values / land.saddle_height if land.detail is None else land.detail
        height = np.log(abs(relative))
        return _tint(relative, height), _level_lines(land, height)


def _level_lines(land: Landscape, height: np.ndarray) -> list[Line]:
    parts = height.shape[1] // land.real.size
    real, imaginary = (divided(axis, parts) for axis in (land.real, land.imaginary))
    tracer = contour_generator(real, imaginary, height, line_type="ChunkCombinedNan")

    def traced(*levels: float) -> np.ndarray:
        chunks = [tracer.lines(each)[0][0] for each in levels]
        gap = np.full((1, 2), np.nan)
        return np.vstack([gap, *(part for c in chunks if c is not None for part in (c, gap))]).T

    # Close up, |F| varies so little that the levels must be closer too.
    spacing = min(np.nanmax(abs(height), initial=1e-12) / 4, 1)
    (x, y), (saddle_x, saddle_y) = traced(*spacing * np.array(_LEVELS)), traced(0)
    return [
        Line("", x, y, f"{FAINT}88", width=0.5, in_legend=False),
        Line(
            "|F| of the saddle" if land.has_saddle else "a level of |F|",
            saddle_x,
            saddle_y,
            FAINT,
            width=1,
        ),
    ]


def _path(study: ContourStudy, in_focus: bool) -> Line:
    z = study.profile.z[:: study.profile.z.size // 60]
    both = np.concatenate([z[::-1].conj(), z])
    return contour_line(study.key, both.real, both.imag, in_focus)


def _spare(lab: Lab) -> list[Line]:
    """The parabola that has the handles, where it is none of those that are shown."""
    if any(study.scheme.contour == lab.draggable for study in lab.studies):
        return []
    z = lab.draggable.point(lab.draggable.c2 * np.linspace(-4, 4, 81))
    return [Line("a parabola to drag", z.real, z.imag, CONTOURS["custom"].colour, "dotted", 1.5)]


def _nodes(study: ContourStudy, applied: Sum, lab: Lab) -> Marks:
    """The area of a node grows with what it adds to the sum."""
    shares = applied.terms / lab.exact
    sizes = 5 + 10 * np.sqrt(np.minimum(np.nan_to_num(abs(shares)), 2))
    notes = [
        f"|F| = {abs(value):.4g}; adds {term:.6g}, or {share:.3%} of the result"
        for value, term, share in zip(applied.integrand, applied.terms, shares, strict=True)
    ]
    return replace(node_marks(study.key, applied.z.real, applied.z.imag), size=sizes, notes=notes)


def _rings(handles: Mapping[str, complex]) -> Marks:
    places = np.array(list(handles.values()), dtype=complex)
    notes = list(handles)
    return Marks(HANDLE, places.real, places.imag, PURPLE, 26, "circle", notes, True, hollow=True)


def _names_of_poles(land: Landscape) -> list[Text]:
    """Of the singularities on either side of the contour."""
    left = np.concatenate([[], *(p for kind, p in land.poles.items() if kind != RIGHT_EDGE)])
    named = [Text(float(left.max()), 0, "pole", INK, "right", (2, -20))] if left.size else []
    edges = land.poles.get(RIGHT_EDGE, ())
    return named + [Text(float(at), 0, RIGHT_EDGE, INK, "center", (0, 20)) for at in edges]


def _poles(land: Landscape) -> list[Marks]:
    marks = []
    for label, poles in land.poles.items():
        marker = _SINGULARITIES.get(label, "x")
        # An invisible first mark keeps the legend the same when no pole is in view.
        x = np.append(np.nan, poles)
        marks.append(
            Marks(label, x, 0 * x, INK, 11 if poles.size < 20 else 4, marker, in_legend=True)
        )
    return marks
