"""Everything that the lab shows about somebody's own rule. The judging is `own_rule`'s."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ... import checks
from ...arrays import Complex, Real
from ...errors import collected_warnings
from ...mellin.contours import Quadrature
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from ..own_rule.causes import OK, SINGULARITY
from ..own_rule.conventions import Convention
from ..own_rule.findings import Finding, findings
from ..own_rule.judge import judge
from ..own_rule.path import Path, path_of
from ..own_rule.report import Report
from .fitted import two_digits
from .integrand import Integrand, cautions_about
from .landscape import Landscape, framed
from .study import TOLERANCE_RANGE, Profile
from .verdict import NEAR_MISS

MENDED, TUNED = "Mended rule", "Tuned rule"
CONVENTION = "convention"  # in place of a cause
_X_IN_A_RANGE = 25
_SAMPLES = 400
# A path is followed this far beyond its end, to show what it leaves out.
_BEYOND = 1.3

# By name, each with some lines for the head of its file.
Rules = dict[str, tuple[Quadrature, list[str]]]


class ChosenRule(NamedTuple):
    rule: str | Rule  # a code's name, or nodes
    label: str
    remark: str = ""


class RuleVerdict(NamedTuple):
    grade: str  # as a contour's
    sentence: str
    nodes: int
    value: float
    error: float
    cause: str
    passed: bool


@dataclass(frozen=True)
class RuleLab:
    """`finding` is at the integrand's x, and `report` over a range of x."""

    integrand: Integrand
    chosen: ChosenRule
    finding: Finding
    report: Report
    landscape: Landscape
    problems: tuple[str, ...]

    @property
    def path(self) -> Path:
        return path_of(self.finding.rule)

    @property
    def profile(self) -> Profile:
        """Along the path, for as long as the integrand matters, and a little beyond its end."""
        path, sizes = self.path, abs(self.finding.rule.weights * self.at_nodes)
        far = path.places[~(sizes < 1e-4 * self.report.rtol * abs(self.finding.exact))]
        reach = _BEYOND * max(far.max(initial=0), min(self.integrand.unit, path.length))
        s = np.linspace(0, min(reach, path.length) if path.is_closed else reach, _SAMPLES)
        z = path.point(s)
        return Profile(s, z, path.velocity(s), self.integrand(z, 1e-4))

    @property
    def at_nodes(self) -> Complex:
        """F(z)"""
        return self.integrand.x ** (1 - self.finding.rule.z) * self.finding.at_nodes

    @property
    def verdict(self) -> RuleVerdict:
        found, passed = self.finding, self.finding.cause == OK
        grade, sentence = _graded(found, self.report.rtol, self.report.convention)
        if found.cause == SINGULARITY and (pole := self._pole_of_the_fit()):
            sentence += f" {pole}"
        numbers = found.rule.nodes, found.value, found.error
        return RuleVerdict(grade, sentence, *numbers, found.cause, passed)

    def as_used(self, place: str) -> Rules:
        """A code's rule may be another at another x."""
        verdict, label = self.verdict, self.chosen.label
        lines = [
            f"{label} with {verdict.nodes} nodes, written by evoldash as it is used for {place}.",
            f"There it gives {verdict.value:.10g}. {verdict.sentence}",
        ]
        return {label: (self.finding.rule, [*lines, *filter(None, [self.report.remark])])}

    def mended(self, subject: str) -> Rules:
        report = self.report
        if not (rule := report.mended):
            return {}
        holds = f"It holds to {checks.brief(report.rtol)} at the {report.x.size} x tried."
        lines = [self._made(MENDED, rule.nodes, subject), holds, *filter(None, [report.remark])]
        return {MENDED: (rule, lines)}

    def tuned(self, subject: str) -> Rules:
        if not (tuned := self.report.tuned):
            return {}
        error = f"There its relative error is at most {tuned.error:.1e}."
        return {TUNED: (tuned.rule, [self._made(TUNED, tuned.nodes, subject), error])}

    def _made(self, name: str, nodes: int, subject: str) -> str:
        span = f"x from {self.report.x[0]:g} to {self.report.x[-1]:g}"
        return f"{name} with {nodes} nodes, made by evoldash for {subject}, and {span}."

    def _pole_of_the_fit(self) -> str:
        moments = self.integrand.moments
        poles = moments.poles(self.path.crossing)
        if not len(poles.get("pole of the fit", ())) or len(poles["kernel pole"]):
            return ""
        return "That pole belongs to the fit, and another formula for the set may not have it."


def _graded(found: Finding, tolerance: float, convention: Convention | None) -> tuple[str, str]:
    aim = checks.brief(tolerance)
    if not found.is_known:
        return "fair", f"In doubt: the true value is itself not known to {aim}."
    if found.cause == OK:
        if convention and convention.is_certain:
            return "fair", f"Within {aim}, but by luck. {convention.sentence}"
        if (miss := abs(found.value / found.exact - 1)) > tolerance:
            return "good", (
                f"Within {aim} of the larger values at nearby x. "
                f"Relative to x·f here, it is off by {two_digits(miss)}."
            )
        return "good", f"Within the tolerance of {aim}."
    if convention and convention.is_certain:
        return "wrong", convention.sentence
    off = (
        f"Off by {two_digits(found.error)}" if math.isfinite(found.error) else "Off beyond measure"
    )
    grade = "fair" if found.error <= NEAR_MISS * tolerance else "poor"
    sentence = f"{off}, outside {aim}. {found.cause.capitalize()}: {found.reason}."
    sentence += f" {convention.sentence}" if convention else ""
    return "wrong" if found.cause == SINGULARITY else grade, sentence


def _x_between(low: float, high: float) -> Real:
    """Even in ln ln(1/x), as rules fail."""
    inside = np.exp(-np.geomspace(-math.log(low), -math.log(high), _X_IN_A_RANGE)[1:-1])
    rounded = (float(f"{x:.{3 - math.floor(math.log10(1 - x))}g}") for x in inside)
    return np.unique(np.clip([low, *rounded, high], low, high))


@lru_cache(maxsize=16)
def _report(rule: str | Rule, moments: Moments, low: float, high: float, rtol: float) -> Report:
    with collected_warnings():  # the report holds them
        return judge(rule, moments, _x_between(low, high), rtol)


def run_rule_lab(
    integrand: Integrand,
    chosen: ChosenRule,
    x_range: tuple[float, float],
    tolerance: float,
    aspect: float = 1.0,
) -> RuleLab:
    checks.number("tolerance", tolerance, *TOLERANCE_RANGE)
    problems, x = cautions_about(integrand), integrand.x
    report = _report(chosen.rule, integrand.moments, *x_range, tolerance)
    with collected_warnings():  # the reference value has given them
        (found,) = findings(chosen.rule, integrand.moments, np.array([x]), tolerance)
    land = framed(integrand, *_frame(found, integrand, tolerance), aspect)
    return RuleLab(
        integrand, chosen, found, report, land, tuple(dict.fromkeys([*problems, *report.cautions]))
    )


def _frame(found: Finding, integrand: Integrand, tolerance: float) -> tuple[float, float, float]:
    """Round the crossing, the pole and the nodes that count, in steps, so that it seldom moves."""
    moments, crossing = integrand.moments, path_of(found.rule).crossing
    z = found.rule.z[np.nan_to_num(abs(found.terms), nan=0) > tolerance * abs(found.exact) / 10]
    real = np.append(z.real, [crossing, moments.pole])
    half = max(np.ptp(real) / 2, abs(z.imag).max(initial=0), 2 * integrand.unit)
    if moments.right < real.max() + 2 * half:
        real = np.append(real, moments.right)
    top = 2 ** (math.ceil(2 * math.log2(1.3 * max(half, np.ptp(real) / 2))) / 2)
    centre = top / 4 * round(2 * (real.min() + real.max()) / top)
    return centre - top, centre + top, top
