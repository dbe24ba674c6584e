"""Holds somebody's rule against the true value."""

from collections.abc import Iterator, Sequence

from numpy.typing import ArrayLike

from ... import checks
from ...cautions import announced
from ...errors import InputError, collected_warnings
from ...mellin.banded.inverter import RTOL_RANGE
from ...mellin.invert import positive_points
from ...mellin.moments import Moments
from ...tables.distribution import Evolved
from .advice.limits import x_text
from .advice.trial import Trial
from .findings import Finding, findings
from .given import AnyRule, given
from .report import Report
from .truth import Truth, truth_of

_MOST_MOMENTS = 200
_MOST_TERMS = 1e9


def judge(
    rule: AnyRule, moments: Moments | Sequence[Moments], x: ArrayLike, rtol: float = 2e-4
) -> Report:
    """The error of `rule` at each x, and its cause, for one `Moments` or a list of them.

    `rule` is a `Rule`, a tuned rule, a function from x to a `Rule`, or the name of a code.
    Errors are relative to the largest |x·f| at x^0.95, x and x^1.05.
    """
    own, is_list = given(rule), isinstance(moments, list | tuple)
    each: list[Moments] = list(moments) if is_list else [moments]  # type: ignore[arg-type, list-item]
    if not 0 < len(each) <= _MOST_MOMENTS:
        raise InputError(f"moments has {len(each)} entries: give from 1 to {_MOST_MOMENTS}.")
    for one in each:
        checks.instance("moments", one, Moments)
    points = positive_points(x)
    rtol = checks.number("rtol", rtol, *RTOL_RANGE)
    nodes = max(rule.nodes for rule in own.grouped(points))
    if len(each) * points.size > checks.MOST_X or len(each) * points.size * nodes > _MOST_TERMS:
        raise InputError(
            f"{nodes:,} nodes at {len(each) * points.size:,} points are too much to judge at "
            "once. Ask for fewer x."
        )

    with collected_warnings() as said:
        truths = [truth_of(one, points, rtol) for one in each]
    rows = [
        findings(own, one, points, rtol, truth) for one, truth in zip(each, truths, strict=True)
    ]
    trial = Trial(each, points, Truth.stacked(truths), rtol)
    carried = (text for one in each for text in one.cautions_at(points))
    cautions = announced((*carried, *said, *_doubts(rows, rtol)))
    return Report(own, trial, rows, _labels(each) if is_list else None, cautions)


def _doubts(rows: Sequence[Sequence[Finding]], rtol: float) -> Iterator[str]:
    if unknown := [found.x for row in rows for found in row if not found.is_known]:
        yield (
            f"The true value is itself too doubtful for rtol = {checks.brief(rtol)} at "
            f"{len(unknown)} of {sum(map(len, rows))} points, such as x = {x_text(unknown[0])}. "
            "The rule cannot be judged there, and does not pass."
        )


def _labels(each: Sequence[Moments]) -> list[str]:
    """By what tells them apart: the distribution, Q, or else their place in the list."""
    evolved = [one for one in each if isinstance(one, Evolved)]
    several = len({one.subject for one in evolved}) > 1
    labels = [f"{one.subject}, " * several + f"Q = {one.q:.4g} GeV" for one in evolved]
    return labels if len(set(labels)) == len(each) else [f"moments[{i}]" for i in range(len(each))]
