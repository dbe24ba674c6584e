"""The four ways to give a rule, as one."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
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
_MOST_NODES_IN_ALL = 2_000_000


class Given(NamedTuple):
    at: Callable[[float], Rule]
    name: str = "The rule"
    remark: str = ""  # whose it is, and what it was made for

    def grouped(self, x: Real) -> dict[Rule, Index]:
        """Each rule that is used, with the positions of its x."""
        groups: dict[Rule, list[int]] = defaultdict(list)
        nodes = 0
        for position, at in enumerate(x.tolist()):
            nodes += 0 if (rule := self.at(at)) in groups else rule.nodes
            if nodes > _MOST_NODES_IN_ALL:
                raise InputError(
                    f"The rules for these x have over {_MOST_NODES_IN_ALL:,} nodes in all. Ask for "
                    "fewer x."
                )
            groups[rule].append(position)
        return {rule: np.array(positions) for rule, positions in groups.items()}


def given(rule: AnyRule | Given) -> Given:
    if isinstance(rule, Given):
        return rule
    if isinstance(rule, str) and not PurePath(rule).suffix:
        code = CODES[checks.choice("rule", rule.lower(), CODES)]
        return Given(code.rule, f"{code.label}'s rule", code.remark)
    if fixed := _plain(rule):
        if not isinstance(rule, TunedRule):
            return Given(partial(_always, fixed))
        remark = "It was tuned for {:.4g} ≤ x ≤ {:.4g}.".format(*rule.x_range)
        return Given(partial(_always, fixed), "The tuned rule", remark)
    if not callable(rule):
        raise InputError(
            f"rule = {checks.shown(rule)} must be an evoldash.Rule, a tuned rule, a function "
            f"from x to a Rule, or one of {', '.join(CODES)}. For a file, use read_rule."
        )
    return Given(partial(_answer, rule))


def _always(rule: Rule, x: float) -> Rule:
    return rule


def _answer(function: Callable[[float], object], x: float) -> Rule:
    if found := _plain(answer := function(x)):
        return found
    raise InputError(f"rule({x:g}) gives {checks.shown(answer)}: it must be an evoldash.Rule.")


def _plain(rule: object) -> Rule | None:
    if isinstance(rule, Rule):
        return rule
    nodes = rule.rule if isinstance(rule, TunedRule) else rule
    return Rule(nodes.z, nodes.weights) if isinstance(nodes, Quadrature) else None
