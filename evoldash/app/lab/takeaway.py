"""What is exported from the lab beside its plots: its rules, and the Python that applies one."""

from collections.abc import Sequence

from ...formats.csv_text import caution_lines
from ...formats.rules.writer import rule_text
from ...models.settings import Settings
from ...plots.palette import place_of
from ...studies.contours.fitted import rests_on_a_fit
from ...studies.contours.lab import Lab
from ...studies.contours.rule_lab import RuleLab, Rules
from ...studies.contours.schemes import LABELS
from ...studies.contours.study import about_the_rule
from ..exports.snippet import evolved_code, function_lines, judging_lines, physics


def rules_of(lab: Lab | RuleLab, advised: Rules, cautions: Sequence[str]) -> Rules:
    place, remarks = place_of(lab.integrand, with_order=True), caution_lines(cautions)
    if rests_on_a_fit(lab.integrand):
        remarks.append("The input is a grid, and these figures are for a fit to it.")
    if isinstance(lab, RuleLab):
        found = advised | lab.as_used(place)
    else:
        found = {
            LABELS[study.key]: (applied.rule, about_the_rule(study, applied, place))
            for study, applied in zip(lab.studies, lab.sums, strict=True)
        }
    return {name: (rule, [*about, *remarks]) for name, (rule, about) in found.items()}


def python_lines(lab: Lab | RuleLab, s: Settings, rules: Rules, name: str | None) -> list[str]:
    """With the rule of that `name`, or else the first."""
    if isinstance(lab, RuleLab):
        return judging_lines(s, sorted({s.x, *lab.report.x.tolist()}), [s.q])
    lines = (
        function_lines(s)
        if s.other_function()
        else [*physics(s, s.evolved(s.x).source), f"moments = {evolved_code(s, repr(s.q))}"]
    )
    chosen, about = rules.get(name or "") or next(iter(rules.values()))
    lines += ["", *rule_text(chosen, "python", about).splitlines(), "", ""]
    return [*lines, f"print(xf(moments, {s.x!r}), ed.invert(moments, {s.x!r}).values)"]
