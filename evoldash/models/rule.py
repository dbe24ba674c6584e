"""Somebody's own rule, for the lab and the map to check."""

from dataclasses import dataclass

import param

from .. import typed
from ..errors import InputError
from ..mellin.codes import CODES
from ..mellin.rule import MOST_POINTS, Panels, Rule
from ..studies.contours.integrand import X_RANGE
from ..studies.contours.rule_lab import ChosenRule
from .fields import choice, number

NO_RULE, RAY, FILE = "none", "ray", "file"
RAY_NAMES = ("ray_crossing", "ray_angle", "ray_edges", "ray_points")
RULE_NAMES = ("rule", *RAY_NAMES, "rule_file")
RANGE_NAMES = ("x_from", "x_to")
NOT_IN_LINK = "A link cannot hold an uploaded rule: send the file with it."
_MOST_EDGES = 200


@dataclass(frozen=True, eq=False)
class RuleFile:
    name: str
    rule: Rule


class RuleSettings(param.Parameterized):
    rule = choice(NO_RULE, "Check a rule", (NO_RULE, *CODES, RAY, FILE))
    ray_crossing = number(1.9, "Crossing", (-1e9, 1e9))
    ray_angle = number(135.0, "Angle (°)", (0, 180))
    ray_edges = param.List([0.0, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0], label="Edges")
    ray_points = param.Integer(8, label="Points", bounds=(1, MOST_POINTS))
    rule_file = param.Parameter(precedence=-1, doc="The `RuleFile` that was last uploaded.")
    x_from = number(1e-5, "Lowest x", X_RANGE)
    x_to = number(0.95, "Highest x", X_RANGE)

    @property
    def has_rule(self) -> bool:
        return self.rule != NO_RULE

    def ray(self) -> Panels:
        return Panels(self.ray_crossing, self.ray_angle, tuple(self.ray_edges), self.ray_points)

    def chosen_rule(self) -> ChosenRule:
        if self.rule in CODES:
            return ChosenRule(self.rule, CODES[self.rule].label, CODES[self.rule].remark)
        if self.rule == RAY:
            return ChosenRule(self.ray().rule(), "Your ray")
        if not (file := self.rule_file):
            raise InputError(f"Choose the file with the rule, under Controls. {NOT_IN_LINK}")
        return ChosenRule(file.rule, "Your file", f"It was read from “{file.name}”. {NOT_IN_LINK}")


def edges_from(text: str) -> list[float]:
    """Where semicolons or spaces alone part them, a comma is a decimal one."""
    plain = text.strip().strip("[]()")
    parts = plain.replace(";", " ").split()
    if len(parts) < 2 or any(part.strip(",") != part for part in parts):
        parts = typed.listed(plain)
    if len(parts) > _MOST_EDGES:
        raise InputError(f"Edges: there are over {_MOST_EDGES}. Upload such a rule as a file.")
    return [typed.number("Edges", part) for part in parts]
