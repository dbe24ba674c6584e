import pytest

from evoldash.course import LESSONS
from evoldash.models.lessons import COURSE

from .driver import Visitor, grab, is_at_lesson, release
from .test_access import findings
from .test_hands import PHONE


def test_a_student_with_a_phone_reaches_every_goal_and_then_the_lab(browser, server):
    phone = Visitor(browser, server[0], **PHONE).open()
    page = phone.page
    phone.click("Course")
    for key in COURSE:
        lesson = LESSONS[key]
        is_at_lesson(phone, key)
        assert not page.get_by_text("Goal reached").count()
        if lesson.solution and lesson.knobs:
            for name, value in lesson.solution().items():
                knob = lesson.knobs[name]
                slider = page.get_by_role("slider", name=knob.label, exact=True)
                slider.fill(str(knob.stops.index(value)))
            phone.sees("Goal reached")
        else:
            page.get_by_text("Answer", exact=True).tap()
        story = page.locator(".story").bounding_box()
        figure = page.locator(":is(.figure, .surface):visible").first.bounding_box()
        assert story["y"] + story["height"] <= figure["y"] + 1
        assert page.locator(".task").bounding_box()["width"] <= 390
        phone.click("Next" if key != COURSE[-1] else "Open the full lab")
    phone.page.get_by_title("Tuned hyperbola").wait_for()

    # Only the contour that was not mended is still open.
    phone.open("?lesson=poles").page.get_by_label(f"{len(COURSE) - 1} of 18 done").wait_for()
    page.close()
    assert phone.faults == []


def test_a_puzzle_is_solved_by_dragging(visitor):
    is_at_lesson(visitor.open("?lesson=wrong-side"), "wrong-side")
    visitor.sees("has crossed the")
    grab(visitor, 0)
    visitor.page.mouse.move(*visitor.pixel("plane", 0.82, 0), steps=5)
    release(visitor)
    visitor.sees("Goal reached")
    visitor.click("Start again")
    visitor.sees("has crossed the")
    visitor.click("See it in the lab")
    visitor.sees("wrong, as the contour has crossed")
    visitor.page.wait_for_url("**c0=0.2**")
    visitor.page.go_back()
    is_at_lesson(visitor, "wrong-side")


def test_an_old_link_opens_the_saddle_and_it_can_be_turned(visitor):
    is_at_lesson(visitor.open("?tour=3&x=1e-05&contours=descent,textbook"), "saddle")
    canvas = visitor.page.locator(".surface canvas[data-turn]")
    before = canvas.screenshot()
    canvas.press("ArrowLeft")
    canvas.drag_to(canvas, source_position={"x": 300, "y": 99}, target_position={"x": 180, "y": 99})

    def turned():
        assert float(canvas.get_attribute("data-turn")) == pytest.approx(0.625, abs=0.02)

    visitor.eventually(turned)
    assert canvas.screenshot() != before
    assert findings(visitor) == []


def test_terms_and_equations_explain_themselves(visitor):
    page, tip = visitor.open().page, visitor.page.get_by_role("tooltip")
    page.locator(".figure-plane .about").hover()
    assert "hue is its phase" in tip.inner_text()
    visitor.unfold_details()
    page.locator(".unfolded .term", has_text="saddle").first.hover()
    assert "mountain pass" in tip.inner_text()
    visitor.open("?along=bracket&mode=present&slide=2")
    page.locator(".term:visible", has_text="eq. 4.3").click()
    assert "(c2/2π)" in tip.inner_text()
    page.keyboard.press("Escape")
    assert not tip.is_visible()
