"""Crossing functions (section 7)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..cautions import announced
from ..errors import collected_warnings
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..qcd.constants import CA
from ..qcd.crossing import KERNELS
from .evolve import tabulate
from .kosower import Kosower
from .readings import reading_of
from .request import Request
from .table import Table

S_MIN_RANGE = (1e-30, 1e38)


@dataclass(frozen=True)
class Crossing:
    """x·A and x·B of eq. 7.2, each a table like that of `evolve`."""

    a: Table
    b: Table

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.a.cautions, *self.b.cautions)))

    def c(self, s_min: float) -> Table:
        """x·C of eq. 7.1. `s_min` is an invariant mass squared, in GeV²."""
        a, b = self.a, self.b
        logarithm = np.log(checks.number("s_min", s_min, *S_MIN_RANGE) / a.q[:, None] ** 2)
        values = a.array * logarithm + b.array
        errors = a.error.array * abs(logarithm) + b.error.array
        c = Table(a.x, a.q, a.alpha_s, *(CA / (2 * math.pi) * each for each in (values, errors)))
        c.cautions, c.when_read = self.cautions, a.when_read | b.when_read
        return c


def crossing(
    source: Input,
    theory: Theory,
    x: ArrayLike,
    q: ArrayLike,
    rtol: float = 1e-6,
    method: Kosower | None = None,
) -> Crossing:
    """The crossing functions of the evolved distributions. The arguments are those of `evolve`.

    A and B change sign, and often have no saddle of their own. Kosower's rule is therefore
    applied on the contours of f, with K as one more slowly varying factor.
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    a, b = (Request(theory, source.q0, x, q, rtol, "lower", reading_of(n, theory)) for n in KERNELS)
    with collected_warnings() as said:  # so that what the two share is said once
        result = Crossing(tabulate(a, source, method), tabulate(b, source, method))
    announced(said)
    return result
