"""The worked solutions pass the notebooks' checks. Empty and wrong answers do not."""

import json
import re

import numpy as np
import pytest

import evoldash as ed
from evoldash import exercises
from evoldash.exercises import check, hint
from evoldash.exercises.problems import EXERCISES

from ..support import ROOT

SOLUTIONS = sorted((ROOT / "notebooks" / "solutions").glob("*.ipynb"))


def code(path):
    cells = json.loads(path.read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def test_every_exercise_has_a_blank_a_solution_and_a_hint(capsys):
    blanks = "".join(code(ROOT / "notebooks" / path.name) for path in SOLUTIONS)
    assert re.findall(r'= \.\.\. .*\ncheck\("(.*?)"', blanks) == list(EXERCISES)
    assert re.findall(r'check\("(.*?)"', "".join(map(code, SOLUTIONS))) == list(EXERCISES)
    for key in EXERCISES:
        hint(key)
        assert len(capsys.readouterr().out) > 20


@pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
@pytest.mark.slow
def test_solutions_pass_and_spoilt_ones_fail(path, monkeypatch):
    answers = {}
    monkeypatch.setattr(exercises, "check", answers.__setitem__)
    exec(code(path), {})  # noqa: S102 (our own text)
    assert len(answers) == 3
    for key, answer in answers.items():
        assert check(key, answer), (key, answer, check(key, answer))
        if isinstance(answer, ed.Input):
            assert "still works" in repr(check(key, ed.Input(2, {"g": [(1, -0.2, 5)]})))
            continue
        for factor, words in ((1.1, "too high"), (0.9, "too low")):
            feedback = check(key, factor * np.array(answer))
            assert not feedback
            assert words in repr(feedback)


@pytest.mark.parametrize("key", EXERCISES)
def test_empty_and_senseless_answers_fail(key):
    for answer in (..., None, [], "two", [..., ...], float("nan"), {}, np.ones(7), 1j):
        assert not check(key, answer)


def test_a_common_slip_is_named():
    assert "one x too many" in repr(check("1.1", [0.2222, 0.1817, 0.1528]))
