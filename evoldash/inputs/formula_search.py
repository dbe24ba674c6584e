"""The formula behind a grid, if it was made from a few terms A x^a (1−x)^b.

No other fit has the poles of the original, or behaves like it far from the real axis. The powers
are found by Levenberg-Marquardt steps, with the weights projected out. That problem has many local
minima, so a crowd of seeded starts is improved at once.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Real
from .presets import Term

_MOST_TERMS = 5
_POINTS_PER_TERM = 6
# A formula shows itself by a misfit that collapses, to what rounding in a file may leave. A mere
# approximation gains a digit or two with each term.
_EXACT, _ROUNDED, _COLLAPSE = 1e-11, 1e-5, 1e3
_MOST_CANCELLATION = 100.0
# So many starts take so many steps, and then the best of them go on.
_HEATS = ((96, 12), (24, 20), (6, 50))
_SEARCHES = 3
_LOWEST, _HIGHEST = np.array([-0.99, -0.99]), np.array([40.0, 200.0])
_SAME_POWER = 1e-3
_REWRITINGS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1)])


class _Trials(NamedTuple):
    """The first axis counts them."""

    powers: Real  # (a, b) for each term
    weights: Real
    parts: Real  # (points, terms), over the size
    span: Real  # orthonormal columns for the parts
    left: Real  # what the parts leave of the target

    @property
    def misfits(self) -> Real:
        return np.sqrt(np.mean(self.left**2, axis=1))

    @property
    def cancellations(self) -> Real:
        return abs(self.parts).sum(axis=2).mean(axis=1)

    def best(self, count: int) -> "_Trials":
        order = np.argsort(self.misfits)[:count]
        return _Trials(*(each[order] for each in self))


class _Problem:
    def __init__(self, x: Real, y: Real, size: Real) -> None:
        self.logs, self.size = np.column_stack([np.log(x), np.log1p(-x)]), size
        self.target = y / size

    def solved(self, powers: Real) -> _Trials:
        powers = np.clip(powers, _LOWEST, _HIGHEST)
        logs = self.logs @ powers.mT - np.log(self.size)[:, None]
        peaks = logs.max(axis=1)
        columns = np.exp(np.maximum(logs - peaks[:, None], -100))
        span, triangle = np.linalg.qr(columns)
        # Two equal terms would make it singular.
        diagonal = np.einsum("nii->ni", triangle)
        diagonal += np.copysign(1e-14, diagonal)
        shares = np.linalg.solve(triangle, (self.target @ span)[..., None]).mT
        parts, weights = columns * shares, shares[:, 0] * np.exp(np.minimum(-peaks, 300))
        return _Trials(powers, weights, parts, span, self.target - parts.sum(axis=2))

    def _improved(self, trials: _Trials, steps: int) -> _Trials:
        damping = np.full(len(trials.left), 1e-3)
        for _ in range(steps):
            slopes = (trials.parts[..., None] * self.logs[:, None]).reshape(*trials.left.shape, -1)
            slopes -= trials.span @ (trials.span.mT @ slopes)
            norms = np.linalg.norm(slopes, axis=1, keepdims=True) + 1e-30
            slopes /= norms
            normal = slopes.mT @ slopes + damping[:, None, None] * np.eye(slopes.shape[2])
            step = np.linalg.solve(normal, slopes.mT @ trials.left[..., None]) / norms.mT
            moved = self.solved(trials.powers + step.reshape(trials.powers.shape))
            better = moved.misfits < trials.misfits
            for old, new in zip(trials, moved, strict=True):
                old[better] = new[better]
            damping = np.clip(damping * np.where(better, 0.1, 8), 1e-14, 1e6)
            if trials.misfits.min() < _EXACT / 100 or damping.min() > 1:
                break
        return trials

    def refined(self, starts: Real) -> _Trials:
        trials = self.solved(starts)
        for count, steps in _HEATS:
            trials = self._improved(trials.best(count), steps)
        return trials.best(1)

    def first(self) -> _Trials:
        seen = abs(self.target) > 1e-2 * abs(self.target).max()
        design = np.column_stack([self.logs, np.ones(len(self.logs))])[seen]
        guess = np.linalg.lstsq(design, np.log(abs(self.target * self.size)[seen]))[0]
        return self.refined(guess[None, None, :2])

    def extended(self, powers: Real, seed: int) -> _Trials:
        """With one term more. The powers at the two ends are known best, and most are kept."""
        count, random = _HEATS[0][0], np.random.default_rng((seed, len(powers)))
        shape = (count, len(powers) + 1, 2)
        starts = powers.min(axis=0) + random.exponential((1.0, 4.0), shape) - (0.1, 0.5)
        kept, mixed, polynomial = np.array_split(starts, 3)
        kept[:, 1:] = powers
        mixed[:, 0, 0], mixed[:, -1, 1] = powers.min(axis=0)
        polynomial[:] = powers.min(axis=0)
        polynomial[:, 1:, 0] += random.integers(1, 3, (len(polynomial), len(powers))).cumsum(1) / 2
        polynomial[..., 1] += random.normal(0, 0.3, (len(polynomial), 1))
        return self.refined(starts)

    def search(self, seed: int) -> _Trials | None:
        before, found = float(np.sqrt(np.mean(self.target**2))), self.first()
        while not (misfit := found.misfits.item()) < max(_EXACT, min(_ROUNDED, before / _COLLAPSE)):
            if found.weights.size >= min(_MOST_TERMS, self.target.size // _POINTS_PER_TERM):
                return None
            before, found = misfit, self.extended(found.powers[0], seed)
        return found

    def tamest(self, found: _Trials) -> _Trials:
        """As x + (1−x) = 1, the same function can be written with terms that cancel less."""
        count = found.weights.size
        shifts = np.eye(count)[:, None, :, None] * _REWRITINGS[:, None]
        others = self._improved(self.solved(found.powers + shifts.reshape(-1, count, 2)), 4)
        same = others.misfits < max(_EXACT, 3 * found.misfits.item())
        cancellations = np.where(same, others.cancellations, np.inf)
        if cancellations.min() > 0.99 * found.cancellations.item():
            return found
        return self.tamest(self.solved(others.powers[None, cancellations.argmin()]))


def few_terms(x: Real, y: Real, size: Real, known: list[Term]) -> list[Term] | None:
    """The terms that give `y` to within rounding, relative to `size`, if there are such.

    Powers that are those of a `known` term are made equal to them, so that the two can cancel.
    """
    problem = _Problem(x, y, size)
    if abs(problem.target).max() < _ROUNDED:
        return []
    # Where other flavours have a formula, this one probably has too.
    found = next(filter(None, map(problem.search, range(_SEARCHES if known else 1))), None)
    if found is None:
        return None
    misfit = found.misfits.item()
    found = problem.tamest(found)
    # A search that failed with the right count of terms leaves one that is not needed.
    needed = abs(found.parts[0]).max(axis=0) > 100 * misfit
    powers = found.powers[0, needed].round(9)
    for _, *same in known:
        powers[(abs(powers - same) < _SAME_POWER).all(axis=1)] = same
    tidy = problem.solved(np.unique(powers, axis=0)[None])
    found = tidy if tidy.misfits.item() < _ROUNDED else found
    if found.cancellations.item() > _MOST_CANCELLATION:
        return None
    rows = zip(found.weights[0].tolist(), found.powers[0].tolist(), strict=True)
    return [(float(f"{weight:.13g}"), a, b) for weight, (a, b) in rows]
