"""Tried advice on somebody's rule, and the rules that it yields. It is dear, so it is asked for."""

import io
from collections.abc import Callable, Generator
from functools import partial

import panel as pn

from ..formats.rules import rule_text
from ..studies.own_rule.report import Report
from ..studies.rule_lab import MENDED, TUNED, Rules
from .style import SHRINKS, asset, markup, paragraph
from .widgets import download, row
from .worker import Task

_WAIT = "Trying changes to the rule, and tuning a new one. A narrower range of x is quicker."


class Advice:
    """Calls `changed` when its `html` has. Its files are taken from `rules`."""

    def __init__(self, changed: Callable[[], None], rules: Callable[[], Rules]) -> None:
        self._changed, self._rules = changed, rules
        self.report: Report | None = None  # the one that it is about
        self.is_ready = False
        self._text, self.task = markup(), Task(self._fail)
        self._files = {
            name: download(
                f"Take the {name.lower()}",
                partial(self._csv, name),
                filename=f"evoldash_{name.lower().replace(' ', '_')}.csv",
                width=170,
                visible=False,
            )
            for name in (TUNED, MENDED)
        }
        self.layout = pn.Column(
            self._text,
            row(*self._files.values(), wrap=True),
            sizing_mode="stretch_both",
            styles={"grid-area": "advice", "overflow-y": "auto", "min-height": "0", **SHRINKS},
            css_classes=["advice"],
            stylesheets=[asset("layout.css")],
        )

    @property
    def html(self) -> str:
        return str(self._text.object)

    def ask(self, report: Report) -> None:
        def steps() -> Generator[float, None, tuple[str, ...]]:
            yield 0
            return report.advice

        self.report, self.layout.visible = report, True
        self._show(paragraph("note advised", _WAIT))
        self.task.start(steps(), self._arrive)

    def drop(self) -> None:
        self.report, self.is_ready, self.layout.visible = None, False, False
        self.task.stop()

    def _arrive(self, sentences: tuple[str, ...]) -> None:
        said = sentences or ("There is no advice, since no true value is known well enough.",)
        self._show("".join(paragraph("note advised", each) for each in said), is_ready=True)

    def _fail(self, message: str) -> None:
        self._show(paragraph("note advised", f"There is no advice. {message}"))

    def _show(self, html: str, is_ready: bool = False) -> None:
        self.is_ready, self._text.object = is_ready, html
        for name, file in self._files.items():
            file.visible = name in self._rules()
        self._changed()

    def _csv(self, name: str) -> io.BytesIO:
        found = self._rules().get(name)
        return io.BytesIO(rule_text(found[0], "csv", found[1]).encode() if found else b"")
