"""The factors by which one code's weights differ from another's."""

import cmath
import itertools
import math
from typing import NamedTuple

from ...arrays import Complex, Real


class Factor(NamedTuple):
    """i^turns · 2^twos · π^pis · x^xs · e^(i·degrees) · rest"""

    turns: int = 0
    twos: int = 0
    pis: int = 0
    xs: int = 0
    degrees: float = 0.0
    rest: float = 1.0

    def at(self, x: Real) -> Complex:
        size = self.rest * 2.0**self.twos * math.pi**self.pis
        return 1j**self.turns * cmath.rect(size, math.radians(self.degrees)) * x**self.xs

    def inverse(self) -> "Factor":
        return Factor(
            -self.turns % 4, -self.twos, -self.pis, -self.xs, -self.degrees, 1 / self.rest
        )

    def __str__(self) -> str:
        # Whichever has the fewer digits: 1/3 rather than 0.333…
        rest, over = f"{self.rest:.14g}", f"{1 / self.rest:.14g}"
        rests = {-1: over} if len(over) + 4 < len(rest) else {1: rest} if self.rest != 1 else {}

        def product(sign: int) -> list[str]:
            twos, pis, xs = (max(sign * power, 0) for power in (self.twos, self.pis, self.xs))
            texts = str(2**twos) * (twos > 0), ("", "π", "π²")[pis], "x" * xs
            return list(filter(None, (rests.get(sign), *texts)))

        above = "".join(product(1)) + "i" * (self.turns % 2)
        if self.degrees:
            above += "·" * bool(above) + f"exp(i·{self.degrees:g}°)"
        below = product(-1)
        under = f"({''.join(below)})" if len(below) > 1 else "".join(below)
        return "−" * (self.turns > 1) + (above or "1") + f"/{under}" * bool(below)


# The simplest first: at x = 1/2, a factor 2 is not taken for 1/x.
FAMILIAR = sorted(
    itertools.starmap(Factor, itertools.product(range(4), range(-2, 3), range(-2, 3), (0, -1, 1))),
    key=lambda each: (abs(each.xs), abs(each.twos) + abs(each.pis) + (each.turns > 0)),
)
