"""How few nodes would do for the same functions and range of x."""

import math
from typing import NamedTuple

import numpy as np

from ....errors import InputError, collected_warnings
from ....mellin.tune import RTOL_RANGE, TunedRule, tune
from .limits import x_text
from .trial import Trial

# A range is worth splitting if ln(1/x) varies by this factor in it.
_WIDE = 20


class Tuning(NamedTuple):
    rule: TunedRule | None
    sentence: str


def tuning(trial: Trial) -> Tuning:
    counted = trial.counts.any(axis=0)
    if not counted.any():
        return Tuning(None, "")
    if trial.rtol < RTOL_RANGE[0]:
        return Tuning(
            None, f"Rules are tuned to {RTOL_RANGE[0]:g} at best: there is none for this."
        )
    low, high = float(trial.x[counted].min()), float(trial.x[counted].max())
    try:
        rule, error = _tuned(trial, low, high)
        if error > trial.rtol:
            none = f"No tuned rule reaches the tolerance for {_span(low, high)}."
            return Tuning(None, none + _in_two(trial, low, high))
    except InputError as refusal:
        return Tuning(None, f"No rule can be tuned for {_span(low, high)}. {refusal}")
    those = "these functions" if len(trial.each) > 1 else "this function"
    return Tuning(
        rule,
        f"A rule tuned to {those} needs {counted_nodes(rule.nodes)} for {_span(low, high)}, with "
        f"an error of at most {error:.1e}.",
    )


def counted_nodes(count: int) -> str:
    return f"{count:,} node{'s' * (count > 1)}"


def _tuned(trial: Trial, low: float, high: float) -> tuple[TunedRule, float]:
    with collected_warnings():  # the report has the moments' cautions, and a miss is said
        rule = tune(list(trial.each), (low, high), trial.rtol)
    within = trial.part(np.flatnonzero((low <= trial.x) & (trial.x <= high)))
    return rule, max(rule.error, within.errors(rule.rule).max())


def _in_two(trial: Trial, low: float, high: float) -> str:
    if high >= 1 or math.log(low) / math.log(high) < _WIDE:
        return ""
    # Nearer to the upper end, where nodes are dearer.
    middle = float(x_text(math.exp(math.log(high) * (math.log(low) / math.log(high)) ** 0.4), 1))
    if not low < middle < high:
        return ""
    counts = []
    for span in ((middle, high), (low, middle)):
        rule, error = _tuned(trial, *span)
        if error > trial.rtol:
            return ""
        counts.append(rule.nodes)
    return (
        f" Two do: {counted_nodes(counts[1])} up to x = {middle:.12g}, and {counts[0]} from there."
    )


def _span(low: float, high: float) -> str:
    return f"{x_text(low)} ≤ x ≤ {x_text(high)}" if low < high else f"x = {x_text(low)}"
