"""The three NLO variants, evolved side by side with NNLO."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Real
from ...errors import InputError
from ...evolution.theory import VARIANTS, Theory
from ...inputs.source import Input
from ...qcd.kind import Kind
from ...tables.evolve import evolve

PLOT_RTOL = 1e-5


@dataclass(frozen=True)
class Variants:
    """By variant, and for "NNLO": x·f against `x` at the scale `q`, and α_s against `scales`.

    `bands` holds, by order, the least and greatest x·f as μR is halved and doubled.
    """

    name: str
    q: float
    x: Real
    theories: dict[str, Theory]
    values: dict[str, Real]
    scales: Real
    couplings: dict[str, Real]
    bands: dict[str, tuple[Real, Real]]
    problems: tuple[str, ...]
    kind: Kind


def plot_x(source: Input, kind: Kind) -> Real:
    """Even in ln(x/(1−x)), up to 0.9, and as far down as the input is known."""
    lowest = kind.lowest_plotted_x
    x = 1 / (1 + np.exp(-np.linspace(np.log(lowest), np.log(9), 120)))
    return x[min(source.known_from, 0.8) <= x]


def plot_scales(q0: float, q: float, count: int = 60, up_to: float = 1e3) -> Real:
    return np.geomspace(min(q0, q), max(q0, q, up_to), count)


def check_variants(theory: Theory, chosen_by: str = "") -> None:
    """`chosen_by` is the setting that offers something else to compare."""
    if theory.alpha_em is not None:
        other = f", or change `{chosen_by}`" * bool(chosen_by)
        raise InputError(
            f"QED has the exact solution only, and so no NLO variants: use alpha_em=None{other}."
        )


def compare_variants(source: Input, theory: Theory, name: str, q: float) -> Variants:
    check_variants(theory, "vary")
    x = plot_x(source, theory.physics)

    def curve(each: Theory) -> Real:
        return evolve(source, each, x, q, PLOT_RTOL)[name][:, 0]

    theories = {key: replace(theory, order="NLO").variant(key) for key in VARIANTS}
    values = {key: curve(each) for key, each in theories.items()}
    if not values["exact"].any():
        raise InputError(f"{name} is zero at Q = {q:g} GeV, so there is nothing to compare.")
    bands, problems = {}, []
    if theory.masses and theory.physics.most_loops_with_masses < 3:
        problems.append(f"NNLO needs a fixed nf, because {theory.physics.why_no_more_loops}.")
    else:
        try:
            nnlo = replace(theories["exact"], order="NNLO")
            values["NNLO"], theories["NNLO"] = curve(nnlo), nnlo
        except InputError as error:
            problems.append(f"NNLO is left out: {error}")
    for key in (key for key in ("exact", "NNLO") if key in values):
        each = theories[key]
        try:
            varied = [curve(replace(each, mu_r_ratio=each.mu_r_ratio * k)) for k in (0.5, 2)]
            bands[each.order] = np.min([values[key], *varied], 0), np.max([values[key], *varied], 0)
        except InputError as error:
            problems.append(f"The {each.order} band, from μR/2 to 2μR, is left out: {error}")
    scales = plot_scales(source.q0, q)
    couplings = {key: each.alpha_s_at(scales) for key, each in theories.items()}
    return Variants(
        name, q, x, theories, values, scales, couplings, bands, tuple(problems), theory.physics
    )


def along_q(source: Input, result: Variants, x: float) -> dict[str, Real]:
    """By variant, x·f at one x and at the result's `scales`."""
    return {
        key: evolve(source, theory, x, result.scales, PLOT_RTOL)[result.name][0]
        for key, theory in result.theories.items()
    }
