"""The contour lab: complex plane, integrand, bracket and convergence on one screen."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import panel as pn

from ...formats.csv_text import caution_lines
from ...formats.rules import rule_text
from ...mellin.contours import Quadrature
from ...mellin.moments import Moments
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.handles import handle_places
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.chart import Chart
from ...plots.palette import place_of
from ...plots.plane import PHASE_KEY, complex_plane, with_trail
from ...plots.quadrature import along_contours, bracket, convergence
from ...studies.comparison import about_the_function, what_changed
from ...studies.contour import GOOD_NODES, about_the_rule
from ...studies.gallery import Specimen
from ...studies.lab import Lab, run_lab
from ...studies.landscape import PIXELS, SHARP_PIXELS, Landscape, close_up, survey
from ...studies.schemes import LABELS, TUNED, vertex
from ...studies.verdict import Verdict
from ...tables.evolved import Evolved
from ...tables.readings import OBSERVABLES
from ..plane import Gestures
from ..readout import readout
from ..slider import Q_STOPS, X_STOPS, stop_after
from ..snippet import physics, script
from ..style import SHRINKS, asset, paragraph
from ..view import Shown, View, notify
from ..widgets import button
from ..worker import Newest

_PHASES = " ".join(
    f'<nobr><span class="swatch" style="background: {colour}"></span>{name}</nobr>'
    for name, colour in PHASE_KEY.items()
)


class ContourLab(View):
    label = "Contour lab"
    reads = (
        *PHYSICS_NAMES,
        *OWN_CONTOUR,
        *("distribution", "quantity", "x", "q", "nodes", "q1", "tolerance", "contours"),
        *("function", "moments"),
    )
    captions: ClassVar = {
        "plane": f"Stronger colour is larger |F|; hue is its phase ({_PHASES}). Grey lines "
        "cross at a saddle. From there, a good contour runs down a valley of one hue.",
        "integrand": "",
        "bracket": "The integrand of eq. 4.3 without its Gaussian: the smoother, the fewer nodes.",
        "convergence": "",
    }
    grid = (
        '"heading heading heading" auto '
        '"plane integrand bracket" minmax(0, 1fr) "plane convergence convergence" minmax(0, 1fr)'
        " / minmax(0, 8fr) minmax(0, 5.6fr) minmax(0, 4.4fr)"
    )
    heights: ClassVar = {"plane": "min(100vw + 170px, 720px)"}

    def __init__(
        self,
        settings: Settings | Moments | None = None,
        moments: Moments | None = None,
        **params: Any,
    ) -> None:
        """An `evoldash.Moments`, alone or after the settings, is a function to study."""
        if isinstance(settings, Moments):
            settings, moments = None, settings
        settings = Settings() if settings is None else settings
        if moments is not None:
            settings.moments = moments
        super().__init__(settings, **params)

    @property
    def verdict(self) -> Verdict | None:
        """On the first contour shown, if there is one."""
        self.finish()
        return self._lab.verdict if self._lab else None

    def rules(self) -> dict[str, tuple[Quadrature, list[str]]]:
        if self._lab is None:
            return {}
        place = place_of(self._lab.integrand, with_order=True)
        remarks = caution_lines(self.shown.notices)
        if isinstance(evolved := self._lab.integrand.moments, Evolved) and evolved.source.fit:
            remarks.append("The input is a grid, and these figures are for a fit to it.")
        return {
            LABELS[study.key]: (applied.rule, [*about_the_rule(study, applied, place), *remarks])
            for study, applied in zip(self._lab.studies, self._lab.sums, strict=True)
        }

    def python(self, rule: str | None = None) -> list[str]:
        s, rules = self.settings, self.rules()
        if self._lab is None or not rules:
            return super().python()
        moments = self._lab.integrand.moments
        if s.moments is not None:
            lines = ["# `moments` is your ed.Moments."]
        elif isinstance(moments, Specimen):
            lines = moments.code
        else:
            quantity = "" if s.quantity == "f" else f", quantity={s.quantity!r}"
            arguments = f"source, theory, {s.distribution!r}, {s.q!r}{quantity}"
            lines = [
                *physics(s, s.evolved(s.x).source),
                f"moments = ed.evolved_moments({arguments})",
            ]
        chosen, about = rules.get(rule or "") or next(iter(rules.values()))
        lines += ["", *rule_text(chosen, "python", about).splitlines(), "", ""]
        lines.append(f"print(xf(moments, {s.x!r}), ed.invert(moments, {s.x!r}).values)")
        if isinstance(moments, Specimen) or s.moments is not None:
            return script(lines)
        return self._script(lines)

    @property
    def uses(self) -> Collection[str]:
        if self.settings.moments is None and self.settings.function == EVOLVED:
            return set(self.reads) - (
                {"distribution"} if self.settings.quantity in OBSERVABLES else set()
            )
        return set(self.reads) - {*PHYSICS_NAMES, "distribution", "q"}

    @property
    def _lab(self) -> Lab | None:
        return self.shown.result

    def _tools(self) -> Iterable[Any]:
        s = self.settings
        self._gestures = Gestures(
            self.figures["plane"], lambda own: s.param.update(asdict(own)), self._look_closer
        )
        self._closer = Newest[tuple[Lab, Landscape, int]](self._show_close_up)
        self._trail: dict[str, float] = {}
        self._rest: list[Any] = []
        self._earlier = {"x": s.x, "q": s.q}
        self._better = button("", lambda: setattr(s, "contours", [*s.contours, TUNED]), height=26)
        self._reset = button(
            "Drop your contour",
            lambda: s.param.update(dict.fromkeys(OWN_CONTOUR)),
            color="primary",
            visible=False,
            height=24,
            # Over a corner of the plane, so that it moves nothing by appearing during a drag.
            margin=(28, 0, 0, 64),
            styles={"grid-area": "plane", "z-index": "5"},
        )
        self._grid.append(self._reset)
        self._heading = pn.Row(
            self._headline,
            self._better,
            sizing_mode="stretch_width",
            styles={"grid-area": "heading", **SHRINKS},
            css_classes=["heading"],
            stylesheets=[asset("layout.css")],
        )
        s.param.watch(self._start_trail, "playing")
        s.param.watch(lambda _event: self._tell_the_plane(), "locked")
        return ()

    def _areas(self) -> dict[str, Any]:
        """Stacked, the verdict comes under the plane, which then stays put under a finger."""
        return {"plane": self.figures["plane"], "heading": self._heading, **self.figures}

    def _compute(self, s: Settings) -> Shown:
        own, aspect = s.own_parabola(), self._gestures.aspect
        lab = run_lab(s.integrand(), s.contours, s.nodes, s.q1, s.tolerance, own, aspect)
        notify(*lab.problems)
        if window := self._gestures.window:
            lab = replace(lab, landscape=close_up(lab.landscape, lab.integrand, window, PIXELS))
        notes = what_changed(lab), about_the_function(lab.integrand, lab.landscape)
        charts = {
            "plane": complex_plane(lab, handle_places(lab.draggable)),
            "integrand": along_contours(lab),
            "bracket": bracket(lab),
            "convergence": convergence(lab),
        }
        return Shown(readout(lab) + "".join(paragraph("note", n) for n in notes if n), charts, lab)

    def _present(self) -> None:
        s, lab = self.settings, self._lab
        self._reset.visible = any(getattr(s, name) is not None for name in OWN_CONTOUR)
        verdict = lab.verdict if lab and len(lab.studies) >= len(s.contours) else None
        good = verdict and verdict.passed and (verdict.needed or 0) <= GOOD_NODES
        self._better.param.update(
            visible=bool(lab) and TUNED not in s.contours,
            label="Try for fewer nodes" if good else "Find a better contour",
            color="default" if good else "primary",
        )
        self._closer.drop()
        if lab is None:
            return
        if s.playing or self._trail:
            self._extend_trail(lab)
        self._work_ahead()
        was_zoomed = self._gestures.window
        self._tell_the_plane()
        if was_zoomed:
            self._look_closer(SHARP_PIXELS)

    def _work_ahead(self) -> None:
        """Someone who steps along a slider will probably take the next step too."""
        for name, stops in (("x", X_STOPS), ("q", Q_STOPS)):
            now = getattr(self.settings, name)
            if ahead := stop_after(stops, self._earlier[name], now):
                guess = self.settings.snapshot()
                setattr(guess, name, ahead)
                self._work.if_idle(partial(self._computed, guess))
            self._earlier[name] = now

    def _tell_the_plane(self) -> None:
        if lab := self._lab:
            home = lab.landscape.left, lab.landscape.right, lab.landscape.top
            self._gestures.tell(lab.draggable, lab.nodes, home, self.settings.locked)

    def _start_trail(self, event: Any) -> None:
        if event.new:
            self._trail, self._played = {}, event.new

    def _extend_trail(self, lab: Lab) -> None:
        """It stays after the play has ended, until something else changes."""
        rest = [getattr(self.settings, name) for name in self.reads if name != self._played]
        if self._trail and rest != self._rest:
            self._trail = {}
            return
        self._trail[place_of(lab.integrand)], self._rest = vertex(lab.integrand)[0], rest
        self._replace_plane(self.shown.charts["plane"])

    def _replace_plane(self, chart: Chart) -> None:
        charts = {**self.shown.charts, "plane": with_trail(chart, self._trail)}
        self.shown = replace(self.shown, charts=charts)

    def _look_closer(self, pixels: int = PIXELS) -> None:
        """Coarse first, and then sharp."""
        lab, window, aspect = self._lab, self._gestures.window, self._gestures.aspect
        if lab is None:
            return
        q1, own = self.settings.q1, lab.draggable

        def job() -> tuple[Lab, Landscape, int]:
            with np.errstate(all="ignore"):
                if window:
                    return lab, close_up(lab.landscape, lab.integrand, window, pixels), pixels
                return lab, survey(lab.integrand, q1, own, aspect), SHARP_PIXELS

        self._closer.run(job)

    def _show_close_up(self, found: tuple[Lab, Landscape, int]) -> None:
        lab, land, pixels = found
        if lab is self._lab:
            with np.errstate(all="ignore"), pn.io.hold():
                closer = replace(lab, landscape=land)
                self._replace_plane(complex_plane(closer, handle_places(lab.draggable)))
                self._draw()
            if pixels < SHARP_PIXELS and not self._closer.busy:
                self._look_closer(SHARP_PIXELS)
