"""The worked solutions pass the notebooks' checks. Slips are named, and the morals are true."""

import json
import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import beta

import evoldash as ed
from evoldash import app, exercises
from evoldash.course.lesson import integrand_of
from evoldash.errors import collected_warnings
from evoldash.exercises import answers, check, hint
from evoldash.exercises.judging import numbers
from evoldash.exercises.problems import EXERCISES
from evoldash.exercises.slips import COUNT, SHARE, Question
from evoldash.studies.contours.integrand import kosower_parabola

from ..support import ROOT

SOLUTIONS = sorted((ROOT / "notebooks" / "solutions").glob("*.ipynb"))
TOY, BARE = ed.Input.preset("toy"), ed.Input(2.0, {"u": [(1.0, 0.5, 3.0)]})
LEADING = ed.Theory(order="LO", alpha_s=0.27, q_ref=2.0, nf=4)
PAPER = ed.Theory.from_lambda(0.25, q_ref=2.0, nf=4).variant("truncated")
EXACT = PAPER.variant("exact")
X = 1 / (1 + np.exp(-np.linspace(-30, 12, 400)))
NAMES_A_CAUSE = re.compile("is what you get|more than one slip")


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


# A student's code, with the places where it can slip as arguments.


@cache
def table(source, q):
    return ed.evolve(source, LEADING, X, q)


def area(*names, power, source=TOY, q=(2.0, 10.0, 100.0)):
    values = sum(table(source, q)[name] for name in names)
    return np.trapezoid(values * X[:, None] ** power, np.log(X), axis=0)


def share(name="g", power=1, q=100.0):
    part, whole = (area(*n, power=power, source=BARE, q=q) for n in ([name], ["g", "singlet"]))
    return part / whole


def saddles(x=0.9, shift=0, power=4):
    z = np.geomspace(0.6, 100, 10_000)
    least = z[(x ** (1 - z) * beta(z - 0.5, 4)).argmin()]
    return np.array([power / np.log(1 / x), least]) + shift


def lab(**settings):
    return app.ContourLab(app.Settings(**settings)).verdict


def lost(q):
    return ed.evolve(TOY, PAPER, 0.1, q)["uv"].item() - lab(x=0.1, q=q, c0=0.0, nodes=64).value


def error(name, x, q, *rule):
    with collected_warnings():
        found = ed.evolve(TOY, PAPER, x, q, method=ed.Kosower(*rule))
        return abs(found.error[name] / found[name]).max()


def count(name, x, q, tolerance):
    return next(n for n in range(4, 65) if error(name, x, q, n) < tolerance)


def by_rule(**settings):
    return [lab(contours=[key], **settings).needed for key in ("kosower", "midpoint")]


def value(theory, x=1e-5, q=10.0, name="g"):
    return ed.evolve(TOY, theory, x, q)[name].item()


def sizes(**where):
    three = [value(PAPER.variant(key), **where) for key in ("truncated", "exact", "x-space")]
    return np.array([np.ptp(three), three[1] - value(replace(EXACT, order="NNLO"), **where)])


def widths(**where):
    theories = [
        [replace(EXACT, order=order, mu_r_ratio=ratio) for ratio in (0.5, 1, 2)]
        for order in ("NLO", "NNLO")
    ]
    return np.ptp([[value(theory, **where) for theory in row] for row in theories], axis=1)


def zero(q=10.0):
    return brentq(lambda x: ed.crossing(TOY, EXACT, x, q).a["g"].item(), 0.005, 0.3)


RESIDUE = 2.1875 * 0.1**0.5
SLIPS = [
    ("1.1", "one x too many", lambda: area("uv", power=1)),
    ("1.1", "z one too high", lambda: np.trapezoid(table(TOY, (2, 10, 100))["uv"], X, axis=0)),
    ("1.1", "z one too low", lambda: area("uv", power=-1)),
    ("1.1", "for u in place of uv", lambda: area("u", power=0)),
    ("1.1", "wrong sign", lambda: np.trapezoid(table(TOY, 2)["uv"].T, np.log(1 / X)).repeat(3)),
    ("1.2", "a factor x missing", lambda: area("g", "singlet", power=0)),
    ("1.2", "one x too many", lambda: area("g", "singlet", power=2)),
    ("1.2", "add the gluon", lambda: area("singlet", power=1)),
    ("1.2", "add the singlet", lambda: area("g", power=1)),
    ("1.2", "per cent", lambda: 100 * area("g", "singlet", power=1)),
    ("1.3", "per cent", lambda: 100 * share()),
    ("1.3", "a factor x missing", lambda: share(power=0)),
    ("1.3", "Q² in place of Q", lambda: share(q=100.0**2)),
    ("1.3", "input scale", lambda: share(q=2.0)),
    ("1.3", "for singlet in place of g", lambda: share("singlet")),
    ("1.3", "do not divide", lambda: area("g", power=1, source=BARE, q=100.0)),
    ("2.1", "wrong order", lambda: saddles()[::-1]),
    ("2.1", "z one too low", lambda: saddles(shift=-1)),
    ("2.1", "z one too high", lambda: saddles(shift=1)),
    ("2.1", "at x = 0.1", lambda: saddles(x=0.1)),
    ("2.1", "b in place of b + 1", lambda: saddles(power=3)),
    ("2.1", "wrong sign", lambda: (4 / np.log(0.9), saddles()[1])),
    ("2.3", "a factor x missing", lambda: 2.1875 * 0.1**-0.5),
    ("2.3", "factor 2π too many", lambda: 2 * np.pi * RESIDUE),
    ("2.3", "factor 2π missing", lambda: RESIDUE / (2 * np.pi)),
    ("2.3", "factor π too many", lambda: np.pi * RESIDUE),
    ("2.3", "factor π missing", lambda: RESIDUE / np.pi),
    ("2.3", "factor 2 too many", lambda: 2 * RESIDUE),
    ("2.3", "normalises", lambda: 0.1**0.5),
    ("2.3", "the sum itself", lambda: lab(x=0.1, q=2.0, c0=0.0, nodes=64).value),
    ("2.3", "at Q = 10 GeV", lambda: lost(10.0)),
    ("3.1", "wrong order", lambda: [count("uv", x, 10, 1e-6) for x in (1e-5, 0.3)]),
    ("3.1", "Q² in place of Q", lambda: [count("uv", x, 100, 1e-6) for x in (0.3, 1e-5)]),
    ("3.3", "at Q = 10000 GeV", lambda: count("c", 0.7, 1e4, 2e-4)),
    ("4.2", "default tolerance", by_rule),
    ("4.2", "wrong order", lambda: by_rule(tolerance=1e-7)[::-1]),
    ("4.2", "input scale", lambda: by_rule(tolerance=1e-7, q=2.0)),
    ("5.1", "f for x·f", lambda: sizes() / 1e-5),
    ("5.1", "wrong sign", lambda: sizes() * (1, -1)),
    ("5.1", "given Q for Q²", lambda: sizes(q=10**0.5)),
    ("5.1", "input scale", lambda: sizes(q=2.0)),
    ("5.1", "at x = 0.001", lambda: sizes(x=1e-3)),
    ("5.2", "factor 2 missing", lambda: widths() / 2),
    ("5.2", "Q² in place of Q", lambda: widths(q=100.0)),
    ("5.2", "for uv in place of g", lambda: widths(name="uv")),
    ("5.2", "wrong order", lambda: widths()[::-1]),
    ("5.3", "Q² in place of Q", lambda: zero(100.0)),
    ("5.3", "input scale", lambda: zero(2.0)),
]
RIGHT = {
    "1.1": lambda: area("uv", power=0),
    "1.2": lambda: area("g", "singlet", power=1),
    "1.3": share,
    "2.1": saddles,
    "2.3": lambda: lost(2.0),
    "5.1": sizes,
    "5.2": widths,
    "5.3": zero,
}


@pytest.mark.parametrize(("key", "cause", "work"), SLIPS, ids=[f"{k} {c}" for k, c, _ in SLIPS])
@pytest.mark.slow_after(16)
def test_a_slip_is_named(key, cause, work):
    feedback = check(key, work())
    assert not feedback
    assert cause in feedback.text


@pytest.mark.parametrize(
    ("key", "answer", "causes"),
    [
        ("1.1", lambda: area("dv", power=0), ("factor 2 missing", "for dv", "divide by the first")),
        ("1.3", lambda: share(q=10.0), ("given Q for Q²", "at Q = 10 GeV")),
        ("2.3", lambda: 2.1875 * 0.1**1.5, ("one x too many", "at x = 0.001")),
    ],
)
def test_all_slips_that_fit_are_named(key, answer, causes):
    text = check(key, answer()).text
    assert "more than one slip" in text
    assert all(cause in text for cause in causes)


def test_each_number_may_have_a_slip_of_its_own():
    nlo, nnlo = widths()
    text = check("5.2", (nlo, nnlo / 2)).text
    assert f"{nnlo / 2:.4g} is what you get with a factor 2 missing" in text
    assert "at NLO" not in text
    text = check("5.2", (widths(q=100.0)[0], nnlo / 2)).text
    assert re.search("Q² in place of Q.*factor 2 missing", text)
    for unexplained in ((1.3 * nlo, nnlo / 2), (nnlo, nnlo)):
        assert not NAMES_A_CAUSE.search(check("5.2", unexplained).text)


@pytest.mark.parametrize("key", RIGHT)
def test_random_answers_seldom_get_a_cause_and_never_the_right_one(key):
    right, random = np.ravel(RIGHT[key]()), np.random.default_rng(1)
    assert check(key, right)
    guesses = right * 10 ** random.uniform(-1, 1, (500, right.size))
    texts = [feedback.text for guess in guesses if not (feedback := check(key, guess))]
    assert all("too high" in text or "too low" in text for text in texts)
    assert len([*filter(NAMES_A_CAUSE.search, texts)]) < (0.08 if right.size == 1 else 0.02) * 500
    for factor in (-1, 2, np.pi, 100):
        shown = re.findall(r"-?\d+\.\d+", check(key, factor * right).text)
        assert not np.isclose(np.array(shown, float)[:, None], right, rtol=0.01).any()


@pytest.mark.slow
def test_counts_choices_and_places_get_no_senseless_cause():
    for key in ("2.2", "3.2", "3.3", "4.1"):
        texts = [check(key, guess).text for guess in (*range(-8, 65), 100, 5000, 20_000)]
        named = [*filter(NAMES_A_CAUSE.search, texts)]
        assert len(named) == (key == "3.3")
        assert all("at Q =" in text and "by chance" in text for text in named)
    for key, right in (("3.1", (5, 11)), ("4.2", (15, 11)), ("2.1", saddles()), ("5.3", zero())):
        assert check(key, right)
        for factor in (2, 0.5, np.pi):
            assert not NAMES_A_CAUSE.search(check(key, factor * np.array(right)).text)


def test_slips_are_computed_only_for_a_wrong_answer_and_only_once():
    asked = []
    question = Question(("it",), SHARE, lambda z, q: asked.append(q) or z / q, {"z": 2, "q": 9})
    judge = numbers(question, "")
    assert judge(2 / 9)
    assert asked == [9]
    assert "given Q for Q²" in judge(2 / 3).text
    calls = len(asked)
    assert "z one too high" in judge(3 / 9).text
    assert len(asked) == calls


def test_a_setting_that_has_no_answer_is_passed_over():
    question = Question(("it",), COUNT, lambda q: math.sqrt(q - 5), {"q": 9})
    assert numbers(question, "")(3).text == "Not yet: it (3) is too high."


# What the morals and the notebooks claim.


def test_valence_and_momentum_are_conserved_and_gluons_appear():
    assert area("uv", power=0) == pytest.approx(2, rel=1e-4)
    assert area("g", "singlet", power=1) == pytest.approx(1, rel=1e-3)
    assert (np.diff(share(q=(2.0, 2.1, 10.0, 100.0)), prepend=-1e-9) > 0).all()
    assert share(q=2.0) == pytest.approx(0, abs=1e-9)


def test_the_saddle_runs_off_like_one_over_one_minus_x():
    for x in (0.99, 0.999):
        assert answers.saddles(x)[1] * (1 - x) == pytest.approx(4, rel=0.01)


@pytest.mark.slow
def test_cancellation_costs_little_and_the_pole_much():
    c0 = saddles(0.1)[1]
    near, saddle, far = (lab(x=0.1, q=2.0, c0=factor * c0) for factor in (0.75, 1, 2))
    assert far.cancellation > 2
    assert far.needed == saddle.needed + 1
    assert near.cancellation == pytest.approx(1, abs=0.005)
    assert near.needed > 3 * saddle.needed
    assert lab(x=0.1, q=2.0, c0=1.5 * c0).needed == saddle.needed
    assert lost(2.0) == pytest.approx(RESIDUE, rel=1e-4)


@pytest.mark.slow
def test_the_pole_is_nearer_at_small_x_and_costs_nodes():
    assert lab(x=1e-5).clearance < lab(x=0.3).clearance / 10
    assert count("uv", 1e-5, 10, 1e-6) > 2 * count("uv", 0.3, 10, 1e-6)


@pytest.mark.slow
def test_a_low_q1_costs_much_and_a_high_one_little():
    low, same, high = (error("g", 1e-5, 1e4, 4, q1) for q1 in (3, 1e4, 1e6))
    assert low > 100 * same
    assert high < 2 * same
    x, q = (1e-5, 1e-2, 0.3), np.geomspace(5, 1000, 8)
    low, middle, high = (error("g", x, q, 4, q1) for q1 in (3, 100, 1e6))
    assert low > 50 * middle
    assert high < 2 * middle
    gluon = integrand_of("g", 1e-5, 10)
    drift = np.diff([kosower_parabola(gluon, q1).c0 for q1 in (10, 100, 1e3, 1e4)])
    assert (drift > 0).all()
    assert (np.diff(drift) < 0).all()


def test_charm_is_far_smaller_than_its_parts_and_less_accurate():
    assert value(PAPER, 0.7, name="c") < 1e-3 * value(PAPER, 0.7, name="singlet")
    assert error("c", 0.7, 10, 4) > 1e3 * error("singlet", 0.7, 10, 4)


@pytest.mark.slow
def test_gauss_laguerre_saves_little_at_first_and_the_midpoint_rule_wins_later():
    saved = [np.diff(by_rule(tolerance=10.0**-digits)).item() for digits in range(1, 9)]
    assert set(saved[:5]) == {0, 1}
    assert max(saved[5:]) < 0


@pytest.mark.parametrize("a", [0.5, 1.05, 1.2, 1.5])
def test_the_rule_fails_when_the_saddle_is_left_of_the_kernel_pole(a):
    z = np.linspace(1.001 - a, 3, 4000)
    saddle = z[(1e-4 ** (1 - z) * beta(z + a - 1, 4)).argmin()]
    assert saddle - (1 - a) < 0.2
    assert bool(check("4.3", ed.Input(2.0, {"u": [(1.0, a, 3.0)]}))) == (saddle < 0)


def test_the_spread_is_no_bound_and_the_band_shrinks_slowly_at_small_x():
    spread, step = sizes()
    assert spread < step / 2
    (nlo, nnlo), (nlo_at_large_x, nnlo_at_large_x) = widths(), widths(x=0.1)
    assert 0.8 < nnlo / nlo < 1
    assert nnlo_at_large_x / nlo_at_large_x < 0.4


def test_the_gluon_turns_where_a_vanishes():
    around = zero() * np.array([0.9, 1.1])
    slopes = np.diff(ed.evolve(TOY, EXACT, around, [9.9, 10.1])["g"]).ravel()
    assert slopes[0] > 0 > slopes[1]
    assert zero(100.0) < zero() < zero(3.0)
