"""Each lesson and its scenes, made once, and ways to read them as a student does."""

import re
from functools import cache

import numpy as np

from evoldash.course import LESSONS
from evoldash.models.lessons import PUZZLES

STEERED = ("mend", *PUZZLES)
SLID = tuple(key for key in LESSONS if key not in STEERED)


@cache
def lesson(key):
    return LESSONS[key].make()


@cache
def scenes(key):
    """By the knob's stop, or by a tuple of stops if there are several knobs."""
    found = lesson(key).control.scenes()
    return {stops if len(stops) > 1 else stops[0]: scene for stops, scene in found.items()}


def goals(key):
    return [stop for stop, scene in scenes(key).items() if not scene.lack]


def lacking(key, words):
    return [stop for stop, scene in scenes(key).items() if words in scene.lack]


def right_guess(key):
    guess = lesson(key).guess
    return [*guess.replies][guess.right]


def numbers(text):
    """Those of formulae too."""
    plain = text.replace("−", "-").replace(",000", "000")
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", plain)]


def answered(key, paragraph=0):
    return numbers(lesson(key).answer[paragraph])


def drawn(scene, label, picture=None):
    """The x and y of the one thing with that label."""
    charts = scene.pictures if picture is None else [scene.pictures[picture]]
    kinds = (kind for c in charts for kind in (c.lines, c.marks, c.guides, c.patches) if kind)
    (found,) = (each for kind in kinds for each in kind if each.label == label)
    return np.asarray(found.x, dtype=float), np.asarray(found.y, dtype=float)
