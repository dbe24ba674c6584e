"""The contour lab: complex plane, integrand, convergence and the NLO variants on one screen.

While somebody's own rule is chosen, it takes the place of the contours.
"""

import secrets
from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import asdict, replace
from functools import partial
from typing import Any, ClassVar

import panel as pn

from ...mellin.contours import Parabola, Quadrature
from ...mellin.moments import Moments
from ...models.contour import EVOLVED, OWN_CONTOUR
from ...models.rule import FILE, RANGE_NAMES, RULE_NAMES
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.chart import Chart
from ...plots.contours.plane import PHASE_KEY, with_trail
from ...studies.contours.integrand import Integrand
from ...studies.contours.lab import Lab, run_lab
from ...studies.contours.landscape import Landscape
from ...studies.contours.rule_lab import RuleLab, RuleVerdict, run_rule_lab
from ...studies.contours.schemes import CONTOURS, TUNED
from ...studies.contours.verdict import Verdict
from ...tables.readings import OBSERVABLES
from ..controls.slider import Q_STOPS, X_STOPS, stop_after
from ..controls.switch import switch
from ..exports.snippet import script, source_lines
from ..lab.advice import Advice
from ..lab.charts import charts_of, plane_of
from ..lab.heading import Heading
from ..lab.lens import Lens
from ..lab.takeaway import python_lines, rules_of
from ..lab.trail import Trail
from ..parts.plane import Gestures
from ..style import served
from ..view import Shown, View, notify
from ..words.readout import readout, rule_readout

_PHASES = " ".join(
    f'<nobr><span style="color: {colour}">■</span> {name}</nobr>'
    for name, colour in PHASE_KEY.items()
)
_OF_CONTOURS = (*OWN_CONTOUR, "nodes", "q1", "contours", "focus", "along")
_COLUMNS = " / minmax(0, 1fr) minmax(0, 1fr)"
_LEVERS = {"plane": ["x", "nodes"], "integrand": ["x", "nodes"]}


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
        "plane": f"Stronger colour is larger |F|, and hue is its phase ({_PHASES}). From the "
        "saddle, a good contour runs down a valley of one hue. Crosses and stars are poles.",
        "integrand": "",
        "bracket": "",
        "convergence": "",
        "variants": "",
    }
    heights: ClassVar = {
        "plane": "min(100vw + 20px, 56vh)",
        **dict.fromkeys(("integrand", "convergence", "variants"), "250px"),
    }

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
        if self._lab and not self._is_served:
            self._lens.sharpen(self._lab.landscape, self._lab.integrand)

    def rules(self) -> dict[str, tuple[Quadrature, list[str]]]:
        advised = self._advice.found if self._advice else {}
        return rules_of(self._lab, advised, self.shown.notices) if self._lab else {}

    def python(self, rule: str | None = None) -> list[str]:
        s, lab, rules = self.settings, self._lab, self.rules()
        if lab is None or not rules:
            return super().python()
        lines = python_lines(lab, s, rules, rule)
        if s.other_function() or s.rule == FILE:
            return script(lines, self.shown.notices)
        # The numbers above are a fit's, but the view also evolves the grid itself.
        return self._script([*lines, *["", *source_lines(s)] * bool(s.source().grid)])

    def template(self, shown: Collection[str]) -> str:
        """The plane, and beside it the others, one under another. Advice takes the last row."""
        last = ["advice"] if self.shown.asides else ["variants"] * ("variants" in shown)
        rows = (f'"plane {key}" minmax(0, 1fr)' for key in ("integrand", "convergence", *last))
        return f'"heading heading" auto {" ".join(rows)}{_COLUMNS}'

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
        s, group = self.settings, secrets.token_hex(4)
        self._is_served = served()
        self._headline = Heading(self._act)
        for figure in self.figures.values():
            figure.group = group
        self._bracket = switch(s, "along", "Bracket", on="bracket", off="integrand")
        self.figures["integrand"].add(self._bracket, width=130)
        self._gestures = Gestures(self.figures["plane"], self._dragged, self._look_closer)
        self._lens = Lens(self._gestures, s, self._show_landscape)
        self._advice: Advice | None = None  # until it is first asked for
        self._trail = Trail(s, [name for name in self.reads if name != "along"])
        self._earlier = {"x": s.x, "q": s.q}
        # The integrands whose other contours have just been computed, and so are in the caches.
        self._known: deque[Integrand] = deque(maxlen=8)
        s.param.watch(lambda _event: self._tell_the_plane(), "locked")
        s.param.watch(self._start_afresh, "resets", precedence=2)
        return ()

    def _areas(self) -> dict[str, Any]:
        """Stacked, the verdict comes under the plane, which then stays put under a finger."""
        advice = {"advice": self._advice.layout} if self._advice else {}
        return {"plane": self.figures["plane"], "heading": self._headline, **advice, **self.figures}

    def _levers(self, presented: str | None) -> list[str]:
        wanted = [*_LEVERS.get(presented or "", ()), "x", "q"]
        return [name for name in dict.fromkeys(wanted) if name in self.uses][:2]

    def _compute(self, s: Settings) -> Shown:
        """On a page that is already drawn, the contour in focus comes first and the rest after."""
        if s.has_rule:
            return self._check_rule(s)
        if self._is_served and self.drawn and s.integrand() not in self._known:
            return replace(self._contours(s, alone=True), rest=partial(self._whole, s))
        return self._whole(s)

    def _whole(self, s: Settings) -> Shown:
        if s.has_rule:
            return self._check_rule(s)
        shown = self._contours(s, alone=False)
        self._known.append(shown.result.integrand)
        return shown

    def _contours(self, s: Settings, alone: bool) -> Shown:
        choices = s.contours, s.nodes, s.q1, s.tolerance, s.own_parabola(), self._gestures.aspect
        lab = run_lab(s.integrand(), *choices, focus=s.focus, alone=alone)
        notify(*lab.problems)
        headline = readout(lab, s.loaded_name())
        lab = replace(lab, landscape=self._lens.at_once(lab.landscape, lab.integrand, draft=alone))
        return Shown(headline, charts_of(lab, s), lab)

    def _check_rule(self, s: Settings) -> Shown:
        span = s.judged_range()
        # One rule serves the whole range, and so meets one fit to a grid for all of it.
        integrand = Integrand(s.other_function() or s.evolved(span[0]), s.x)
        lab = run_rule_lab(integrand, s.chosen_rule(), span, s.tolerance, self._gestures.aspect)
        notify(*lab.problems)
        lab = replace(lab, landscape=self._lens.at_once(lab.landscape, integrand))
        charts = charts_of(lab, s)
        return Shown(
            rule_readout(lab, s.loaded_name(), charts.values(), advised=False), charts, lab
        )

    def _dragged(self, own: Parabola) -> None:
        self.settings.param.update(**asdict(own), focus=None)

    def _act(self, action: str, key: str) -> None:
        s, lab = self.settings, self._lab
        match action:
            case "focus":
                has_own = any(getattr(s, name) is not None for name in OWN_CONTOUR)
                s.focus = key if key in s.contours[not has_own :] else None
            case "toggle" if key in s.contours:
                rest = [each for each in s.contours if each != key]
                s.param.update(contours=rest, focus=None if s.focus == key else s.focus)
            case "toggle" if key in CONTOURS:
                s.contours = [*s.contours, key]
            case "drop":
                s.param.update(dict.fromkeys(OWN_CONTOUR))
            case "better" if isinstance(lab, RuleLab):
                if not self._advice:
                    self._advice = Advice(self._hear_advice, self.rules)
                    self._grid.append(self._advice.layout)
                self._advice.ask(lab)
            case "better":
                s.param.update(contours=[*dict.fromkeys([*s.contours, TUNED])], focus=TUNED)

    def _hear_advice(self) -> None:
        with pn.io.hold():
            self._keep_advice()
            self._draw()
            self.drawn += 1

    def _keep_advice(self) -> None:
        """It stays for as long as it holds, as it does while x moves within the range."""
        lab, advice, charts = self._lab, self._advice, self.shown.charts
        if advice and isinstance(lab, RuleLab) and lab.report is advice.report:
            headline = rule_readout(lab, self.settings.loaded_name(), charts.values(), advised=True)
            self.shown = replace(self.shown, headline=headline, asides={"advice": advice.html})
            self._headline.object = headline
        elif advice:
            advice.drop()

    def _present(self) -> None:
        self._keep_advice()
        self._lens.drop()
        if (lab := self._lab) is None:
            return
        self._bracket.visible = isinstance(lab, Lab)
        self._trail.extend(lab.integrand)
        self._replace_plane(self.shown.charts["plane"])
        self._tell_the_plane()
        if not self.shown.rest:
            self._work_ahead()
            self._look_closer(resting=True)

    def _work_ahead(self) -> None:
        """Someone who steps along a slider will probably take the next step too."""
        for name, stops in (("x", X_STOPS), ("q", Q_STOPS)):
            now = getattr(self.settings, name)
            if ahead := stop_after(stops, self._earlier[name], now):
                guess = self.settings.snapshot()
                setattr(guess, name, ahead)
                self._work.if_idle(partial(self._computed, guess, partial(self._whole, guess)))
            self._earlier[name] = now

    def _tell_the_plane(self) -> None:
        if lab := self._lab:
            parabola, nodes = (lab.draggable, lab.nodes) if isinstance(lab, Lab) else (None, 1)
            self._gestures.tell(parabola, nodes, lab.landscape.home, self.settings.locked)

    def _look_closer(self, resting: bool = False) -> None:
        if self._lab and self._gestures.sight and not self._work.busy:
            self._lens.follow(self._lab.landscape, self._lab.integrand, resting)

    def _show_landscape(self, land: Landscape, integrand: Integrand) -> None:
        if self._lab and self._lab.integrand == integrand:
            with pn.io.hold():
                self._replace_plane(plane_of(replace(self._lab, landscape=land)))
                self._draw()

    def _start_afresh(self, _event: Any) -> None:
        """Reset may have changed nothing that the lab reads."""
        if self._lab and not self._work.busy:
            self._show_landscape(self._lab.landscape, self._lab.integrand)
            self._look_closer()

    def _replace_plane(self, chart: Chart) -> None:
        charts = {**self.shown.charts, "plane": with_trail(chart, self._trail.places)}
        self.shown = replace(self.shown, charts=charts)
