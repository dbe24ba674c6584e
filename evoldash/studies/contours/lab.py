"""Everything that the contour lab shows about one integrand."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Real
from ...errors import ContourError
from ...mellin.contours import Parabola, laguerre_nodes
from .fitted import study_or_blame
from .integrand import Integrand, cautions_about, reference_value
from .landscape import Landscape, survey
from .schemes import starting_parabola
from .study import ContourStudy, Sum, study_parabola
from .verdict import Verdict, judge


@dataclass(frozen=True)
class Bracket:
    """The bracket of eq. 4.3 against u, over its value at u = 0."""

    key: str
    u: Real
    values: Real
    node_u: Real
    node_values: Real


@dataclass(frozen=True)
class Lab:
    """`studies` begins with the one to be judged; `problems` has cautions, and missing contours."""

    integrand: Integrand
    exact: float
    exact_error: float
    nodes: int
    tolerance: float
    landscape: Landscape
    studies: tuple[ContourStudy, ...]
    sums: tuple[Sum, ...]
    problems: tuple[str, ...]
    draggable: Parabola  # the one that has the handles

    @cached_property
    def verdict(self) -> Verdict | None:
        return judge(self.studies[0], self.nodes) if self.studies else None

    def brackets(self) -> list[Bracket]:
        found = []
        for study, applied in zip(self.studies, self.sums, strict=True):
            parabola, profile = study.scheme.contour, study.profile
            if isinstance(parabola, Parabola) and study.key != "midpoint":
                u = (profile.s / parabola.c2) ** 2
                node_u = laguerre_nodes(self.nodes)[0] ** 2
                at_nodes = (applied.integrand * parabola.velocity(applied.z.imag)).imag / np.pi
                with np.errstate(all="ignore"):
                    curve, marks = profile.density * np.exp(u), at_nodes * np.exp(node_u)
                    found.append(Bracket(study.key, u, curve / curve[0], node_u, marks / curve[0]))
        return found


def run_lab(
    integrand: Integrand,
    contours: Sequence[str],
    nodes: int,
    q1: float,
    tolerance: float,
    own: Parabola | None = None,
    aspect: float = 1.0,
) -> Lab:
    exact, exact_error = reference_value(integrand)
    studies = [] if own is None else [study_parabola(integrand, own, tolerance)]
    problems = list(cautions_about(integrand))
    for key in contours:
        try:
            studies.append(study_or_blame(integrand, key, q1, tolerance).with_nodes(nodes))
        except ContourError as error:
            problems.append(str(error))
    for study in studies:
        _ = study.convergence  # first, since it usually holds the sum for `nodes`
    return Lab(
        integrand,
        exact,
        exact_error,
        nodes,
        tolerance,
        survey(integrand, q1, own, aspect),
        tuple(studies),
        tuple(study.sum(nodes) for study in studies),
        tuple(dict.fromkeys(problems)),
        own or starting_parabola(integrand, q1),
    )
