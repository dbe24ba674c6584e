import re
import shlex

import numpy as np
import pytest

import evoldash as ed
from evoldash.cli import main

from ..support import distance, read_reference, stacked


def run(capsys, line):
    status = main(shlex.split(line))
    return status, *capsys.readouterr()


def test_a_readable_table(capsys):
    status, out, _ = run(capsys, "table toy --x 1e-5 --q 10 --flavours uv g --nodes 1")
    assert status == 0
    assert [float(word) for word in out.split()[-2:]] == pytest.approx(
        [0.0096683, 102.92], rel=1e-5
    )


def test_repeated_options_add_up(capsys):
    repeated = run(capsys, "table toy --x .1 --q 5 --flavours g --x .2 --q 9 --flavours u")
    assert repeated == run(capsys, "table toy --x .1 .2 --q 5 9 --flavours g u")


def test_a_card_as_csv(capsys, tmp_path):
    source, theory, _, _, _, expected = read_reference("lh_nnlo_vfn_mur")
    ed.write_card(tmp_path / "card.toml", source, theory)
    _, out, _ = run(capsys, f"table {tmp_path}/card.toml --q 10 100 1e4 --format csv --errors")
    columns = np.genfromtxt(out.splitlines()[3:], delimiter=",", names=True)
    assert distance(stacked(columns).reshape(13, 3, 11).swapaxes(1, 2), expected) < 2e-6
    assert (columns["g_error"] > 0).all()


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("check toy", 0, "A good contour: 4 nodes reach 2e-4"),
        ("check negative-gluon --distribution g --x 1e-4 --contour tuned", 0, "every x near"),
        ("check les-houches", 1, "FAIL: not reliably within 6 nodes"),
        ("check toy --c0 0.2", 1, "crossed the pole"),
        ("check toy --contour textbook", 1, "oscillates"),
        ("check toy --contour textbook --nodes 64", 0, "PASS"),
        ("check negative-gluon --distribution g --q1 1", 1, "no saddle to use"),
    ],
)
def test_check_has_a_status_for_scripts(capsys, line, status, words):
    found, out, _ = run(capsys, line)
    assert found == status
    assert words in out
    assert ("PASS" in out, "FAIL" in out) == (status == 0, status == 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("table tyo", "Did you mean 'toy'"),
        ("table toy --x 2", "x = 2.0"),
        ("table toy --x abc", "--x"),
        ("table toy --flavours singlett", "Did you mean 'singlet'"),
        ("table toy --q0 3", "which toy is not"),
        ("table toy --order NNLO --variant x-space", "no meaning with order='NNLO'"),
        ("table .", "no .info file"),
        ("check toy --q 0.1", "Landau pole"),
        ("export toy 'bad name'", "cannot name a set"),
        ("serve --port 99999", "--port"),
        ("serve --allow-websocket-origin a:b:c", "must be a host"),
        ("serve --prefix 'a b'", "must be a path"),
    ],
)
def test_errors_take_one_line(capsys, line, words):
    status, out, error = run(capsys, line)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert words in error


@pytest.mark.parametrize("command", ["table", "check", "rule", "export"])
@pytest.mark.slow_after(3)
def test_the_examples_in_the_help_run(capsys, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main([command, "--help"])
    examples = re.findall(r"^  evoldash (.*)", capsys.readouterr().out, re.MULTILINE)
    assert examples
    assert [run(capsys, example)[::2] for example in examples] == [(0, "")] * len(examples)
    if command == "export":
        assert ed.Theory.from_lhapdf("MySet").order == "NNLO"
        assert run(capsys, examples[0])[0] == 2
