"""The static course, opened from a file on a phone."""

import functools
import http.server
import json
import threading
from urllib.parse import parse_qsl, urlsplit

import pytest

from evoldash.cli import main
from evoldash.models.lessons import COURSE, LESSON_KEYS

from ..driver import is_at_lesson
from ..test_access import findings
from .student import Student, lesson


def is_in_sight(student, selector):
    box, size = student.page.locator(selector).bounding_box(), student.page.viewport_size
    across = box["x"] >= 0 and box["x"] + box["width"] <= size["width"]
    return across and box["y"] >= 0 and box["y"] + box["height"] <= size["height"] + 1


def shows_the_question(student):
    assert is_in_sight(student, ".question")
    assert (
        student.page.locator(".dock").bounding_box()["y"]
        > 0.6 * student.page.viewport_size["height"]
    )


def test_every_goal_is_reached_on_a_phone_and_the_progress_is_kept(phone):
    page = phone.page
    page.goto(phone.url)
    for number, key in enumerate(LESSON_KEYS):
        is_at_lesson(phone, key)
        phone.eventually(functools.partial(shows_the_question, phone))
        assert not page.locator(".dock :is(input, .primary):enabled").count()
        guess = lesson(key).guess
        phone.guess(option := number % len(guess.replies))

        def is_laid_out(key=key):
            assert is_in_sight(phone, ".dock") and is_in_sight(phone, ".scene"), key
            scene, dock = (page.locator(each).bounding_box() for each in (".scene", ".dock"))
            assert scene["y"] + scene["height"] <= dock["y"] + 1, key

        phone.eventually(is_laid_out)
        assert page.evaluate(
            "[...document.querySelectorAll('p, .scroller')].every(e => e.scrollWidth <= innerWidth)"
        )
        assert not phone.has_reached
        phone.solve(key)
        assert phone.has_reached, key
        assert is_in_sight(phone, ".scene"), key
        phone.click("Why?")
        reply = page.locator(".reply").inner_text()
        assert ("Right." if option == guess.right else "Not so.") in reply
        if key != LESSON_KEYS[-1]:
            phone.click("Puzzles" if key == COURSE[-1] else "Next")
    phone.at("poles").page.get_by_label(f"{len(LESSON_KEYS)} of {len(LESSON_KEYS)} done").wait_for()
    assert phone.has_reached
    assert json.loads(page.evaluate("localStorage['evoldash-course']")) == [*LESSON_KEYS]


@pytest.mark.parametrize(
    ("stored", "done", "first"),
    [
        ('["partons","splitting","gone"]', 2, "moments"),
        ("{", 0, "splitting"),
        ("7", 0, "splitting"),
    ],
)
def test_stored_progress_opens_at_the_first_lesson_not_done(phone, stored, done, first):
    phone.at("poles").page.evaluate(
        "text => localStorage['evoldash-course'] = localStorage['evoldash-guesses'] = text", stored
    )
    phone.page.goto(phone.url)
    is_at_lesson(phone, first)
    phone.page.get_by_label(f"{done} of {len(LESSON_KEYS)} done").wait_for()
    phone.guess()
    phone.solve(first)
    assert first in json.loads(phone.page.evaluate("localStorage['evoldash-course']"))


def test_it_works_where_storage_is_forbidden(phone):
    forbid = "Object.defineProperty(window, 'localStorage', {get() { throw Error('forbidden') }})"
    phone.page.add_init_script(forbid)
    phone.at("moments").guess()
    phone.solve("moments")
    phone.click("Next")
    phone.page.get_by_label(f"1 of {len(LESSON_KEYS)} done").wait_for()


def test_a_sweep_past_the_goal_does_not_reach_it(phone):
    phone.at("saddle").guess()
    slider = phone.page.get_by_role("slider")
    for _ in range(20):
        slider.press("ArrowLeft")
    phone.click("Check")
    phone.sees("Not yet.")
    assert not phone.has_reached
    phone.click("Start again")
    phone.sees("Guess first.")
    assert phone.page.get_by_role("slider").get_attribute("aria-valuetext") == "1.11"


def test_a_ring_that_keys_sweep_past_the_goal_reaches_it_only_at_rest(phone):
    sweep = """(ring, [key, count]) => {
        while (count--) ring.dispatchEvent(new KeyboardEvent("keydown", {key}))
    }"""
    phone.at("wrong-side").guess()
    phone.ring("tip").evaluate(sweep, ["ArrowRight", 80])
    assert not phone.has_reached
    phone.ring("tip").evaluate(sweep, ["ArrowLeft", 39])
    phone.sees("Goal reached")


def test_a_swipe_scrolls_unless_it_starts_on_a_ring(phone):
    def scrolled():
        return phone.page.locator(".scroller").evaluate("each => each.scrollTop")

    phone.at("mend").guess()
    (x, y), start = phone.centre(phone.ring("spacing")), phone.parabola()
    before = scrolled()
    phone.swipe((x, y), (x, y - 25))
    assert scrolled() == before
    assert (moved := phone.parabola())[1] > 1.3 * start[1]
    phone.swipe((120, y), (120, y + 90))
    phone.page.wait_for_function(
        "top => document.querySelector('.scroller').scrollTop < top", arg=before
    )
    assert phone.parabola() == moved
    phone.click("Start again")
    assert phone.parabola() == start


def test_pointing_marks_one_step_of_the_walk_in_every_picture(phone):
    phone.at("bend").guess()
    x, y = phone.centre(phone.page.locator("[data-label='the running sum']"))
    phone.page.touchscreen.tap(x + 30, y)
    plane, *plots = (each.bounding_box() for each in phone.page.locator(".pointed:visible").all())
    assert [box["x"] + box["width"] / 2 for box in plots] == pytest.approx([x + 30] * 3, abs=1.5)
    assert plane["y"] < phone.centre(phone.page.locator("[data-label=saddle]"))[1] - 25


def test_the_surface_turns_and_start_again_turns_it_back(phone):
    canvas = phone.at("landscape").page.locator("canvas[data-turn]")
    before = canvas.get_attribute("data-turn")
    canvas.press("ArrowLeft")
    phone.page.locator(f"canvas[data-turn]:not([data-turn='{before}'])").wait_for()
    phone.click("Start again")
    phone.page.locator(f"canvas[data-turn='{before}']").wait_for()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(phone, theme):
    for key in ("splitting", "landscape", "nodes", "gluon"):
        assert findings(phone.at(key, f"&theme={theme}")) == [], key
        phone.guess()
        phone.solve(key)
        assert findings(phone) == [], key


def test_an_unknown_lesson_is_named_as_text(phone):
    phone.page.goto(f"{phone.url}?lesson=<img src=x>")
    phone.sees("There is no lesson “<img src=x>”")
    is_at_lesson(phone, COURSE[0])


def test_without_a_lab_it_says_how_to_start_one(phone):
    phone.at("nodes").click("See it in the lab")
    phone.sees("evoldash serve")
    assert "c0=0.71337" in phone.page.get_by_role("link").get_attribute("href")


def test_from_a_host_it_goes_back_and_on_to_a_lab(browser, server, tmp_path):
    assert main(["site", str(tmp_path / "qcd"), "--lab", f"{server[0]}?mode=present"]) == 0
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        student = Student(browser, f"http://127.0.0.1:{host.server_port}/qcd/").at("no-saddle")
        student.page.keyboard.press("PageUp")
        is_at_lesson(student, "gluon")
        student.page.go_back()
        is_at_lesson(student, "no-saddle")
        student.guess()
        student.ring("tip").press("ArrowRight")
        c0, value = (
            student.parabola()[0],
            float(student.reading.split()[3].strip(",").replace("−", "-")),
        )
        student.click("See it in the lab")
        student.sees("4 nodes give")
        host.shutdown()
    query = dict(parse_qsl(urlsplit(student.page.url).query))
    assert (query["mode"], query["input"], float(query["c0"])) == ("present", "negative-gluon", c0)
    assert float(student.page.locator(".answer b").inner_text()) == pytest.approx(value, rel=6e-3)
    assert not student.page.locator(".notice:visible").count()
    student.page.close()
    assert student.faults == []
