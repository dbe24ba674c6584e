"""The coupling across flavour thresholds."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Index, Real
from ..errors import InputError
from ..qcd import coupling
from ..qcd.constants import beta


class Running:
    """a = α_s/4π for any nf. Each nf runs from an anchor, found when it is first needed."""

    def __init__(
        self,
        kind: str,
        loops: int,
        alpha_s: float,
        q_ref: float,
        nf_ref: int,
        masses: Sequence[float] | None,
    ) -> None:
        self.nf_ref = nf_ref
        self._run = coupling.RUNNINGS[kind]
        self._loops = loops
        self._masses = masses or ()
        self._anchors = {nf_ref: (q_ref, alpha_s / (4 * math.pi))}

    def a(self, mu: Real, nf: int) -> Real:
        values = self._unchecked(mu, nf)
        if math.isnan(values.sum()):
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
        return self._run(2 * np.log(mu / scale), a, beta(nf, self._loops))

    def _anchor(self, nf: int) -> tuple[float, float]:
        if nf not in self._anchors:
            known = nf - 1 if nf > self.nf_ref else nf + 1
            scale = self._masses[min(nf, known) - 3]
            self._anchors[nf] = scale, self.a(np.array([scale]), known).item()
        return self._anchors[nf]

    def _landau_message(self, mu: float, nf: int) -> str:
        trial = np.geomspace(mu, self._anchor(nf)[0], 2000)
        lowest = trial[~np.isnan(self._unchecked(trial, nf))].min(initial=trial[-1])
        return (
            f"The scale Q = {mu:g} GeV is at or below the Landau pole of the coupling. With these "
            f"settings q, q0 and the masses crossed must be above about {lowest:.3g} GeV."
        )
