"""How well one scheme inverts one integrand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ... import checks
from ...arrays import Complex, Index, Real
from ...errors import ContourError, collected_warnings
from ...mellin.contours import MOST_NODES, Parabola, Quadrature
from ...mellin.rule import Rule
from ..own_rule.causes import SINGULARITY
from ..own_rule.findings import findings
from .integrand import Integrand, reference_value
from .schemes import CONTOURS, CUSTOM, LABELS, Scheme, on_parabola, on_tuned, scheme

PAPER_TOLERANCE = 2e-4
TOLERANCE_RANGE = (1e-8, 0.1)
GOOD_NODES, FAIR_NODES = 6, 16
COUNTS = (*range(1, 19), 20, 22, 24, 26, 28, 32, 36, 48, 64)
_MORE_COUNTS = (80, 96, 128, 192, 256, 384, 512)
_TUNED_COUNTS = (1, 2, 3, 4, 6, 8, 12)
_SAMPLES = 120


@dataclass(frozen=True)
class Sum:
    """A rule with a given number of nodes, applied."""

    rule: Quadrature
    integrand: Complex
    terms: Real
    error: float

    @property
    def z(self) -> Complex:
        return self.rule.z

    @property
    def value(self) -> float:
        return float(self.terms.sum())


@dataclass(frozen=True)
class Profile:
    """The integrand sampled along a contour."""

    s: Real
    z: Complex
    velocity: Complex
    integrand: Complex

    @property
    def density(self) -> Real:
        """What is integrated over t = Im z to give x·f (eq. 3.8)."""
        return (self.integrand * self.velocity).imag / self.velocity.imag / math.pi


@dataclass(frozen=True)
class ContourStudy:
    key: str
    integrand: Integrand
    scheme: Scheme
    tolerance: float
    q1: float = 100.0

    def sums(self, counts: Sequence[int]) -> list[Sum]:
        if new := [n for n in counts if n not in self._sums]:
            self._sums.update(zip(new, self._summed(new), strict=True))
        return [self._sums[n] for n in counts]

    @cached_property
    def _sums(self) -> dict[int, Sum]:
        return {}

    def _summed(self, counts: Sequence[int]) -> list[Sum]:
        exact = reference_value(self.integrand)[0]
        with np.errstate(all="ignore"):
            rules = self.scheme.rules(counts)
            values = self.integrand(np.concatenate([rule.z for rule in rules]))
            parts = np.split(values, np.cumsum([rule.z.size for rule in rules])[:-1])
            return [_sum(rule, part, exact) for rule, part in zip(rules, parts, strict=True)]

    def sum(self, nodes: int) -> Sum:
        return self.sums([checks.integer("nodes", nodes, 1, MOST_NODES)])[0]

    def with_nodes(self, nodes: int) -> "ContourStudy":
        """With the contour that so many nodes lie on."""
        tuned, fewest = self.scheme.tuned, self.scheme.fewest
        return replace(self, scheme=on_tuned(tuned, fewest, nodes)) if tuned and fewest else self

    def errors(self, counts: Sequence[int]) -> list[float]:
        """Relative. A tuned rule could be lucky at this very x, so its whole band counts."""
        if tuned := self.scheme.tuned:
            return [tuned(n).error for n in counts]
        return [abs(each.error) for each in self.sums(counts)]

    def along(self, s: Real) -> Profile:
        contour = self.scheme.contour
        z = contour.point(s)
        return Profile(s, z, contour.velocity(s), self.integrand(z, 1e-4))

    @cached_property
    def profile(self) -> Profile:
        """Closely sampled near the axis, where the integrand is largest."""
        samples = _SAMPLES * (3 if self.key == "textbook" else 1)
        return self.along(self.scheme.length * np.linspace(1e-3, 1, samples) ** 2)

    @cached_property
    def convergence(self) -> tuple[Index, Real]:
        """Node counts, and the relative error with each."""
        if self.scheme.fewest:
            few = sorted({*_TUNED_COUNTS, self.scheme.fewest.nodes})
            return np.array(few), np.array(self.errors(few))
        counts: tuple[int, ...] = COUNTS
        errors = self.errors(counts)
        if self.key in ("textbook", "diagonal") and not np.max(errors[-3:]) <= self.tolerance:
            counts += _MORE_COUNTS
            errors += self.errors(_MORE_COUNTS)
        # Fill in the counts just below the one that suffices, so that it is the fewest.
        enough = first_that_stays(counts, np.array(errors), self.tolerance) or 0
        at = counts.index(enough) if 1 < enough <= COUNTS[-1] else 0
        if at and (between := range(counts[at - 1] + 1, enough)):
            counts = (*counts[:at], *between, *counts[at:])
            errors[at:at] = self.errors(between)
        return np.array(counts), np.array(errors)

    @property
    def needed(self) -> int | None:
        """The fewest nodes from which on the error stays within the tolerance."""
        if tuned := self.scheme.fewest:
            return tuned.nodes if tuned.error <= self.tolerance else None
        counts, errors = self.convergence
        return first_that_stays(counts, errors, self.tolerance)

    @cached_property
    def left_out(self) -> str:
        """A clause, if it passes on the wrong side of a singularity that nobody declared."""
        moments = self.integrand.moments
        if moments.is_trusted or self.scheme.tuned:
            return ""
        most, x = self.sum(COUNTS[-1]).rule, np.array([self.integrand.x])
        with collected_warnings():  # the reference value has given them
            (found,) = findings(Rule(most.z, most.weights), moments, x, self.tolerance)
        return found.reason if found.cause == SINGULARITY else ""


def reach_of(study: ContourStudy) -> str:
    """For the end of a sentence on the nodes needed. Near a zero, a tuned rule has another aim."""
    if not (study.scheme.tuned and study.needed):
        return ""
    if abs(study.sum(study.needed).error) > study.tolerance:
        return ", measured by the largest value near this x"
    return ", for every x near this one"


def first_that_stays(counts: Sequence[int] | Index, errors: Real, tolerance: float) -> int | None:
    """A dip through the tolerance that does not last is luck, and does not count."""
    after = np.flatnonzero(~(errors <= tolerance)).max(initial=-1) + 1
    return int(counts[after]) if after < len(counts) else None


def _sum(rule: Quadrature, integrand: Complex, exact: float) -> Sum:
    terms = rule.terms(integrand)
    return Sum(rule, integrand, terms, float(terms.sum()) / exact - 1)


@lru_cache(maxsize=128)
def study_contour(
    integrand: Integrand, key: str, q1: float = 100.0, tolerance: float = PAPER_TOLERANCE
) -> ContourStudy:
    checks.choice("contour", key, CONTOURS)
    checks.number("tolerance", tolerance, *TOLERANCE_RANGE)
    reference_value(integrand)
    return ContourStudy(key, integrand, scheme(integrand, key, q1, tolerance), tolerance, q1)


@lru_cache(maxsize=16)
def study_parabola(integrand: Integrand, parabola: Parabola, tolerance: float) -> ContourStudy:
    """A parabola of the user's own. It may be a wrong one: see `fault`."""
    checks.number("c0", parabola.c0, -1e9, 1e9)
    checks.number("c2", parabola.c2, 0, 1e9, open_low=True)
    checks.number("c3", parabola.c3, -1e9, 1e9)
    checks.number("tolerance", tolerance, *TOLERANCE_RANGE)
    return ContourStudy(CUSTOM, integrand, on_parabola(parabola), tolerance)


def fault(study: ContourStudy) -> ContourError | None:
    """What keeps a contour from giving the right answer."""
    contour, moments = study.scheme.contour, study.integrand.moments
    if isinstance(contour, Parabola) and contour.c0 >= moments.right:
        return ContourError(
            f"The contour has crossed the singularity at z = {moments.right:.4g}: c0 = "
            f"{contour.c0:.4g} lies right of it, outside the strip in which the integral is x·f.",
            "kernel-pole",
        )
    if study.needed:  # a pole on the left may add too little to count, as a fit's often does
        return None
    if isinstance(contour, Parabola) and contour.c0 <= moments.pole:
        return ContourError(
            f"The contour has crossed the pole at z = {moments.pole:.4g}: c0 = {contour.c0:.4g} "
            "lies left of it, so the pole's contribution is lost and no number of nodes gives x·f.",
            "kernel-pole",
        )
    if isinstance(contour, Parabola) and contour.c3 > 0 and _grows_along(contour, study.integrand):
        return ContourError(
            "The parabola opens to the right, where x^−z blows up: the integral diverges.",
            "third-derivative",
        )
    if reason := study.left_out:
        return ContourError(f"No number of nodes gives x·f: {reason}.", "kernel-pole")
    return None


def _grows_along(parabola: Parabola, integrand: Integrand) -> bool:
    """For one that opens to the right. Some functions fall there faster than x^−z grows."""
    if integrand.moments.is_trusted:
        return True
    rightwards = np.geomspace(0.01, 300, 30) / integrand.t
    sizes = abs(integrand(parabola.point(np.sqrt(2 * rightwards / parabola.c3)), 1e-3))
    sizes = sizes[np.isfinite(sizes)]
    return sizes.size < 2 or bool(sizes[-1] > sizes[-2])


def about_the_rule(study: ContourStudy, applied: Sum, place: str) -> list[str]:
    """For the head of an exported rule."""
    lines = [
        f"{LABELS[study.key]} with {applied.z.size} nodes, made by evoldash for {place}.",
        f"There it gives {applied.value:.10g}, with a relative error of {applied.error:.1e}.",
    ]
    if tuned := study.scheme.fewest:
        (error,), (low, high) = study.errors([applied.z.size]), tuned.x_range
        lines.append(f"For x from {low:.4g} to {high:.4g}, its error is at most {error:.1e}.")
    if wrong := fault(study):
        lines.append(f"This contour is wrong. {wrong}")
    return lines
