"""The contour lab: complex plane, integrand, bracket and convergence on one screen."""

import html
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, ClassVar

import panel as pn
from bokeh.events import Pan, PanEnd, PanStart
from bokeh.models import CustomJS

from ...formats.rules import rule_text
from ...mellin.contours import Parabola, Rule
from ...mellin.moments import Moments
from ...models.contour import OWN_CONTOUR
from ...models.handles import dragged, handle_places
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.canvas import Canvas
from ...plots.chart import Chart
from ...plots.palette import place_of
from ...plots.plane import HANDLE, complex_plane
from ...plots.quadrature import along_contours, bracket, convergence
from ...studies.comparison import what_changed
from ...studies.contour import about_the_rule
from ...studies.gallery import Specimen
from ...studies.lab import Lab, run_lab
from ...studies.published import about_the_fit
from ...studies.schemes import LABELS, TUNED
from ...studies.verdict import Verdict, judge
from ..snippet import physics, with_view
from ..style import asset, paragraph
from ..view import View, notify
from ..widgets import button

_EXPLAINED = {
    "nodes needed": "The fewest nodes from which on the error stays within the tolerance",
    "cancellation": "The integral of the integrand's size, over the result: 1 if nothing cancels",
    "phase drift": "How far the phase of F turns while |F| is above 1% of its peak",
    "off the true path": "The largest distance from the path of steepest descent, in units of c2",
    "pole clearance": "The distance from the contour to the nearest pole",
}


class ContourLab(View):
    label = "Contour lab"
    reads = (
        *PHYSICS_NAMES,
        *OWN_CONTOUR,
        *("distribution", "quantity", "x", "q", "nodes", "q1", "tolerance", "contours"),
        *("function", "moments"),
    )
    captions: ClassVar = {
        "plane": "Stronger colour is larger |F|; hue is its phase. A good contour runs from the "
        "saddle, where grey lines cross, down a valley of one hue. Larger nodes add more.",
        "integrand": "",
        "bracket": "Without the Gaussian: the smoother, the fewer nodes.",
        "convergence": "",
    }
    grid = (
        '"plane integrand bracket" minmax(0, 1fr) "plane convergence convergence" minmax(0, 1fr)'
        " / minmax(0, 8fr) minmax(0, 5.6fr) minmax(0, 4.4fr)"
    )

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
        return judge(self._lab.studies[0]) if self._lab and self._lab.studies else None

    def rules(self) -> dict[str, tuple[Rule, list[str]]]:
        if self._lab is None:
            return {}
        place = place_of(self._lab.integrand, with_order=True)
        return {
            LABELS[study.key]: (applied.rule, about_the_rule(study, applied, place))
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
            return ["import evoldash as ed", *lines]
        return with_view(type(self).__name__, s, self.reads, lines)

    def _tools(self) -> Iterable[Any]:
        self.figures["plane"].on_render = self._make_draggable
        self._lab: Lab | None = None
        self._better = button("Find a better contour", self._add_tuned, height=26, visible=False)
        self._reset = button(
            "Drop your contour",
            lambda: self.settings.param.update(dict.fromkeys(OWN_CONTOUR)),
            color="primary",
            visible=False,
            height=24,
            # Over a corner of the plane, so that it moves nothing by appearing during a drag.
            margin=(26, 0, 0, 56),
            styles={"grid-area": "plane", "z-index": "5"},
        )
        return ()

    def _add_tuned(self) -> None:
        self.settings.contours = [*self.settings.contours, TUNED]

    def _beside_headline(self) -> Iterable[Any]:
        return [self._better]

    def _body(self) -> Iterable[Any]:
        (grid,) = super()._body()
        grid.append(self._reset)
        return [grid]

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        s = self.settings
        self._reset.visible = any(getattr(s, name) is not None for name in OWN_CONTOUR)
        self._lab, self._better.visible = None, False
        lab = self._lab = run_lab(
            s.integrand(), s.contours, s.nodes, s.q1, s.tolerance, s.own_parabola()
        )
        for problem in lab.problems:
            notify(problem)
        verdict = judge(lab.studies[0]) if lab.studies else None
        good = verdict and verdict.grade == "good" and not lab.problems
        self._better.param.update(
            visible=TUNED not in s.contours,
            label="Try for fewer nodes" if good else "Find a better contour",
            color="default" if good else "primary",
        )
        moments, notes = lab.integrand.moments, [what_changed(lab)]
        if isinstance(moments, Specimen):
            notes.append(
                f"{moments.story} Its closed form gives {moments.inverse(lab.integrand.t):.8g}."
            )
        elif s.moments is None and s.source().grid:
            notes.append(about_the_fit(s.source(), lab.integrand))
        fitted = "".join(paragraph("note", note) for note in notes if note)
        return _readout(lab) + fitted, {
            "plane": complex_plane(lab, handle_places(lab.draggable)),
            "integrand": along_contours(lab),
            "bracket": bracket(lab),
            "convergence": convergence(lab),
        }

    def _make_draggable(self, canvas: Canvas) -> None:
        request, reply = CustomJS(code=""), CustomJS(code="")  # mailboxes: only tags are used
        marks = canvas.renderers["marks"].data_source
        shared = {"figure": canvas.figure, "marks": marks, "handle_label": HANDLE}
        script = CustomJS(
            code=asset("drag.js"), args={"request": request, "reply": reply, **shared}
        )
        for event in (PanStart, Pan, PanEnd):
            canvas.figure.js_on_event(event, script)
        reply.js_on_change("tags", script)

        def moved(_attribute: str, _old: Any, message: list[Any]) -> None:
            handle, x, y, serial = message
            # A notebook has no current document, and sends only the changes that were held.
            with pn.io.hold(canvas.figure.document):
                try:
                    if lab := self._lab:
                        parabola = dragged(lab.draggable, handle, complex(x, y), lab.landscape.top)
                        self.settings.param.update(asdict(parabola))
                finally:
                    reply.tags = [serial]
                    self.figures["plane"].push()

        request.on_change("tags", moved)


def _readout(lab: Lab) -> str:
    place = place_of(lab.integrand, with_order=True)
    half_digit = 5 * 10.0 ** (math.floor(math.log10(abs(lab.exact))) - 8)
    exact = f"<span>{lab.exact:.8g} ± {max(lab.exact_error, half_digit):.0e}</span>"
    if not lab.studies:
        return f'<div class="readout">{place} is <b>{exact}</b>. No contour is shown.</div>'
    study, applied = lab.studies[0], lab.sums[0]
    verdict = judge(study)
    figures = " ".join(
        f'<span title="{_EXPLAINED[name]}">{name} <b>{value}</b></span>'
        for name, value in verdict.figures.items()
    )
    count = "1 node" if lab.nodes == 1 else f"{lab.nodes} nodes"
    if isinstance(parabola := study.scheme.contour, Parabola):
        figures += (
            f" <span>c0 = {parabola.c0:.5g}, c2 = {parabola.c2:.5g}, c3 = {parabola.c3:.5g}</span>"
        )
    return (
        f'<div class="readout">{place}: <b>{applied.value:.7g}</b> from {count}, relative error '
        f"<b>{applied.error:.1e}</b>. Converged: {exact}.<br>"
        f'<span class="grade {verdict.grade}">{LABELS[study.key]}</span> '
        f'{html.escape(verdict.sentence)}<div class="figures">{figures}</div></div>'
    )
