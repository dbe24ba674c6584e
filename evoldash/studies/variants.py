"""The three NLO variants, evolved side by side."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Real
from ..evolution.evolve import evolve
from ..evolution.source import Input
from ..evolution.theory import VARIANTS, Theory

# Even in ln(x/(1−x)), from 1e-6 to 0.9.
PLOT_X = 1 / (1 + np.exp(-np.linspace(np.log(1e-6), np.log(9), 120)))


@dataclass(frozen=True)
class Variants:
    """By variant: x·f against `x` at the scale `q`, and α_s against `scales`."""

    name: str
    q: float
    x: Real
    values: dict[str, Real]
    scales: Real
    couplings: dict[str, Real]


def plot_scales(q0: float, q: float, count: int = 60) -> Real:
    return np.geomspace(min(q0, q), max(q0, q, 1e3), count)


def compare_variants(source: Input, theory: Theory, name: str, q: float) -> Variants:
    theories = {key: replace(theory, order="NLO").variant(key) for key in VARIANTS}
    values = {key: evolve(source, each, PLOT_X, q)[name][:, 0] for key, each in theories.items()}
    scales = plot_scales(source.q0, q)
    couplings = {key: each.alpha_s_at(scales) for key, each in theories.items()}
    return Variants(name, q, PLOT_X, values, scales, couplings)
