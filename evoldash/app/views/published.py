"""Published sets: upload one or two, see their bands, and compare our evolution with the grid."""

from collections.abc import Generator, Iterable
from typing import Any, ClassVar, NamedTuple

import panel as pn

from ... import checks, typed
from ...errors import InputError, collected_warnings
from ...evolution.theory import Theory
from ...formats.lhapdf.locate import (
    LARGEST_UNPACKED_UPLOAD,
    LARGEST_UPLOAD,
    SetFiles,
    in_upload,
    newest_set,
)
from ...formats.lhapdf.reader import PublishedSet, read_member
from ...formats.lhapdf.whole import WholeSet
from ...formats.text import MEGABYTE
from ...inputs.source import Input
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.bands import ratios, with_bands
from ...plots.distributions import differences, flavours
from ...studies.bands import Members
from ...studies.distributions import Curves, against_x
from ...studies.published import against_grid
from ..sets import RATIO_CAPTION, bands_of
from ..snippet import printed_value
from ..style import paragraph, styled
from ..upload import Upload
from ..view import Shown, View, notify
from ..widgets import button, row
from ..worker import Task

_USUAL_Q0 = 2.5
_INVITATION = (
    "Choose an LHAPDF set above: its .tar.gz, or its .info file together with members' .dat files "
    f"(at most {LARGEST_UPLOAD // MEGABYTE} MB, and {LARGEST_UNPACKED_UPLOAD // MEGABYTE} MB "
    "unpacked). Its grid at Q0 becomes the input of every view, with the set's order, coupling "
    "and masses."
)


class _Loaded(NamedTuple):
    published: PublishedSet
    member: int
    source: Input
    cautions: list[str]
    theory: Theory
    members: Members | None


class PublishedView(View):
    label = "LHAPDF"
    reads = (*PHYSICS_NAMES, "q", "distribution", "first_set", "second_set")
    captions: ClassVar = {
        "band": "Shades are the 68% bands of the members. A second set is dotted.",
        "ratio": RATIO_CAPTION,
        "grid": "The grid at Q0, evolved with the present theory to the knot nearest Q. What is "
        "left comes from the set's own evolution code, or from a different theory.",
        "fit": "Evolution needs no fit. A link and the Input view hold this one, and the contour "
        "lab makes its own for each x.",
    }
    grid = '"band ratio" minmax(0, 1fr) "grid fit" minmax(0, 1fr) / 1fr 1fr'

    def python(self, rule: str | None = None) -> list[str]:
        """The view itself needs an upload, so this gives its numbers."""
        if self._loaded is None:
            return super().python()
        (published, member, source, *_), s = self._loaded, self.settings
        lines = [
            "import evoldash as ed",
            "",
            f"path = {published.name!r}  # a folder, a .tar.gz, or a name on LHAPDF_DATA_PATH",
            f"source = ed.Input.from_lhapdf(path, q0={source.q0!r}, member={member})",
            f"theory = ed.Theory.from_lhapdf(path, member={member}, kind={s.kind!r})",
            printed_value(s, self.reads),
        ]
        if s.first_set:
            lines.append(f"band = ed.evolve_set(path, [{s.x!r}], [{s.q!r}], {source.q0!r}, theory)")
            lines.append(f"print(band.lower[{s.distribution!r}], band.upper[{s.distribution!r}])")
        return lines

    def _tools(self) -> Iterable[Any]:
        self._files: dict[str, dict[str, bytes]] = {"first": {}, "second": {}}
        self._loaded: _Loaded | None = None
        self._second_cautions: list[str] = []
        self._tasks = {which: Task(self._complaints.show) for which in self._files}
        self._member = pn.widgets.TextInput(
            label="Member", value="0", width=80, css_classes=["set-member"]
        )
        self._q0 = pn.widgets.TextInput(
            label="Q0 (GeV)", placeholder="knot near 2.5", width=110, css_classes=["set-fit_q0"]
        )
        for widget in (self._member, self._q0):
            styled(widget).param.watch(lambda _event: self._receive("first", {}), "value")
        first, second = (
            Upload(
                lambda files, which=which: self._receive(which, files),  # type: ignore[misc]
                self._complaints.show,
                prompt=prompt,
                multiple=True,
                most_bytes=LARGEST_UPLOAD,
                css_classes=[f"upload-{which}"],
            )
            for which, prompt in (("first", "Upload a set"), ("second", "Compare with"))
        )
        drop = button("Remove it", lambda: setattr(self.settings, "second_set", None), align="end")
        second.visible = self.settings.param.first_set.rx.is_not(None)
        drop.visible = self.settings.param.second_set.rx.is_not(None)
        self._kind: str | None = None  # if it was chosen, in place of what the set says
        self._offer = button("", self._take_the_kind, color="primary", align="end", visible=False)
        tools = first, self._member, self._q0, self._offer, second, drop, *self._tasks.values()
        return [row(*tools, wrap=True)]

    def _take_the_kind(self) -> None:
        self._kind = self._loaded and self._loaded.published.kind
        self._receive("first", {})

    def _present(self) -> None:
        kind = self._loaded and self._loaded.published.kind
        offered = bool(kind) and kind != self.settings.kind
        self._offer.param.update(label=f"Evolve it as {kind}", visible=offered)

    def _receive(self, which: str, files: dict[str, bytes]) -> None:
        """Loose files add up. A set that cannot be used leaves the last one in place."""
        earlier = {name: data for name, data in self._files[which].items() if name not in files}
        self._files[which] = newest_set(earlier | files)
        if self._files[which]:
            self._complaints.show()
            if which == "first":
                self._kind = None if files else self._kind
                member, q0 = self._member.value or "0", self._q0.value or ""
                steps = _first(self._files[which], member, q0, self._kind)
                self._tasks[which].start(steps, self._adopt_first)
            else:
                self._tasks[which].start(
                    _second(self._files[which], self._kind), self._adopt_second
                )
            self._tasks[which].finish()

    def _adopt_first(self, loaded: _Loaded) -> None:
        self._loaded, self._drawn_for = loaded, None
        with self.settings.batched():
            self.settings.use(loaded.source, loaded.theory)
            self.settings.first_set = loaded.members
        self._changed()

    def _adopt_second(self, loaded: tuple[Members, list[str]]) -> None:
        members, self._second_cautions = loaded
        self.settings.second_set = members

    def _compute(self, s: Settings) -> Shown:
        if self._loaded is None:
            return Shown(paragraph("heading", _INVITATION), {})
        published, _, source, cautions, *_ = self._loaded
        for caution in (*cautions, *(self._second_cautions if s.second_set else ())):
            notify(caution)
        if s.source() != source:
            notify("The input is no longer this set: the comparison is with your input.")
        compared = against_grid(s.source(), s.theory(), published.grid, s.q)
        assert source.fit
        residuals = Curves("x", source.fit.x, source.q0, dict(source.fit.residuals))
        curves = against_x(s.source(), s.theory(), s.q)
        charts = {
            "band": flavours(curves, False, s.q),
            "grid": differences(
                f"Our evolution against the grid, at {compared.fixed:g} GeV", compared
            ),
            "fit": differences(f"The fit against the grid, at Q0 = {source.q0:g} GeV", residuals),
        }
        if bands := bands_of(s, curves):
            charts["band"] = with_bands(charts["band"], bands, curves)
            charts["ratio"] = ratios(bands, s.distribution, charts["band"].x, curves.kind)
        about = f"{published.name[:80]}: {published.header.text('SetDesc')[:300]}"
        return Shown(paragraph("heading", about), charts)


def _usual_q0(published: PublishedSet) -> float:
    return published.usual_q0(published.grid.nearest_knot(_USUAL_Q0))


def _first(
    upload: dict[str, bytes], typed_member: str, typed_q0: str, kind: str | None
) -> Generator[float, None, _Loaded]:
    files = in_upload(upload)
    member = checks.integer("Member", typed.whole_number("Member", typed_member), 0, 9999)
    with collected_warnings() as cautions:
        published, text = read_member(files, member), typed_q0.strip()
        q0 = typed.number("Q0", text) if text else _usual_q0(published)
        theory, source = published.theory(kind), published.source(q0)
    try:
        members = yield from _read(files, q0, kind, [])
    except InputError as error:
        members = None
        cautions.append(f"There is no band. {error}")
    with collected_warnings():
        assert source.fit  # made now, with its residuals plotted instead of warned of
    return _Loaded(published, member, source, cautions, theory, members)


def _second(
    upload: dict[str, bytes], kind: str | None
) -> Generator[float, None, tuple[Members, list[str]]]:
    files, cautions = in_upload(upload), list[str]()
    q0 = _usual_q0(read_member(files, 0))
    return (yield from _read(files, q0, kind, cautions)), cautions


def _read(
    files: SetFiles, q0: float, kind: str | None, cautions: list[str]
) -> Generator[float, None, Members]:
    whole = WholeSet.opened(files, q0)
    reading = whole.read(kind=kind)
    with collected_warnings() as said:
        next(reading)
    cautions += said
    for done, _ in enumerate(reading, 2):
        yield done / len(files.numbers)
    return Members(whole.central.name[:40], whole.members, whole.errors, whole.shortfall)
