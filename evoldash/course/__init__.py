"""The course. Each lesson is computed whole, and a browser then runs it without us."""

from collections.abc import Callable
from typing import NamedTuple

from .lesson import Lesson
from .lessons import moments, nodes, parabola, practice, puzzles, saddle, splitting, way_back


class Entry(NamedTuple):
    title: str
    make: Callable[[], Lesson]


# In the order of `models.lessons`. A title must not answer its lesson's question.
LESSONS = {
    "splitting": Entry("A quark splits", splitting.splitting),
    "partons": Entry("Counting partons", moments.partons),
    "moments": Entry("A moment is an area", moments.moments),
    "product": Entry("Why moments help", moments.product),
    "waves": Entry("The way back: why z is complex", way_back.waves),
    "poles": Entry("Poles: where the area is infinite", way_back.poles),
    "continuation": Entry("Beyond the pole", way_back.continuation),
    "landscape": Entry("A landscape", saddle.landscape),
    "saddle": Entry("The phase along the path", saddle.saddle),
    "bend": Entry("Bend the path", parabola.bend),
    "residue": Entry("Shift the contour", parabola.residue),
    "nodes": Entry("Measuring the hump", nodes.nodes),
    "mend": Entry("Steer it yourself", puzzles.mend),
    "every-q": Entry("One contour for every Q", practice.every_q),
    "three-answers": Entry("Three answers, all NLO", practice.three_answers),
    "tuned": Entry("Where the recipe fails", practice.tuned),
    "wrong-side": Entry("Far off", puzzles.wrong_side),
    "crowded": Entry("Slow to settle", puzzles.crowded),
    "large-x": Entry("A large x", puzzles.large_x),
    "gluon": Entry("The gluon", puzzles.gluon),
    "no-saddle": Entry("No saddle", puzzles.no_saddle),
}
