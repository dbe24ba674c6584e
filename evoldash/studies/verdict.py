"""The quality of a contour, in five numbers and a sentence."""

from dataclasses import dataclass

import numpy as np

from ..checks import brief
from ..errors import ContourError
from ..mellin.descent import Descent
from .contour import ContourStudy, fault
from .integrand import reference_value
from .schemes import steepest_descent, vertex

# Phase and distance are judged where the integrand is at least this share of its peak.
_MATTERS = 0.01
GOOD_NODES = 6
FAIR_NODES = 16


@dataclass(frozen=True)
class Verdict:
    grade: str  # good, fair, poor or wrong
    sentence: str
    needed: int | None
    cancellation: float  # ∫|g| over |∫g|, for the real integrand g along the contour
    phase_drift: float  # in radians
    distance: float | None  # from the path of steepest descent, in widths of the saddle
    clearance: float  # from the nearest pole

    @property
    def figures(self) -> dict[str, str]:
        return {
            "nodes needed": str(self.needed or "too many"),
            "cancellation": f"{self.cancellation:.3g}" if self.cancellation < 1e9 else "over 1e9",
            "phase drift": f"{self.phase_drift:.2f} rad",
            "off the true path": "no path"
            if self.distance is None
            else f"{self.distance:.2f} saddle widths",
            "pole clearance": f"{self.clearance:.3g}",
        }


def judge(study: ContourStudy) -> Verdict:
    profile, integrand, wrong = study.profile, study.integrand, fault(study)
    sizes = np.nan_to_num(abs(profile.integrand))
    matters = sizes >= _MATTERS * sizes.max()
    z = profile.z[matters]
    with np.errstate(all="ignore"):
        parts = np.nan_to_num((profile.integrand * profile.velocity).imag) / np.pi
        # A contour on the wrong side of a pole has an integral of its own.
        whole = np.trapezoid(parts, profile.s) if wrong else reference_value(integrand)[0]
        cancellation = max(float(np.trapezoid(abs(parts), profile.s) / abs(whole)), 1.0)
        phase = np.unwrap(np.angle(profile.integrand[matters]))
    drift = float(abs(phase - phase[0]).max())
    poles = np.concatenate([*integrand.moments.poles(-np.inf).values()])
    clearance = float(abs(profile.z[:, None] - poles).min())
    distance = _distance(study, z)

    if wrong:
        return Verdict("wrong", str(wrong), None, cancellation, drift, distance, clearance)
    grade, sentence = _in_words(study, cancellation, drift, clearance / vertex(integrand)[1])
    return Verdict(grade, sentence, study.needed, cancellation, drift, distance, clearance)


def _distance(study: ContourStudy, z: np.ndarray) -> float | None:
    try:
        path = steepest_descent(study.integrand)
    except ContourError:
        return None
    true = np.append(
        path.point(np.linspace(0, path.length, 1000)), z if study.key == "descent" else []
    )
    return float(abs(z[:, None] - true).min(axis=1).max() / vertex(study.integrand)[1])


def _in_words(
    study: ContourStudy, cancellation: float, drift: float, room: float
) -> tuple[str, str]:
    needed, tolerance = study.needed, brief(study.tolerance)
    if needed and needed <= GOOD_NODES:
        count = "one node reaches" if needed == 1 else f"{needed} nodes reach"
        band = ", for every x near this one" if study.scheme.tuned else ""
        return "good", f"A good contour: {count} {tolerance}{band}."
    contour = study.scheme.contour
    if study.scheme.tuned:
        cause = "no hyperbola was found that does better"
    elif isinstance(contour, Descent) and contour.obstacle:
        cause = contour.obstacle
    elif room < 0.3:
        cause = "it passes close to a pole"
    elif cancellation > 2.5:
        cause = "large parts of the integral cancel"
    elif drift > 2:
        cause = "the integrand oscillates along it"
    elif study.tolerance < 1e-5:
        cause = "the tolerance is tight"
    else:
        cause = "its nodes do not suit the shape of the integrand"
    if needed is None and study.scheme.tuned:
        return "poor", f"A poor contour: no tuned rule reaches {tolerance} around this x."
    if needed is None:
        most = study.convergence[0][-1]
        return "poor", f"A poor contour: {most} nodes do not reach {tolerance}, because {cause}."
    grade = "fair" if needed <= FAIR_NODES else "poor"
    return grade, f"A {grade} contour: it needs {needed} nodes for {tolerance}, because {cause}."
