"""What holds for every lesson: its goal must be earned, and its texts can be read."""

import html
import re
from collections import Counter

import pytest

from evoldash.app.course.bundle import lesson_data
from evoldash.app.views import VIEW_CLASSES
from evoldash.app.words.equations import EQUATIONS
from evoldash.app.words.formulae import typeset
from evoldash.app.words.glossary import TERMS, explained
from evoldash.course import LESSONS
from evoldash.course.puzzle import Puzzle
from evoldash.models.lessons import LESSON_KEYS

from ..support import ROOT
from .made import SLID, STEERED, lesson, scenes

RAW = r"[$^_{}]|\[\w+\||\b(nan|inf|None|0 nodes)\b|\de[+−-]?\d|[−-]0(?![.\d])"
SHOWN = {"example", "story", "question", "options", "goal", "hint", "answer", "reading", "lack"}
SHOWN |= {"title", "label", "text", "texts"}


def texts_in(data, shown=False):
    if isinstance(data, dict):
        for name, value in data.items():
            if name == "items":  # only the key shows a curve's label
                value = [item for item in value if item["type"] == "text"]
            yield from texts_in(value, name in SHOWN)
    elif isinstance(data, list | tuple):
        for value in data:
            yield from texts_in(value, shown)
    elif shown and isinstance(data, str):
        yield html.unescape(re.sub(r"<[^>]*>", "", data))


def test_the_lessons_are_those_that_a_link_can_name():
    assert tuple(LESSONS) == LESSON_KEYS


@pytest.mark.parametrize("key", SLID)
@pytest.mark.slow_after(7)
def test_a_goal_is_met_neither_at_the_start_nor_at_an_end_stop_of_any_knob(key):
    knobs = lesson(key).control.knobs.values()
    met = [stop for stop, scene in scenes(key).items() if not scene.lack]
    assert met
    for n, knob in enumerate(knobs):
        assert knob.start in knob.stops
        meeting = {stop[n] if len(knobs) > 1 else stop for stop in met}
        assert not meeting & {knob.start, knob.stops[0], knob.stops[-1]}


@pytest.mark.slow
def test_the_right_guess_has_no_favourite_place():
    guesses = [lesson(key).guess for key in LESSONS]
    assert all(guess.right in range(len(guess.replies)) for guess in guesses)
    places = Counter(guess.right for guess in guesses)
    assert len(places) == 3
    assert max(places.values()) <= len(guesses) / 2


@pytest.mark.parametrize("key", LESSONS)
@pytest.mark.slow_after(7)
def test_no_text_of_any_scene_is_left_raw(key, monkeypatch):
    made = lesson(key)
    monkeypatch.setitem(LESSONS, key, LESSONS[key]._replace(make=lambda: made))
    monkeypatch.setattr(Puzzle, "table", lambda _: {})  # it holds no text, and is slow
    assert isinstance(made.control, Puzzle) == (key in STEERED)
    texts = {*texts_in(lesson_data(key))}
    assert len(texts) > 10
    assert [text for text in texts if re.search(RAW, text)] == []


def test_a_term_is_explained_once_and_never_inside_a_tag():
    text = '<b title="a pole">Poland</b>: a pole, two poles, NNLO, eq. 4.3, <pre>node</pre>'
    marked = explained(text)
    assert re.findall(r'">([^<>]*)</span>', marked) == ["pole", "NNLO", "eq. 4.3"]
    assert re.sub(r'<span class="term"[^>]*>|</span>', "", marked) == text


@pytest.mark.slow
def test_every_equation_that_the_page_cites_can_be_shown():
    texts = [text for view in VIEW_CLASSES.values() for text in view.captions.values()]
    texts += [text for each in map(lesson, LESSONS) for text in (*each.story, *each.answer)]
    assert {n for text in texts for n in re.findall(r"eq\. (\d\.\d+)", text)} <= EQUATIONS.keys()
    for tip in (*TERMS.values(), *EQUATIONS.values()):
        assert not {*"$^_{}"} & {*typeset(tip)}, tip


def test_the_lecturers_links_open():
    page = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    assert set(re.findall(r"lesson=([\w-]+)", page)) == LESSONS.keys()
