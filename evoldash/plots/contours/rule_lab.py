"""Somebody's own rule: its nodes in the plane, the integrand along them, and its error by x."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Index, Real
from ...checks import brief
from ...studies.contours.rule_lab import CONVENTION, RuleLab
from ...studies.own_rule.advice.limits import x_text
from ...studies.own_rule.causes import OK
from ..chart import FAINT, INK, WHOLE, Axis, Chart, Line, Marks, level
from ..palette import OWN_RULE, VIOLET, Style, variable_of
from ..report import CAUSE_STYLES
from .plane import bare_plane

STYLES = CAUSE_STYLES | {CONVENTION: Style(VIOLET, marker="hex")}
_MOST_DRAWN = 1000
_LEAST, _LARGEST = 1e-16, 1e4  # errors beyond these are drawn on the edge
_X_TICKS = (1e-12, 1e-5, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.99999)


def _drawn(lab: RuleLab) -> Index:
    """Of too many nodes, those that add most, and others evenly between them."""
    sizes = np.nan_to_num(abs(lab.finding.terms), nan=np.inf)
    if sizes.size <= _MOST_DRAWN:
        return np.arange(sizes.size)
    evenly = np.argsort(lab.path.places)[:: math.ceil(sizes.size / (0.9 * _MOST_DRAWN))]
    return np.union1d(evenly, np.argsort(sizes)[-_MOST_DRAWN // 10 :])


def _nodes(lab: RuleLab, drawn: Index, x: Real, y: Real, size: Real | float) -> Marks:
    notes = [
        f"adds {term:.6g}, or {term / lab.finding.exact:.3g} times the result"
        for term in lab.finding.terms[drawn]
    ]
    return Marks(f"{lab.chosen.label}: node", x, y, OWN_RULE, size, notes=notes, ties=drawn)


def rule_plane(lab: RuleLab) -> Chart:
    """The area of a node grows with what it adds to the sum."""
    ground, path, drawn = bare_plane(lab.integrand, lab.landscape), lab.path, _drawn(lab)
    z, adds = lab.finding.rule.z[drawn], np.nan_to_num(abs(lab.finding.terms[drawn]), posinf=0)
    sizes = 3 + 10 * np.sqrt(adds / (adds.max() or 1))
    upper = path.point(np.union1d(np.linspace(0, path.length, 100), path.places[drawn]))
    both, label = np.concatenate([upper[::-1].conj(), upper]), lab.chosen.label
    return replace(
        ground,
        lines=[Line(label, both.real, both.imag, OWN_RULE, width=1.5)],
        marks=[
            Marks("crossing", [path.crossing], [0], OWN_RULE, 3),
            _nodes(lab, drawn, z.real, z.imag, sizes),
            *(ground.marks or ()),
        ],
        caption="A node's area grows with what it adds. Stronger colour is larger |F|, and hue is "
        "its phase. Each node stands for its mirror image too.",
    )


def along_rule(lab: RuleLab) -> Chart:
    """On a logarithmic scale, since what a rule misses is far below the peak."""
    profile, path, drawn, tolerance = lab.profile, lab.path, _drawn(lab), lab.report.rtol
    scale, z = math.pi * abs(lab.finding.exact), lab.finding.rule.z[drawn]
    curve = abs((profile.integrand * profile.velocity).imag) / scale
    # A node below the axis stands for its mirror image.
    upper = np.where(z.imag < 0, lab.at_nodes[drawn].conj(), lab.at_nodes[drawn])
    at_nodes = abs((upper * path.velocity(path.places[drawn])).imag) / scale
    peak = np.clip(curve[np.isfinite(curve)].max(initial=1), 1, 1e24)
    x_axis = Axis("distance along the path", 0, float(profile.s[-1]))
    y_axis = Axis(
        "|integrand| / result", tolerance / 1e3, 10.0 ** math.ceil(np.log10(3 * peak)), True
    )
    floor, within, count = y_axis.low / 10, profile.s <= path.length, lab.finding.rule.nodes
    curve = np.maximum(curve, floor)
    lines = [Line("on the path", profile.s[within], curve[within], OWN_RULE, "solid", 1.5, False)]
    caption = "Each dip is a change of sign. The dashed line is the tolerance."
    if not within.all():
        rest = np.s_[within.sum() - 1 :]
        lines.append(Line("beyond its end", profile.s[rest], curve[rest], INK, "dotted", 1.5))
    if drawn.size < count:
        caption += f" Of the {count:,} nodes, {drawn.size} are drawn."
    places, heights = path.places[drawn], np.maximum(at_nodes, floor)
    return Chart(
        "Integrand at the nodes",
        x_axis,
        y_axis,
        lines,
        [_nodes(lab, drawn, places, heights, 4)],
        [level("", tolerance, x_axis)],
        legend="below",
        caption=caption,
    )


def _place(x: np.ndarray | float) -> np.ndarray:
    return -np.log(-np.log(x))


def errors_by_x(lab: RuleLab) -> Chart:
    """The axis is even in ln ln(1/x), as rules fail."""
    report, here = lab.report, lab.finding
    x, errors = report.x, np.clip(report.errors, _LEAST, _LARGEST)
    causes = np.where(report.known, report.causes, "")
    if report.convention and report.convention.is_certain:  # it makes any other cause moot
        causes = np.where(report.known & (causes != OK), CONVENTION, causes)
    marks = []
    for cause, (colour, _, marker) in STYLES.items():
        if (own := causes == cause).any():
            label, notes = "holds" if cause == OK else cause, [f"x = {x_text(at)}" for at in x[own]]
            marks.append(Marks(label, _place(x[own]), errors[own], colour, 8, marker, notes, True))
    now = np.clip([here.error], _LEAST, _LARGEST)
    marks.append(
        Marks(
            "this x", [_place(here.x)], now, INK, 16, "cross", [f"x = {here.x:g}"], True, ties=WHOLE
        )
    )
    ticks = tuple((float(_place(tick)), brief(tick)) for tick in _X_TICKS)
    x_axis = Axis(
        variable_of(lab.integrand.moments),
        float(_place(x[0])) - 0.3,
        float(_place(x[-1])) + 0.3,
        ticks=ticks,
    )
    powers = np.log10([*errors, *now, report.rtol])
    low, high = 10.0 ** (math.floor(powers.min()) - 1), 10.0 ** (math.ceil(powers.max()) + 1)
    return Chart(
        "Error against x",
        x_axis,
        Axis("relative error", low, high, log=True),
        None,
        marks,
        [
            Line("", _place(x), np.where(report.known, errors, np.nan), FAINT, "solid", 1, False),
            level("", report.rtol, x_axis),
        ],
        legend="below",
        legend_columns=4,
        caption=report.headline
        + " Some errors are off the scale." * bool(report.errors.max() > _LARGEST),
    )
