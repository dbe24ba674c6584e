"""The step operators of section 8, chained over subintervals (eqs. 8.9 and 8.19)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from ... import checks
from ...arrays import Complex, Real
from ...errors import InputError
from ...qcd.splitting import Kernels
from ..theory import Theory
from . import coupling_steps, lambda_steps, truncated
from .interface import Span, weighted
from .matrices import product, running_products

# The operator from each of the starts to its end, on the axis before the points.
Step = Callable[[Kernels, Span, Real, Real], Complex]

MOST_STEPS = 4096
_VALUES_AT_ONCE = 50_000


def _non_singlet_exact(kernels: Kernels, span: Span, starts: Real, ends: Real) -> Complex:
    """Eq. 8.8, or eq. 8.26."""
    return np.exp(weighted(span.integrals(starts, ends), kernels.non_singlet))


class StepOperator(NamedTuple):
    non_singlet: Step
    singlet: Step
    runnings: tuple[str, ...]


OPERATORS = {
    "truncated": StepOperator(
        truncated.non_singlet_step, truncated.singlet_step, ("exact", "newton", "lambda")
    ),
    "first-order": StepOperator(
        coupling_steps.non_singlet_first_order,
        coupling_steps.singlet_first_order,
        ("exact", "newton"),
    ),
    "resummed": StepOperator(
        _non_singlet_exact,
        partial(coupling_steps.singlet_first_order, resum=True),
        ("exact", "newton"),
    ),
    "lambda-first-order": StepOperator(
        lambda_steps.non_singlet_expanded, lambda_steps.singlet_expanded, ("lambda",)
    ),
    "lambda-second-order": StepOperator(
        _non_singlet_exact, partial(lambda_steps.singlet_expanded, second_order=True), ("lambda",)
    ),
}


@dataclass(frozen=True)
class Steps:
    """One of the paper's NLO operators, applied on `n` subintervals of each region of fixed nf.

    | `operator` | non-singlet | singlet |
    |---|---|---|
    | "truncated" | 2.11 | 2.13 |
    | "first-order" | 8.17 | 8.21 |
    | "resummed" | 8.8 | 8.25 |
    | "lambda-first-order" | 8.26 expanded | 8.27 |
    | "lambda-second-order" | 8.26 | 8.27 with 8.28 |
    """

    operator: str
    n: int = 1

    def __post_init__(self) -> None:
        checks.choice("operator", self.operator, OPERATORS)
        checks.integer("n", self.n, 1, MOST_STEPS)


class Chain:
    """The solver that `Steps` stands for."""

    def __init__(self, steps: Steps, theory: Theory) -> None:
        self._operator, self._n = OPERATORS[steps.operator], steps.n
        order, running = theory.order, theory.running
        if theory.alpha_em is not None:
            raise InputError("steps are operators of QCD, and are not implemented with alpha_em.")
        if order != "NLO":
            raise InputError(f"steps are NLO operators, and have no meaning with order={order!r}.")
        if running not in self._operator.runnings:
            allowed = " or ".join(map(repr, self._operator.runnings))
            raise InputError(
                f"The operator {steps.operator!r} needs running={allowed}, not {running!r}."
            )

    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        batches = self._batches(self._operator.non_singlet, kernels, span)
        return reduce(np.multiply, (batch.prod(axis=1) for batch in batches))

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        batches = self._batches(self._operator.singlet, kernels, span)
        products = (running_products(batch)[:, :, -1:] for batch in batches)
        return reduce(lambda earlier, later: product(later, earlier), products)

    def _batches(self, step: Step, kernels: Kernels, span: Span) -> Iterator[Complex]:
        """Shape (..., steps, ends, points). The steps are equal in a (eq. 8.10), or in ln Q²."""
        knots = np.log(np.linspace(np.exp(span.start), np.exp(span.ends), self._n + 1))
        points = kernels.singlet.shape[-1]
        size = max(1, _VALUES_AT_ONCE // (span.ends.size * points))
        for first in range(0, self._n, size):
            edges = knots[first : first + size + 1]
            batch = step(kernels, span, edges[:-1].ravel(), edges[1:].ravel())
            yield batch.reshape(*batch.shape[:-2], -1, span.ends.size, points)
