"""What the lab's pictures show, in words that they bear out."""

import numpy as np

from ..checks import brief
from ..mellin.descent import Descent
from .contour import ContourStudy, fault
from .lab import Lab
from .schemes import LABELS, TUNED, vertex


def _needs(study: ContourStudy) -> str:
    if fault(study) or not study.needed:
        return "never does" if fault(study) else f"does not with {study.convergence[0][-1]}"
    return f"needs {study.needed}"


def what_changed(lab: Lab) -> str | None:
    """The tuned contour against the one that is judged, if both are shown."""
    tuned = next((study for study in lab.studies[1:] if study.key == TUNED), None)
    if tuned is None:
        return None
    old, tolerance = lab.studies[0], brief(lab.tolerance)
    if not tuned.needed:
        return f"No tuned contour was found that reaches {tolerance} around this x."
    nodes = "one node" if tuned.needed == 1 else f"{tuned.needed} nodes"
    new_z, old_z = (study.profile.z for study in (tuned, old))
    width, shift = vertex(lab.integrand)[1], float(new_z[0].real - old_z[0].real)
    # How far each has bent to the left, two widths of the saddle above the axis.
    new_bend, old_bend = (
        z[0].real - np.interp(2 * width, np.maximum.accumulate(z.imag), z.real)
        for z in (new_z, old_z)
    )
    changes = []
    if abs(shift) > 0.15 * width:
        side = "right" if shift > 0 else "left"
        changes.append(
            f"crosses the axis further {side} ({new_z[0].real:.3g}, not {old_z[0].real:.3g})"
        )
    if abs(new_bend - old_bend) > 0.2 * width:
        changes.append(
            "bends left sooner" if new_bend > old_bend else "stays further from the axis"
        )
    changes.append("spaces its nodes evenly along a hyperbola")
    *first, last = changes
    return (
        f"The tuned contour reaches {tolerance} with {nodes}, for every x near this one; "
        f"“{LABELS[old.key]}” {_needs(old)}. It {', '.join(first)}{' and ' * bool(first)}{last}."
    )


def _keeps_its_sign(study: ContourStudy) -> bool:
    density = study.profile.density
    return bool(np.nanmin(density / density[0]) > -0.05)


def about_the_areas(lab: Lab) -> str:
    faulty = [study for study in lab.studies if fault(study)]
    if faulty:
        return (
            f"“{LABELS[faulty[0].key]}” does not enclose the area x·f: it has lost a pole, or "
            "runs off to where the integrand grows."
        )
    keys = {study.key for study in lab.studies}
    short = any(isinstance(c := s.scheme.contour, Descent) and c.is_cut_short for s in lab.studies)
    text = f"Every curve has the same area, x·f{', but the true path stops short' * short}."
    if "textbook" in keys:
        text += " The textbook line oscillates."
    kosower = next((study for study in lab.studies if study.key == "kosower"), None)
    if kosower and (kosower.needed or np.inf) <= 6 and _keeps_its_sign(kosower):
        text += " The parabola gives nearly a Gaussian."
    return text


def about_convergence(lab: Lab) -> str:
    studies = {study.key: study for study in lab.studies}
    text = "Marks show your count."
    if TUNED in studies:
        text += " Each tuned rule shows its worst over a band of x, so luck does not count."
    true, parabola = studies.get("descent"), studies.get("kosower")
    if true and isinstance(path := true.scheme.contour, Descent):
        loses = parabola and (parabola.needed or np.inf) < (true.needed or np.inf)
        reason = path.obstacle or "its own shape, dz/du, is what the rule must follow"
        if loses:
            text += f" The true path loses to the parabola, since {reason}."
        elif path.obstacle:
            text += f" The true path levels off, since {reason}."
    if studies.keys() & {"diagonal", "textbook", "talbot", "midpoint", "default"}:
        text += " Rivals level off where their tails are cut."
    return text
