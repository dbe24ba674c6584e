"""A rule's error and its cause at each x, for one function, with no advice."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Complex, Index, Real
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from .causes import OK, Inquiry
from .given import AnyRule, Given, given
from .integrals import powers
from .truth import Truth, accuracy_for, truth_of

_TERMS_AT_ONCE = 1_000_000
_X_IN_AN_INQUIRY = 32


@dataclass(frozen=True, eq=False)
class Finding:
    """Unless it `is_known`, the true value is too doubtful, and `error` includes that doubt."""

    x: float
    rule: Rule
    at_nodes: Complex = field(repr=False)  # f^z
    value: float
    exact: float
    error: float
    is_known: bool
    cause: str
    reason: str

    @property
    def terms(self) -> Real:
        with np.errstate(all="ignore"):
            return self.rule.terms(powers(np.array(self.x), self.rule.z) * self.at_nodes)


def findings(
    rule: AnyRule | Given, moments: Moments, x: Real, rtol: float, truth: Truth | None = None
) -> list[Finding]:
    groups = given(rule).grouped(x)
    truth = truth or truth_of(moments, x, rtol)
    found: dict[int, Finding] = {}
    for (own, positions), at_nodes in zip(
        groups.items(), at_nodes_of([*groups], moments, rtol), strict=True
    ):
        part = _of_one_rule(own, moments, at_nodes, x[positions], truth.part(positions), rtol)
        found.update(zip(positions.tolist(), part, strict=True))
    return [found[position] for position in range(x.size)]


def at_nodes_of(rules: list[Rule], moments: Moments, rtol: float) -> list[Complex]:
    """In one call: a call may cost more than its points do."""
    values = moments(np.concatenate([rule.z for rule in rules]), accuracy_for(rtol))
    return np.split(values, np.cumsum([rule.nodes for rule in rules])[:-1])


def sums(z: Complex, weighted: Complex, x: Real) -> Complex:
    """Σ weighted · x^(1−z), whose imaginary part is x·f. Rows of `weighted` give rows."""
    with np.errstate(all="ignore"):
        parts = [weighted @ powers(x[block], z).T for block in _blocks(np.arange(x.size), z.size)]
    return np.concatenate(parts, axis=-1)


def _blocks(positions: Index, nodes: int, most: int = _TERMS_AT_ONCE) -> Iterator[Index]:
    size = min(max(_TERMS_AT_ONCE // nodes, 1), most)
    return (positions[start : start + size] for start in range(0, positions.size, size))


def _of_one_rule(
    rule: Rule, moments: Moments, at_nodes: Complex, x: Real, truth: Truth, rtol: float
) -> list[Finding]:
    causes = [(OK, "")] * x.size
    with np.errstate(all="ignore"):
        values = sums(rule.z, rule.weights * at_nodes, x).imag
        known = truth.decides(values, rtol)
        errors = truth.misses(values) + np.where(known, 0, truth.doubts)
        failing = np.flatnonzero(errors > rtol)
        for block in _blocks(failing[np.argsort(x[failing])], rule.nodes, _X_IN_AN_INQUIRY):
            inquiry = Inquiry(rule, moments, at_nodes, x[block], truth.part(block), rtol)
            for i, position in enumerate(block):
                causes[position] = inquiry.cause(i) if known[position] else inquiry.guess(i)
    numbers = np.array([x, values, truth.values, errors]).T.tolist()
    return [
        Finding(at, rule, at_nodes, value, exact, error, is_known, *cause)
        for (at, value, exact, error), is_known, cause in zip(
            numbers, known.tolist(), causes, strict=True
        )
    ]
