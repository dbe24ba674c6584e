from urllib.parse import parse_qsl

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evoldash as ed
from evoldash.app import Settings
from evoldash.inputs.sum_rules import restored
from evoldash.models.history import History
from evoldash.models.link import NAMES, address_of, from_query, to_query
from evoldash.models.memory import memory_of, recall
from evoldash.models.rule import edges_from

from ..support import LES_HOUCHES, MASSES, PAPER, TOY, integration_grid


def opened(query):
    return from_query(dict(parse_qsl(query, keep_blank_values=True)))


def test_the_defaults_are_the_papers_and_make_an_empty_link():
    settings = Settings()
    assert (settings.source(), settings.theory(), to_query(settings)) == (TOY, PAPER, "")


def test_a_link_holds_the_whole_state():
    settings = Settings(view="map", contours=[], c0=1.25, x=1 / 3, tour=3, y_scale="linear")
    theory = ed.Theory("NLO", "truncated", "newton", 0.118, 91.2, masses=(1.3, 4.7, np.inf))
    settings.use(LES_HOUCHES, theory)
    again, problems = opened(to_query(settings))
    assert problems == []
    assert [getattr(again, name) for name in NAMES] == [getattr(settings, name) for name in NAMES]
    assert (again.source(), again.theory()) == (LES_HOUCHES, theory)


def test_a_link_that_was_handed_out_still_opens():
    settings, problems = opened(
        "view=lab&input=custom&q0=1.5&terms=g:2:-0.1:5,u:1:0.5:3&distribution=g&x=0.2&q=50"
        "&variant=exact&coupling=alpha_s&alpha_s=0.3&nf=variable&nodes=7&contours=talbot,kosower"
    )
    assert problems == []
    assert settings.source() == ed.Input(1.5, {"g": [(2, -0.1, 5)], "u": [(1, 0.5, 3)]})
    assert settings.theory() == ed.Theory(alpha_s=0.3, q_ref=2, masses=MASSES)
    assert (settings.x, settings.q, settings.nodes) == (0.2, 50, 7)


@given(st.sampled_from([*NAMES, "name", "nonsense"]), st.text(max_size=12) | st.floats().map(repr))
def test_no_parameter_spoils_the_others(name, text):
    other = "q1" if name == "q" else "q"
    settings, problems = from_query({name: text, other: "77"})
    assert getattr(settings, other) == 77
    assert len(problems) <= 1


def test_the_variant_and_its_two_switches_stay_in_step():
    settings = Settings(variant="x-space")
    assert (settings.solution, settings.running) == ("exact", "lambda")
    settings.running = "newton"
    assert settings.variant == "other"
    settings.running = "exact"
    assert settings.variant == "exact"


def test_editing_a_preset_makes_it_custom():
    settings = Settings(input="les-houches")
    settings.q0 = 3.0
    assert settings.source() == ed.Input(3, LES_HOUCHES.terms)
    settings.input = "toy"
    assert settings.source() == TOY


def test_restoring_the_sum_rules():
    terms = {"g": [(5, 0, 4)], "u": [(1, 0.7, 3), (0.1, -0.1, 7)], "ubar": [(0.1, -0.1, 7)]}
    terms |= {"d": [(9, 0.9, 4)], "s": [(0.3, 1, 8)], "sbar": [(0.1, 0.8, 6)]}
    source, (x, weights) = restored(ed.Input(2, terms)), integration_grid()
    numbers = [source.xf("uv", x), source.xf("dv", x), source.xf("s", x) - source.xf("sbar", x)]
    assert np.array(numbers) @ weights == pytest.approx([2, 1, 0], abs=1e-8)
    assert weights * x @ (source.xf("g", x) + source.xf("singlet", x)) == pytest.approx(1)
    with pytest.raises(ValueError, match="number of u quarks is infinite"):
        restored(ed.Input(2, terms | {"ubar": []}))


def test_a_custom_input_comes_back_after_a_preset():
    settings = Settings(q0=1.5, terms=[("g", 2.0, 0.0, 5.0)])
    mine = settings.source()
    settings.input = "les-houches"
    settings.input = "custom"
    assert settings.source() == mine


def test_a_link_keeps_the_range_of_a_grid():
    settings = Settings()
    source = ed.Input.from_function({"g": lambda x: (1 - x) ** 5}, 2, x_min=1e-3)
    settings.use(source)
    assert settings.source() == source
    with pytest.warns(ed.AccuracyWarning, match="x ≥ 0.001 only"):
        ed.evolve(opened(to_query(settings))[0].source(), PAPER, 1e-5, 10)
    settings.terms = [("g", 2.0, 0.0, 5.0)]
    assert settings.source() == ed.Input(2, {"g": [(2, 0, 5)]})


def test_a_numbered_link_opens_the_lesson_on_its_topic():
    for number, topic in enumerate(("product", "waves", "saddle", "bend", "nodes", "mend"), 1):
        settings = opened(f"tour={number}")[0]
        assert (settings.tour, to_query(settings)) == (number, f"lesson={topic}")
    settings.lesson = "poles"
    assert (settings.tour, settings.lesson) == (0, "poles")
    settings.tour = 8
    assert settings.lesson == "three-answers"
    settings.tour = 0
    assert settings.lesson is None


def test_undo_and_redo_pass_through_every_state():
    settings = Settings()
    history, seen = History(settings), [(settings.source(), settings.theory(), to_query(settings))]
    grid = ed.Input.from_function({"g": lambda x: (1 - x) ** 5}, 2, x_min=1e-3)
    for change in (
        lambda: settings.use(grid),
        lambda: setattr(settings, "order", "NNLO"),
        lambda: setattr(settings, "input", "valence-like"),
        lambda: setattr(settings, "tour", 6),
        lambda: setattr(settings, "lesson", "poles"),
        settings.reset,
    ):
        change()
        history.record()
        seen.append((settings.source(), settings.theory(), to_query(settings)))
    for step, states in ((history.undo, seen[-2::-1]), (history.redo, seen[1:])):
        for state in states:
            step()
            history.record()
            assert (settings.source(), settings.theory(), to_query(settings)) == state
    assert not history.can_redo


GRID = ed.Input.from_function({"g": lambda x: (1 - x) ** 5}, 2, 1e-3).with_cautions(["Input."])
OF_THE_SET = ed.Theory("NNLO", alpha_s=0.118, q_ref=91.2, masses=MASSES, cautions=["Theory."])


def holds_the_set(settings):
    source, theory = settings.source(), settings.theory()
    cautions = [str(each) for each in (*source.cautions, *theory.cautions)]
    return (source, theory, cautions) == (GRID, OF_THE_SET, ["Input.", "Theory."])


@pytest.mark.parametrize("away", [None, {"input": "pion", "order": "LO"}])
def test_custom_and_undo_bring_back_a_set_with_its_theory_and_cautions(away):
    settings = Settings()
    history = History(settings)
    settings.use(GRID, OF_THE_SET)
    history.record()
    for back in (history.undo, lambda: setattr(settings, "input", "custom")):
        settings.param.update(away) if away else settings.reset()
        history.record()
        assert settings.source().cautions + settings.theory().cautions == ()
        back()
        assert holds_the_set(settings)


def test_typed_terms_keep_their_theory_unless_another_was_chosen_since():
    settings = Settings(terms=[("g", 2.0, 0.5, 5.0)], kind="polarised", order="LO")
    settings.reset()
    settings.input = "custom"
    assert (settings.kind, settings.order) == ("polarised", "LO")
    settings.input = "toy"
    settings.order = "NNLO"
    settings.input = "custom"
    assert (settings.kind, settings.order, len(settings.terms)) == ("polarised", "NNLO", 1)


@pytest.mark.parametrize("reset", [False, True])
def test_a_tab_keeps_its_grid_across_reloads(reset):
    settings = Settings()
    settings.use(GRID, OF_THE_SET)
    if reset:
        settings.reset()
    for _ in range(2):
        memory, settings = memory_of(settings), opened(to_query(settings))[0]
        recall(settings, memory)
    settings.input = "custom"
    assert holds_the_set(settings)


def test_a_link_to_another_grid_is_not_given_the_remembered_one():
    mine, theirs = Settings(), Settings()
    mine.use(GRID, OF_THE_SET)
    theirs.use(ed.Input.from_function({"g": lambda x: (1 - x) ** 4}, 2, 1e-3))
    linked = opened(to_query(theirs))[0]
    recall(linked, memory_of(mine))
    mine.follow(linked)
    for settings in (linked, mine):
        assert settings.source().xf("g", 0.5) == pytest.approx(0.5**4, rel=1e-3)
        assert "not the original grid" in str(settings.source().cautions)
        assert settings.theory().cautions == ()


@pytest.mark.parametrize(
    "text", ["0,0.5,12", "[0, 0.5, 12]", "0 0,5 12", "0;0,5;1.2D1", "0, .5,12", " 0\t0.5  12 "]
)
def test_edges_are_read_as_people_type_them(text):
    assert edges_from(text) == [0, 0.5, 12]


def test_a_link_keeps_every_digit_of_a_ray_and_reports_what_is_no_ray():
    edges = [n / 7 for n in range(200)]
    query, _, rest = address_of(Settings(rule="ray", ray_edges=edges))[1:].partition("#")
    assert query == "rule=ray&ray_edges="
    assert from_query(dict(parse_qsl(f"{query}&{rest}")))[0].ray_edges == edges
    linked, problems = from_query({"rule": "PEGASUS", "ray_edges": "0,x", "ray_points": "0"})
    assert (to_query(linked), len(problems)) == ("rule=pegasus", 2)


def test_undo_brings_back_a_running_that_the_order_refuses():
    settings = Settings(order="NNLO")
    settings.running = "newton"
    before = settings.state()
    settings.order = "LO"
    settings.restore(before)
    assert settings.state() == before
