"""A puzzle's sums in the browser, against the engine's."""

import itertools
from importlib.resources import files

import numpy as np
import pytest

from evoldash.app.course.bundle import lesson_json
from evoldash.mellin.contours import Parabola, gauss_laguerre
from evoldash.models.lessons import PUZZLES
from evoldash.studies.contours.integrand import reference_value
from evoldash.studies.contours.study import PAPER_TOLERANCE, study_parabola

from .student import lesson

COUNTS = (1, 2, 3, 4, 5, 6, 7, 8, 12, 19, 33, 64)
_JUDGED = """([parts, wishes]) => {
    const {puzzle} = unpacked(JSON.parse(parts))
    return wishes.map(wish => confined(puzzle, wish)).map(at => [at, judged(puzzle, at)])
}"""


@pytest.fixture(scope="module")
def page(browser):
    page = browser.new_page()
    for name in ("dom", "sums", "rings"):
        script = files("evoldash").joinpath(f"app/assets/course/{name}.js").read_text("utf-8")
        page.add_script_tag(content=script)
    yield page
    page.close()


def places(puzzle, random):
    """Each ring anywhere, at and beyond its ends, at the pole, and near the solution."""
    (left, right, top), best = puzzle.window, puzzle.solution
    tips = [-1e9, puzzle.integrand.moments.pole, best.c0, 1e9]
    ends = itertools.product(tips, (0, best.c2, 1e9), (-1e9, 0, best.c3, 1e9))
    c0, bent = random.uniform(left, right, (2, 300))
    c2 = np.exp(random.uniform(np.log(0.8 * puzzle.spacings[0]), np.log(0.6 * top), 300))
    near = [best.c0, best.c2, best.c3] * np.exp(random.normal(0, [0.1, 0.2, 0.3], (60, 3)))
    return np.vstack([[*ends], np.column_stack([c0, c2, (bent - c0) / (2 * c2**2)]), near]).tolist()


@pytest.mark.parametrize("key", ["mend", *PUZZLES])
def test_they_agree_to_a_tenth_of_the_tolerance_wherever_the_rings_can_go(page, key):
    puzzle = lesson(key).control
    found = page.evaluate(_JUDGED, [lesson_json(key), places(puzzle, np.random.default_rng(20))])
    parabolas = Parabola(*np.array([at for at, _ in found]).T[..., None])
    exact, worst = reference_value(puzzle.integrand)[0], 0
    for count in COUNTS:
        rule = gauss_laguerre(parabolas, count)
        with np.errstate(all="ignore"):
            ours = rule.terms(puzzle.integrand(rule.z)).sum(axis=1)
            theirs = np.array([verdict["sums"][count - 1] for _, verdict in found], dtype=float)
            # A contour that opens to the right has a huge sum, and then overflows.
            finite = abs(ours) < 1e100
            misses = abs(theirs - ours) / np.maximum(abs(exact), abs(ours))
        assert not (abs(theirs[~finite]) < 1e99).any()
        assert finite[parabolas.c3[:, 0] <= 0].all()
        worst = np.max([worst, *misses[finite]])
    assert worst < PAPER_TOLERANCE / 10

    verdicts = set()
    for at, verdict in found[::-1][:90:3]:
        needed = study_parabola(puzzle.integrand, Parabola(*at), PAPER_TOLERANCE).needed
        assert verdict["needed"] == needed, at
        verdicts.add(verdict["reached"])
    assert verdicts == {True, False}
