"""Works through the course, on the site or in the dashboard."""

from functools import cache

from evoldash.course import LESSONS

from ..driver import Visitor, is_at_lesson


@cache
def lesson(key):
    return LESSONS[key].make()


class Student(Visitor):
    own = (*Visitor.own, "file:")

    def at(self, key, more=""):
        self.page.goto(f"{self.url}?lesson={key}{more}")
        is_at_lesson(self, key)
        return self

    @property
    def reading(self):
        return self.page.locator(".reading").inner_text()

    @property
    def has_reached(self):
        return self.page.get_by_text("Goal reached").count() == 1

    def guess(self, option=0):
        self.page.locator(".options button").nth(option).click()

    def slide(self, key, stops):
        for (_, knob), stop in zip(lesson(key).control.knobs.items(), stops, strict=True):
            slider = self.page.get_by_role("slider", name=knob.label, exact=True)
            slider.fill(str([*knob.stops].index(stop)))

    def ring(self, name):
        return self.page.get_by_role("slider", name=f"Ring: {name}")

    def parabola(self):
        c0, c2, bend = (
            float(self.ring(name).get_attribute("aria-valuenow"))
            for name in ("tip", "spacing", "bend")
        )
        return c0, c2, -bend

    def centre(self, locator):
        """Once the page has stopped scrolling."""

        def at_rest():
            before = locator.bounding_box()
            self.page.wait_for_timeout(60)
            assert locator.bounding_box() == before
            return before["x"] + before["width"] / 2, before["y"] + before["height"] / 2

        return self.eventually(at_rest)

    def swipe(self, start, end):
        """With a finger, so that the browser decides whether it scrolls."""
        session = self.page.context.new_cdp_session(self.page)
        for kind, share in [("touchStart", 0), *(("touchMove", n / 6) for n in range(1, 7))]:
            x, y = (a + share * (b - a) for a, b in zip(start, end, strict=True))
            session.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
            self.page.evaluate("new Promise(requestAnimationFrame)")
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()

    def drag_to(self, wanted):
        """Each ring in turn. A step of the tip gives the scale of the plane."""
        before = self.parabola()[0], self.centre(self.ring("tip"))[0]
        for _ in range(3):
            self.ring("tip").press("ArrowRight")
        pixels = (self.centre(self.ring("tip"))[0] - before[1]) / (self.parabola()[0] - before[0])
        for name in ("tip", "spacing", "bend"):
            c0, c2, c3 = self.parabola()
            right, up = {
                "tip": (wanted.c0 - c0, 0),
                "spacing": (0, 1.2 * (wanted.c2 - c2)),
                "bend": (2 * c2**2 * (wanted.c3 - c3), 0),
            }[name]
            x, y = self.centre(self.ring(name))
            self.page.mouse.move(x, y)
            self.page.mouse.down()
            self.page.mouse.move(x + pixels * right, y - pixels * up, steps=3)
            self.page.mouse.up()
            if self.has_reached:
                break

    def solve(self, key):
        control = lesson(key).control
        if not hasattr(control, "knobs"):
            return self.drag_to(control.solution)
        self.slide(key, next(at for at, scene in control.scenes().items() if not scene.lack))
        self.click("Check")
