"""What is on the screen, and how it looks."""

import param

from ..studies.schemes import CONTOURS
from .fields import choice
from .tour import STOPS
from .views import VIEWS


class DisplaySettings(param.Parameterized):
    view = choice("lab", "View", VIEWS)
    theme = choice("light", "Theme", ("light", "dark"))
    mode = choice("normal", "Mode", ("normal", "present"))
    tour = param.Integer(0, bounds=(0, len(STOPS)), doc="The stop of the tour; 0 is none.")
    map_contour = choice("kosower", "Contour", CONTOURS)
    map_shows = choice("nodes", "Showing", ("nodes", "error"))
    against = choice("x", "Against", ("x", "q"))
    y_scale = choice("log", "Scale", ("log", "linear"))

    pinned = param.Boolean(False, label="Pin these curves", precedence=-1)
    locked = param.Boolean(False, label="Lock the axes", precedence=-1)
    playing = param.Selector(default=None, objects=[None, "x", "q"], precedence=-1)
