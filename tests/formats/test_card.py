import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evoldash as ed
from evoldash.formats.card import card_text, parse_card

from ..spellings import damaged, respellings
from ..support import FLAVOURS, PAPER, ROOT, TOY

STORED = ROOT / "tests" / "stored" / "card-version-1.toml"
TEXT = STORED.read_text(encoding="utf-8")
SEA = (0.2, -0.1, 7)
CARD = (
    ed.Input(1.5, {"g": [(1.7, -0.1, 5)], "u": [(5.1072, 0.8, 3), SEA], "ubar": [SEA]}),
    ed.Theory("NNLO", "truncated", "exact", 0.118, 91.1876, None, (1.6, 4.5, math.inf), 2),
)
TERMS = st.tuples(st.floats(-1e30, 1e30), st.floats(-0.99, 50), st.floats(-0.99, 50))


def test_a_card_of_version_1_opens():
    assert ed.read_card(STORED) == CARD


@given(
    st.dictionaries(st.sampled_from(FLAVOURS), st.lists(TERMS, max_size=3)),
    st.floats(0.5, 1e5),
    st.sampled_from([PAPER, CARD[1], ed.Theory("LO", nf=6)]),
)
def test_a_card_keeps_every_digit(terms, q0, theory):
    source = ed.Input(q0, terms)
    assert parse_card(card_text(source, theory).encode(), "card") == (source, theory)


@given(respellings())
def test_other_spellings_give_the_same_card(respell):
    assert parse_card(respell(TEXT), "card") == CARD


def test_numbers_may_lack_the_leading_zero():
    text = TEXT.replace("0.118", ".118D0").replace("-0.1", "-.1").replace("[0.2", "[.2")
    assert parse_card(text.encode(), "card") == CARD


@settings(max_examples=400)
@given(damaged(TEXT.encode()))
def test_damage_is_read_or_refused_with_the_files_name(data):
    try:
        assert parse_card(data, "mine.toml").source.q0 > 0
    except ed.InputError as error:
        assert str(error).startswith("mine.toml")


def test_a_preset_and_lambda():
    text = 'format_version = 1\ninput.preset = "toy"\n[theory]\nlambda_qcd = 0.25\nq_ref = 2.\n'
    assert parse_card(text.encode() + b'order = "nlo"\nsolution = "Truncated"', "card") == (
        TOY,
        PAPER,
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("alpha_s", "alphas", "line 21: Unknown key in .theory.: 'alphas'. Did you mean 'alpha_s'"),
        ("ubar", "ubr", "line 13: .*'ubr'. Did you mean 'ubar'"),
        ("[theory]", "[theroy]", "line 15: .*Did you mean 'theory'"),
        ("version = 1", "version = 5", "line 2: format_version 5 is not known"),
        ("q0 = 1.5", "q0 = -1.5", "line 5: q0 = -1.5 is not allowed"),
        ("0.8, 3.0", "0.8, -3.0", "line 9: .*term 1 of u, b = -3.0"),
        ("1.6, 4.5", "4.5, 1.6", "line 19: masses .* out of order"),
        ("q0 = 1.5", "q0 = 1,5", "not valid TOML.*line 5"),
        ("q_ref = 91.1876", "", r".theory. lacks q_ref"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    with pytest.raises(ValueError, match=f"^mine.toml.*{message}"):
        parse_card(TEXT.replace(old, new).encode(), "mine.toml")


def test_writing_does_not_overwrite_unasked(tmp_path):
    path = tmp_path / "card.toml"
    ed.write_card(path, TOY, PAPER)
    with pytest.raises(FileExistsError):
        ed.write_card(path, *CARD)
    assert ed.read_card(path) == (TOY, PAPER)
    ed.write_card(path, *CARD, overwrite=True)
    assert ed.read_card(path) == CARD


GRID_CARD = ROOT / "tests" / "stored" / "card-version-2.toml"


def test_a_card_of_version_2_opens():
    source, theory = ed.read_card(GRID_CARD)
    assert (source.q0, theory.order) == (2, "NLO")
    assert source.xf("g", [1e-4, 0.1, 0.6]) == pytest.approx([4.5, 1.25, 0.02], rel=1e-14)


def test_a_card_keeps_a_grid_and_its_range():
    source = ed.Input.from_function({"g": lambda x: x**-0.2 * (1 - x) ** 5}, 2, x_min=1e-3)
    again = parse_card(card_text(source, PAPER).encode(), "card").source
    assert again == source != ed.Input(2, source.terms)
    with pytest.warns(ed.AccuracyWarning, match="x ≥ 0.001 only"):
        ed.evolve(again, PAPER, 1e-4, 10)
    assert "format_version = 1" in card_text(TOY, PAPER)


@settings(max_examples=200)
@given(damaged(GRID_CARD.read_bytes()))
def test_a_damaged_grid_is_read_or_refused_with_the_files_name(data):
    try:
        assert math.isfinite(parse_card(data, "mine.toml").source.xf("g", 0.3).item())
    except ed.InputError as error:
        assert str(error).startswith("mine.toml")
