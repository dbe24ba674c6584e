"""The contour lab: complex plane, integrand, bracket and convergence on one screen.

While somebody's own rule is chosen, it takes the place of the contours.
"""

from collections.abc import Collection, Iterable
from dataclasses import asdict, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
import panel as pn

from ...formats.csv_text import caution_lines
from ...formats.rules.writer import rule_text
from ...mellin.contours import Quadrature
from ...mellin.moments import Moments
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.handles import handle_places
from ...models.rule import FILE, RANGE_NAMES, RULE_NAMES
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.chart import Chart
from ...plots.contours.plane import PHASE_KEY, complex_plane, with_trail
from ...plots.contours.quadrature import along_contours, bracket, convergence
from ...plots.contours.rule_lab import along_rule, errors_by_x, rule_plane
from ...plots.palette import place_of
from ...studies.contours.comparison import about_the_function, what_changed
from ...studies.contours.fitted import rests_on_a_fit
from ...studies.contours.integrand import Integrand
from ...studies.contours.lab import Lab, run_lab
from ...studies.contours.landscape import PIXELS, SHARP_PIXELS, Landscape, close_up, framed, survey
from ...studies.contours.rule_lab import RuleLab, RuleVerdict, run_rule_lab
from ...studies.contours.schemes import LABELS, TUNED, vertex
from ...studies.contours.study import GOOD_NODES, about_the_rule
from ...studies.contours.verdict import Verdict
from ...tables.readings import OBSERVABLES
from ..controls.slider import Q_STOPS, X_STOPS, stop_after
from ..controls.widgets import button
from ..exports.snippet import evolved_code, function_lines, judging_lines, physics, script
from ..parts.advice import Advice
from ..parts.plane import Gestures
from ..serving.worker import Newest
from ..style import SHRINKS, asset, paragraph
from ..view import Shown, View, notify
from ..words.readout import readout, rule_readout

_PHASES = " ".join(
    f'<nobr><span class="swatch" style="background: {colour}"></span>{name}</nobr>'
    for name, colour in PHASE_KEY.items()
)
_OF_CONTOURS = (*OWN_CONTOUR, "nodes", "q1", "contours")
_GRID_FOR_A_RULE = (
    '"heading heading heading" auto '
    '"plane integrand integrand" minmax(0, 1fr) "plane convergence convergence" minmax(0, 1fr)'
    " / minmax(0, 8fr) minmax(0, 5fr) minmax(0, 5fr)"
)
_GRID_WITH_ADVICE = (
    '"heading heading heading" auto '
    '"plane integrand convergence" minmax(0, 5fr) "plane advice advice" minmax(0, 4fr)'
    " / minmax(0, 8fr) minmax(0, 5fr) minmax(0, 5fr)"
)


class ContourLab(View):
    label = "Contour lab"
    reads = (
        *PHYSICS_NAMES,
        *_OF_CONTOURS,
        *("distribution", "quantity", "x", "q", "tolerance", "function", "moments"),
        *RULE_NAMES,
        *RANGE_NAMES,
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
    def verdict(self) -> Verdict | RuleVerdict | None:
        """On the rule that is chosen, or else on the first contour shown, if there is one."""
        return self._lab.verdict if self._lab else None

    @property
    def busy(self) -> bool:
        return super().busy or bool(self._advice and self._advice.busy)

    def finish(self) -> None:
        if self._advice:
            self._advice.finish()

    def rules(self) -> dict[str, tuple[Quadrature, list[str]]]:
        if (lab := self._lab) is None:
            return {}
        place = place_of(lab.integrand, with_order=True)
        remarks = caution_lines(self.shown.notices)
        if rests_on_a_fit(lab.integrand):
            remarks.append("The input is a grid, and these figures are for a fit to it.")
        if isinstance(lab, RuleLab):
            found = (self._advice.found if self._advice else {}) | lab.as_used(place)
        else:
            found = {
                LABELS[study.key]: (applied.rule, about_the_rule(study, applied, place))
                for study, applied in zip(lab.studies, lab.sums, strict=True)
            }
        return {name: (rule, [*about, *remarks]) for name, (rule, about) in found.items()}

    def python(self, rule: str | None = None) -> list[str]:
        s, lab, rules = self.settings, self._lab, self.rules()
        if lab is None or not rules:
            return super().python()
        if isinstance(lab, RuleLab):
            lines = judging_lines(s, sorted({s.x, *lab.report.x.tolist()}), [s.q])
        else:
            lines = (
                function_lines(s)
                if s.other_function()
                else [*physics(s, s.evolved(s.x).source), f"moments = {evolved_code(s, repr(s.q))}"]
            )
            chosen, about = rules.get(rule or "") or next(iter(rules.values()))
            lines += ["", *rule_text(chosen, "python", about).splitlines(), "", ""]
            lines.append(f"print(xf(moments, {s.x!r}), ed.invert(moments, {s.x!r}).values)")
        if s.other_function() or s.rule == FILE:
            return script(lines, self.shown.notices)
        return self._script(lines)

    def template(self, shown: Collection[str]) -> str:
        if "bracket" in shown:
            return self.grid
        return _GRID_WITH_ADVICE if self.shown.asides else _GRID_FOR_A_RULE

    @property
    def uses(self) -> Collection[str]:
        s = self.settings
        unused = {*(_OF_CONTOURS if s.has_rule else RANGE_NAMES)}
        if s.moments is not None or s.function != EVOLVED:
            unused |= {*PHYSICS_NAMES, "distribution", "q"}
        if s.quantity in OBSERVABLES:
            unused.add("distribution")
        if s.moments is not None:
            unused.add("function")
        return set(self.reads) - unused

    @property
    def _lab(self) -> Lab | RuleLab | None:
        return self.shown.result

    def _tools(self) -> Iterable[Any]:
        s = self.settings
        self._gestures = Gestures(
            self.figures["plane"], lambda own: s.param.update(asdict(own)), self._look_closer
        )
        self._closer = Newest[tuple[Lab | RuleLab, Landscape, int]](self._show_close_up)
        self._advice: Advice | None = None  # until it is first asked for
        self._trail: dict[str, float] = {}
        self._rest: list[Any] = []
        self._earlier = {"x": s.x, "q": s.q}
        self._better = button("", self._do_better, height=26, visible=False)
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
        advice = {"advice": self._advice.layout} if self._advice else {}
        return {"plane": self.figures["plane"], "heading": self._heading, **advice, **self.figures}

    def _compute(self, s: Settings) -> Shown:
        if s.has_rule:
            return self._check_rule(s)
        own, aspect = s.own_parabola(), self._gestures.aspect
        lab = run_lab(s.integrand(), s.contours, s.nodes, s.q1, s.tolerance, own, aspect)
        notify(*lab.problems)
        if window := self._gestures.window:
            lab = replace(lab, landscape=close_up(lab.landscape, lab.integrand, window, PIXELS))
        notes = what_changed(lab), about_the_function(lab.integrand, lab.landscape)
        charts = {
            "plane": _plane_of(lab),
            "integrand": along_contours(lab),
            "bracket": bracket(lab),
            "convergence": convergence(lab),
        }
        return Shown(readout(lab) + "".join(paragraph("note", n) for n in notes if n), charts, lab)

    def _check_rule(self, s: Settings) -> Shown:
        span = s.judged_range()
        # One rule serves the whole range, and so meets one fit to a grid for all of it.
        integrand = Integrand(s.other_function() or s.evolved(span[0]), s.x)
        lab = run_rule_lab(integrand, s.chosen_rule(), span, s.tolerance, self._gestures.aspect)
        notify(*lab.problems)
        if window := self._gestures.window:
            lab = replace(lab, landscape=close_up(lab.landscape, integrand, window, PIXELS))
        notes = lab.chosen.remark, about_the_function(integrand, lab.landscape)
        charts = {
            "plane": _plane_of(lab),
            "integrand": along_rule(lab),
            "convergence": errors_by_x(lab),
        }
        headline = rule_readout(lab) + "".join(paragraph("note", n) for n in notes if n)
        return Shown(headline, charts, lab)

    def _do_better(self) -> None:
        if not isinstance(lab := self._lab, RuleLab):
            self.settings.contours = [*self.settings.contours, TUNED]
            return
        if not self._advice:
            self._advice = Advice(self._hear_advice, self.rules)
            self._grid.append(self._advice.layout)
        self._advice.ask(lab)

    def _hear_advice(self) -> None:
        with pn.io.hold():
            self._offer_better()
            self._draw()
            self.drawn += 1

    def _offer_better(self) -> None:
        """Advice stays for as long as it holds, as it does while x moves within the range."""
        s, lab, advice = self.settings, self._lab, self._advice
        if advice and isinstance(lab, RuleLab) and lab.report is advice.report:
            self.shown = replace(self.shown, asides={"advice": advice.html})
        elif advice:
            advice.drop()
        if isinstance(lab, RuleLab):
            is_open, good, what = not self.shown.asides, lab.report.passed, "rule"
        else:
            verdict = lab.verdict if lab and len(lab.studies) >= len(s.contours) else None
            good = bool(verdict and verdict.passed and (verdict.needed or 0) <= GOOD_NODES)
            is_open, what = bool(lab) and TUNED not in s.contours, "contour"
        self._better.param.update(
            visible=is_open,
            label="Try for fewer nodes" if good else f"Find a better {what}",
            color="default" if good else "primary",
        )

    def _present(self) -> None:
        s, lab = self.settings, self._lab
        self._reset.visible = not s.has_rule and any(getattr(s, n) is not None for n in OWN_CONTOUR)
        self._offer_better()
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
            parabola, nodes = (lab.draggable, lab.nodes) if isinstance(lab, Lab) else (None, 1)
            self._gestures.tell(parabola, nodes, home, self.settings.locked)

    def _start_trail(self, event: Any) -> None:
        if event.new:
            self._trail, self._played = {}, event.new

    def _extend_trail(self, lab: Lab | RuleLab) -> None:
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
        q1, land = self.settings.q1, lab.landscape

        def job() -> tuple[Lab | RuleLab, Landscape, int]:
            with np.errstate(all="ignore"):
                if window:
                    return lab, close_up(land, lab.integrand, window, pixels), pixels
                if isinstance(lab, RuleLab):
                    home = land.left, land.right, land.top
                    return lab, framed(lab.integrand, *home, aspect), SHARP_PIXELS
                return lab, survey(lab.integrand, q1, lab.draggable, aspect), SHARP_PIXELS

        self._closer.run(job)

    def _show_close_up(self, found: tuple[Lab | RuleLab, Landscape, int]) -> None:
        lab, land, pixels = found
        if lab is self._lab:
            with np.errstate(all="ignore"), pn.io.hold():
                self._replace_plane(_plane_of(replace(lab, landscape=land)))
                self._draw()
            if pixels < SHARP_PIXELS and not self._closer.busy:
                self._look_closer(SHARP_PIXELS)


def _plane_of(lab: Lab | RuleLab) -> Chart:
    if isinstance(lab, RuleLab):
        return rule_plane(lab)
    return complex_plane(lab, handle_places(lab.draggable))
