"""Scaling violation, and luminosities against the mass."""

from dataclasses import dataclass, replace

import numpy as np

from ... import checks
from ...arrays import Real
from ...cautions import cached_with_cautions
from ...errors import InputError
from ...evolution.theory import ORDERS, VARIANTS, Theory
from ...inputs.source import Input
from ...tables.observables import Luminosities, luminosities, structure_functions
from .variants import PLOT_RTOL, check_variants, plot_scales

LADDER = (1e-4, 1e-3, 0.01, 0.05, 0.13, 0.25, 0.4, 0.65)
COMPARISONS = ("orders", "variants")
LUMINOSITY_RTOL = 1e-3
_HIGHEST_SCALE = 300.0
_LIGHTEST, _MASSES = 5.0, 20


@dataclass(frozen=True)
class Ladder:
    """A structure function by theory, each of shape (x, q). The last x is the one chosen."""

    name: str
    x: Real
    q: Real
    theories: dict[str, Theory]
    values: dict[str, Real]
    reference: str
    problems: tuple[str, ...]


@cached_with_cautions(maxsize=16)
def ladder(source: Input, nlo: Theory, comparison: str, x: float, loops: int = 3) -> Ladder:
    """All have the same input, and α_s at the reference scale. `loops` are those expected."""
    known = [each for each in LADDER if each >= source.known_from]
    points, q = np.array([*known, x]), plot_scales(source.q0, source.q0, 24, _HIGHEST_SCALE)
    if comparison == "variants":
        check_variants(nlo, "compare")
    exact, reference = nlo.variant("exact"), "exact" if comparison == "variants" else "NLO"
    table = structure_functions(source, exact, points, q, PLOT_RTOL)
    name, theories, values, problems = next(iter(table)), {}, {}, []
    known_orders = ORDERS[: nlo.physics.most_loops_of_coefficients]
    if comparison == "orders" and len(known_orders) < loops:
        problems.append(f"{name} is available up to {known_orders[-1]} only.")
    for key in VARIANTS if comparison == "variants" else known_orders:
        try:
            ratio = 1.0 if key == "LO" else nlo.mu_r_ratio
            theory = (
                nlo.variant(key) if key in VARIANTS else replace(exact, order=key, mu_r_ratio=ratio)
            )
            own = (
                table
                if key == reference
                else structure_functions(source, theory, points, q, PLOT_RTOL)
            )
            theories[key], values[key] = theory, own[name]
        except InputError as error:
            problems.append(f"{key} is left out: {error}")
    return Ladder(name, points, q, theories, values, reference, tuple(problems))


@cached_with_cautions(maxsize=16)
def against_mass(source: Input, theory: Theory, sqrt_s: float) -> Luminosities:
    """From a few GeV, or from where a grid ends, to most of the energy."""
    checks.number("sqrt_s", sqrt_s, 4 * _LIGHTEST, 1e7)
    lightest = max(_LIGHTEST, sqrt_s * float(source.grid.x[0]) ** 0.5 if source.grid else 0)
    masses = np.geomspace(lightest, 0.6 * sqrt_s, _MASSES)
    return luminosities(source, theory, sqrt_s, masses, LUMINOSITY_RTOL)
