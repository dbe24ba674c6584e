"""What is on the screen, and how it looks."""

from typing import Any

import param

from ..studies.contours.schemes import CONTOURS
from ..studies.evolution.observables import COMPARISONS
from ..studies.evolution.orders import SCALES
from .fields import choice, number
from .lessons import LESSON_KEYS, NUMBERED
from .views import VIEWS


class DisplaySettings(param.Parameterized):
    view = choice("lab", "View", VIEWS)
    theme = choice("light", "Theme", ("light", "dark"))
    mode = choice("normal", "Mode", ("normal", "present"))
    lesson = choice(None, "Lesson", (None, *LESSON_KEYS))  # shown in place of the view
    tour = param.Integer(0, bounds=(0, len(NUMBERED) - 1), doc="The lesson, by its number.")
    slide = param.Integer(1, bounds=(1, 9), label="Plot", doc="The one that is presented.")
    focus = choice(None, "Contour in focus", (None, *CONTOURS))  # else one's own, or the first
    along = choice("integrand", "Along the contour", ("integrand", "bracket"))
    map_contour = choice("kosower", "Contour", CONTOURS)
    map_shows = choice("nodes", "Showing", ("nodes", "error"))
    against = choice("x", "Against", ("x", "q"))
    y_scale = choice("log", "Scale", ("log", "linear"))
    compare = choice("orders", "Compare", COMPARISONS)
    vary = choice("variant", "Vary", ("variant", *SCALES))
    shows = choice("flavours", "Showing", ("flavours", "charm"))
    sqrt_s = number(13600.0, "√s (GeV)", (20, 1e7))

    pinned = param.Boolean(False, label="Pin these curves", precedence=-1)
    locked = param.Boolean(False, label="Lock the axes", precedence=-1)
    knobs = param.Dict({}, precedence=-1, doc="Where those of a lesson start, by its key.")
    resets = param.Integer(0, precedence=-1, doc="Counts them, for what a view keeps itself.")
    playing = param.Selector(default=None, objects=[None, "x", "q"], precedence=-1)

    def __init__(self) -> None:
        super().__init__()
        self.param.watch(self._follow_lesson, ["lesson", "tour"])

    def _follow_lesson(self, *events: Any) -> None:
        number = NUMBERED.index(self.lesson) if self.lesson in NUMBERED else 0
        if "lesson" in {event.name for event in events}:
            self.tour = number
        elif self.tour != number:
            self.lesson = NUMBERED[self.tour]
