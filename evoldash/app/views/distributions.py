"""All flavours against x or Q, and their shares of the momentum or the spin."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any, ClassVar

from ...errors import InputError
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.chart import Chart
from ...plots.evolution.distributions import about_the_photon, budget_chart, flavours
from ...plots.evolution.overlay import summary, table_ratios, table_sizes, with_table
from ...qcd.registry import KINDS
from ...studies.evolution.distributions import Curves, against_q, against_x, budget
from ...studies.evolution.overlay import compare
from ...tables.cautions import cautions_for
from ..controls.table_upload import TableControls
from ..controls.widgets import play_button, row, select
from ..exports.snippet import flavour_lines
from ..parts.charm import CHARM_GRID, NOT_FOR_CHARM, charm_lines, charm_shown
from ..parts.naming import titled
from ..parts.sets import set_charts, sets_of
from ..style import paragraph
from ..view import Shown, View, notify
from ..words.legend import shared_legend

_ABOUT = (
    "As Q grows, partons split into partons of smaller x. Antiquarks are dashed, and may lie "
    "under their quarks. Zero flavours are left out."
)


class DistributionsView(View):
    label = "Distributions"
    reads = (
        *PHYSICS_NAMES,
        "x",
        "q",
        "against",
        "y_scale",
        "distribution",
        "first_set",
        "second_set",
        "own_table",
        "shows",
    )
    captions: ClassVar = {
        "flavours": _ABOUT,
        "momentum": "",
        "ratio": "",
        "overlay": "",
        "difference": "",
        "charm": "",
    }

    @property
    def uses(self) -> Collection[str]:
        unused = {"x": self.settings.against == "x", "distribution": not self.settings.set_in_use()}
        if self.settings.shows == "charm":
            unused = dict.fromkeys(NOT_FOR_CHARM, True)
        return [name for name in self.reads if not unused.get(name)]

    def template(self, shown: Collection[str]) -> str:
        """A table's two plots take the place of the shares."""
        if "charm" in self.shown.charts:
            return CHARM_GRID
        below = "ratio" if "ratio" in shown else "flavours"
        if "overlay" in self.shown.charts:
            return (
                f'"flavours overlay" minmax(0, 1fr) "{below} difference" minmax(0, 1fr) / 1fr 1fr'
            )
        return f'"flavours momentum" minmax(0, 3fr) "{below} momentum" minmax(0, 2fr) / 3fr 2fr'

    def _tools(self) -> Iterable[Any]:
        self._play = play_button(self.settings, "q", "Play", color="primary", align="end", width=90)
        against = select(self.settings, "against", {"q": "Q"}, width=100)
        self._scale = select(self.settings, "y_scale", width=110)
        self._table = TableControls(self.settings, self._complaints.show)
        self._of_flavours = [self._play, against, self._table.items[0]]
        shows = select(self.settings, "shows", width=140)
        return [row(shows, self._play, against, self._scale, *self._table.items, wrap=True)]

    def _present(self) -> None:
        has_flavours = self.settings.shows == "flavours"
        self._scale.visible = has_flavours and not KINDS[self.settings.kind].signed
        for control in self._of_flavours:
            control.visible = has_flavours

    def _numbers(self, s: Settings) -> list[str]:
        if "charm" in self.shown.charts:
            return charm_lines(s, self.shown.result)
        return flavour_lines(s, *self.shown.result)

    def _compute(self, s: Settings) -> Shown:
        if s.shows == "charm":
            return charm_shown(s)
        source, theory = s.source(), s.theory()
        log = s.y_scale == "log" and not theory.physics.signed
        curves = (
            against_x(source, theory, s.q)
            if s.against == "x"
            else against_q(source, theory, s.x, s.q)
        )
        if log and (negative := curves.visibly_negative()):
            notify(f"Negative in places, which only the linear scale shows: {', '.join(negative)}.")
        sets = sets_of(s, curves)
        charts = set_charts("flavours", flavours(curves, log, s.q), sets, curves, s.distribution)
        charts["flavours"] = titled(charts["flavours"], s.loaded_name())
        sentence = _overlaid(s, curves, charts) if s.own_table else ""
        if "photon" in curves.present:
            caption = f"{charts['flavours'].caption or _ABOUT} {about_the_photon(curves)}"
            charts["flavours"] = replace(charts["flavours"], caption=caption)
        crowded = sets or "overlay" in charts
        legend = shared_legend(charts, "flavours", "overlay", "difference") if crowded else ""
        try:
            shares = budget(source, theory, s.q)
            charts["momentum"] = budget_chart(shares, s.q, s.x_min)
            notify(*cautions_for(source, theory, 1, shares.points))
        except InputError as error:
            notify(f"{theory.physics.budget.title} cannot be drawn. {error}")
        return Shown(sentence + legend, charts, (curves, sets))


def _overlaid(s: Settings, curves: Curves, charts: dict[str, Chart]) -> str:
    """Adds the table to `charts`, and gives the sentence on it."""
    try:
        result = compare(s.own_table, s.source(), s.theory(), s.q)
    except InputError as error:
        notify(f"{s.own_table.name} cannot be compared with ours. {error}")
        return ""
    notify(*result.cautions, *[f"{result.name}: {' '.join(result.remarks)}"] * bool(result.remarks))
    charts["flavours"] = with_table(charts["flavours"], result, curves)
    charts["overlay"] = table_ratios(result, curves)
    charts["difference"] = table_sizes(result, curves)
    return paragraph("heading", summary(result, curves.kind))
