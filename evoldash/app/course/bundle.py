"""Each lesson as one JSON text, and the script that runs them."""

import json
import re
import threading
from collections.abc import Mapping
from dataclasses import astuple
from functools import cache
from typing import Any

from ...course import LESSONS
from ...course.lesson import Sliders, decimal
from ...course.pictures.things import THINGS
from ...course.puzzle import NEAREST, Puzzle
from ...mellin.contours import laguerre_nodes
from ...models.handles import CURVATURE_AT, SPACING_AT
from ...models.lessons import PUZZLES
from ...models.link import to_query
from ...models.settings import Settings
from ...studies.contours.integrand import reference_value
from ...studies.contours.study import COUNTS, PAPER_TOLERANCE
from ..style import asset, css_colour
from ..words.formulae import typeset
from ..words.glossary import explained
from .drawing import Data, drawing, key_of

CONTENTS = [
    {"key": key, "title": entry.title, "puzzle": key in PUZZLES} for key, entry in LESSONS.items()
]
_SCRIPTS = ("dom", "picture", "surface", "stage", "sums", "sliders", "rings", "lesson")
_THING = re.compile(rf"\[({'|'.join(THINGS)})\|(.*?)\]")
_SHARED_FROM = 40  # characters
# A class arrives all at once, and must not compute a lesson once for each student.
_COMPUTING = {key: threading.Lock() for key in LESSONS}


def browser_code(host: str) -> str:
    """`host` names the part that joins it to its page: "served" or "site"."""
    names = [*(f"course/{name}" for name in _SCRIPTS), "course", "tips", f"course/{host}"]
    return "\n".join(asset(f"{name}.js") for name in names)


def lesson_json(key: str) -> str:
    with _COMPUTING[key]:
        return _lesson_json(key)


@cache
def _lesson_json(key: str) -> str:
    return _packed(lesson_data(key))


def lesson_data(key: str) -> Data:
    """Its texts are HTML."""
    lesson = LESSONS[key].make()
    control, guess = lesson.control, lesson.guess
    return {
        "key": key,
        "example": typeset(lesson.example),
        "story": _paragraphs(*lesson.story),
        "question": typeset(guess.question),
        "options": [[typeset(option), typeset(reply)] for option, reply in guess.replies.items()],
        "right": guess.right,
        "goal": typeset(lesson.goal),
        "hint": _paragraphs(lesson.hint),
        "answer": _paragraphs(*lesson.answer),
        **(_sliders(control) if isinstance(control, Sliders) else {"puzzle": _puzzle(control)}),
    }


def _paragraphs(*texts: str) -> str:
    def coloured(found: re.Match[str]) -> str:
        return f'<b class="thing" style="--thing: {css_colour(THINGS[found[1]])}">{found[2]}</b>'

    return explained("".join(f"<p>{_THING.sub(coloured, typeset(text))}</p>" for text in texts))


def _link(settings: Mapping[str, Any]) -> str:
    return to_query(Settings(**settings))


def _sliders(control: Sliders) -> Data:
    """The scenes are in the order of the knobs' stops, with the last knob's changing fastest."""
    knobs = [
        {
            "name": name,
            "label": knob.label,
            "stops": [*knob.stops],
            "texts": [decimal(float(stop), 6) for stop in knob.stops],
            "start": knob.start,
        }
        for name, knob in control.knobs.items()
    ]
    scenes = [
        {
            "pictures": [*map(drawing, scene.pictures)],
            "key": key_of(scene.pictures),
            "reading": typeset(scene.reading),
            "lack": typeset(scene.lack),
            "link": None if scene.in_the_lab is None else _link(scene.in_the_lab),
        }
        for scene in control.scenes().values()
    ]
    return {"knobs": knobs, "scenes": scenes}


def _puzzle(puzzle: Puzzle) -> Data:
    pictures = puzzle.pictures()
    return {
        "pictures": [*map(drawing, pictures)],
        "key": key_of(pictures),
        "heights": [pictures[1].y.low, pictures[1].y.high],
        "colour": THINGS["ring"],
        "start": astuple(puzzle.start),
        "solution": astuple(puzzle.solution),
        "window": puzzle.window,
        "tips": puzzle.tips,
        "spacings": puzzle.spacings,
        "rings": [0, SPACING_AT, CURVATURE_AT],
        "nearest": NEAREST,
        "most": puzzle.most,
        "tolerance": PAPER_TOLERANCE,
        "exact": reference_value(puzzle.integrand)[0],
        "pole": puzzle.integrand.moments.pole,
        "counts": COUNTS,
        "rules": [[each.tolist() for each in laguerre_nodes(n + 1)] for n in range(COUNTS[-1])],
        "table": puzzle.table(),
        "link": _link({**puzzle.problem, "contours": [], "nodes": puzzle.most}),
    }


def _packed(data: Data) -> str:
    """Scenes have much in common. A long part stands once, in a list, and {"@": n} for it."""
    parts: dict[str, int] = {}

    def shared(value: Any) -> Any:
        if isinstance(value, dict):
            value = {name: shared(each) for name, each in value.items()}
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            value = [*map(shared, value)]
        text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        return {"@": parts.setdefault(text, len(parts))} if len(text) > _SHARED_FROM else value

    shared(data)
    return f"[{','.join(parts)}]"
