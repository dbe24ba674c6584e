"""All flavours against x or Q, and the momentum shares."""

from collections.abc import Collection, Iterable
from typing import Any, ClassVar

from ...models.settings import PHYSICS_NAMES
from ...plots.bands import ratios, with_bands
from ...plots.chart import Chart
from ...plots.distributions import flavours, momentum
from ...studies.distributions import HIGHEST_SCALE, against_q, against_x, momentum_shares
from ..sets import RATIO_CAPTION, bands_of
from ..ticker import Ticker
from ..view import View, notify
from ..widgets import button, row, select

_GROWTH = 1.25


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
    )
    captions: ClassVar = {
        "flavours": "As Q grows, partons split: the curves fall at large x and rise at small x. "
        "Antiquarks are dashed, and may lie under their quarks. Zero flavours are left out.",
        "momentum": "Momentum flows from the valence quarks to the gluon and the sea, while the "
        "total stays put.",
        "ratio": RATIO_CAPTION,
    }
    grid = '"flavours momentum" minmax(0, 1fr) / 3fr 2fr'

    def _template(self, shown: Collection[str]) -> str:
        with_ratio = '"flavours momentum" minmax(0, 3fr) "ratio momentum" minmax(0, 2fr) / 3fr 2fr'
        return with_ratio if "ratio" in shown else self.grid

    def _tools(self) -> Iterable[Any]:
        self._ticker = Ticker(self._step, 300)
        self._play = button("Play", self._toggle, color="primary", align="end", width=90)
        self.param.watch(lambda _event: self._run(False), "active")
        against = select(self.settings, "against", {"q": "Q"}, width=100)
        return [row(self._play, against, select(self.settings, "y_scale", width=110))]

    def _run(self, playing: bool) -> None:
        self._ticker.run(playing)
        self._play.label = "Pause" if playing else "Play"

    def _toggle(self) -> None:
        if self.figures["flavours"].chart is not None:
            if not self._ticker.running and self.settings.q >= HIGHEST_SCALE:
                self.settings.q = self.settings.source().q0
            self._run(not self._ticker.running)

    def _step(self) -> None:
        self.settings.q = min(float(f"{self.settings.q * _GROWTH:.2g}"), HIGHEST_SCALE)
        if self.settings.q >= HIGHEST_SCALE or self.figures["flavours"].chart is None:
            self._run(False)

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        s = self.settings
        source, theory, log = s.source(), s.theory(), s.y_scale == "log"
        curves = (
            against_x(source, theory, s.q)
            if s.against == "x"
            else against_q(source, theory, s.x, s.q)
        )
        if log and (negative := curves.visibly_negative()):
            notify(f"Negative in places, which only the linear scale shows: {', '.join(negative)}.")
        shares = momentum_shares(source, theory, s.q)
        charts = {"flavours": flavours(curves, log, s.q), "momentum": momentum(shares, s.q)}
        if bands := bands_of(s, curves):
            charts["flavours"] = with_bands(charts["flavours"], bands, curves.present)
            charts["ratio"] = ratios(bands, s.distribution, charts["flavours"].x)
        return "", charts
