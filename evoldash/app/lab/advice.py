"""Tried advice on somebody's rule, and the rules that it yields. It is dear, so it is asked for."""

import io
from collections.abc import Callable, Generator
from functools import partial

import panel as pn

from ...formats.rules.writer import rule_text
from ...plots.palette import subject_of
from ...studies.contours.rule_lab import MENDED, TUNED, RuleLab, Rules
from ...studies.own_rule.report import Report
from ..controls.widgets import download, row
from ..serving.worker import TUNING, Task
from ..style import SHRINKS, asset, markup, paragraph

_TRYING = "Trying changes to the rule…"
_TUNING = "Tuning a new rule… For a set this can take a minute. A narrower range of x is quicker."
_NONE = "There is no advice, since no true value is known well enough."

_Said = tuple[tuple[str, ...], Rules]


class Advice:
    """Calls `changed` when its `html` has. Its files are taken from `rules`.

    What concerns the rule itself comes first, since a tuned rule takes far longer.
    """

    def __init__(self, changed: Callable[[], None], rules: Callable[[], Rules]) -> None:
        self._changed, self._rules = changed, rules
        self.report: Report | None = None  # the one that it is about
        self.found = Rules()
        self._said: tuple[str, ...] = ()
        self._mending, self._tuning = Task(self._fail), Task(self._fail, TUNING)
        self._text, self._waiting = markup(), markup()
        self._files = {
            name: download(
                f"Take the {name.lower()}",
                partial(self._csv, name),
                filename=f"evoldash_{name.lower().replace(' ', '_')}.csv",
                width=170,
                visible=False,
            )
            for name in (MENDED, TUNED)
        }
        self.layout = pn.Column(
            self._text,
            self._waiting,
            row(*self._files.values(), wrap=True),
            sizing_mode="stretch_both",
            styles={"grid-area": "advice", "overflow-y": "auto", "min-height": "0", **SHRINKS},
            css_classes=["advice"],
            stylesheets=[asset("layout.css")],
        )

    @property
    def html(self) -> str:
        return "".join(paragraph("note advised", each) for each in self._said)

    @property
    def busy(self) -> bool:
        """An export does not wait for the tuned rule."""
        return self._mending.busy

    def finish(self) -> None:
        self._mending.finish()
        self._tuning.finish()

    def ask(self, lab: RuleLab) -> None:
        report, subject = lab.report, subject_of(lab.integrand.moments)

        def mend() -> Generator[float, None, _Said]:
            yield 0
            return report.advice_on_the_rule, lab.mended(subject)

        def tune() -> Generator[float, None, _Said]:
            yield 0
            return report.advice or (_NONE,), lab.tuned(subject) | lab.mended(subject)

        def go_on(said: _Said) -> None:
            self._show(*said, _TUNING)
            self._tuning.start(tune(), lambda said: self._show(*said))

        self.drop()
        self.report, self.layout.visible = report, True
        self._show((), {}, _TRYING)
        self._mending.start(mend(), go_on)

    def drop(self) -> None:
        self.report, self.found, self.layout.visible = None, {}, False
        self._mending.stop()
        self._tuning.stop()

    def _fail(self, message: str) -> None:
        self._show((*self._said, f"The advice could not be finished. {message}"), self.found)

    def _show(self, said: tuple[str, ...], found: Rules, waiting: str = "") -> None:
        self._said, self.found = said, found
        self._text.object = self.html
        self._waiting.param.update(object=paragraph("caption", waiting), visible=bool(waiting))
        for name, file in self._files.items():
            file.visible = name in found
        self._changed()

    def _csv(self, name: str) -> io.BytesIO:
        found = self._rules().get(name)
        return io.BytesIO(rule_text(found[0], "csv", found[1]).encode() if found else b"")
