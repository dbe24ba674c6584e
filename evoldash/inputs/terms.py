"""Sums of terms A x^a (1−x)^b that share their exponents."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import beta, betaln, logsumexp

from ..arrays import Complex, Real
from ..mellin.beta import beta_moments
from ..qcd.flavours import ROWS


def momentum_of(terms: Iterable[Sequence[float]]) -> float:
    """∫ x·f dx, for terms (A, a, b)."""
    return sum(size * float(beta(a + 1, b + 1)) for size, a, b in terms)


@dataclass(frozen=True)
class TermSums:
    """Row i is x·f = Σ_k weights[i, k] x^a[k] (1−x)^b[k]."""

    weights: Real
    a: Real
    b: Real

    def combined(self, matrix: Real) -> "TermSums":
        """Linear combinations of the rows. Terms that cancel are dropped, and their poles too."""
        weights = matrix @ self.weights
        kept = (abs(weights) > 1e-15 * (abs(matrix) @ abs(self.weights))).any(axis=0)
        return TermSums(weights[:, kept], self.a[kept], self.b[kept])

    @property
    def pole(self) -> float:
        """The rightmost pole of the moments."""
        return 1 - min(self.a.tolist(), default=np.inf)

    def values(self, x: Real) -> Real:
        """Shape (rows, x). Taken in blocks, since there may be very many terms and points."""
        blocks = np.array_split(x, 1 + x.size * self.a.size // 1_000_000)
        a, b = self.a[:, None], self.b[:, None]
        return np.hstack([self.weights @ (block**a * (1 - block) ** b) for block in blocks])

    def moments(self, z: Complex) -> Complex:
        return self.weights.dot(beta_moments(self.a, self.b, z).view(float)).view(complex)

    def moments_and_cancellation(self, each: Complex) -> tuple[Complex, Real]:
        """The rows' moments from the terms'; and what cancels in that, over what is left."""
        moments = self.weights.dot(each.view(float)).view(complex)
        gross, net = np.add.reduce(abs(self.weights)).dot(abs(each)), np.add.reduce(abs(moments))
        return moments, abs(gross - net) / (net + 1e-300)

    def log_size(self, c: Real) -> Real:
        """ln Σ|terms| of the moments at real points right of the pole."""
        each = betaln(c + self.a[:, None] - 1, self.b[:, None] + 1)
        return logsumexp(each + np.log(abs(self.weights).max(axis=0))[:, None], axis=0)


def many_moments(sums: Sequence[TermSums], each: Complex) -> tuple[Complex, Real]:
    """`moments_and_cancellation` of each, stacked on the axis before the points."""
    sizes, start, points = abs(each), 0, each.shape[1]
    moments, gross = np.empty((len(sums), ROWS, 2 * points)), np.empty((len(sums), points))
    for i, weights in enumerate(s.weights for s in sums):
        own = slice(start, start := start + weights.shape[1])
        weights.dot(each[own].view(float), out=moments[i])
        np.add.reduce(abs(weights)).dot(sizes[own], out=gross[i])
    net = abs(moments.view(complex)).sum(axis=1)
    return moments.view(complex).swapaxes(0, 1), abs(gross - net) / (net + 1e-300)
