"""`check --rule` as the guard of somebody's CI."""

import numpy as np
import pytest

import evoldash as ed
from evoldash.studies.own_rule.report import Report

from ..support import PAPER, TOY
from .test_cli import run

EDGES = [0, 0.3, 1, 2, 4, 8, 16, 32]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("--rule pegasus --x 0.1 --q 10", 0, "A. Vogt"),
        ("--rule PEGASUS --distribution g --x 0.95 --q 100", 1, "Tail: at x = 0.95"),
        ("toy --rule=gepard --x 0.5 --q 10 --tolerance 1e-6", 1, "To mend it"),
        ("toy --rule mela --x .1 --q 10 --flavours gluon,uv --order LO", 0, "g, uv at LO"),
        ("--rule jam --x 0.1 --q 10 --quantity F2 --distribution g u", 0, ": F2 at NLO"),
        ("pion --rule jam --x 0.3 --q 20 --distribution g", 0, "PASS"),
        ("--rule pegasus --x 0.1 --q 4 9 --distribution b", 0, "Q = 4, 6, 9 GeV"),
        ("toy --rule jam --x .1 .3 .2 --q 5 7 6", 0, "Q = 5, 6, 7 GeV, 3 x from 0.1 to 0.3"),
    ],
)
def test_the_status_follows_the_verdict(line, status, words, capsys):
    found, out, err = run(capsys, f"check {line}")
    assert (found, err) == (status, "")
    assert words in " ".join(out.split())
    assert out.splitlines()[-1].startswith("FAIL" if status else "PASS")


def test_a_range_is_judged_between_its_ends(capsys):
    """PEGASUS takes more nodes from x = 0.01 on, so its error peaks just below."""
    line = "check --rule pegasus --q 10 --tolerance 8e-8 --x"
    assert [run(capsys, f"{line} {x}")[0] for x in ("0.005", "0.02", "0.005 0.02")] == [0, 0, 1]


def test_a_failing_file_leaves_a_tuned_rule_that_passes(capsys):
    ed.write_rule("mine.csv", ed.Rule.ray(1.9, 135, EDGES[:4], 8))
    line = "check toy --distribution g --x 1e-3 1e-2 --q 10 30 --rule"
    status, out, _ = run(capsys, f"{line} mine.csv --write-tuned better.csv")
    assert (status, "mine.csv, with 24 nodes" in out, "Tail" in out) == (1, True, True)
    assert run(capsys, f"{line} better.csv")[0] == 0
    rule, moments = ed.read_rule("better.csv"), ed.evolved_moments(TOY, PAPER, "g", 20)
    value = (rule.weights * 3e-3 ** (1 - rule.z) * moments(rule.z)).imag.sum()
    assert value == pytest.approx(ed.evolve(TOY, PAPER, 3e-3, 20)["g"].item(), rel=3e-4)


def test_another_convention_is_named(capsys):
    rule = ed.Rule.ray(1.9, 135, EDGES, 8)
    ed.write_rule("mine.csv", ed.Rule(rule.z, np.pi * rule.weights))
    status, out, _ = run(capsys, "check toy --rule mine.csv --x 0.01 --q 10")
    assert (status, "off by a factor π" in out) == (1, True)


def test_a_set_is_judged_on_its_fit_and_says_so(capsys):
    assert run(capsys, "export toy Mine --q-max 20 --x-min 0.05 --x-knots 40")[0] == 0
    status, out, _ = run(capsys, "check Mine --rule jam --q 10 --tolerance 0.01")
    assert (status, "The grid itself gives" in out, "from 0.05 to 0.9" in out) == (0, True, True)


def test_no_tuned_rule_to_write_is_a_failure(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(Report, "tuned", None)
    status, out, _ = run(capsys, "check toy --rule jam --x 0.1 --q 10 --write-tuned a.py")
    assert (status, "no tuned rule to write" in out, list(tmp_path.iterdir())) == (1, True, [])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *(
            (f"toy --rule jam {option}", f"{option.split()[0]} does not go with --rule")
            for option in ("--nodes 6", "--contour kosower", "--q1 100", "--c0 2", "--c3 -1")
        ),
        ("toy --write-tuned a.csv", "goes with --rule"),
        ("toy --overwrite", "goes with --rule"),
        ("--rule jam --overwrite", "goes with --write-tuned"),
        ("--rule jam --rule mela", "one rule at a time"),
        ("--rule pegasos", "Did you mean 'pegasus'"),
        ("--rule ''", "not a usable path"),
        ("--rule .", "cannot be read"),
        ("--rule broken.csv", "broken.csv, line 2: re_w = nan"),
        ("--rule jam --write-tuned broken.csv", "exists already"),
        ("--rule jam --write-tuned rule.txt", "the suffix picks"),
        ("--rule jam --x 0 1", "--x = 0.0 is not allowed"),
        ("--rule jam --x ,", "--x is empty"),
        ("--rule jam --q -1", "--q = -1.0 is not allowed"),
        ("--rule jam --tolerance 0", "--tolerance = 0.0 is not allowed"),
        ("--rule jam --x 0.1 --q 10 --distribution g t", "t is zero at Q = 10 GeV"),
        ("--x 0.1", "required: SOURCE"),
    ],
)
def test_bad_usage_has_a_status_of_its_own(line, words, capsys, tmp_path):
    (tmp_path / "broken.csv").write_text("1,1,1,1\n2,2,nan,2\n", encoding="utf-8")
    status, out, err = run(capsys, f"check {line}")
    assert (status, out) == (2, "")
    assert words in err


def test_without_a_rule_x_is_still_one_number(capsys):
    assert run(capsys, "check --x 0.5 --x 0,001 toy") == run(capsys, "check toy")
