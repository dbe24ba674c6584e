"""The input as a table of terms, with its sum rules."""

import io
from collections.abc import Iterable
from typing import Any, ClassVar

import pandas as pd
import panel as pn

from ... import typed
from ...errors import collected_warnings
from ...formats.card import LARGEST_CARD, card_text, parse_card
from ...inputs.source import Input
from ...inputs.sum_rules import VALENCE_NUMBERS, momentum, restored, valence_number
from ...models.settings import PHYSICS_NAMES
from ...models.source import CUSTOM, Row
from ...plots.chart import Chart
from ...plots.distributions import flavours
from ...qcd.flavours import FLAVOURS
from ...studies.distributions import input_curves
from ..style import asset, styled
from ..upload import Upload
from ..view import View, notify
from ..widgets import button, download, number_box, row

_COLUMNS = ("flavour", "A", "a", "b")
_NEW_ROW = ("g", 0.0, 0.0, 5.0)


class InputEditor(View):
    label = "Input"
    reads = PHYSICS_NAMES
    captions: ClassVar = {
        "input": "Each row adds A x^a (1−x)^b to x·f of its flavour; click a cell to edit it. "
        "Restoring the sum rules scales the terms of a quark that its antiquark lacks, then the "
        "gluon. All other views use this input.",
    }
    grid = '"terms input" minmax(0, 1fr) / 500px minmax(0, 1fr)'

    def _tools(self) -> Iterable[Any]:
        text = {"type": "input", "selectContents": True}
        table = pn.widgets.Tabulator(
            pd.DataFrame(columns=_COLUMNS),
            editors={
                "flavour": {"type": "list", "values": list(FLAVOURS)},
                "A": text,
                "a": text,
                "b": text,
            },
            buttons={"remove": '<span title="Remove this term">✕</span>'},
            widths={"flavour": 68, "A": 140, "a": 110, "b": 106},
            show_index=False,
            selectable=False,
            sortable=False,
            pagination=None,
            sizing_mode="stretch_both",
            styles={"grid-area": "terms", "min-height": "0"},
        )
        self._table = styled(table, asset("table.css"))
        table.on_edit(self._edited)
        table.on_click(self._remove, column="remove")
        self._save = download(
            "Save card", self._card, filename="evoldash.toml", width=100, align="end"
        )
        load = Upload(
            self._load, self._complaints.show, prompt="Load a card", most_bytes=LARGEST_CARD
        )
        s = self.settings
        return [
            row(
                number_box(s, "q0", self._complaints.show, width=90),
                button("Add a term", lambda: self._set([*s.terms, _NEW_ROW]), align="end"),
                button("Restore the sum rules", self._restore, color="primary", align="end"),
                self._save,
                load,
                wrap=True,
            )
        ]

    def _areas(self) -> dict[str, Any]:
        return {"terms": self._table, **self.figures}

    def _set(self, rows: list[Row]) -> None:
        self._complaints.show()
        self.settings.param.update(input=CUSTOM, terms=rows)

    def _remove(self, event: Any) -> None:
        self._set([each for i, each in enumerate(self.settings.terms) if i != event.row])

    def _edited(self, event: Any) -> None:
        with self._complaining():
            rows: list[Any] = [list(each) for each in self.settings.terms]
            column = _COLUMNS.index(event.column)
            value = typed.number(event.column, event.value) if column else event.value
            rows[event.row][column] = value
            self._set([tuple(each) for each in rows])
        self._fill_table()

    def _restore(self) -> None:
        with self._complaining():
            self.settings.use(restored(_as_terms(self.settings.source())))

    def _card(self) -> io.BytesIO:
        return io.BytesIO(card_text(self.settings.source(), self.settings.theory()).encode())

    def _load(self, files: dict[str, bytes]) -> None:
        with self._complaining():
            for name, data in files.items():
                with collected_warnings():  # of a grid's fit, which is not what is evolved
                    self.settings.use(*parse_card(data, name))

    def _fill_table(self) -> None:
        rows = [[name, *(f"{n:.10g}" for n in numbers)] for name, *numbers in self.settings.terms]
        if rows != self._table.value.to_numpy().tolist():
            self._table.value = pd.DataFrame(rows, columns=_COLUMNS, dtype=object)

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        self._fill_table()
        self._save.disabled = True
        source, _ = self.settings.source(), self.settings.theory()
        self._save.disabled = False
        if source.grid:
            notify(
                "This input is a grid, and is evolved as such. The terms are a fit to it: editing "
                "them, or restoring the sum rules, puts the fit in the grid's place."
            )
        return _sum_rules(_as_terms(source)), {
            "input": flavours(input_curves(source), False, source.q0)
        }


def _as_terms(source: Input) -> Input:
    return Input(source.q0, source.terms)


def _sum_rules(source: Input) -> str:
    rules = [("momentum", momentum(source), 1)]
    rules += [(f"{q} valence", valence_number(source, q), n) for q, n in VALENCE_NUMBERS.items()]
    parts = (
        f'<span class="grade good">{name} {round(value, 6) + 0:g}</span>'
        if abs(value - wanted) < 1e-4
        else f'<span class="grade poor">{name} {value:.7g}, should be {wanted}</span>'
        for name, value, wanted in rules
    )
    return f'<div class="readout">Sum rules: {" ".join(parts)}</div>'
