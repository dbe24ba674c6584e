"""The couplings across flavour thresholds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from ..arrays import Index, Real
from ..errors import InputError
from ..qcd import coupling
from ..qcd.charges import qed_beta
from ..qcd.constants import beta
from ..qcd.matching.masses import coupling_factors


@dataclass(frozen=True)
class Running:
    """a = α_s/4π for any nf. Each nf runs from an anchor, found when it is first needed.

    Neighbouring nf are matched at μR = `mu_r_ratio` times the threshold.
    """

    kind: str
    loops: int
    alpha_s_ref: float
    q_ref: float
    nf_ref: int
    masses: Sequence[float]
    mu_r_ratio: float
    matching_ratios: Sequence[float] = (1.0, 1.0, 1.0)
    mass_scheme: str = "pole"
    _anchors: dict[int, tuple[float, float]] = field(default_factory=dict)

    def a(self, mu: Real, nf: int) -> Real:
        values = self._unchecked(mu, nf)
        if math.isnan(sum(values.tolist())):
            raise InputError(self._landau_message(float(mu[np.isnan(values)].max()), nf))
        return values

    def alpha_s(self, mu: Real, nf: Index) -> Real:
        values = np.empty(mu.shape)
        for each in set(nf.tolist()):
            values[nf == each] = self.a(mu[nf == each], each)
        return 4 * math.pi * values

    def _unchecked(self, mu: Real, nf: int) -> Real:
        scale, a = self._anchor(nf)
        if mu.size <= 2 and set(mu.tolist()) == {scale}:
            return np.full(mu.shape, a)
        return coupling.RUNNINGS[self.kind](2 * np.log(mu / scale), a, beta(nf, self.loops))

    def _anchor(self, nf: int) -> tuple[float, float]:
        if nf == self.nf_ref:
            return self.q_ref, self.alpha_s_ref / (4 * math.pi)
        if nf not in self._anchors:
            known = nf - 1 if nf > self.nf_ref else nf + 1
            light = min(nf, known)
            ratio = self.matching_ratios[light - 3]
            scale = self.mu_r_ratio * (ratio * self.masses[light - 3])
            a = self.a(np.array([scale]), known).item()
            self._anchors[nf] = scale, self._matched(a, light, self.mu_r_ratio * ratio, nf > known)
        return self._anchors[nf]

    def _matched(self, a: float, light: int, ratio: float, upwards: bool) -> float:
        if self.loops < 3 and ratio == 1:
            return a
        factors = coupling_factors(light, self.mass_scheme, 2 * math.log(ratio), self.loops)

        def above(lower: float) -> float:
            return sum(factor * lower**power for power, factor in enumerate(factors, 1))

        if not above(a / 2) < a < above(2 * a):
            raise InputError(
                f"α_s = {4 * math.pi * a:.3g} at a quark mass is too large to be matched across it."
            )
        if upwards:
            return above(a)
        return float(brentq(lambda lower: above(lower) - a, a / 2, 2 * a, xtol=1e-18))

    def _landau_message(self, mu: float, nf: int) -> str:
        trial = np.geomspace(mu, self._anchor(nf)[0], 2000)
        lowest = trial[~np.isnan(self._unchecked(trial, nf))].min(initial=trial[-1])
        also = "" if self.mu_r_ratio == 1 else ", also when multiplied by mu_r_ratio"
        return (
            f"The scale Q = {mu:g} GeV is at or below the Landau pole of the coupling. With these "
            f"settings q, q0 and the masses crossed must be above about {lowest:.3g} GeV{also}."
        )


@dataclass(frozen=True)
class QedRunning:
    """e = α/4π at one loop. It is continuous at the thresholds."""

    alpha_ref: float
    q_ref: float
    nf_ref: int
    thresholds: Sequence[float]

    def inverse(self, mu: float, nf: int) -> float:
        """1/e."""
        scale, inverse = self.q_ref, 4 * math.pi / self.alpha_ref
        way = 1 if nf > self.nf_ref else -1
        for each in range(self.nf_ref, nf + way, way):
            end = mu if each == nf else self.thresholds[min(each, each + way) - 3]
            scale, inverse = end, inverse - 2 * qed_beta(each) * math.log(end / scale)
        if inverse < 4 * math.pi:
            raise InputError(
                f"With alpha_em = {self.alpha_ref:g}, α passes 1 below Q = {mu:g} GeV, on its way "
                "to the Landau pole of QED: lower alpha_em, or the scales."
            )
        return inverse
