"""The lab's heading, as HTML: one sentence, the details under it, and the legend."""

import html
import math
from collections.abc import Iterable

from ...mellin.contours import Parabola
from ...plots.chart import Chart
from ...plots.palette import label_of, place_of, variable_of
from ...studies.contours.comparison import about_the_function, what_changed
from ...studies.contours.fitted import about_the_fit, rests_on_a_fit, true_value
from ...studies.contours.integrand import Integrand
from ...studies.contours.lab import Lab
from ...studies.contours.rule_lab import RuleLab
from ...studies.contours.schemes import LABELS, TUNED
from ...studies.contours.study import GOOD_NODES
from ...tables.distribution import Evolved
from ..refusals.wording import in_page_words
from ..style import paragraph
from .legend import action, contour_legend, plain_legend

_EXPLAINED = {
    "nodes needed": "The fewest nodes from which on the error stays within the tolerance",
    "cancellation": "The integral of the integrand's size, over the result: 1 if nothing cancels",
    "phase drift": "How far the phase of F turns while |F| is above 1% of its peak",
    "off the true path": "The largest distance from the path of steepest descent, in units of c2",
    "pole clearance": "The distance from the contour to the nearest known singularity",
}
_RELATIVE_TO = "Relative to the largest true value at x^0.95, x and x^1.05"


def readout(lab: Lab, source: str = "") -> str:
    """`source` names a loaded set, or is empty."""
    true, error = true_value(lab.integrand)
    half_digit = 5 * 10.0 ** (math.floor(math.log10(abs(true))) - 8) if true else 0
    origin = ", from the grid itself" * rests_on_a_fit(lab.integrand)
    exact = f"Converged: <nobr>{true:.8g} ± {max(error, half_digit):.0e}</nobr>{origin}."
    notes = (
        what_changed(lab),
        about_the_fit(lab.integrand),
        *map(in_page_words, lab.missing.values()),
    )
    aside = _notes(about_the_function(lab.integrand, lab.landscape))
    if (verdict := lab.verdict) is None:
        answer = f"{_equation(lab.integrand, source, true, 0)}. No contour is shown."
        return _heading("", answer, exact + _notes(*notes), aside, contour_legend(lab, ""))
    study = lab.studies[0]
    stated = _equation(lab.integrand, source, verdict.value, verdict.error)
    answer = f"{_nodes_give(lab.nodes)} {stated}: {html.escape(verdict.gist)}."
    figures = " ".join(
        f'<span title="{_EXPLAINED[name]}">{name} <b>{value}</b></span>'
        for name, value in verdict.figures.items()
        if lab.pending is None or name != "off the true path"
    )
    if isinstance(parabola := study.scheme.contour, Parabola):
        figures += (
            f" <span>c0 = {parabola.c0:.5g}, c2 = {parabola.c2:.5g}, c3 = {parabola.c3:.5g}</span>"
        )
    details = (
        f"<b>{LABELS[study.key]}.</b> {html.escape(verdict.sentence)} The sum is "
        f"{verdict.value:.7g}, with a relative error of {verdict.error:.1e}. {exact}"
        f'<div class="figures">{figures}</div>{_notes(*notes)}'
    )
    offer = ""
    if TUNED not in (*(each.key for each in lab.studies), *(lab.pending or ()), *lab.missing):
        if verdict.passed and (verdict.needed or 0) <= GOOD_NODES:
            details += action("better", "Try for fewer nodes")
        else:
            offer = action("better", "Find a better contour")
    return _heading(verdict.grade, answer, details, aside, contour_legend(lab, offer))


def rule_readout(lab: RuleLab, source: str, charts: Iterable[Chart], advised: bool) -> str:
    verdict, origin = lab.verdict, ", for the fit" * rests_on_a_fit(lab.integrand)
    stated = _equation(lab.integrand, source, verdict.value, verdict.error)
    answer = f"{_nodes_give(verdict.nodes)} {stated}. {html.escape(verdict.sentence)}"
    details = (
        f"{place_of(lab.integrand)} sums to {verdict.value:.7g}, with a relative error of "
        f'<span title="{_RELATIVE_TO}">{verdict.error:.1e}</span>. '
        f"Converged: {lab.finding.exact:.8g}{origin}."
        + _notes(lab.report.headline, about_the_fit(lab.integrand))
    )
    aside = _notes(lab.chosen.remark, about_the_function(lab.integrand, lab.landscape))
    better = "Try for fewer nodes" if lab.report.passed else "Find a better rule"
    legend = plain_legend(charts, "" if advised else action("better", better))
    return _heading(verdict.grade, answer, details, aside, legend)


def _heading(grade: str, answer: str, details: str, aside: str, legend: str) -> str:
    dot = f'<i class="dot {grade}" role="img" aria-label="{grade or "no verdict"}"></i>'
    return (
        f'<details class="details"><summary class="readout" data-key="details">{dot}'
        f'<span class="answer">{answer}</span><span class="unfold">Details</span></summary>'
        f'<div class="unfolded">{details}</div></details>{aside}{legend}'
    )


def _notes(*texts: str | None) -> str:
    return "".join(paragraph("note", text) for text in texts if text)


def _nodes_give(count: int) -> str:
    return "1 node gives" if count == 1 else f"{count:,} nodes give"


def _equation(integrand: Integrand, source: str, value: float, error: float) -> str:
    """With the digits that mean something."""
    digits = 8 if not error else math.ceil(-math.log10(abs(error))) if abs(error) < 1 else 0
    number, moments = f"<b>{value:.{min(max(digits + 1, 3), 8)}g}</b>", integrand.moments
    name = label_of(moments) if isinstance(moments, Evolved) else "x·f"
    stated = f"{name} = {number}" if math.isfinite(value) else f"<b>no finite sum</b> for {name}"
    at = f"at <nobr>{variable_of(moments)} = {integrand.x:g}</nobr>"
    if not isinstance(moments, Evolved):
        return f"{stated} {at}"
    origin = ", ".join(filter(None, (html.escape(source), moments.theory.order)))
    return f"{stated} {at}, <nobr>Q = {moments.q:g} GeV</nobr> ({origin})"
