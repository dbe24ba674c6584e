"""Why a rule misses, by measurement. The causes are tried in the order of `CAUSES`."""

import math
from functools import cached_property, partial

import numpy as np

from ...arrays import Complex, Real
from ...mellin.moments import Moments
from ...mellin.rule import Rule
from .digits import digits_of
from .integrals import EPSILON, Sampled, along, beyond, powers
from .path import PLAUSIBLE, path_of
from .truth import NOTHING, Truth, accuracy_for

CAUSES = OK, SINGULARITY, CANCELLATION, TAIL, SPACING = (
    "ok",
    "singularity",
    "cancellation",
    "tail",
    "spacing",
)
# Outside the strip, a path is cleared only if it gives the true value this closely.
_CLEARED = 1e-7
_NUDGE = 2.0**-36


class Inquiry:
    """Into one rule at some x where it fails. `at_nodes` holds f^z."""

    def __init__(
        self, rule: Rule, moments: Moments, at_nodes: Complex, x: Real, truth: Truth, rtol: float
    ) -> None:
        self._rule, self._moments, self._at_nodes, self._x = rule, moments, at_nodes, x
        self._truth, self._path = truth, path_of(rule)
        self._function = partial(moments, rtol=accuracy_for(rtol))
        self._terms = rule.weights * powers(x, rule.z) * at_nodes
        self._values = self._terms.imag.sum(axis=1)
        self._misses = abs(self._values - truth.values)
        # Any rounding is too much beside a true zero. There, a cause must explain the miss.
        beside_zero = np.where(truth.scales == 0, np.nan_to_num(self._misses, posinf=0) / 100, 0)
        self._allowed = rtol * truth.scales + beside_zero + truth.errors + NOTHING

    def cause(self, i: int) -> tuple[str, str]:
        """At the i-th x, with the reason as a clause."""
        if reason := self._wrong_side(i):
            return SINGULARITY, reason
        if reason := self._lost_digits(i):
            return CANCELLATION, reason
        tail = self._tails[i]
        if abs(tail) > abs(self._values[i] + tail - self._truth.values[i]):
            where = "still grows" if self._grows(i) else "has not died away"
            return TAIL, f"it ends at |z| = {abs(self._path.end):.3g}, where the integrand {where}"
        if self._starts_late(i):
            start = self._path.places.min()
            return SPACING, f"it has no node on the first {start:.3g} of its path, from the axis"
        if self._path.z.size > 3 and not abs(np.log(complex(self._path.misfit))) < PLAUSIBLE:
            return SPACING, "its weights do not measure the way from node to node"
        return SPACING, "its nodes are too far apart to follow the integrand"

    def guess(self, i: int) -> tuple[str, str]:
        """Where the true value is too doubtful: by what spoils that, unless the path is amiss."""
        if self._outside:
            return SINGULARITY, self._outside
        rounding = EPSILON * abs(self._terms[i]).sum() + self._noise[i]
        is_rounding = self._truth.errors[i] < 1e4 * rounding + NOTHING
        is_close = self._truth.doubts[i] < _CLEARED
        cause = CANCELLATION if is_rounding or is_close else SINGULARITY
        return cause, "the true value is itself too doubtful to judge by"

    def _wrong_side(self, i: int) -> str:
        path, moments = self._path, self._moments
        if moments.is_trusted:
            return self._outside
        if self._outside:
            lost, doubt = (each[i] for each in self._unexplained)
            return "" if lost + doubt <= self._enough[i] else self._outside
        if self._on_path.is_stuck[i]:
            return "its path runs through a singularity"
        lost, doubt = (each[i] for each in self._unexplained)
        if not lost > self._allowed[i] + 3 * doubt:
            return ""
        if path.is_closed:
            return "its path closes without going round every singularity"
        return "its path leaves out a singularity off the real axis, or runs across a cut"

    def _lost_digits(self, i: int) -> str:
        z, sizes = self._rule.z, abs(self._terms[i])
        if not (finite := np.isfinite(sizes)).all():
            at = np.where(finite, np.inf, abs(z)).argmin()
            what = (
                "the integrand overflows"
                if np.isfinite(self._at_nodes[at])
                else "the function is not finite"
            )
            return f"{what} at the node z = {z[at]:.4g}"
        # A noisy function rounds worse than arithmetic does. That counts if it explains the miss.
        is_noisy = self._noise[i] > max(self._allowed[i], self._misses[i] / 10)
        if not (EPSILON * sizes.sum() > self._allowed[i] or is_noisy):
            return self._too_few_digits(i)
        why = ", as it bends to where the integrand grows" if self._grows(i) else ""
        if not self._truth.scales[i]:
            return f"its terms must cancel to zero, and rounding is what is left{why}"
        excess = self._truth.part(np.array(i)).relative(sizes.sum())
        return f"its terms are {excess:.0e} times their sum, which drowns in their rounding{why}"

    def _too_few_digits(self, i: int) -> str:
        """Rounding in the rule as it was written down, if that explains the miss."""
        if (digits := digits_of(self._rule)) is None:
            return ""
        # A node that is off moves its term by about this much.
        levers = 1 + abs(self._rule.z * math.log(self._x[i]))
        scatter = 10.0 ** (1 - digits) * np.linalg.norm(self._terms[i] * levers)
        if not scatter > self._misses[i] or abs(self._tails[i]) > self._misses[i] / 2:
            return ""
        return f"its nodes and weights have only {digits} digits, and more than that cancel"

    def _starts_late(self, i: int) -> bool:
        """Whether most of the miss is the integral before the first node's own step."""
        path = self._path
        gap = path.places.min() - (step := abs(path.steps[0])) / 2
        if not gap > step / 4:
            return False
        corners = path.point(np.array([0, gap]))
        lost = along(self._function, corners, self._x[[i]], self._misses[[i]] / 100).values[0]
        return bool(abs(self._values[i] + lost - self._truth.values[i]) < self._misses[i] / 2)

    def _grows(self, i: int) -> bool:
        """Whether the integrand is much larger at the last node than at the first."""
        ends = [self._path.places.argmin(), self._path.places.argmax()]
        first, last = abs(self._terms[i, ends] / self._rule.weights[ends])
        return bool(last > 10 * first)

    @property
    def _outside(self) -> str:
        """If it crosses the real axis outside the strip."""
        c, pole, right = self._path.crossing, self._moments.pole, self._moments.right
        for edge, sign, side in (
            (pole, 1, "left of the pole"),
            (right, -1, "right of the singularity"),
        ):
            if math.isclose(c, edge, rel_tol=1e-9, abs_tol=1e-9):
                return f"it crosses the real axis on the edge of the strip, at z = {edge:.4g}"
            if sign * (c - edge) < 0:
                return f"it crosses the real axis at {round(c, 9):.4g}, {side} at z = {edge:.4g}"
        return ""

    @property
    def _enough(self) -> Real:
        """How closely the path's own integral is needed."""
        if not self._outside:
            return self._allowed
        return np.minimum(self._allowed, _CLEARED * self._truth.scales + 3 * self._truth.errors)

    @cached_property
    def _on_path(self) -> Sampled:
        return along(self._function, self._path.corners(), self._x, self._enough / 100)

    @property
    def _remainders(self) -> Real:
        return self._truth.values - self._on_path.values

    @cached_property
    def _beyond(self) -> tuple[Real, Real]:
        if self._path.is_closed:
            return np.zeros(self._x.size), np.zeros(self._x.size)
        within = self._enough + np.nan_to_num(self._on_path.doubts, posinf=0)
        return beyond(self._function, self._path.end, self._x, self._remainders, within)

    @cached_property
    def _unexplained(self) -> tuple[Real, Real]:
        """What neither the path nor its continuation holds, and the error of that."""
        doubts = self._on_path.doubts
        if (abs(self._remainders) + doubts <= self._enough).all():
            return abs(self._remainders), doubts
        return abs(self._remainders - self._beyond[0]), doubts + self._beyond[1]

    @cached_property
    def _tails(self) -> Real:
        """What the path leaves of the true value, unless that is too hard to measure."""
        doubts = self._on_path.doubts + self._truth.errors
        known = doubts < self._misses / 10
        return (
            self._remainders if known.all() else np.where(known, self._remainders, self._beyond[0])
        )

    @cached_property
    def _noise(self) -> Real:
        """Twice the scatter of the sum, from second differences over too short a way to curve."""
        z, weights = self._rule.z, self._rule.weights
        nudged = z * (1 + _NUDGE * np.array([[-1], [1]]))
        around = weights * (powers(self._x, nudged) * self._function(nudged)).sum(axis=1)
        return 2 * np.linalg.norm(np.nan_to_num(around - 2 * self._terms), axis=1) / math.sqrt(6)
