"""The lessons and puzzles of the course, in order, by their key in a link."""

COURSE = (
    *("splitting", "partons", "moments", "product", "waves", "poles", "continuation"),
    *("landscape", "saddle", "bend", "residue", "nodes"),
    *("mend", "every-q", "three-answers", "tuned"),
)
PUZZLES = ("wrong-side", "crowded", "large-x", "gluon", "no-saddle")
LESSON_KEYS = (*COURSE, *PUZZLES)
# The lessons that a link can also name by a number, `tour`. 0 is none.
NUMBERED = (None, "product", "waves", "saddle", "bend", "nodes", "mend", "every-q", "three-answers")
