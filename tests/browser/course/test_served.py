"""The same course in the dashboard."""

import pytest

from evoldash.models.lessons import COURSE

from ..driver import is_at_lesson
from .student import Student


@pytest.fixture
def student(browser, server):
    tab = Student(browser, server[0], (390, 844), is_mobile=True, has_touch=True)
    yield tab
    tab.page.close()
    assert tab.faults == []


def test_a_lesson_runs_without_a_word_to_the_server(student):
    sent = []
    student.page.on("websocket", lambda socket: socket.on("framesent", lambda f: sent.append(f)))
    for key in ("bend", "gluon"):
        student.at(key).page.wait_for_function("Bokeh.documents[0].is_idle")
        assert student.centre(student.page.locator(".question"))[1] < 830
        student.guess()
        student.centre(student.page.locator(".scene"))
        before = len(sent)
        student.solve(key)
        assert student.has_reached
        # The echo that follows the page's loading may come late.
        assert [each for each in sent[before:] if "events" in each and "echo" not in each] == []


def test_the_lab_shows_the_lessons_example_and_back_returns(student):
    student.at("nodes").guess()
    student.slide("nodes", [3])
    assert "the sum is 0.08811," in student.reading
    student.click("See it in the lab")
    student.sees("= 0.08811 at x = 0.001, Q = 10 GeV")
    student.page.wait_for_url("**nodes=3**")
    student.page.go_back()
    is_at_lesson(student, "nodes")
    assert "With 3 nodes" in student.reading
    student.click("More")
    student.click("Reset")
    student.sees("With 1 node the")


def test_the_last_lesson_leads_to_the_plain_lab(student):
    student.at(COURSE[-1]).click("Open the full lab")
    student.sees("right to 1e-4")
    assert not student.page.locator(".notice:visible").count()


def test_an_old_link_and_old_progress_open(student):
    student.page.add_init_script("""localStorage['evoldash-course'] ??= '["partons","gluon"]'""")
    is_at_lesson(student.open("?tour=3&x=1e-05&contours=descent,textbook"), "saddle")
    student.page.get_by_label("2 of 21 done").wait_for()
    student.click("Close")
    student.sees("at x = 1e-05")
