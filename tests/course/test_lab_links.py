"""“See it in the lab” keeps the example."""

from dataclasses import astuple
from urllib.parse import parse_qsl

import numpy as np
import pytest

from evoldash import app
from evoldash.course.lesson import PROTON, THEORY
from evoldash.inputs.source import Input
from evoldash.models.link import from_query, to_query
from evoldash.studies.contours.integrand import reference_value
from evoldash.studies.contours.study import study_contour, study_parabola

from .made import SLID, STEERED, drawn, goals, lesson, numbers, scenes

pytestmark = pytest.mark.slow


def linked(values):
    query = to_query(app.Settings(**values))
    settings, refused = from_query(dict(parse_qsl(query, keep_blank_values=True)))
    assert refused == []
    return settings


def each_link(key):
    return [(stop, scene, linked(scene.in_the_lab)) for stop, scene in scenes(key).items()]


def assert_it_opens(settings):
    view = app.Dashboard(settings).view
    assert view.notices.texts == []
    assert view.shown.charts


@pytest.mark.parametrize("key", [key for key in SLID if key != "splitting"])
def test_the_lab_opens_with_plots_and_no_notice(key):
    stops = [*scenes(key)]
    chosen = [scenes(key)[stop].in_the_lab for stop in (stops[0], goals(key)[0], stops[-1])]
    for values in {repr(each): each for each in chosen}.values():
        assert_it_opens(linked(values))


@pytest.mark.parametrize("key", STEERED)
def test_the_lab_opens_on_a_puzzles_own_integrand(key):
    puzzle = lesson(key).control
    own = dict(zip(("c0", "c2", "c3"), map(float, astuple(puzzle.solution)), strict=True))
    settings = linked({**puzzle.problem, "contours": [], "nodes": puzzle.most, **own})
    assert_it_opens(settings)
    assert numbers(lesson(key).example) == [settings.x, settings.q]


@pytest.mark.parametrize(
    ("key", "q"),
    [
        *(("partons", None), ("moments", 2), ("product", 100), ("waves", 2)),
        *(("continuation", 2), ("three-answers", None)),
    ],
)
def test_the_lab_has_the_same_proton_at_the_same_scale(key, q):
    for stop, _, settings in each_link(key):
        assert (settings.source(), settings.theory(), settings.q) == (PROTON, THEORY, q or stop)
        assert settings.distribution == ("g" if key == "three-answers" else "uv")


def test_the_lab_has_the_same_made_up_distribution():
    for (_, a), _, settings in each_link("poles"):
        value = reference_value(settings.integrand())[0]
        assert value == pytest.approx(settings.x**a * (1 - settings.x) ** 3)


@pytest.mark.parametrize("key", ["landscape", "saddle", "bend", "residue", "nodes"])
def test_the_lab_has_the_same_path_and_sum(key):
    for stop, scene, settings in each_link(key):
        assert (settings.source(), settings.theory()) == (PROTON, THEORY)
        assert [settings.x, settings.q] == numbers(lesson(key).example)
        assert (settings.distribution, settings.contours) == ("uv", [])
        own = settings.own_parabola()
        if key == "landscape":
            assert (own.c0, own.c3) == (stop, 0)
            continue
        real, imaginary = drawn(scene, "the path")
        assert own.point(imaginary).real == pytest.approx(real, abs=1e-4)
        if key in ("residue", "nodes"):
            summed = study_parabola(settings.integrand(), own, settings.tolerance)
            read = numbers(scene.reading)[key == "nodes"]
            assert summed.sum(settings.nodes).value == pytest.approx(read, abs=1e-5)


def test_the_lab_shows_the_worst_error_of_a_reused_parabola():
    for q1, scene, s in each_link("every-q"):
        assert (s.distribution, s.x, s.q1, s.contours) == ("g", 1e-5, q1, ["kosower"])
        (error,) = study_contour(s.integrand(), "kosower", s.q1).errors([s.nodes])
        assert numbers(scene.reading) == pytest.approx([100 * error, s.q], rel=0.05)


def test_the_lab_needs_as_many_nodes_for_the_awkward_gluon():
    for x, scene, s in each_link("tuned"):
        assert (s.source(), s.distribution, s.x) == (Input.preset("negative-gluon"), "g", x)
        needs = [study_contour(s.integrand(), key, s.q1).needed for key in s.contours]
        assert np.array_equal(needs[::-1], numbers(scene.reading))
