"""What the lab's pictures show, in words that they bear out."""

import numpy as np

from ...checks import brief
from ...mellin.descent import Descent
from ...tables.distribution import Evolved
from .gallery import Specimen
from .integrand import REFERENCE_RTOL, Integrand
from .lab import Lab
from .landscape import Landscape
from .schemes import LABELS, TUNED, vertex
from .study import ContourStudy, fault, reach_of

_RIVALS = ("diagonal", "textbook", "talbot", "midpoint", "default")
# Areas that differ by less than this look the same.
_VISIBLE = 0.02


def _needs(study: ContourStudy) -> str:
    if fault(study) or not study.needed:
        return "never does" if fault(study) else f"does not with {study.convergence[0][-1]}"
    return f"needs {study.needed}"


def what_changed(lab: Lab) -> str | None:
    """The tuned contour against the first of the others, if both are shown."""
    tuned = next((study for study in lab.studies if study.key == TUNED), None)
    old = next((study for study in lab.studies if study is not tuned), None)
    if tuned is None or old is None:
        return None
    tolerance = brief(lab.tolerance)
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
        f"The tuned contour reaches {tolerance} with {nodes}{reach_of(tuned)}; "
        f"“{LABELS[old.key]}” {_needs(old)}. It {', '.join(first)}{' and ' * bool(first)}{last}."
    )


def about_the_function(integrand: Integrand, land: Landscape) -> str:
    """What is known of it beside the plots: its story, or its strip."""
    moments, said = integrand.moments, []
    if isinstance(moments, Specimen):
        said.append(f"f^z = {moments.formula}. {moments.story}")
        if moments.inverse:
            said.append(f"Its closed form gives {moments.inverse(integrand.t):.8g}.")
    elif moments.right < np.inf:
        said.append(f"A contour must cross between z = {moments.pole:.4g} and {moments.right:.4g}.")
        if isinstance(moments, Evolved):
            said.append("The pole on the right comes from inverting a heavy quark's matching.")
    if land.right < moments.right < np.inf:
        said.append(f"To see z = {moments.right:.3g}, zoom out or raise x.")
    return " ".join(said)


def _oscillates(study: ContourStudy) -> bool:
    density = np.nan_to_num(study.profile.density)
    signs = np.sign(density[abs(density) > 0.01 * abs(density).max()])
    return bool(np.count_nonzero(np.diff(signs)) > 1)


def _is_nearly_gaussian(study: ContourStudy) -> bool:
    t, shape = study.profile.z.imag, study.profile.density / study.profile.density[0]
    width = 2 / np.sqrt(np.pi) * np.trapezoid(abs(shape), t)
    return bool(abs(shape - np.exp(-((t / width) ** 2))).max() < 0.1)


def _stops_short(study: ContourStudy) -> bool:
    return isinstance(path := study.scheme.contour, Descent) and path.is_cut_short


def _final_level(study: ContourStudy) -> float:
    """The error at which more nodes have ceased to help. It is NaN if they have not."""
    last = study.convergence[1][-3:]
    return float(last[-1]) if 10 * REFERENCE_RTOL < last.max() < 2 * last.min() else np.nan


def about_the_areas(lab: Lab) -> str:
    for study in lab.studies:
        if fault(study):
            return (
                f"“{LABELS[study.key]}” does not enclose the area x·f: it passes a singularity on "
                "the wrong side, or runs off to where the integrand grows."
            )
        counts, errors = study.convergence
        if not (_stops_short(study) or errors[-1] < max(_VISIBLE, lab.tolerance)):
            return (
                f"The area under a whole curve should be x·f. “{LABELS[study.key]}” misses it even "
                f"with {counts[-1]} nodes."
            )
    if not lab.studies:
        return ""
    studies, short = (
        {study.key: study for study in lab.studies},
        any(map(_stops_short, lab.studies)),
    )
    text = f"Every curve has the same area, x·f{', but the true path stops short' * short}."
    if "textbook" in studies and _oscillates(studies["textbook"]):
        text += " The textbook line oscillates."
    if "kosower" in studies and _is_nearly_gaussian(studies["kosower"]):
        text += " The parabola gives nearly a Gaussian."
    return text


def about_convergence(lab: Lab) -> str:
    studies = {study.key: study for study in lab.studies}
    text = "The mark shows your count."
    if TUNED in studies:
        text += " Each tuned rule shows its worst over a band of x, so luck does not count."
    true, parabola = studies.get("descent"), studies.get("kosower")
    if true and isinstance(path := true.scheme.contour, Descent):
        loses = parabola and (parabola.needed or np.inf) < (true.needed or np.inf)
        reason = path.obstacle or "its own shape, dz/du, is what the rule must follow"
        if loses:
            text += f" The true path loses to the parabola, since {reason}."
        elif path.is_cut_short and _final_level(true) > 0:
            text += f" The true path levels off, since {reason}."
    if any(_final_level(studies[key]) < lab.tolerance for key in _RIVALS if key in studies):
        text += " A rival levels off where its tail is cut."
    return text
