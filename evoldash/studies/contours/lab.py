"""Everything that the contour lab shows about one integrand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Real
from ...errors import ContourError
from ...mellin.contours import Parabola, laguerre_nodes
from .fitted import study_or_blame
from .integrand import Integrand, cautions_about, reference_value
from .landscape import DRAFT_PIXELS, PIXELS, Landscape, around, survey
from .schemes import CUSTOM, starting_parabola, vertex
from .study import ContourStudy, Sum, study_parabola
from .verdict import Verdict, judge

# A contour is kept in view until its integrand has fallen to this share of its peak.
_IN_VIEW = 0.03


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
    """`studies` begins with the one in focus, which is judged. `problems` has the cautions."""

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
    missing: Mapping[str, str]  # why each does not exist here
    pending: tuple[str, ...] | None  # if the focus was wanted alone, those that are left out

    @cached_property
    def verdict(self) -> Verdict | None:
        quick = self.pending is not None
        return judge(self.studies[0], self.nodes, quick=quick) if self.studies else None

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
    *,
    focus: str | None = None,
    alone: bool = False,
) -> Lab:
    """The `focus` is `own`, or else the first, unless it is named. It may be wanted `alone`."""
    exact, exact_error = reference_value(integrand)
    keys = sorted([*[CUSTOM] * bool(own), *contours], key=lambda key: key != focus)
    studies: list[ContourStudy] = []
    missing, pending = {}, []
    for key in keys:
        try:
            if alone and studies:
                pending.append(key)
            elif own and key == CUSTOM:
                studies.append(study_parabola(integrand, own, tolerance))
            else:
                studies.append(study_or_blame(integrand, key, q1, tolerance).with_nodes(nodes))
        except ContourError as error:
            missing[key] = str(error)
    for study in studies:
        _ = study.convergence  # first, since it usually holds the sum for `nodes`
    # That the one in focus is missing must be said aloud. For another, the legend is enough.
    problems = [*cautions_about(integrand), *(missing[key] for key in keys[:1] if key in missing)]
    return Lab(
        integrand,
        exact,
        exact_error,
        nodes,
        tolerance,
        _landscape(integrand, studies[0] if studies else None, q1, aspect, alone),
        tuple(studies),
        tuple(study.sum(nodes) for study in studies),
        tuple(dict.fromkeys(problems)),
        own or starting_parabola(integrand, q1),
        missing,
        tuple(pending) if alone else None,
    )


def _landscape(
    integrand: Integrand, focus: ContourStudy | None, q1: float, aspect: float, draft: bool
) -> Landscape:
    """It holds the contour in focus, for as long as its integrand is large."""
    pixels = DRAFT_PIXELS if draft else PIXELS
    if focus is None or isinstance(focus.scheme.contour, Parabola):
        own = focus.scheme.contour if focus and focus.key == CUSTOM else None
        return survey(integrand, q1, own if isinstance(own, Parabola) else None, aspect, pixels)
    z, sizes = focus.profile.z, np.nan_to_num(abs(focus.profile.integrand))
    reach = z[sizes >= _IN_VIEW * sizes.max()] - z[0].real
    width = max(reach.imag.max() / 3.4, -reach.real.min() / 4.4, vertex(integrand)[1])
    return around(integrand, float(z[0].real), float(width), aspect, pixels)
