"""The input as a table of terms, with its sum rules."""

import io
import math
from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from typing import Any, ClassVar

import param
from panel.custom import JSComponent

from ... import typed
from ...errors import collected_warnings
from ...formats.card import LARGEST_CARD, Card, card_text, parse_card, set_name_in
from ...inputs.source import Input
from ...inputs.sum_rules import GRID_PRECISION, Balance, balance, restored
from ...models.settings import PHYSICS_NAMES, Settings
from ...models.source import CUSTOM, Row
from ...plots.evolution.distributions import flavours
from ...qcd.flavours import PARTICLES
from ...qcd.kind import Kind
from ...qcd.registry import KINDS
from ...studies.evolution.distributions import input_curves
from ...tables.cautions import cautions_for
from ..controls.upload import Upload
from ..controls.widgets import button, download, number_box, row
from ..exports.snippet import points_code, source_lines
from ..parts.naming import file_name, titled
from ..serving.worker import Task
from ..style import asset, paragraph, styled
from ..view import Shown, View, notify

_COLUMNS = ("flavour", "A", "a", "b")
_RESTORING = (
    " Restoring the sum rules scales the terms of a quark that its antiquark lacks, then the gluon."
)
_NEW_ROW = ("g", 0.0, 0.0, 5.0)


class TermsTable(JSComponent):
    """Panel's Tabulator would add a third to what every visitor has to load.

    Bokeh does not define a model in the browser if its name begins with an underscore.
    """

    titles = param.List(list(_COLUMNS))
    flavours = param.List(list(PARTICLES))
    rows = param.List()
    refused = param.Integer(0, doc="Counts the entries that were not taken.")

    _esm = asset("editor.js")

    def __init__(self, edited: Callable[[dict[str, Any]], None]) -> None:
        place = {"grid-area": "terms", "min-height": "0", "min-width": "0"}
        super().__init__(
            sizing_mode="stretch_both", styles=place, css_classes=["scrolls"], margin=8
        )
        self._edited = edited
        styled(self, asset("fields.css"))

    def _handle_msg(self, message: dict[str, Any]) -> None:
        self._edited(message)


class InputEditor(View):
    label = "Input"
    reads = PHYSICS_NAMES
    captions: ClassVar = {"input": ""}
    grid = '"terms input" minmax(0, 1fr) / minmax(0, 460px) minmax(0, 1fr)'
    heights: ClassVar = {"terms": "400px"}

    def _tools(self) -> Iterable[Any]:
        self._table = TermsTable(self._edited)
        self._task = Task(self._complaints.show)
        self._save = download("Save card", self._card, width=100, align="end")
        load = Upload(
            self._load, self._complaints.show, prompt="Load a card", most_bytes=LARGEST_CARD
        )
        s = self.settings
        self._restorer = button(
            "Restore the sum rules", self._restore, color="primary", align="end"
        )
        return [
            row(
                number_box(s, "q0", self._complaints.show, width=90),
                button("Add a term", lambda: self._set([*s.terms, _NEW_ROW]), align="end"),
                self._restorer,
                self._save,
                load,
                self._task,
                wrap=True,
            )
        ]

    def _areas(self) -> dict[str, Any]:
        return {"terms": self._table, **self.figures}

    def _set(self, rows: list[Row]) -> None:
        self._complaints.show()
        self.settings.param.update(input=CUSTOM, terms=rows)

    def _edited(self, message: dict[str, Any]) -> None:
        rows: list[Any] = [list(each) for each in self.settings.terms]
        position, column = int(message["row"]), int(message.get("column", 0))
        with self._complaining():
            if "text" not in message:
                del rows[position : position + 1]
            elif column:
                rows[position][column] = typed.number(_COLUMNS[column], str(message["text"]))
            else:
                rows[position][0] = typed.choice("flavour", str(message["text"]), PARTICLES)
            return self._set([tuple(each) for each in rows])
        self._table.refused += 1

    def _restore(self) -> None:
        with self._complaining():
            self.settings.use(restored(self.settings.typed_source()))

    def _card(self) -> io.BytesIO:
        s = self.settings
        return io.BytesIO(card_text(s.source(), s.theory(), s.set_name).encode())

    def _load(self, files: dict[str, bytes]) -> None:
        def steps() -> Generator[float, None, tuple[Card, str]]:
            yield 0
            name, data = next(iter(files.items()))
            card = parse_card(data, name)
            with collected_warnings():  # of a grid's fit, which is not what is evolved
                assert card.source.terms is not None
            return card, set_name_in(data)

        if files:
            self._complaints.show()
            self._task.start(steps(), lambda found: self.settings.use(*found[0], name=found[1]))
            self._task.finish()

    def _present(self) -> None:
        terms = self.settings.terms
        self._table.rows = [[name, *(f"{n:.10g}" for n in numbers)] for name, *numbers in terms]
        self._save.disabled = not self.shown.charts
        self._save.filename = file_name(self.settings.loaded_name(), "", "toml")
        self._restorer.visible = _can_be_restored(KINDS[self.settings.kind])

    def _numbers(self, s: Settings) -> list[str]:
        curves = self.shown.result
        return [
            *source_lines(s),
            f"x = {points_code(curves.points)}",
            f"for name in {curves.present}:",
            "    print(name, source.xf(name, x))",
        ]

    def _compute(self, s: Settings) -> Shown:
        source, kind = s.source(), s.theory().physics
        notify(*cautions_for(source, s.theory(), 1, source.q0), *source.cautions_of_fit)
        if source.has_photon and not (s.qed or source.grid):
            notify("The input holds a photon. To evolve it, turn QED on, under Theory.")
        if source.grid:
            restoring = ", or restoring the sum rules," * _can_be_restored(kind)
            named = f" ({s.loaded_name()})" * bool(s.set_name)
            notify(
                f"This input is a grid{named}, and is evolved as such. The terms are a fit to it: "
                f"editing them or Q0{restoring} puts the fit in the grid's place."
            )
        caption = (
            f"Each row adds A x^a (1−x)^b to x·{kind.symbol} of its flavour; type in a cell to "
            "edit it. Every view but the paper's table uses this input."
        ) + _RESTORING * _can_be_restored(kind)
        curves = input_curves(source, kind)
        chart = replace(
            titled(flavours(curves, False, source.q0), s.loaded_name()), caption=caption
        )
        return Shown(_sum_rules(source, kind), {"input": chart}, curves)


def _can_be_restored(kind: Kind) -> bool:
    return all(rule.low == rule.high for rule in kind.sum_rules)


def _badge(found: Balance) -> str:
    rule, exact = found.rule, found.rule.low == found.rule.high
    wanted = f"{rule.low:g}" if exact else f"{rule.low:g} to {rule.high:g}"
    digits = 6 if found.precision < GRID_PRECISION else 4
    value = f"{round(found.value, digits) + 0:.7g}" if math.isfinite(found.value) else "diverges"
    if found.holds:
        grade, text = "good", value if exact else f"{found.value:.4g}, within {wanted}"
    elif found.is_open:
        grade, text = "fair", f"{value}, too short a grid to tell"
    elif found.may_hold:
        lacking = min(max(found.value, rule.low), rule.high) - found.value
        grade, text = "good", f"{value}, and {lacking:.2g} may lie below the grid"
    else:
        # The first moments are those of the proton alone.
        grade, text = "poor", f"{value}, should be {wanted}{' in a proton' * (rule.z == 1)}"
    return f'<span class="grade {grade}">{rule.name} {text}</span>'


def _sum_rules(source: Input, kind: Kind) -> str:
    badges = " ".join(_badge(balance(source, rule)) for rule in kind.sum_rules)
    if not source.grid:
        return f'<div class="readout">Sum rules: {badges}</div>'
    note = (
        f"Each is integrated over the grid, x ≥ {source.grid.x[0]:.3g}, and judged to "
        f"{GRID_PRECISION:g}, allowing for what may lie below it."
    )
    return f'<div class="readout">Sum rules: {badges}</div>{paragraph("note", note)}'
