"""What to do about a rule, in plain words. Each thing is tried before it is said."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from ....mellin.rule import Rule
from ....mellin.tune import TunedRule
from ..causes import CAUSES, OK
from ..conventions import Convention, other_convention
from ..findings import Finding
from ..given import Given
from ..truth import Truth
from .limits import errors_of, where_it_fails, x_text
from .mending import MOST_NODES, Mend, mend
from .trial import Trial
from .tuning import Tuning, counted_nodes, tuning

_MOST_EDGES_SHOWN = 32


class Adviser:
    """`rows` has the findings for each of the trial's moments, which `labels` tell apart."""

    def __init__(
        self, rule: Given, trial: Trial, rows: Sequence[Sequence[Finding]], labels: Sequence[str]
    ) -> None:
        self._rule, self._trial, self._rows, self._labels = rule, trial, rows, labels
        errors = np.array([[found.error for found in row] for row in rows])
        self._errors = np.where(trial.counts, errors, 0).max(axis=0)
        self._fails = bool(self._errors.max() > trial.rtol)

    def sentences(self) -> tuple[str, ...]:
        return tuple(filter(None, [*self.on_the_rule, self._tuning.sentence]))

    @cached_property
    def on_the_rule(self) -> tuple[str, ...]:
        """All but the tuned rule, which takes far longer."""
        said = self._on_failure() if self._fails else self._reasons()
        return tuple(filter(None, [*said, self._on_zeros()]))

    @property
    def mended(self) -> Rule | None:
        if self._fails and self._left.max() <= self._trial.rtol:  # the convention was all
            rules = (rule for rule in self._starts if self._trial.holds(rule))
            return next(rules, None)
        return self._mending[1].rule if self._mending else None

    @property
    def tuned(self) -> TunedRule | None:
        return self._tuning.rule

    @cached_property
    def convention(self) -> Convention | None:
        if not self._fails:
            return None
        trial = self._trial
        row = int(trial.counts.sum(axis=1).argmax())
        truth = Truth(*(each[row, trial.counts[row]] for each in trial.truth))
        return other_convention(
            self._rule, trial.each[row], trial.x[trial.counts[row]], trial.rtol, truth
        )

    @cached_property
    def _converted(self) -> Given:
        """In our convention, if it is known to have another."""
        if not ((found := self.convention) and found.is_certain):
            return self._rule
        return Given(partial(_in_ours, found, self._rule))

    @cached_property
    def _left(self) -> np.ndarray:
        """The errors that no convention explains."""
        return (
            self._errors
            if self._converted is self._rule
            else errors_of(self._converted, self._trial)
        )

    def _on_failure(self) -> Iterator[str]:
        trial, is_converted = self._trial, self._converted is not self._rule
        if self.convention and is_converted:
            yield self.convention.sentence
            if self._left.max() <= trial.rtol:
                yield (
                    f"That was tried: the error is then at most {self._left.max():.1e}, so the "
                    "convention is the only real cause."
                )
                return
            yield "That was tried, and is not all. What follows is for the rule so changed."
        known = np.flatnonzero(trial.counts.any(axis=0))
        yield where_it_fails(self._converted, trial.part(known), self._left[known] > trial.rtol)
        if not is_converted:
            yield from self._reasons()
            yield self.convention.sentence if self.convention else ""
        yield self._on_mending()

    def _reasons(self) -> Iterator[str]:
        """Each cause, where it is at its worst."""
        failures = [
            (found, label)
            for row, label in zip(self._rows, self._labels, strict=True)
            for found in row
            if found.is_known and found.cause != OK
        ]
        for cause in CAUSES:
            if own := [each for each in failures if each[0].cause == cause]:
                found, label = max(own, key=lambda each: each[0].error)
                place = f"x = {x_text(found.x)}" + f" and {label}" * (len(self._rows) > 1)
                yield f"{cause.capitalize()}: at {place}, {found.reason}."

    def _on_zeros(self) -> str:
        fails = np.array(
            [[each.is_known and each.cause != OK for each in row] for row in self._rows]
        )
        if not (x := self._trial.x[(fails & (self._trial.truth.scales == 0)).any(axis=0)]).size:
            return ""
        return (
            f"The true value is zero at x = {x_text(x.min())}"
            + f" and {x.size - 1} more" * (x.size > 1)
            + ". No rule meets a relative tolerance there, so leave such x out."
        )

    @property
    def _starts(self) -> dict[Rule, float]:
        """A rule that changes with x is taken at one x, and mended for all."""
        x = self._trial.x
        starts: dict[Rule, float] = {}
        for at in (x[self._left.argmax()], x.max(), x.min()):
            starts.setdefault(self._converted.at(float(at)), float(at))
        return starts

    @cached_property
    def _mending(self) -> tuple[float, Mend] | None:
        if not self._fails:
            return None
        for rule, at in self._starts.items():
            if found := mend(rule, self._trial):
                return at, found
        return None

    def _on_mending(self) -> str:
        trial = self._trial
        if not self._mending:
            return (
                "No change that was tried mends it at every x: other crossings and angles, and up "
                f"to {MOST_NODES:,} nodes."
            )
        at, found = self._mending
        start, orders = self._converted.at(at), [*found.moves, *found.additions]
        if len({each.rule for each in self._rows[0]}) > 1:
            orders.insert(0, f"use its nodes for x = {x_text(at)} at every x")
        elif not orders:
            orders = ["give its nodes and weights more digits"]
        listed = ", ".join(orders[:-1]) + ", and " * (len(orders) > 1) + orders[-1]
        count = counted_nodes(found.rule.nodes)
        is_same = found.rule.nodes == start.nodes
        count = f"the same {count}" if is_same else f"{count} in place of {start.nodes:,}"
        where = "that was given" if trial.counts.all() else "whose true value is known and not zero"
        sentence = (
            f"To mend it, {listed}. With {count}, its error is then at most "
            f"{trial.errors(found.rule).max():.1e} at every x {where}."
        )
        if (panels := found.panels) and len(panels.edges) <= _MOST_EDGES_SHOWN:
            edges = ", ".join(f"{edge:.10g}" for edge in panels.edges)
            sentence += (
                f" That is Rule.ray({panels.c:.10g}, {panels.degrees:g}, [{edges}], "
                f"{panels.points})."
            )
        return sentence

    @cached_property
    def _tuning(self) -> Tuning:
        return tuning(self._trial)


def _in_ours(convention: Convention, rule: Given, x: float) -> Rule:
    return convention.applied(rule.at(x), x)
