"""A verdict on the number that a rule gives, and then on its contour, in words and five figures."""

import math
from dataclasses import dataclass

import numpy as np

from ...checks import brief
from ...errors import ContourError
from ...mellin.descent import Descent
from .fitted import (
    against_the_contour,
    against_the_values,
    error_of,
    misfit_of,
    rests_on_a_fit,
    two_digits,
    uncertainty_of,
)
from .integrand import REFERENCE_RTOL, reference_value
from .schemes import steepest_descent, vertex
from .study import (
    FAIR_NODES,
    GOOD_NODES,
    PAPER_TOLERANCE,
    ContourStudy,
    fault,
    first_that_stays,
    reach_of,
)

# Phase and distance are judged where the integrand is at least this share of its peak.
_MATTERS = 0.01
# A number that misses the tolerance by no more than this factor is fair.
NEAR_MISS = 10
_FAULTS = {
    "kernel-pole": "the contour has crossed a singularity",
    "third-derivative": "the contour opens to the right",
}


@dataclass(frozen=True)
class Verdict:
    grade: str  # of the number: good only within the tolerance, else fair, poor or wrong
    sentence: str
    nodes: int
    value: float
    error: float  # relative; for a fit, to the grid's own result
    needed: int | None
    cancellation: float  # ∫|g| over |∫g|, for the real integrand g along the contour
    phase_drift: float  # in radians
    distance: float | None  # from the path of steepest descent, in widths of the saddle
    clearance: float  # from the nearest pole
    # Whether the contour reaches the tolerance with `nodes`, and not by luck. A fit's own error is
    # no fault of the contour.
    passed: bool
    gist: str = ""  # the sentence, as a few words that follow the number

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


def judge(study: ContourStudy, nodes: int = GOOD_NODES, *, quick: bool = False) -> Verdict:
    """On the sum over `nodes` nodes. A `quick` one has no distance, which needs the true path."""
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
    distance = None if quick else _distance(study, z)

    value = study.sums([nodes])[0].value
    error = error_of(value, integrand)
    grade, opening, gist = _about_the_number(study, nodes, error)
    if wrong:
        grade, words = "fair" if grade == "good" else "wrong", [opening, str(wrong)]
        gist = f"{'right only by luck' if grade == 'fair' else 'wrong'}, as {_FAULTS[wrong.reason]}"
    else:
        words = [opening, _about_the_contour(study, nodes, grade == "good")]
        if (study.needed or math.inf) > GOOD_NODES:
            words += [
                against_the_contour(integrand, study.key, study.q1, study.tolerance, study.needed)
                or _remark(study, cancellation, drift, clearance / vertex(integrand)[1])
            ]
    sentence, figures = " ".join(filter(None, words)), (cancellation, drift, distance, clearance)
    passed = not wrong and (study.needed or math.inf) <= nodes
    passed = passed and study.errors([nodes])[0] <= study.tolerance
    return Verdict(grade, sentence, nodes, value, error, study.needed, *figures, passed, gist)


def judge_within(study: ContourStudy, most: int) -> Verdict:
    """With the nodes needed if those pass, and else with `most`, or the most that were tried."""
    most = min(most, int(study.convergence[0][-1]))
    for nodes in sorted({min(study.needed or most, most), most}):
        if (verdict := judge(study.with_nodes(nodes), nodes)).passed:
            break
    return verdict


def _distance(study: ContourStudy, z: np.ndarray) -> float | None:
    try:
        path = steepest_descent(study.integrand)
    except ContourError:
        return None
    true = np.append(
        path.point(np.linspace(0, path.length, 1000)), z if study.key == "descent" else []
    )
    return float(abs(z[:, None] - true).min(axis=1).max() / vertex(study.integrand)[1])


def _about_the_number(study: ContourStudy, nodes: int, error: float) -> tuple[str, str, str]:
    """The grade, a sentence or two, and their gist."""
    integrand, tolerance = study.integrand, study.tolerance
    of_rule, doubt = study.sums([nodes])[0].error, uncertainty_of(integrand)
    by_fit = against_the_values(integrand, tolerance, of_rule)
    if doubt > tolerance and abs(error) <= doubt:
        why = f"the true value is itself known only to {two_digits(doubt)}"
        return "fair", f"In doubt: {why}.", f"in doubt, as {why}"
    if abs(error) <= tolerance:
        counts, errors = study.convergence
        lucky = by_fit or not (study.scheme.tuned or (errors[counts > nodes] <= tolerance).all())
        luck, bound = ", but by luck" * bool(lucky), _closeness(max(abs(error), doubt))
        return "good", f"Within the tolerance{luck}. {by_fit}".strip(), f"right to {bound}{luck}"
    if not by_fit and abs(of_rule) <= tolerance:
        by_fit = f"The fit accounts for {two_digits(misfit_of(integrand))} of that."
    off = f"Off by {two_digits(error)}" if math.isfinite(error) else "Off beyond measure"
    grade = "fair" if abs(error) <= NEAR_MISS * tolerance else "poor"
    blame = ", owing to the fit" * (bool(by_fit) and abs(of_rule) < abs(error) / 2)
    return grade, f"{off}, outside the tolerance. {by_fit}".strip(), f"o{off[1:]}{blame}"


def _closeness(error: float) -> str:
    """The true value is not known more closely than it was asked for."""
    return brief(float(f"{max(error, REFERENCE_RTOL):.2g}"))


def _about_the_contour(study: ContourStudy, nodes: int, is_within: bool) -> str:
    """It is called good only beside a number that is."""
    needed = study.needed
    aim = brief(study.tolerance) + " on the fit" * rests_on_a_fit(study.integrand)
    if needed is None and study.scheme.tuned:
        return f"No tuned rule was found that reaches {aim} around this x."
    if needed is None:
        return f"With {study.convergence[0][-1]} nodes, this contour does not reach {aim}."
    count, aim = "one node" if needed == 1 else f"{needed} nodes", aim + reach_of(study)
    if is_within and needed <= min(nodes, GOOD_NODES):
        return f"A good contour: {count} reach{'es' * (needed == 1)} {aim}."
    if needed < nodes and not study.errors([nodes])[0] <= study.tolerance:
        return f"With {count}, though not with {nodes}, this contour reaches {aim}."
    return f"This contour{' is costly: it' * (needed > FAIR_NODES)} needs {count} for {aim}."


def _remark(study: ContourStudy, cancellation: float, drift: float, room: float) -> str:
    """The first thing that was measured against the contour, if anything was."""
    contour = study.scheme.contour
    if study.scheme.tuned:
        return ""
    if isinstance(contour, Descent) and contour.obstacle:
        return f"On its way, {contour.obstacle}."
    if room < 0.3:
        return "It passes close to a pole."
    if cancellation > 2.5:
        return "Large parts of the integral cancel along it."
    if drift > 2:
        return "The integrand oscillates along it."
    usual = first_that_stays(*study.convergence, PAPER_TOLERANCE)
    if usual and usual <= GOOD_NODES and study.tolerance < PAPER_TOLERANCE:
        return f"For {brief(PAPER_TOLERANCE)}, it needs only {usual}."
    return ""
