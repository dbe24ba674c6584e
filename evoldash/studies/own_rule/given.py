"""The four ways to give a rule, as one."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ... import checks
from ...arrays import Index, Real
from ...errors import InputError
from ...mellin.codes import CODES
from ...mellin.contours import Quadrature
from ...mellin.rule import Rule
from ...mellin.tune import TunedRule

AnyRule = Rule | TunedRule | Callable[[float], Rule | TunedRule] | str


class Given(NamedTuple):
    at: Callable[[float], Rule]
    name: str = "The rule"
    remark: str = ""  # whose it is, and what it was made for

    def grouped(self, x: Real) -> dict[Rule, Index]:
        """Each rule that is used, with the positions of its x."""
        groups = defaultdict(list)
        for position, at in enumerate(x.tolist()):
            groups[self.at(at)].append(position)
        return {rule: np.array(positions) for rule, positions in groups.items()}


def given(rule: AnyRule | Given) -> Given:
    if isinstance(rule, Given):
        return rule
    if isinstance(rule, str):
        code = CODES[checks.choice("rule", rule.lower(), CODES)]
        return Given(code.rule, f"{code.label}'s rule", code.remark)
    if fixed := _plain(rule):
        if not isinstance(rule, TunedRule):
            return Given(lambda _: fixed)
        remark = "It was tuned for {:.4g} ≤ x ≤ {:.4g}.".format(*rule.x_range)
        return Given(lambda _: fixed, "The tuned rule", remark)
    if not callable(rule):
        raise InputError(
            f"rule = {checks.shown(rule)} must be an evoldash.Rule, a tuned rule, a function "
            f"from x to a Rule, or one of {', '.join(CODES)}. For a file, use read_rule."
        )

    def at(x: float) -> Rule:
        if found := _plain(answer := rule(x)):
            return found
        raise InputError(f"rule({x:g}) gives {checks.shown(answer)}: it must be an evoldash.Rule.")

    return Given(at)


def _plain(rule: object) -> Rule | None:
    if isinstance(rule, Rule):
        return rule
    nodes = rule.rule if isinstance(rule, TunedRule) else rule
    return Rule(nodes.z, nodes.weights) if isinstance(nodes, Quadrature) else None
