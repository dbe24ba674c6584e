"""The contour lab: complex plane, integrand, bracket and convergence on one screen."""

import html
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, ClassVar

import panel as pn
from bokeh.events import Pan, PanEnd, PanStart
from bokeh.models import CustomJS

from ...mellin.contours import Parabola
from ...models.contour import OWN_CONTOUR
from ...models.handles import dragged, handle_places
from ...models.settings import PHYSICS_NAMES
from ...plots.canvas import Canvas
from ...plots.chart import Chart
from ...plots.palette import place_of
from ...plots.plane import HANDLE, complex_plane
from ...plots.quadrature import along_contours, bracket, convergence
from ...studies.lab import Lab, run_lab
from ...studies.published import about_the_fit
from ...studies.schemes import LABELS
from ...studies.verdict import judge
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
    )
    captions: ClassVar = {
        "plane": "Stronger colour is larger |F|; hue is its phase. A good contour runs from the "
        "saddle, where grey lines cross, down a valley of one hue. Larger nodes add more.",
        "integrand": "Every curve has the same area. The textbook line oscillates; the parabola "
        "gives nearly a Gaussian.",
        "bracket": "Without the Gaussian: the smoother, the fewer nodes.",
        "convergence": "Error against the converged value. Marks show your count. Rivals level "
        "off where their tails are cut; the true path, if it meets a zero or a second saddle.",
    }
    grid = (
        '"plane integrand bracket" minmax(0, 1fr) "plane convergence convergence" minmax(0, 1fr)'
        " / minmax(0, 8fr) minmax(0, 5.6fr) minmax(0, 4.4fr)"
    )

    def _tools(self) -> Iterable[Any]:
        self.figures["plane"].on_render = self._make_draggable
        self._parabola: Parabola | None = None
        self._top = 0.0
        self._reset = button(
            "Back to Kosower's contour",
            lambda: self.settings.param.update(dict.fromkeys(OWN_CONTOUR)),
            color="primary",
            visible=False,
            height=24,
            # Over a corner of the plane, so that it moves nothing by appearing during a drag.
            margin=(26, 0, 0, 56),
            styles={"grid-area": "plane", "z-index": "5"},
        )
        return ()

    def _body(self) -> Iterable[Any]:
        (grid,) = super()._body()
        grid.append(self._reset)
        return [grid]

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        s = self.settings
        self._reset.visible = any(getattr(s, name) is not None for name in OWN_CONTOUR)
        lab = run_lab(s.integrand(), s.contours, s.nodes, s.q1, s.tolerance, s.own_parabola())
        for problem in lab.problems:
            notify(problem)
        contours = (study.scheme.contour for study in lab.studies)
        self._parabola = next((each for each in contours if isinstance(each, Parabola)), None)
        self._top = lab.landscape.top
        source = s.source()
        fitted = paragraph("caption", about_the_fit(source, lab.integrand)) if source.grid else ""
        return _readout(lab) + fitted, {
            "plane": complex_plane(lab, handle_places(self._parabola) if self._parabola else {}),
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
                    if self._parabola:
                        parabola = dragged(self._parabola, handle, complex(x, y), self._top)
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
