"""The lab's result and verdict, as HTML."""

import html
import math

from ...mellin.contours import Parabola
from ...plots.palette import place_of
from ...studies.contours.fitted import rests_on_a_fit, true_value
from ...studies.contours.lab import Lab
from ...studies.contours.rule_lab import RuleLab
from ...studies.contours.schemes import LABELS

_EXPLAINED = {
    "nodes needed": "The fewest nodes from which on the error stays within the tolerance",
    "cancellation": "The integral of the integrand's size, over the result: 1 if nothing cancels",
    "phase drift": "How far the phase of F turns while |F| is above 1% of its peak",
    "off the true path": "The largest distance from the path of steepest descent, in units of c2",
    "pole clearance": "The distance from the contour to the nearest known singularity",
}
_RELATIVE_TO = "Relative to the largest true value at x^0.95, x and x^1.05"


def readout(lab: Lab) -> str:
    place = place_of(lab.integrand, with_order=True)
    true, error = true_value(lab.integrand)
    half_digit = 5 * 10.0 ** (math.floor(math.log10(abs(true))) - 8) if true else 0
    exact = f"<span>{true:.8g} ± {max(error, half_digit):.0e}</span>"
    if lab.verdict is None:
        return f'<div class="readout">{place} is <b>{exact}</b>. No contour is shown.</div>'
    study, verdict = lab.studies[0], lab.verdict
    origin = ", from the grid itself" * rests_on_a_fit(lab.integrand)
    figures = " ".join(
        f'<span title="{_EXPLAINED[name]}">{name} <b>{value}</b></span>'
        for name, value in verdict.figures.items()
    )
    count = "1 node" if lab.nodes == 1 else f"{lab.nodes} nodes"
    if isinstance(parabola := study.scheme.contour, Parabola):
        figures += (
            f" <span>c0 = {parabola.c0:.5g}, c2 = {parabola.c2:.5g}, c3 = {parabola.c3:.5g}</span>"
        )
    return (
        f'<div class="readout">{place}: <b>{verdict.value:.7g}</b> from {count}, relative error '
        f"<b>{verdict.error:.1e}</b>. Converged: {exact}{origin}.<br>"
        f'<span class="grade {verdict.grade}">{LABELS[study.key]}</span> '
        f'{html.escape(verdict.sentence)}<div class="figures">{figures}</div></div>'
    )


def rule_readout(lab: RuleLab) -> str:
    place, verdict = place_of(lab.integrand, with_order=True), lab.verdict
    count = "1 node" if verdict.nodes == 1 else f"{verdict.nodes:,} nodes"
    origin = ", for the fit" * rests_on_a_fit(lab.integrand)
    return (
        f'<div class="readout">{place}: <b>{verdict.value:.7g}</b> from {count}, relative error '
        f'<b title="{_RELATIVE_TO}">{verdict.error:.1e}</b>. '
        f"Converged: <span>{lab.finding.exact:.8g}</span>{origin}.<br>"
        f'<span class="grade {verdict.grade}">{lab.chosen.label}</span> '
        f"{html.escape(verdict.sentence)}</div>"
    )
