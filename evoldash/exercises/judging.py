"""Comparing an answer with what the engine gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Feedback:
    right: bool
    text: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"✓ Right. {self.text}" if self.right else f"✗ {self.text}"


Judge = Callable[[object], Feedback]


def numbers(
    names: tuple[str, ...],
    expected: Callable[[], ArrayLike],
    moral: str,
    within: float = 0.01,
    slips: Mapping[str, Callable[[], ArrayLike]] | None = None,
) -> Judge:
    """For an answer of one number for each of `names`. `slips` are common wrong ones, by cause."""

    def judge(answer: object) -> Feedback:
        try:
            given = np.ravel(np.asarray(answer, dtype=float))
        except (TypeError, ValueError):
            given = np.empty(0)
        if given.size != len(names) or not np.isfinite(given).all():
            count = "one number" if len(names) == 1 else f"{len(names)} numbers"
            return Feedback(False, f"Give {count}: {'; '.join(names)}.")
        off = given / np.ravel(expected()) - 1
        if (abs(off) <= within).all():
            return Feedback(True, moral)
        for cause, slip in (slips or {}).items():
            if np.allclose(given, np.ravel(slip()), rtol=within, atol=0):
                return Feedback(False, cause)
        faults = [
            f"{name} ({value:.4g}) is too {'high' if error > 0 else 'low'}"
            for name, value, error in zip(names, given, off, strict=True)
            if abs(error) > within
        ]
        return Feedback(False, f"Not yet: {', and '.join(faults)}.")

    return judge
