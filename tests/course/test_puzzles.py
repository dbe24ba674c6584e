"""No puzzle is solved by accident, and each can be solved with a finger, by its hint."""

from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx

from evoldash.course.lesson import integrand_of
from evoldash.errors import ContourError
from evoldash.mellin.contours import Parabola
from evoldash.studies.contours.integrand import kosower_parabola, reference_value
from evoldash.studies.contours.schemes import true_saddle
from evoldash.studies.contours.study import PAPER_TOLERANCE, study_parabola

from .made import STEERED, answered, lesson, right_guess
from .steering import (
    BEND,
    SPACING,
    TIP,
    best,
    blue,
    confined,
    dragged,
    fitted,
    hump,
    in_the_valley,
    leeway,
    solves,
    worst,
)

pytestmark = pytest.mark.slow
ABOUT = {
    "mend": TIP,
    "wrong-side": TIP,
    "crowded": SPACING,
    "large-x": SPACING,
    "gluon": BEND,
    "no-saddle": TIP,
}
FINGER = 3  # pixels, to either side


def opened(key):
    puzzle = lesson(key).control
    return puzzle, np.array(astuple(puzzle.start)), np.array(astuple(puzzle.solution))


def needed(puzzle, place):
    return study_parabola(puzzle.integrand, Parabola(*place), PAPER_TOLERANCE).needed


def widest_stretch(puzzle, place, ring, direction):
    """In pixels, of those that solve the puzzle as one ring is dragged to its end stop."""
    places = dragged(puzzle, place, ring, direction * np.arange(0, 260, 2))
    good = solves(puzzle, places[np.append(True, np.diff(places[:, ring]) != 0)])
    return 2 * (np.diff(np.flatnonzero(~np.pad(good, 1))).max() - 2)


@pytest.mark.parametrize("key", STEERED)
def test_the_rings_start_inside_the_window_and_no_end_stop_solves_it(key):
    puzzle, start, solution = opened(key)
    assert confined(puzzle, [start, solution]) == approx(np.array([start, solution]))
    swept = [dragged(puzzle, start, ring, [-1e4, 1e4]) for ring in range(3)]
    assert not solves(puzzle, np.vstack([start, *swept])).any()


@pytest.mark.parametrize("key", STEERED)
def test_the_ring_that_it_is_about_must_move_wherever_the_others_go(key):
    puzzle, start, solution = opened(key)
    ring = ABOUT[key]
    assert best(puzzle, {ring: start[ring]})[0] > 2
    assert best(puzzle, {ring: solution[ring]})[0] < 1  # the search does find what there is


@pytest.mark.parametrize("key", STEERED)
def test_the_answer_solves_it_with_room_for_a_finger(key):
    puzzle, _, solution = opened(key)
    *said, nodes = answered(key)[-4:]
    assert said == approx(solution * [1, 1, -1], rel=0.03)
    assert nodes == needed(puzzle, solution) <= puzzle.most
    assert solves(puzzle, np.multiply(said, [1, 1, -1]))
    for ring in range(3):
        assert leeway(puzzle, solution, ring, FINGER) == [FINGER, FINGER]


@pytest.mark.parametrize(
    ("key", "name", "direction"),
    [("wrong-side", "The tip", 1), ("crowded", "The spacing", 1), ("gluon", "The bend", -1)],
)
def test_where_one_ring_must_move_the_others_need_not(key, name, direction):
    puzzle, start, _ = opened(key)
    assert right_guess(key) == name
    assert widest_stretch(puzzle, start, ABOUT[key], direction) > 4 * FINGER


def test_mend_starts_on_a_spike_and_its_hint_solves_it():
    puzzle, start, solution = opened("mend")
    assert right_guess("mend") == "No, the tip must move"
    assert fitted(puzzle, start)[SPACING] < solution[SPACING] / 3
    for slip in (-2, 0, 2):
        tip = dragged(puzzle, np.array([solution[TIP], *start[1:]]), TIP, [slip])[0]
        bends = dragged(puzzle, tip, BEND, -np.arange(60))
        bent = next(place for place in bends if blue(puzzle, place) < 0.005)
        assert solves(puzzle, fitted(puzzle, bent))


@pytest.mark.parametrize("tip", [0.9, 1.4])
def test_mend_tips_further_right_do_as_well_or_better(tip):
    puzzle, _, solution = opened("mend")
    error, place = best(puzzle, {TIP: tip})
    assert solves(puzzle, place)
    assert error < worst(puzzle, solution, [puzzle.most])


def test_wrong_side_lacks_the_residue():
    puzzle, start, _ = opened("wrong-side")
    study = study_parabola(puzzle.integrand, Parabola(*start), PAPER_TOLERANCE)
    pole, circle = puzzle.integrand.moments.pole, 0.05 * np.exp(2j * np.pi * np.arange(32) / 32)
    residue = (circle * puzzle.integrand(pole + circle)).mean().real
    assert start[TIP] < pole
    assert study.sum(64).value + residue == approx(reference_value(puzzle.integrand)[0], rel=1e-4)


def test_crowded_is_one_clean_hump_whose_sides_the_nodes_miss():
    puzzle, start, _ = opened("crowded")
    t, heights = hump(puzzle, start)
    assert blue(puzzle, start) < 1e-3
    assert needed(puzzle, start) >= 24
    nodes = study_parabola(puzzle.integrand, puzzle.start, PAPER_TOLERANCE).sum(puzzle.most).z
    assert np.interp(nodes.imag.max(), t, heights) > 0.5
    assert solves(puzzle, fitted(puzzle, start))


def test_large_x_has_moved_right_and_widened_and_its_hint_solves_it():
    puzzle, start, solution = opened("large-x")
    made = [astuple(true_saddle(integrand_of("uv", x, 10))) for x in (0.24, 0.5, 0.7, 0.9)]
    assert start == approx(made[0], rel=0.03)
    assert (np.diff(made, axis=0) > 0).all()
    assert right_guess("large-x") == "More widely"
    for times in (3, 4, 5):
        widened = confined(puzzle, [solution[TIP], times * start[SPACING], start[BEND]])
        assert solves(puzzle, fitted(puzzle, in_the_valley(puzzle, widened)))


def test_gluon_has_its_poles_further_right_and_its_contour_climbs_the_wall():
    puzzle, _, _ = opened("gluon")
    assert puzzle.evolved.kernel_pole > integrand_of("uv", 0.1, 10).moments.pole
    assert puzzle.start.c3 > 0
    sizes = abs(puzzle.integrand(puzzle.start.point(np.arange(1.0, 5))))
    assert (np.diff(sizes) > 0).all()


def test_no_saddle_has_none_and_no_better_contour_closer_in():
    puzzle, start, _ = opened("no-saddle")
    pole = puzzle.integrand.moments.pole
    assert (np.diff(puzzle.integrand(pole + np.geomspace(1e-3, 5, 200) + 0j).real) > 0).all()
    with pytest.raises(ContourError):
        kosower_parabola(puzzle.integrand, puzzle.evolved.q)
    assert right_guess("no-saddle") == "Right, up the wall"
    assert best(puzzle, {TIP: (pole + start[TIP]) / 2})[0] > 2


@pytest.mark.parametrize(("tip", "times"), [(1.55, 2.6), (1.6, 3), (1.67, 3.3)])
def test_no_saddle_is_solved_by_its_hint(tip, times):
    puzzle, start, _ = opened("no-saddle")
    place = confined(puzzle, [tip, times * start[SPACING], start[BEND]])
    assert widest_stretch(puzzle, place, BEND, 1) >= 2 * FINGER
