"""Each goal can be reached, and what the lessons say is so."""

import itertools
import re

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import beta

from evoldash import app
from evoldash.app.views import VIEW_CLASSES
from evoldash.app.words.equations import EQUATIONS
from evoldash.app.words.formulae import typeset
from evoldash.app.words.glossary import TERMS, explained
from evoldash.course import LESSONS
from evoldash.course.lesson import PROTON

from ..support import ROOT


def numbers_in(key, **knobs):
    reading = LESSONS[key].scene(**knobs).reading
    return [float(n) for n in re.findall(r"-?\d+(?:\.\d+)?", re.sub(r"\$.*?\$", "", reading))]


@pytest.mark.parametrize("key", LESSONS)
@pytest.mark.slow_after(12)
def test_a_goal_is_open_at_first_and_its_solution_reaches_it(key):
    lesson = LESSONS[key]
    assert not lesson.scene(**lesson.start).reached
    assert len(lesson.knobs) <= 2
    if lesson.solution:
        solution = lesson.solution()
        assert lesson.scene(**solution).reached
        for name, knob in lesson.knobs.items():
            assert {solution[name], lesson.start[name]} <= set(knob.stops)
    for text in (*lesson.story, lesson.task, lesson.hint, lesson.answer()):
        assert not {*"$^_{}"} & {*typeset(text)}, text
        assert not re.search(r"\b(None|nan|inf)\b", text)


@pytest.mark.parametrize("key", LESSONS)
@pytest.mark.slow
def test_every_stop_of_every_knob_gives_a_reading_and_the_lab_opens(key):
    lesson = LESSONS[key]
    for values in itertools.product(*(knob.stops for knob in lesson.knobs.values())):
        scene = lesson.scene(**{**lesson.start, **dict(zip(lesson.knobs, values, strict=True))})
        assert not re.search(r"\b(None|nan|inf|0 nodes)\b", scene.reading)
    dashboard = app.Dashboard(app.Settings(lesson=key))
    assert dashboard.view.notices.texts == []
    dashboard.view._act("lab", None)
    assert dashboard.settings.lesson is None
    assert dashboard.view.shown.charts


@pytest.mark.parametrize("z", [1, 2, 3.5])
def test_a_moment_is_the_area_and_evolves_by_one_product(z):
    area = quad(lambda x: x ** (z - 2) * PROTON.xf("uv", x)[0], 0, 1)[0]
    assert numbers_in("moments", z=z)[0] == pytest.approx(area, rel=3e-3)
    *_, by_product, by_area = numbers_in("product", z=z)
    assert by_product == pytest.approx(by_area, abs=1e-4)


def test_the_area_ends_at_the_pole():
    assert numbers_in("poles", z=0.85, a=0.2) == pytest.approx([beta(0.05, 4)], rel=3e-3)
    assert "infinite" in LESSONS["poles"].scene(z=0.8, a=0.2).reading


def test_the_running_sum_ends_on_the_input_whatever_the_bend():
    for share in LESSONS["bend"].knobs["share"].stops[::3]:
        assert numbers_in("bend", share=share)[0] == round(PROTON.xf("uv", 1e-3)[0], 5)


@pytest.mark.parametrize("c0", [-0.05, 0.45])
def test_what_is_missing_is_the_residue(c0):
    *_, missing, residue = numbers_in("residue", c0=c0)
    assert missing == residue == round(2 / beta(0.5, 4) * 0.1**0.5, 4)


def test_the_bars_have_the_area_of_the_rule_and_four_suffice():
    assert LESSONS["nodes"].solution() == {"count": 4}
    bars = LESSONS["nodes"].scene(count=4).figure.patches
    area = sum(np.ptp(bar.x) * max(bar.y, key=abs) for bar in bars)
    assert area == pytest.approx(numbers_in("nodes", count=4)[0], abs=1e-6)


def test_the_course_leaves_the_visitors_work_alone():
    settings = app.Settings(q0=1.9, order="NNLO", x=0.2)
    dashboard, before = app.Dashboard(settings), settings.state()
    settings.lesson = "mend"
    dashboard.view._turn(c0=0.7)
    dashboard.view._act("close", None)
    assert (settings.state(), type(dashboard.view)) == (before, app.ContourLab)


def test_a_term_is_explained_once_and_never_inside_a_tag():
    text = '<b title="a pole">Poland</b>: a pole, two poles, NNLO, eq. 4.3, <pre>node</pre>'
    marked = explained(text)
    assert re.findall(r'">([^<>]*)</span>', marked) == ["pole", "NNLO", "eq. 4.3"]
    assert re.sub(r'<span class="term"[^>]*>|</span>', "", marked) == text


def test_every_equation_that_the_page_cites_can_be_shown():
    texts = [text for view in VIEW_CLASSES.values() for text in view.captions.values()]
    texts += [text for lesson in LESSONS.values() for text in lesson.story]
    assert {n for text in texts for n in re.findall(r"eq\. (\d\.\d+)", text)} <= EQUATIONS.keys()
    for tip in (*TERMS.values(), *EQUATIONS.values()):
        assert not {*"$^_{}"} & {*typeset(tip)}, tip


def test_the_lecturers_links_open():
    page = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    assert set(re.findall(r"lesson=([\w-]+)", page)) == LESSONS.keys()
