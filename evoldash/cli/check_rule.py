"""`evoldash check --rule`: somebody's nodes, over ranges of x and Q."""

import argparse
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from .. import checks
from ..errors import InputError, MissingFileError
from ..evolution.theory import Theory
from ..formats.options import described
from ..formats.rules.reader import read_rule
from ..formats.rules.writer import language_for, save_rule
from ..inputs.source import Input
from ..mellin.codes import CODES
from ..mellin.tune import RTOL_RANGE
from ..studies.contours.fitted import about_the_fit
from ..studies.contours.integrand import X_RANGE, Integrand
from ..studies.own_rule.given import Given, given
from ..studies.own_rule.judge import judge
from ..studies.own_rule.report import Report
from ..tables.distribution import Evolved
from .commands import NOT_GOOD_ENOUGH
from .sources import one_member

_USUAL_X = (1e-5, 0.9)
_USUAL_X_TIME_LIKE = (0.01, 0.9)
_USUAL_Q = (10.0, 1000.0)
_SMALL = [float(f"{digit}e{power}") for power in range(-12, -1) for digit in (1, 2, 5)]
_ROUND_X = [*_SMALL, *(n / 20 for n in range(2, 19)), *(round(1 - gap, 12) for gap in _SMALL)]
_ROUND_Q = [float(f"{digit}e{power}") for power in range(-3, 20) for digit in (1, 3)]
_FEWEST_X, _FEWEST_Q = 7, 3  # in a range
_MOST_MOMENTS = 200
_WIDTH = 100


def check_rule(args: argparse.Namespace) -> int:
    _refuse_misuse(args)
    # The matrices are small, and on a shared machine BLAS's threads only wait for each other.
    with threadpool_limits(1):
        return _checked(args)


def _checked(args: argparse.Namespace) -> int:
    rule, rtol = _rule(args.rule[0]), checks.number("--tolerance", args.tolerance, *RTOL_RANGE)
    (source, theory), _ = one_member(args)
    x = _points("--x", args.x or _usual_x(source, theory), X_RANGE, _ROUND_X, _FEWEST_X)
    # A rule that takes more nodes from some x on is at its worst just before that.
    x = sorted(
        {*x, *(0.999 * at for at in x[1:] if rule.at(0.999 * at).nodes != rule.at(at).nodes)}
    )
    q = _points("--q", args.q or _USUAL_Q, checks.SCALE_RANGE, _ROUND_Q, _FEWEST_Q)
    analytic, names = source.analytic_at(x[0]), args.distribution or ["uv"]
    asked = [Evolved(analytic, theory, name, at, args.quantity) for name in names for at in q]
    each = list({(one.subject, one.q): one for one in asked}.values())
    if len(each) > _MOST_MOMENTS:
        raise InputError(
            f"--distribution and --q make {len(each)} functions: the limit is {_MOST_MOMENTS}."
        )

    report = judge(rule, each, x, rtol)  # type: ignore[arg-type]
    _refuse_zeros(report, each)
    subjects = ", ".join(dict.fromkeys(one.subject for one in each))
    place = f"{subjects} {described(theory)}, Q = {', '.join(f'{at:g}' for at in q)} GeV"
    span = f"{len(x)} x from {x[0]:g} to {x[-1]:g}" if x[1:] else f"x = {x[0]:g}"
    _say([f"{args.source}: {place}, {span}"])
    print(f"\n{report.table()}\n", flush=True)
    _say(_on_the_fit(report, each))
    _say(report.advice_as_found())
    is_written = args.write_tuned is None or _write_tuned(args, report, place)
    succeeds = report.passed and is_written
    verdict = f"{'PASS' if succeeds else 'FAIL'}: {'within' if report.passed else 'not within'}"
    unwritten = "" if is_written else ", and there is no tuned rule to write"
    print(f"{verdict} {checks.brief(rtol)} at every point{unwritten}")
    return 0 if succeeds else NOT_GOOD_ENOUGH


def _refuse_misuse(args: argparse.Namespace) -> None:
    if len(args.rule) > 1:
        raise InputError("--rule is given more than once. Judge one rule at a time.")
    for option in ("x", "q", "distribution"):
        if getattr(args, option) == []:
            raise InputError(f"--{option} is empty.")
    if args.write_tuned is not None:
        language_for(args.write_tuned, args.overwrite)
    elif args.overwrite:
        raise InputError("--overwrite goes with --write-tuned.")


def _rule(name: str) -> Given:
    """A code's name comes first, since its program may well be a file of that name."""
    if name.strip().lower() in CODES:
        return given(name.strip())
    try:
        return given(read_rule(checks.path("--rule", name)))._replace(name=Path(name).name)
    except MissingFileError as error:
        raise InputError(f"{error} {checks.unknown('code', name, CODES)}") from None


def _usual_x(source: Input, theory: Theory) -> tuple[float, float]:
    low, high = _USUAL_X_TIME_LIKE if theory.kind == "time-like" else _USUAL_X
    return max(low, float(source.grid.x[0]) if source.grid else 0), high


def _points(
    option: str,
    values: Sequence[float],
    limits: tuple[float, float],
    round_ones: Sequence[float],
    fewest: int,
) -> list[float]:
    """Two values are the ends of a range."""
    points = sorted({checks.number(option, value, *limits) for value in values})
    if len(values) != 2 or len(points) != 2:
        return points
    low, high = points
    between = [at for at in round_ones if low < at < high]
    if len(between) + 2 < fewest:
        between = np.geomspace(low, high, fewest)[1:-1].tolist()
    return sorted({low, *between, high})


def _refuse_zeros(report: Report, each: Sequence[Evolved]) -> None:
    """Any rule would pass on them. A heavy quark may be zero at the lower scales."""
    zeros = ((report.exact == 0) & (report.values == 0)).all(axis=1)
    judged = {one.subject for one, is_zero in zip(each, zeros, strict=True) if not is_zero}
    for one in reversed(each):
        if one.subject not in judged:
            raise InputError(one.why_zero)


def _on_the_fit(report: Report, each: Sequence[Evolved]) -> list[str]:
    """How far a set's fit is from its grid, where the rule is at its worst."""
    row, column = np.unravel_index(report.errors.argmax(), report.errors.shape)
    worst, x = each[int(row)], float(report.x[column])
    note = about_the_fit(Integrand(worst, x))
    return [f"{note} That is {worst.subject} at x = {x:g}, Q = {worst.q:g} GeV."] if note else []


def _write_tuned(args: argparse.Namespace, report: Report, place: str) -> bool:
    if report.tuned is None:
        return False
    about = [f"It was tuned for {place}, from {Path(args.source).name}."]
    save_rule(args.write_tuned, report.tuned, about, args.overwrite)
    print(f"The tuned rule is in {args.write_tuned}.")
    return True


def _say(paragraphs: Iterable[str]) -> None:
    for text in paragraphs:
        print(
            textwrap.fill(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False), flush=True
        )
