"""The paper's table, computed live beside the printed values."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from ...checks import brief
from ...models.settings import Settings
from ...plots.palette import times_x
from ...studies.contours.paper_table import COLUMNS, Entry, Q, X, paper_table
from ..exports.snippet import physics, script
from ..style import asset, paragraph
from ..view import Shown, View


class PaperTable(View):
    label = "Paper's table"

    def python(self, rule: str | None = None) -> list[str]:
        return script(
            [
                *physics(Settings()),
                f"x = {list(X)}",
                f"for method in [ed.Kosower(nodes) for nodes in {COLUMNS[:-1]}] + [None]:",
                f"    table = ed.evolve(source, theory, x, {Q}, 1e-8, method)",
                "    print(method, table['uv'].T, table['g'].T)",
            ]
        )

    def _tools(self) -> Iterable[Any]:
        self._headline.stylesheets = [*self._headline.stylesheets, asset("paper.css")]
        return ()

    def _compute(self, s: Settings) -> Shown:
        entries = paper_table()
        agreeing = sum(abs(entry.units_off) <= 1 for entry in entries)
        summary = (
            f"The table of section 6: {agreeing} of {len(entries)} values agree with the printed "
            "ones to within one unit of the last digit. Read along a row to see the rule converge."
        )
        settings = (
            "The controls do not apply here. The settings are the paper's: toy input, Q0 = 2 GeV, "
            "Q = 10 GeV, nf = 4, the truncated variant with Λ = 0.25 GeV, and Q1 = 100 GeV."
        )
        return Shown(
            paragraph("heading", summary) + _table(entries) + paragraph("caption", settings), {}
        )


def _table(entries: Iterable[Entry]) -> str:
    titles = (f"{n} node{'s' * (n > 1)}" if n else "converged" for n in COLUMNS)
    head = "".join(
        f'<th>{title}<br>evoldash <span class="printed">printed</span></th>' for title in titles
    )
    rows = []
    for (name, x), group in groupby(entries, lambda entry: (entry.name, entry.x)):
        cells = "".join(
            f"<td><b>{e.computed:.{e.decimals + 1}f}</b> "
            f'<span class="printed">{e.printed}</span></td>'
            for e in group
        )
        subject = f"<nobr>{times_x(name)} at x = {brief(x)}</nobr>"
        rows.append(f'<tr><th class="subject">{subject}</th>{cells}</tr>')
    body = f'<tr><td class="subject"></td>{head}</tr>{"".join(rows)}'
    return f'<div style="overflow-x: auto"><table class="numbers paper">{body}</table></div>'
