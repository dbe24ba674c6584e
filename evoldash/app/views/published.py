"""A published set: upload it, fit it, and compare our evolution with its grid."""

import warnings
from collections.abc import Iterable
from typing import Any, ClassVar

import panel as pn

from ...formats.lhapdf.locate import (
    LARGEST_UNPACKED_UPLOAD,
    LARGEST_UPLOAD,
    from_upload,
    newest_set,
)
from ...formats.lhapdf.reader import PublishedSet, parse_set
from ...formats.text import MEGABYTE
from ...inputs.source import Input
from ...models.settings import PHYSICS_NAMES
from ...plots.chart import Chart
from ...plots.distributions import differences
from ...studies.distributions import Curves
from ...studies.published import against_grid
from ..snippet import printed_value
from ..style import paragraph, styled
from ..upload import Upload
from ..view import View, notify
from ..widgets import parse_number, row

_USUAL_Q0 = 2.5
_INVITATION = (
    "Choose an LHAPDF set above: its .tar.gz, or its .info file together with one member's .dat "
    f"(at most {LARGEST_UPLOAD // MEGABYTE} MB, and {LARGEST_UNPACKED_UPLOAD // MEGABYTE} MB "
    "unpacked). Its grid at Q0 is fitted, and becomes the input of every view, with the set's "
    "order, coupling and masses."
)


class PublishedView(View):
    label = "LHAPDF"
    reads = (*PHYSICS_NAMES, "q")
    captions: ClassVar = {
        "fit": "Mellin space needs an analytic input. This is how far the fit lies from the grid; "
        "outside this range of x it is an extrapolation.",
        "grid": "Evolved with the present theory to the knot nearest Q. What exceeds the fit's "
        "residual comes from the set's own evolution code, or from a different theory.",
    }
    grid = '"fit grid" minmax(0, 1fr) / 1fr 1fr'

    def python(self) -> list[str]:
        """The view itself needs an upload, so this gives its numbers."""
        if self._loaded is None:
            return super().python()
        published, member, source = self._loaded
        return [
            "import evoldash as ed",
            "",
            f"path = {published.name!r}  # a folder, a .tar.gz, or a name on LHAPDF_DATA_PATH",
            f"source = ed.Input.from_lhapdf(path, q0={source.q0!r}, member={member})",
            f"theory = ed.Theory.from_lhapdf(path, member={member})",
            "print(source.fit)",
            printed_value(self.settings, self.reads),
        ]

    def _tools(self) -> Iterable[Any]:
        self._files: dict[str, bytes] = {}
        self._loaded: tuple[PublishedSet, int, Input] | None = None
        self._cautions: list[str] = []
        self._member = pn.widgets.IntInput(
            label="Member", value=0, start=0, end=9999, width=90, css_classes=["set-member"]
        )
        self._q0 = pn.widgets.TextInput(
            label="Fit at Q0 (GeV)",
            placeholder="knot near 2.5",
            width=120,
            css_classes=["set-fit_q0"],
        )
        for widget in (self._member, self._q0):
            styled(widget).param.watch(lambda _event: self._load(self._files), "value")
        upload = Upload(
            lambda files: self._load(
                {n: d for n, d in self._files.items() if n not in files} | files
            ),
            self._complaints.show,
            prompt="Upload a set",
            multiple=True,
            most_bytes=LARGEST_UPLOAD,
        )
        return [row(upload, self._member, self._q0, wrap=True)]

    def _load(self, files: dict[str, bytes]) -> None:
        """A set that cannot be used leaves the last one in place."""
        self._files = newest_set(files)
        if not self._files:
            return
        with self._complaining(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            member = self._member.value or 0
            published = parse_set(from_upload(self._files, member))
            typed = (self._q0.value or "").strip()
            q0 = parse_number("Q0", typed) if typed else published.grid.nearest_knot(_USUAL_Q0)
            theory, source = published.theory(), published.source(q0)
            self._loaded = published, member, source
            self._cautions = [str(each.message) for each in caught]
            self._drawn_for = None
            self.settings.use(source, theory)
            self._changed()

    def _compute(self) -> tuple[str, dict[str, Chart]]:
        if self._loaded is None:
            return paragraph("heading", _INVITATION), {}
        (published, _, source), s = self._loaded, self.settings
        for caution in self._cautions:
            notify(caution)
        if s.source() != source:
            notify("The input is no longer the fit of this set: the comparison is with your input.")
        charts = {}
        if fit := source.fit:
            residuals = Curves("x", fit.x, source.q0, dict(fit.residuals))
            charts["fit"] = differences(
                f"The fit against the grid, at Q0 = {source.q0:g} GeV", residuals
            )
        compared = against_grid(s.source(), s.theory(), published.grid, s.q)
        charts["grid"] = differences(
            f"Our evolution against the grid, at Q = {compared.fixed:g} GeV", compared
        )
        about = f"{published.name[:80]}: {published.header.text('SetDesc')[:300]}"
        summary = f"Fit: {fit}. Open the contour lab to study this input."
        return paragraph("heading", about) + paragraph("heading", summary), charts
