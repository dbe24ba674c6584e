"""How the chained step operators and the approximate couplings converge (section 8)."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Real
from ...evolution.operators.chain import OPERATORS, Steps
from ...evolution.theory import Theory
from ...mellin.banded.inverter import Inverter
from ...qcd import coupling
from ...qcd.constants import beta
from ...tables.distribution import Evolved
from ..contours.integrand import REFERENCE_RTOL, Integrand, reference_value
from .variants import plot_scales

COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128)


@dataclass(frozen=True)
class StepErrors:
    """By operator, the relative error of x·f for each count of subintervals."""

    evolved: Evolved
    x: float
    counts: tuple[int, ...]
    errors: dict[str, Real]


@dataclass(frozen=True)
class CouplingErrors:
    """By formula, the relative distance from eq. 8.3 at each scale."""

    nf: int
    scales: Real
    errors: dict[str, Real]


def limit_of(operator: str, theory: Theory) -> Theory:
    """The theory that the chain is meant to approach."""
    variant = "exact" if "exact" in OPERATORS[operator].runnings else "x-space"
    return replace(theory, order="NLO").variant(variant)


def step_errors(evolved: Evolved, x: float) -> StepErrors:
    errors, inverter = {}, Inverter(np.array([x]), REFERENCE_RTOL)
    for operator in OPERATORS:
        limit = replace(evolved, theory=limit_of(operator, evolved.theory))
        exact = reference_value(Integrand(limit, x))[0]
        chains = (replace(limit, steps=Steps(operator, n)) for n in COUNTS)
        # One attempt only: eq. 8.25 is singular where λ₊ = λ₋, so refining it would not pay.
        values = np.array([inverter(chain, attempts=1).values.item() for chain in chains])
        errors[operator] = abs(values / exact - 1)
    return StepErrors(evolved, x, COUNTS, errors)


def coupling_errors(theory: Theory, q: float) -> CouplingErrors:
    """Two-loop running from the theory's α_s at its reference scale, with the nf active there."""
    nf, a0 = theory.running_coupling.nf_ref, theory.alpha_s / (4 * np.pi)
    scales = plot_scales(theory.q_ref, q, 150)
    t, coefficients = 2 * np.log(scales / theory.q_ref), beta(nf, 2)
    approximations = {
        "8.1": coupling.from_lambda(t, a0, coefficients),
        "8.2": coupling.newton(t, a0, coefficients),
        "8.4": coupling.iterated(t, a0, coefficients, depth=2),
    }
    exact = coupling.exact(t, a0, coefficients)
    return CouplingErrors(
        nf, scales, {key: abs(a / exact - 1) for key, a in approximations.items()}
    )
