"""N3LO, masses, intrinsic quarks and QED on the command line."""

import math
from dataclasses import replace

import numpy as np
import pytest

import evoldash as ed

from ..support import LES_HOUCHES, MASSES
from .test_cli import run

USUAL = ed.Theory(masses=MASSES)
ALL_ON = replace(USUAL, order="NNLO", mass_scheme="msbar", intrinsic=True, alpha_em=0.0075)


@pytest.mark.parametrize(
    ("flags", "changes"),
    [
        ("--alpha-em 1/133", {"alpha_em": 1 / 133}),
        ("--matching-ratios 1.5 2 .5", {"matching_ratios": (1.5, 2, 0.5)}),
        (
            "--matching-ratios 1.5,2,1 --intrinsic",
            {"matching_ratios": (1.5, 2, 1), "intrinsic": True},
        ),
        (
            "--order nnlo --mass-scheme MS-bar --masses 1.5 4.18 inf",
            {"order": "NNLO", "mass_scheme": "msbar", "masses": (1.5, 4.18, math.inf)},
        ),
        ("--order n3lo", {"order": "N3LO"}),
    ],
)
@pytest.mark.slow_after(2)
def test_a_table_has_the_options_and_states_them(capsys, flags, changes):
    theory = replace(USUAL, **changes)
    status, out, err = run(capsys, f"table les-houches --x 0.1 --q 10 --format csv {flags}")
    assert (status, err) == (0, "")
    assert repr(theory) in out
    columns = np.genfromtxt(out.splitlines()[3:], delimiter=",", names=True)
    table = ed.evolve(LES_HOUCHES, theory, 0.1, 10)
    assert ("photon" in columns.dtype.names) == ("alpha_em" in changes)
    assert all(columns[name] == table[name].item() for name in columns.dtype.names[3:])


def test_what_a_card_turns_on_can_be_turned_off(capsys, tmp_path):
    ed.write_card(card := tmp_path / "card.toml", LES_HOUCHES, ALL_ON)
    off = run(capsys, f"table {card} --x .1 --alpha-em off --no-intrinsic --mass-scheme pole")
    assert off == run(capsys, "table les-houches --x .1 --order NNLO")


def test_another_scale_for_alpha_s_leaves_qed_as_it_is(capsys, tmp_path):
    ed.write_card(card := tmp_path / "card.toml", LES_HOUCHES, ALL_ON)
    line = f"table {card} --x .1 --flavours gamma"
    moved = f"{line} --q-ref 100 --alpha-s {ALL_ON.alpha_s_at(100).item()}"
    assert run(capsys, line)[1].split()[-1] == run(capsys, moved)[1].split()[-1]


@pytest.mark.parametrize(
    "line",
    [
        "check les-houches --contour tuned --nodes 16",
        "rule les-houches --nodes 4",
        "check --rule jam --x 0.01 --q 10 --tolerance 0.1",
    ],
)
@pytest.mark.slow
def test_a_contour_serves_the_photon(capsys, line):
    status, out, _ = run(capsys, f"{line} --distribution photon --alpha-em 0.0075")
    assert status == 0
    assert "at NLO, with QED (alpha = 0.0075)" in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("table toy --flavours photon", "--alpha-em"),
        ("check toy --distribution 22", "alpha_em"),
        ("table toy --alpha-em 137", "alpha_em = 137"),
        ("table toy --alpha-em 1/0", "alpha_em = inf"),
        ("table toy --alpha-em on", "--alpha-em: 'on' is not a number"),
        ("table toy --alpha-em 0.0075 --variant truncated", "solution='truncated'"),
        ("table polarised --order N3LO", "kind='polarised'"),
        ("table pion --intrinsic", "kind='time-like'"),
        ("table les-houches --matching-ratios 2", "matching_ratios"),
        ("table toy --masses 1.4 4.5 175 --nf 4", "--nf or --masses"),
    ],
)
def test_a_refusal_names_its_cause(capsys, line, words):
    status, out, err = run(capsys, line)
    assert (status, out) == (2, "")
    assert words in err
