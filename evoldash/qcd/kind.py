"""What sets one kind of distribution apart. The solvers and the views only read it."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Real
from .flavours import GLUON, MINUS, PLUS, QUARKS, ROWS

LUMINOSITIES = ("gg", "qqbar", "qg")


class Singularity(NamedTuple):
    """The kernels' rightmost pole. Near it P_k is about Σ_p residues[k][p − 1] / (z − at)^p.

    The residues are sizes, for four flavours. Those too small to move a contour are left out. So
    are lower powers that alternate in sign, since they make the kernel smaller.
    """

    at: float
    residues: tuple[tuple[float, ...], ...]


class SumRule(NamedTuple):
    """The moment at `z` of the sum of the basis' rows with `weights` lies from `low` to `high`."""

    name: str
    z: int
    weights: Real
    low: float
    high: float


class Budget(NamedTuple):
    """Moments at `z` that are worth following in Q: the weights of each, by its label."""

    title: str
    measure: str
    story: str
    z: int
    parts: Mapping[str, Real]


@dataclass(frozen=True, eq=False)
class Kind:
    """Its formulae are the modules of `package`, which are loaded when they are first needed."""

    name: str
    meaning: str
    package: str
    singlet: Singularity
    non_singlet: Singularity
    sum_rules: tuple[SumRule, ...]
    budget: Budget
    orders: tuple[str, ...] = ("lo", "nlo", "nnlo")  # the modules with the splitting functions
    matchings: tuple[tuple[int, str], ...] = ()  # powers of a at the pole mass, and their modules
    intrinsic: str = ""  # the module with the one-loop matching of an intrinsic quark
    qed: str = ""  # the module with QED's splitting functions
    most_loops_with_masses: int = 3
    why_no_more_loops: str = ""
    heavy_inputs: bool = False  # whether sets give each heavy quark an input of its own
    structure_functions: tuple[str, ...] = ()
    most_loops_of_coefficients: int = 3
    luminosities: tuple[str, ...] = ()
    crossing_functions: tuple[str, ...] = ()
    signed: bool = True  # whether ordinary distributions of this kind are negative in places
    symbol: str = "f"
    notation: str = "{}"  # of one flavour
    lowest_plotted_x: float = 1e-6
    set_type: str = ""  # LHAPDF's SetType
    keywords: str = "(?!)"  # a pattern for sets' descriptions; this one matches none

    def formulae(self, module: str) -> Any:
        return import_module(f"{self.package}.{module}")

    def __reduce__(self) -> tuple[Any, ...]:
        return _of_package, (self.package,)


def _of_package(package: str) -> Kind:
    return import_module(package).KIND


def weights(gluon: float = 0, valence: str = "", **quarks: float) -> Real:
    """Of the rows of the basis. A quark stands for q + q̄, and `valence` names one q − q̄."""
    row = np.zeros(ROWS)
    row[GLUON] = gluon
    row[[PLUS + QUARKS.index(quark) for quark in quarks]] = list(quarks.values())
    if valence:
        row[MINUS + QUARKS.index(valence)] = 1
    return row


SINGLET = np.eye(ROWS)[PLUS:MINUS].sum(axis=0)
EACH_PARTON = {"g": weights(1)} | {
    f"{quark} + {quark}\u0304": np.eye(ROWS)[row] for row, quark in enumerate(QUARKS, PLUS)
}
