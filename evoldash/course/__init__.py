"""The course: each lesson's words, knobs and figure. `models.lessons` gives their order."""

from ..models.lessons import LESSON_KEYS
from . import contours, moments, practice, puzzles, way_back

_ALL = moments.LESSONS | way_back.LESSONS | contours.LESSONS | practice.LESSONS | puzzles.LESSONS
LESSONS = {key: _ALL[key] for key in LESSON_KEYS}
