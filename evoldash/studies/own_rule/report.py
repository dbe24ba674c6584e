"""What `judge` gives back, and how it reads."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ... import checks
from ...arrays import Real
from ...mellin.rule import Rule
from ...mellin.tune import TunedRule
from .advice.limits import x_text
from .advice.sentences import Adviser
from .advice.trial import Trial
from .causes import OK
from .conventions import Convention
from .findings import Finding
from .given import Given

_MOST_ROWS = 12


class Report:
    """A rule's `values`, the `exact` ones, and the relative `errors` and their `causes`, by x.

    For a list of moments, each has a row for each. The advice is worked out when first read.
    """

    def __init__(
        self,
        rule: Given,
        trial: Trial,
        rows: Sequence[Sequence[Finding]],
        labels: Sequence[str] | None,
        cautions: tuple[str, ...],
    ) -> None:
        self.x, self.rtol, self.cautions = trial.x, trial.rtol, cautions
        self.remark, self._name = rule.remark, rule.name
        self._rows, self._is_known = rows, np.array([[f.is_known for f in row] for row in rows])
        self._labels, self._is_zero = labels or [""], trial.truth.scales == 0
        self._adviser = Adviser(rule, trial, rows, self._labels)
        which = slice(None) if labels else 0
        self.values, self.exact, self.errors, self.known = (
            self._column(name)[which] for name in ("value", "exact", "error", "is_known")
        )
        self.causes = tuple(tuple(found.cause for found in row) for row in rows)[which]
        self.passed = all(found.cause == OK for row in rows for found in row)

    @property
    def advice(self) -> tuple[str, ...]:
        return self._adviser.sentences()

    @property
    def advice_on_the_rule(self) -> tuple[str, ...]:
        """The advice but for its last sentence, on a tuned rule, which takes far longer."""
        return self._adviser.on_the_rule

    def advice_as_found(self) -> Iterator[str]:
        """The same sentences, without a wait for the last."""
        yield from (first := self.advice_on_the_rule)
        yield from self.advice[len(first) :]

    @property
    def mended(self) -> Rule | None:
        """The rule with the change that is advised. None if it needs none, or none was found."""
        return self._adviser.mended

    @property
    def tuned(self) -> TunedRule | None:
        """The fewest nodes for the same moments and range of x, if any reach the tolerance."""
        return self._adviser.tuned

    @property
    def convention(self) -> Convention | None:
        """What turns the rule into one for our formula, if it seems to be written for another."""
        return self._adviser.convention

    def table(self) -> str:
        """All that it prints but the advice."""
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in cells]
        return "\n\n".join(
            filter(None, [self.headline, "\n".join(lines), "\n".join(self._notes())])
        )

    def __repr__(self) -> str:
        return "\n\n".join(filter(None, [self.table(), "\n".join(self._what_to_do())]))

    def _repr_html_(self) -> str:
        from ...plots.report import Series, report_html

        order = np.argsort(self.x)
        series = [
            Series(label, self.x[order], errors[order], [row[i].cause for i in order])
            for label, errors, row in zip(
                self._labels, self._column("error"), self._rows, strict=True
            )
        ]
        return report_html(
            self.headline, series, self.rtol, self._cells(), self._what_to_do(), self._notes()
        )

    def _what_to_do(self) -> list[str]:
        """The advice, and how to take its rules away."""
        names = [name for name in ("mended", "tuned") if getattr(self, name)]
        if not names:
            return list(self.advice)
        calls = " or ".join(f"report.{name}" for name in names)
        return [*self.advice, f"To export one, give {calls} to evoldash.write_rule."]

    def _column(self, name: str) -> Real:
        column = np.array([[getattr(found, name) for found in row] for row in self._rows])
        column.setflags(write=False)
        return column

    @property
    def headline(self) -> str:
        errors, tolerance = self._column("error"), checks.brief(self.rtol)
        counts = sorted({found.rule.nodes for found in self._rows[0]})
        nodes = str(counts[0]) + f" to {counts[-1]}" * (len(counts) > 1)
        subject = f"{self._name}, with {nodes} node{'s' * (counts[-1] > 1)},"
        if self.passed:
            return f"{subject} holds to {tolerance}: its largest error is {errors.max():.1e}."
        failing, unknown = ((errors > self.rtol) & self._is_known).sum(), (~self._is_known).sum()
        said = [f"misses {tolerance} at {failing}"] * bool(failing)
        said += [f"cannot be judged to {tolerance} at {unknown}"] * bool(unknown)
        if errors.size == 1:
            return f"{subject} {said[0].removesuffix('1')}x = {x_text(self.x[0])}."
        return f"{subject} {' and '.join(said)} of {errors.size} points."

    def _cells(self) -> list[list[str]]:
        """At each x that is shown, the worst of the moments."""
        worst = self._column("error").argmax(axis=0)
        found = [self._rows[row][i] for i, row in enumerate(worst)]
        is_list = len(self._rows) > 1
        cells = [["x", *["worst for"] * is_list, "rule", "true x·f", "error", "cause"]]
        for i in _thinned(found):
            one, doubt = found[i], "" if self._is_known[worst[i], i] else "?"
            exact = 0 if self._is_zero[worst[i], i] and not doubt else one.exact
            numbers = f"{one.value:.6g}", f"{exact:.6g}{doubt}", f"{one.error:.1e}"
            cells.append(
                [x_text(one.x), *[self._labels[worst[i]]] * is_list, *numbers, one.cause + doubt]
            )
        return cells

    def _on_the_measure(self) -> str:
        """Where the error is far less than the two values suggest."""
        for found in itertools.chain(*self._rows):
            if found.cause == OK and abs(found.value - found.exact) > 10 * self.rtol * abs(
                found.exact
            ):
                return (
                    "Errors are relative to the largest |x·f| at x^0.95, x and x^1.05. At x = "
                    f"{x_text(found.x)} that is far more than x·f itself, which is "
                    f"{found.exact:.3g} where the rule gives {found.value:.3g}."
                )
        return ""

    def _notes(self) -> list[str]:
        thinned = f"The table shows {_MOST_ROWS} of the {self.x.size} x." * (
            self.x.size > _MOST_ROWS
        )
        return [
            *filter(None, [thinned, self._on_the_measure(), self.remark]),
            *(f"Caution: {text}" for text in self.cautions),
        ]


def _thinned(found: Sequence[Finding]) -> list[int]:
    """By x: the ends, the worst, both sides of where it starts to fail or its cause changes."""
    order = np.argsort([each.x for each in found], kind="stable")
    causes = np.array([found[i].cause for i in order])
    changes = np.flatnonzero(causes[1:] != causes[:-1])
    limits = np.flatnonzero(np.diff(causes == OK))
    wanted = [0, order.size - 1, int(np.argmax([found[i].error for i in order]))]
    wanted += [i + side for i in (*limits[:1], *limits[-1:], *limits, *changes) for side in (0, 1)]
    kept = list(dict.fromkeys(wanted))[:_MOST_ROWS]
    while len(kept) < min(_MOST_ROWS, order.size):
        ends = np.sort(kept)
        widest = np.diff(ends).argmax()
        kept.append(int(ends[widest : widest + 2].sum() // 2))
    return order[np.sort(kept)].tolist()
