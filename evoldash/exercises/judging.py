"""Comparing an answer with what the engine gives."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask, Real
from .slips import Question

_WITHIN = 0.01
# In units of the right answer. A slip may give zero, which a student gets only to within rounding.
_ZERO = 1e-9


@dataclass(frozen=True)
class Feedback:
    right: bool
    text: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"✓ Right. {self.text}" if self.right else f"✗ {self.text}"


Judge = Callable[[object], Feedback]


def numbers(question: Question, moral: str) -> Judge:
    names = question.names

    def judge(answer: object) -> Feedback:
        try:
            given = np.ravel(np.asarray(answer, dtype=float))
        except (TypeError, ValueError):
            given = np.empty(0)
        if given.size != len(names) or not np.isfinite(given).all():
            count = "one number" if len(names) == 1 else f"{len(names)} numbers"
            return Feedback(False, f"Give {count}: {'; '.join(names)}.")
        wrong = np.flatnonzero(~_agree(given, question.right)).tolist()
        if not wrong:
            return Feedback(True, moral)
        faults = ", and ".join(
            f"{names[i]} ({given[i]:.4g}) is too "
            + ("high" if given[i] > question.right[i] else "low")
            for i in wrong
        )
        return Feedback(False, " ".join([f"Not yet: {faults}.", *_causes(question, given, wrong)]))

    return judge


def _agree(given: Real, expected: Real, zero: Real | float = 0.0) -> Mask:
    return abs(given - expected) <= np.where(abs(expected) < zero, zero, _WITHIN * abs(expected))


def _causes(question: Question, given: Real, wrong: list[int]) -> list[str]:
    """Sentences on the slips that explain the whole answer, or else each wrong number in it."""
    zero = _ZERO * abs(question.right)
    fits = [
        (slip, _agree(given, slip.answer, zero))
        for slip in question.slips
        if np.isfinite(slip.answer).all()
    ]
    if whole := [slip.cause for slip, fit in fits if fit.all()]:
        doubt = ["But a count can match by chance."] if question.kind.is_discrete else []
        return [_sentence("That", whole), *doubt]
    each = [[slip.cause for slip, fit in fits if fit[i] and not slip.is_joint] for i in wrong]
    # Beside a number that nothing explains, a match is likely to be chance.
    if question.kind.is_discrete or not all(each):
        return []
    return [_sentence(f"{given[i]:.4g}", causes) for i, causes in zip(wrong, each, strict=True)]


def _sentence(subject: str, causes: list[str]) -> str:
    first, *more = dict.fromkeys(causes)
    if more:
        return f"{subject} fits more than one slip: you get it {'; or '.join([first, *more])}."
    return f"{subject} is what you get {first}."
