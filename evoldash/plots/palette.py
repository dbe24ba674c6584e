"""One colour for each contour, variant and flavour, from the Okabe-Ito set.

Dashes and markers repeat what the colours say, for readers and projectors that lose colour.
"""

from typing import NamedTuple

from ..mellin.moments import Moments
from ..qcd.kind import LUMINOSITIES, Kind
from ..qcd.registry import USUAL_KIND
from ..studies.contours.integrand import Integrand
from ..tables.distribution import Evolved
from ..tables.readings import OBSERVABLES
from .chart import FAINT, INK

VERMILION = "#D55E00"
BLUE = "#1A80C4"
GREEN = "#009E73"
ORANGE = "#E69F00"
SKY = "#56B4E9"
PURPLE = "#CC79A7"
VIOLET = "#7B4FD0"  # from outside the set, which has run out


class Style(NamedTuple):
    colour: str
    dash: str = "solid"
    marker: str = "circle"


CONTOURS = {
    "kosower": Style(VERMILION),
    "tuned": Style(VIOLET, "solid", "square_pin"),
    "descent": Style(INK, "dotted", "diamond"),
    "diagonal": Style(BLUE, "dashed", "square"),
    "textbook": Style(GREEN, "solid", "triangle"),
    "talbot": Style(SKY, "dashdot", "inverted_triangle"),
    "midpoint": Style(ORANGE, "dashed", "hex"),
    "default": Style(FAINT, "dashdot", "plus"),
    "custom": Style(PURPLE, "solid", "star"),
}
OWN_RULE = VERMILION  # it is never drawn beside a contour
VARIANTS = {
    "truncated": Style(VERMILION),
    "exact": Style(BLUE),
    "x-space": Style(GREEN, "dashed"),
    "LO": Style(ORANGE, "dotted"),
    "NLO": Style(BLUE),
    "NNLO": Style(INK),
    "N3LO": Style(GREEN),
}
# By the first letter. The last is the photon's.
FLAVOUR_COLOURS = dict(
    zip("gduscbtp", (INK, BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, VIOLET), strict=True)
)
_OBSERVABLES = {
    "xF3_Wplus": "xF3 (W⁺)",
    "xF3_Wminus": "xF3 (W⁻)",
    "xg1": "x·g1",
    "gg": "gg luminosity",
    "qqbar": "qq̄ luminosity",
    "qg": "qg luminosity",
}


def observable_name(name: str) -> str:
    return _OBSERVABLES.get(name, name)


def display_name(name: str, kind: Kind = USUAL_KIND) -> str:
    if name in ("uv", "dv"):
        return f"{display_name(name[0], kind)} − {display_name(name[0] + 'bar', kind)}"
    plain = {"singlet": "Σ", "photon": "γ"}.get(name, name.replace("bar", "\u0304"))
    return kind.notation.format(plain)


def times_x(name: str, quantity: str = "f", kind: Kind = USUAL_KIND) -> str:
    if quantity in OBSERVABLES:
        return observable_name(quantity)
    shown = display_name(name, kind)
    if quantity != "f":
        return f"x·{quantity}({shown})"
    return f"x·({shown})" if " " in shown else f"x·{shown}"


def label_of(evolved: Evolved) -> str:
    return times_x(evolved.name, evolved.quantity, evolved.theory.physics)


def place_of(integrand: Integrand, with_order: bool = False) -> str:
    """What is computed, and where."""
    moments, at = integrand.moments, f"{integrand.x:g}"
    if not isinstance(moments, Evolved):
        return f"x·f at x = {at}"
    order = f", {moments.theory.order}" if with_order else ""
    return f"{label_of(moments)} at {variable_of(moments)} = {at}, Q = {moments.q:g} GeV{order}"


def subject_of(moments: Moments) -> str:
    """What is computed, at any x."""
    if not isinstance(moments, Evolved):
        return "one function"
    return f"{label_of(moments)} at Q = {moments.q:g} GeV, {moments.theory.order}"


def variable_of(moments: Moments) -> str:
    return "τ" if isinstance(moments, Evolved) and moments.quantity in LUMINOSITIES else "x"


class Theme(NamedTuple):
    paper: str
    panel: str
    ink: str
    faint: str
    grid: str

    def resolve(self, colour: str) -> str:
        """Either name may be followed by two hexadecimal digits of opacity."""
        return colour.replace(INK, self.ink).replace(FAINT, self.faint)


THEMES = {
    "light": Theme("#ffffff", "#f2f4f7", "#1b1f24", "#7d8590", "#e3e6ea"),
    "dark": Theme("#15181d", "#22272e", "#e8ecf1", "#9099a5", "#323942"),
}
