"""The error of somebody's own rule over a grid of x and Q, and the cause where it fails."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError, collected_warnings
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from ...tables.distribution import Evolved
from ..own_rule.causes import OK
from ..own_rule.conventions import other_convention
from ..own_rule.findings import Finding, findings
from ..own_rule.truth import Truth, truth_of
from .rule_lab import CONVENTION, ChosenRule

# Further up than a contour's map: a fixed rule fails first as x nears 1.
RULE_MAP_X = (1e-7, 1e-5, 1e-3, 0.1, 0.4, 0.7, 0.9, 0.95, 0.99)
UNKNOWN = "not judged"


class RuleCell(NamedTuple):
    error: float
    cause: str
    reason: str


@dataclass(frozen=True)
class RuleMap:
    """`subjects` has the moments at each Q, or one function. `rows` has those that are done."""

    chosen: ChosenRule
    subjects: tuple[Moments, ...]
    tolerance: float
    rows: tuple[tuple[RuleCell, ...], ...] = ()

    @property
    def scales(self) -> tuple[float, ...]:
        return tuple(each.q for each in self.subjects if isinstance(each, Evolved))


@lru_cache(maxsize=64)
def _truth(moments: Moments, tolerance: float) -> Truth:
    return truth_of(moments, np.array(RULE_MAP_X), tolerance)


@lru_cache(maxsize=64)
def measure_row(rule: str | Rule, moments: Moments, tolerance: float) -> tuple[RuleCell, ...]:
    x = np.array(RULE_MAP_X)
    try:
        with collected_warnings():  # a doubtful cell says so itself
            truth = _truth(moments, tolerance)
            row = findings(rule, moments, x, tolerance, truth)
            fails = any(found.cause != OK for found in row)
            convention = other_convention(rule, moments, x, tolerance, truth) if fails else None
    except InputError as error:
        return (RuleCell(math.nan, UNKNOWN, str(error)),) * x.size
    certain = convention.sentence if convention and convention.is_certain else ""
    return tuple(_cell(found, moments, certain) for found in row)


def _cell(found: Finding, moments: Moments, convention: str) -> RuleCell:
    if found.exact == 0:
        return RuleCell(math.nan, UNKNOWN, moments.why_zero)
    if not found.is_known:
        return RuleCell(math.nan, UNKNOWN, "The true value is itself in doubt here.")
    if found.cause == OK:
        return RuleCell(found.error, OK, "")
    if convention:
        return RuleCell(found.error, CONVENTION, convention)
    return RuleCell(found.error, found.cause, f"{found.cause.capitalize()}: {found.reason}.")
