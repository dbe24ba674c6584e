"""Cautions travel with an input and a theory, and every result warns of those that hold for it."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed
from evoldash.cautions import Caution, cached_with_cautions
from evoldash.cli import main
from evoldash.errors import collected_warnings
from evoldash.tables.cautions import remedies

from ..support import LES_HOUCHES

OF_INPUT, OF_THEORY = 'Set "Ab_1.D2" is ODD: 1−x, 2. and .5, \\ \U0001d6fc.', "It is truncated."
SOURCE = LES_HOUCHES.with_cautions([OF_INPUT])
TRUNCATE = Caution(OF_THEORY, remedy=(("solution", "truncated"),))
THEORY = ed.Theory(cautions=(TRUNCATE,))


def said(call):
    with collected_warnings() as texts:
        return call(), texts


ROUTES = {
    "evolve": lambda *pair: ed.evolve(*pair, 0.1, 10),
    "Kosower": lambda *pair: ed.evolve(*pair, 0.1, 10, method=ed.Kosower(8)),
    "Evolver": lambda source, theory: ed.Evolver(theory, source.q0, 0.1, 10)(source),
    "many": lambda source, theory: ed.Evolver(theory, source.q0, 0.1, 10).many([source] * 2)[1],
    "crossing": lambda *pair: ed.crossing(*pair, 0.1, 10).c(1.0),
    "structure functions": lambda *pair: ed.structure_functions(*pair, 0.1, 10),
    "luminosities": lambda *pair: ed.luminosities(*pair, 1000, [10, 100]),
}


@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
def test_every_result_carries_them_and_warns_each_time(route):
    for _ in range(2):
        result, texts = said(lambda: route(SOURCE, THEORY))
        assert result.cautions == tuple(texts) == (OF_THEORY, OF_INPUT)
        assert pickle.loads(pickle.dumps(result)).cautions == result.cautions
        assert route(LES_HOUCHES, ed.Theory()).cautions == ()


def test_each_of_many_tables_has_its_own():
    evolver = ed.Evolver(ed.Theory(), SOURCE.q0, 0.1, 10)
    tables, _ = said(lambda: evolver.many([LES_HOUCHES, SOURCE]))
    assert [table.cautions for table in tables] == [(), (OF_INPUT,)]


def test_a_missed_tolerance_is_one():
    table, texts = said(lambda: ed.evolve(LES_HOUCHES, ed.Theory(), [1e-9, 0.99], 100, 1e-14))
    assert table.cautions == tuple(texts)
    assert "rtol = 1e-14 was not reached" in texts[0]


@pytest.mark.parametrize(
    ("bounds", "holds"),
    [
        ({"q_above": 9}, True),
        ({"q_above": 10}, False),
        ({"q_below": 3.5}, True),
        ({"q_below": 3}, False),
        ({"x_below": 0.2}, True),
        ({"x_below": 0.1}, False),
        ({"kind": "unpolarised"}, True),
        ({"kind": "time-like"}, False),
    ],
)
def test_one_may_hold_for_some_results_only(bounds, holds, tmp_path):
    source = LES_HOUCHES.with_cautions([Caution("Mind.", **bounds)])
    ed.write_card(tmp_path / "card.toml", source, ed.Theory())
    for pair in ((source, ed.Theory()), ed.read_card(tmp_path / "card.toml")):
        with collected_warnings() as texts:
            ed.evolve(*pair, [0.1, 0.5], [3, 10])
        assert texts == ["Mind."] * holds


def test_a_theorys_caution_goes_when_its_advice_is_followed_and_only_then():
    assert (THEORY, repr(THEORY)) == (ed.Theory(), repr(ed.Theory()))
    assert replace(THEORY, alpha_s=0.3).cautions == THEORY.variant("x-space").cautions != ()
    assert THEORY.variant("truncated").cautions == ()
    ((label, offered),) = remedies(SOURCE, THEORY)
    assert label == "Evolve it with the truncated solution"
    assert (offered, offered.cautions) == (ed.Theory(solution="truncated"), ())


def test_they_survive_pickles_copies_and_cards(tmp_path):
    pair, path = (SOURCE.on_grid(1e-4), THEORY), tmp_path / "card.toml"
    ed.write_card(path, *pair)
    assert "format_version = 3" in path.read_text()
    for source, theory in (
        pickle.loads(pickle.dumps(pair)),
        copy.deepcopy(pair),
        ed.read_card(path),
    ):
        assert (source.cautions, theory.cautions) == ((Caution(OF_INPUT),), (TRUNCATE,))


def test_the_moments_of_a_grids_fit_keep_its_limits():
    grid = SOURCE.on_grid(1e-3)
    moments, texts = said(lambda: ed.evolved_moments(grid.analytic_at(1e-4), THEORY, "g", 10))
    assert texts == [OF_THEORY, OF_INPUT]
    for call in (lambda: ed.invert(moments, 1e-4), lambda: ed.tune(moments, 1e-4, 1e-2)):
        result, texts = said(call)
        assert result.cautions == tuple(texts)
        assert ["extrapolation" in text for text in texts] == [False, True, False]


def test_a_function_that_no_spline_follows_leaves_one():
    source, texts = said(
        lambda: ed.Input.from_function({"g": lambda x: 2 + np.sin(1e5 * x)}, 2.0, 1e-2)
    )
    assert texts == [each.text for each in source.cautions] != []


def test_a_cache_replays_them_and_keeps_them_apart():
    calls = []

    @cached_with_cautions(4)
    def gluon(source, theory):
        calls.append(source)
        return ed.evolve(source, theory, 0.1, 10)["g"].item()

    for _ in range(2):
        assert said(lambda: gluon(SOURCE, ed.Theory()))[1] == [OF_INPUT]
        assert said(lambda: gluon(LES_HOUCHES, theory=THEORY))[1] == [OF_THEORY]
        assert said(lambda: gluon(LES_HOUCHES, ed.Theory()))[1] == []
    assert len(calls) == 3


@pytest.mark.parametrize(
    ("words", "in_header"),
    [
        ("table --x 0.1", True),
        ("table --format csv --columns g F2 gg --sqrt-s 1e3 --q 10 20", True),
        ("rule --contour kosower", True),
        ("rule --x 0.1 0.2 --q 5 10 --tolerance 1e-2 --format python", True),
        ("check --nodes 32", False),
    ],
)
def test_the_commands_show_each_once(words, in_header, tmp_path, capsys):
    ed.write_card(tmp_path / "card.toml", SOURCE, THEORY)
    command, *options = words.split()
    for more, expected in (([], [OF_THEORY, OF_INPUT]), (["--variant", "truncated"], [OF_INPUT])):
        assert main([command, str(tmp_path / "card.toml"), *options, *more]) == 0
        out, err = capsys.readouterr()
        assert err.splitlines() == [f"evoldash: warning: {text}" for text in expected]
        header = [line for line in out.splitlines() if line.startswith("# Caution")]
        assert header == [f"# Caution: {text}" for text in expected if in_header]


def test_anything_but_sentences_is_refused():
    with pytest.raises(ed.InputError, match="must be a list of sentences"):
        ed.Theory(cautions=[np.pi])
