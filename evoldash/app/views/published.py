"""Published sets: upload one or two, see their bands, and compare our evolution with the grid."""

import contextlib
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import panel as pn

from ...cautions import REMEDY_KEYS, label_of
from ...errors import InputError
from ...evolution.theory import Theory
from ...formats.lhapdf.locate import LARGEST_UNPACKED_UPLOAD, LARGEST_UPLOAD, newest_set
from ...formats.lhapdf.theory import RefusedTheoryError
from ...formats.text import MEGABYTE
from ...models.settings import PHYSICS_NAMES, Settings
from ...plots.evolution.distributions import differences, flavours
from ...studies.evolution.distributions import Curves, against_x
from ...studies.sets.published import against_grid
from ...tables.cautions import cautions_for, remedies
from ..controls.set_upload import Choice, Loaded, loading
from ..controls.upload import Upload
from ..controls.widgets import button, row, select
from ..exports.snippet import flavour_lines, script
from ..parts.charm import CHARM_GRID, NOT_FOR_CHARM, charm_lines, charm_shown
from ..parts.naming import titled
from ..parts.sets import set_charts, sets_of
from ..refusals.wording import in_page_words
from ..serving.worker import Task
from ..style import paragraph, styled
from ..view import Shown, View, notify
from ..words.legend import shared_legend

_INVITATION = (
    "Choose an LHAPDF set above: its .tar.gz or .zip, or its .info file together with members' "
    f".dat files (at most {LARGEST_UPLOAD // MEGABYTE} MB, and "
    f"{LARGEST_UNPACKED_UPLOAD // MEGABYTE} MB unpacked). Its grid at Q0 becomes the input, with "
    "the set's order, couplings and masses."
)
_ONLY_A_GRID = " The present input is {}, but bands and comparisons need the whole set."

Offers = list[tuple[str, Callable[[], None]]]


class PublishedView(View):
    label = "LHAPDF"
    reads = (*PHYSICS_NAMES, "q", "distribution", "first_set", "second_set", "resets", "shows")
    captions: ClassVar = {"band": "", "ratio": "", "grid": "", "fit": "", "charm": ""}
    grid = '"band ratio" minmax(0, 1fr) "grid fit" minmax(0, 1fr) / 1fr 1fr'

    @property
    def uses(self) -> Collection[str]:
        unused = NOT_FOR_CHARM if self.settings.shows == "charm" else ()
        return [name for name in self.reads if name not in unused]

    def template(self, shown: Collection[str]) -> str:
        return CHARM_GRID if "charm" in self.shown.charts else self.grid

    def python(self, rule: str | None = None) -> list[str]:
        """The view itself needs an upload, so this gives its numbers."""
        if not self.shown.charts:
            return super().python()
        s, shown = self.settings, self.shown
        if "charm" in shown.charts:
            return script(charm_lines(s, shown.result), shown.notices)
        return script(flavour_lines(s, *shown.result), shown.notices)

    def _tools(self) -> Iterable[Any]:
        self._tried = {"first": Choice({}, {}), "second": Choice({}, {})}
        self._loaded: Loaded | None = None
        self._loaded_after = 0  # so many Resets
        self._tasks = {which: Task(self._complain) for which in self._tried}
        self._member = pn.widgets.TextInput(
            label="Member", value="0", width=80, css_classes=["set-member"]
        )
        self._q0 = pn.widgets.TextInput(
            label="Q0 (GeV)", placeholder="knot near 2.5", width=124, css_classes=["set-fit_q0"]
        )
        for widget in (self._member, self._q0):
            styled(widget).param.watch(lambda _event: self._receive("first", {}), "value")
        first, second = (
            Upload(
                partial(self._receive, which),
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
        shows = select(self.settings, "shows", width=140)
        shows.visible = self.settings.param.first_set.rx.is_not(None)
        self._before = [first, self._member, self._q0, shows]
        self._after = [second, drop, *self._tasks.values()]
        self._row = row(*self._before, *self._after, wrap=True)
        self._offers: dict[str, Callable[[], None]] = {}
        self.settings.param.watch(self._start_afresh, "resets")
        return [self._row]

    def _complain(self, text: str) -> None:
        self._complaints.show(in_page_words(text))

    def _start_afresh(self, _event: Any) -> None:
        """The set that was loaded is kept, since Undo or the Input menu may bring it back."""
        self._tried = dict.fromkeys(self._tried, Choice({}, {}))
        for task in self._tasks.values():
            task.stop()
        self._member.value, self._q0.value = "0", ""

    def _offer(self, offers: Offers) -> None:
        """A button for each remedy."""
        earlier, self._offers = list(self._offers), dict(offers)
        if earlier != list(self._offers):
            buttons = (
                button(label, partial(self._take, label), color="primary", align="end")
                for label in self._offers
            )
            self._row.objects = [*self._before, *buttons, *self._after]

    def _take(self, label: str) -> None:
        if action := self._offers.get(label):
            action()

    def _present(self) -> None:
        s, found = self.settings, []
        if self._loaded and s.set_in_use() and not self._tried["first"].files:
            choice = self._loaded.choice
            self._member.value, self._q0.value = choice.member, choice.q0
            self._tried["first"] = choice
        with contextlib.suppress(InputError):  # which the notices explain
            # A later remedy was tried on top of the first, and would not work without it.
            found = remedies(s.source(), s.theory())[:1]
        self._offer([(label, partial(self._follow, theory)) for label, theory in found])

    def _follow(self, advised: Theory) -> None:
        """A set is checked against its grid afresh, as one remedy may bring another to light."""
        if not (self._loaded and self.settings.set_in_use()):
            return self.settings.use(theory=advised)
        now, choice = self.settings.theory(), self._loaded.choice
        changes = {
            k: getattr(advised, k) for k in REMEDY_KEYS if getattr(advised, k) != getattr(now, k)
        }
        self._load("first", choice._replace(changes={**choice.changes, **changes}), advised)

    def _receive(self, which: str, files: dict[str, bytes]) -> None:
        """Loose files add up. A set that cannot be used leaves the last one in place."""
        tried = self._tried[which]
        earlier = {name: data for name, data in tried.files.items() if name not in files}
        choice = Choice(newest_set(earlier | files), {} if files else tried.changes)
        if which == "first":
            choice = choice._replace(member=self._member.value or "", q0=self._q0.value or "")
        if choice.files:
            self._load(which, choice)

    def _load(self, which: str, choice: Choice, theory: Theory | None = None) -> None:
        self._tried[which] = choice
        self._complaints.show()
        self._present()
        steps = loading(choice, is_input=which == "first")
        self._tasks[which].start(steps, partial(self._adopt, which, theory))
        self._tasks[which].finish()

    def _adopt(self, which: str, theory: Theory | None, found: Loaded | RefusedTheoryError) -> None:
        if isinstance(found, RefusedTheoryError):
            tried, offers = self._tried[which], Offers()
            for remedy in found.remedies:
                choice = tried._replace(changes={**tried.changes, **dict(remedy)})
                offers.append((label_of(remedy), partial(self._load, which, choice)))
            self._complain(str(found))
            self._offer(offers)
        elif which == "second":
            self.settings.second_set = found.members
        else:
            self._loaded, (source, own) = found, found.members.own
            self._loaded_after = self.settings.resets
            with self.settings.batched():
                theory = replace(theory or own, cautions=own.cautions)
                self.settings.use(source, theory, name=found.members.label)
                self.settings.first_set = found.members

    def _compute(self, s: Settings) -> Shown:
        source, theory, loaded = s.source(), s.theory(), self._loaded
        if loaded is None or (s.resets != self._loaded_after and not s.set_in_use()):
            notify(*cautions_for(source, theory, 1, s.q))
            grid = _ONLY_A_GRID.format(f"the grid “{s.loaded_name()}”" if s.set_name else "a grid")
            return Shown(paragraph("heading", _INVITATION + grid * bool(source.grid)))
        if s.shows == "charm":
            return charm_shown(s)
        published, own = loaded.published, loaded.members.own.source
        ours = "Our evolution" if s.set_in_use() else "Your input, evolved,"
        if not s.set_in_use():
            now = s.loaded_name() or "your input"
            notify(f"The input is no longer this set: the comparison is with {now}.")
        compared, curves = (
            against_grid(source, theory, published.grid, s.q),
            against_x(source, theory, s.q),
        )
        sets = sets_of(s, curves)
        assert own.fit
        residuals = Curves("x", own.fit.x, own.q0, dict(own.fit.residuals), theory.physics)
        charts = set_charts("band", flavours(curves, False, s.q), sets, curves, s.distribution)
        charts["band"] = titled(charts["band"], s.loaded_name())
        charts["grid"] = differences(
            f"{ours} against the grid, at {compared.fixed:g} GeV",
            compared,
            "At the grid's knot nearest Q."
            + " What is left comes from the set's own evolution code, or from a different theory."
            * bool(sets),
        )
        charts["fit"] = differences(
            f"The fit against the grid, at Q0 = {own.q0:g} GeV",
            residuals,
            "Evolution needs no fit. A link and the Input view hold this one for the set, and the "
            "contour lab makes its own for each x.",
        )
        name, about = published.name[:80], published.header.text("SetDesc")[:300]
        about = about if about.startswith(name) else f"{name}: {about}".removesuffix(": ")
        legend = shared_legend(charts, "band", "grid", "fit")
        return Shown(paragraph("heading", about) + legend, charts, (curves, sets))
