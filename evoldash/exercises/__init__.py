"""Checks and hints for the exercises in the notebooks."""

from .. import checks
from .judging import Feedback
from .problems import EXERCISES

__all__ = ["check", "hint"]


def check(exercise: str, answer: object) -> Feedback:
    """Says what is off. It is true if nothing is."""
    judge = EXERCISES[checks.choice("exercise", exercise, EXERCISES)].judge
    if answer is None or answer is ...:
        return Feedback(False, f'Not answered yet. For help, run hint("{exercise}").')
    return judge(answer)


def hint(exercise: str) -> None:
    print(EXERCISES[checks.choice("exercise", exercise, EXERCISES)].hint)
