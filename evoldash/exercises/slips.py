"""The usual slips, and the answer that each would give to a question."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Real
from ..course.lesson import PROTON
from ..errors import collected_warnings


class Slip(NamedTuple):
    cause: str  # follows "That is what you get"
    answer: Real
    is_joint: bool = False  # it cannot befall one number alone


class Kind(NamedTuple):
    """What sort of number is asked for, and so which slips make sense for it."""

    slips: Sequence[Callable[["Question"], Iterator[Slip]]]
    is_discrete: bool = False


@dataclass(frozen=True)
class Question:
    """It asks for `solve(**setting)`: one number for each of `names`.

    `nearby` has the other values of a setting that the notebook or the lab uses. `special` has
    the slips of this question alone, by cause, as functions like `solve`.
    """

    names: tuple[str, ...]
    kind: Kind
    solve: Callable[..., ArrayLike]
    setting: Mapping[str, Any]
    nearby: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    special: Mapping[str, Callable[..., ArrayLike]] = field(default_factory=dict)

    @cached_property
    def right(self) -> Real:
        return np.ravel(self.solve(**self.setting))

    @cached_property
    def slips(self) -> list[Slip]:
        with collected_warnings(), np.errstate(all="ignore"):
            usual = [slip for make in self.kind.slips for slip in make(self)]
            own = [Slip(cause, np.ravel(f(**self.setting))) for cause, f in self.special.items()]
        return usual + own

    def changed(self, cause: str, **change: object) -> Iterator[Slip]:
        """Nothing, if the question has no answer in that setting."""
        try:
            answer = self.solve(**{**self.setting, **change})
        except ValueError:
            return
        yield Slip(cause, np.ravel(answer))

    def others(self, key: str) -> list[Any]:
        if key not in self.setting:
            return []
        return [value for value in self.nearby.get(key, ()) if value != self.setting[key]]


def _factors(question: Question) -> Iterator[Slip]:
    for name, factor in (("2", 2), ("π", math.pi), ("2π", 2 * math.pi)):
        yield Slip(f"with a factor {name} too many", question.right * factor)
        yield Slip(f"with a factor {name} missing", question.right / factor)


def _sign(question: Question) -> Iterator[Slip]:
    yield Slip("with the wrong sign", -question.right)


def _per_cent(question: Question) -> Iterator[Slip]:
    yield Slip("in per cent, where a fraction is asked for", 100 * question.right)


def _power_of_x(question: Question) -> Iterator[Slip]:
    x = question.setting["x"]
    yield Slip("with a factor x missing, as with f for x·f, or z one too high", question.right / x)
    yield Slip("with one x too many, as with x²·f for x·f, or z one too low", question.right * x)


def _other_moment(question: Question) -> Iterator[Slip]:
    z = question.setting["z"]
    yield from question.changed("with one x too many, which makes z one too high", z=z + 1)
    yield from question.changed("with a factor x missing, which makes z one too low", z=z - 1)


def _shifted_z(question: Question) -> Iterator[Slip]:
    yield Slip("with z one too high", question.right + 1)
    yield Slip("with z one too low", question.right - 1)


def _other_q(question: Question) -> Iterator[Slip]:
    if (q := question.setting.get("q")) is None:
        return
    if q != PROTON.q0:
        yield from question.changed("at the input scale, with no evolution", q=PROTON.q0)
    yield from question.changed("with Q² in place of Q", q=q**2)
    yield from question.changed("if you take the given Q for Q²", q=math.sqrt(q))
    for other in question.others("q"):
        yield from question.changed(f"at Q = {other:g} GeV", q=other)


def _other_x(question: Question) -> Iterator[Slip]:
    for x in question.others("x"):
        yield from question.changed(f"at x = {x:g}", x=x)


def _other_flavour(question: Question) -> Iterator[Slip]:
    for name in question.others("name"):
        yield from question.changed(f"for {name} in place of {question.setting['name']}", name=name)


def _order(question: Question) -> Iterator[Slip]:
    for answer in itertools.islice(itertools.permutations(question.right), 1, None):
        yield Slip("with the numbers in the wrong order", np.array(answer), is_joint=True)


_SETTING = (_other_q, _other_x, _other_flavour, _order)
MOMENT = Kind((_other_moment, _factors, _sign, *_SETTING))
SHARE = Kind((*MOMENT.slips, _per_cent))
DENSITY = Kind((_power_of_x, _factors, _sign, *_SETTING))
# A factor moves neither a minimum nor a zero.
VALUE_OF_Z = Kind((_shifted_z, _sign, *_SETTING))
VALUE_OF_X = Kind((_per_cent, *_SETTING))
# Counts are few, so with more slips than these, nearly every one would have a cause.
COUNT = Kind((_other_q, _order), is_discrete=True)
CHOICE = Kind((), is_discrete=True)
