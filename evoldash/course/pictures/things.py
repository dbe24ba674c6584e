"""One colour for one thing, in every picture and in the text."""

from ...plots.chart import FAINT, INK, Chart, Line
from ...plots.contours.plane import PHASE_KEY
from ...plots.palette import BLUE, GREEN, ORANGE, PURPLE, VERMILION, VIOLET

QUARK, GLUON, MOMENT = VIOLET, BLUE, ORANGE
PATH = VERMILION  # and all that is measured along it
SUM, POLYNOMIAL, RING, NODE, GAUSSIAN = GREEN, BLUE, PURPLE, INK, FAINT
POSITIVE, NEGATIVE = PHASE_KEY["0"], PHASE_KEY["π"]

THINGS = {
    "quark": QUARK,
    "gluon": GLUON,
    "moment": MOMENT,
    "path": PATH,
    "sum": SUM,
    "polynomial": POLYNOMIAL,
    "ring": RING,
    "gaussian": GAUSSIAN,
    "positive": POSITIVE,
    "negative": NEGATIVE,
}


class Trace(Line):
    """Those of one scene have a point for each step of the same walk, and are linked by it."""


class Sketch(Chart):
    """A drawing, with one scale and no axes."""
