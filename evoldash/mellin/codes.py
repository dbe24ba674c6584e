"""The rules of other Mellin-space codes, with their credits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from .. import checks
from ..errors import InputError
from .contours import Talbot, midpoint
from .rule import Panels, Rule

_PEGASUS_EDGES = (0, 0.1, 0.3, 0.6, 1, 1.6, 2.4, 3.5, 5, 7, 10, 14, 19, 25, 32, 40, 50, 63, 80)
# Below each x, only so many of the panels are used.
_PEGASUS_PANELS = ((0.01, 8), (0.3, 11), (0.7, 14), (math.inf, 18))
_JAM = Panels(1.9, 135, (*_PEGASUS_EDGES[:-1], *range(70, 151, 10)), 16)
_GEPARD = Panels(1.35, 90, (0, 0.01, 0.08, 0.15, 0.3, 0.5, 1, 1.5, 2, 4, 6, 8, 10), 8)


@dataclass(frozen=True)
class Code:
    label: str
    credit: str
    made_for: str
    _at: Callable[[float], Rule]
    x_below: float = math.inf  # where its rule has a meaning

    @property
    def remark(self) -> str:
        """To be said wherever it is judged."""
        return (
            f"{self.label}'s rule ({self.credit}) was made for that code's own integrands and "
            f"range of x: {self.made_for}."
        )

    def rule(self, x: float) -> Rule:
        x = checks.number("x", x, 0, math.inf, open_low=True)
        if x >= self.x_below:
            raise InputError(
                f"{self.label}'s rule has no meaning at x = {x:g}: it is defined for "
                f"x < {self.x_below:g}."
            )
        return self._at(x)


@cache
def _on_ray(panels: Panels) -> Rule:
    return panels.rule()


def _everywhere(panels: Panels, x: float) -> Rule:
    return _on_ray(panels)


def _pegasus(x: float) -> Rule:
    panels = next(count for below, count in _PEGASUS_PANELS if x < below)
    return _on_ray(Panels(1.9, 135, _PEGASUS_EDGES[: panels + 1], 8))


def _mela(x: float) -> Rule:
    """At θ = π(2j + 1)/33, for j = 0 … 15."""
    found = midpoint(Talbot(1, min(-13.2 / math.log(x), 10)), 32 * np.pi / 33, 16)
    return Rule(found.z, found.weights)


CODES = {
    "pegasus": Code("PEGASUS", "A. Vogt, hep-ph/0408244", "evolved parton distributions", _pegasus),
    "jam": Code(
        "JAM",
        "the JAM collaboration, QCDHUB/jam3d",
        "its fits of distributions",
        partial(_everywhere, _JAM),
    ),
    "mela": Code("MELA", "V. Bertone, vbertone/MELA", "evolved distributions", _mela, 1),
    "gepard": Code(
        "Gepard",
        "K. Kumerički, kkumer/gepard",
        "Mellin-Barnes integrals at small x",
        partial(_everywhere, _GEPARD),
    ),
}
