"""The course: one lesson at a time. It has knobs of its own, and leaves the settings alone."""

import html
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import cache, partial
from typing import Any, ClassVar, NamedTuple

import panel as pn

from ...course import LESSONS
from ...course.lesson import Scene
from ...models.handles import handle_places
from ...models.lessons import COURSE, PUZZLES
from ...models.settings import Settings
from ...plots.chart import Chart
from ...plots.contours.plane import plain_plane
from ...plots.contours.relief import Relief
from ...plots.palette import THEMES
from ...studies.contours.lab import Lab
from ...studies.contours.landscape import survey
from ...studies.contours.sight import covering, sharpened
from ..controls.slider import Slider
from ..exports.snippet import script
from ..parts.lesson_cards import Card
from ..parts.plane import Gestures
from ..parts.surface import Surface
from ..style import SHRINKS, markup
from ..view import Shown, View
from ..words.formulae import typeset
from ..words.glossary import explained

_NAMES = {key: f"{n} of {len(COURSE)}. {LESSONS[key].title}" for n, key in enumerate(COURSE, 1)}
_NAMES |= {key: f"Puzzle {n}. {LESSONS[key].title}" for n, key in enumerate(PUZZLES, 1)}


class _Computed(NamedTuple):
    key: str
    scene: Scene
    task: dict[str, Any]


@cache
def _task(key: str) -> dict[str, Any]:
    lesson = LESSONS[key]
    texts = {"task": lesson.task, "hint": lesson.hint, "answer": lesson.answer()}
    return {name: explained(typeset(text)) for name, text in texts.items()} | {
        "key": key,
        "has_goal": lesson.solution is not None,
        "has_handles": not lesson.knobs,
        "ends": key in (COURSE[-1], PUZZLES[-1]),
    }


class Course(View):
    label = "Course"
    reads = ("lesson", "knobs")
    captions: ClassVar = {"lesson": "", "plane": ""}
    grid = (
        '"contents picture" max-content "story picture" max-content "task picture" minmax(0, 1fr) '
        '"task knobs" max-content "task heading" max-content / minmax(340px, 2fr) minmax(0, 3fr)'
    )
    heights: ClassVar = {"picture": "min(100vw, 56vh)"}

    def python(self, rule: str | None = None) -> list[str]:
        s = self.settings
        settings = f"settings = app.Settings(lesson={s.lesson or COURSE[0]!r}, knobs={s.knobs!r})"
        return script(["pn.extension(inline=True)", settings, "app.Dashboard(settings).servable()"])

    def _tools(self) -> Iterable[Any]:
        def area(name: str, *items: Any, sizing_mode: str = "stretch_width") -> Any:
            styles = {"grid-area": name, "min-height": "0", **SHRINKS}
            return pn.Column(*items, sizing_mode=sizing_mode, styles=styles)

        lessons = [[key, name, key in PUZZLES] for key, name in _NAMES.items()]
        self._cards = [Card(part, self._act, lessons=lessons) for part in ("contents", "task")]
        self._story, self._surface = markup(), Surface(visible=False)
        self._knobs, self._built_for = area("knobs"), ""
        self._sliders: dict[str, Slider] = {}
        self._gestures = Gestures(
            self.figures["plane"], lambda own: self._turn(**asdict(own)), self._look_closer
        )
        self._layout_areas = {
            "contents": self._cards[0],
            "story": area("story", self._story),
            "picture": area(
                "picture", *self.figures.values(), self._surface, sizing_mode="stretch_both"
            ),
            "knobs": self._knobs,
            "heading": area("heading", self._headline),
            "task": self._cards[1],
        }
        return ()

    def _levers(self, presented: str | None) -> list[str]:
        return []

    def _areas(self) -> dict[str, Any]:
        return self._layout_areas

    def _values(self, s: Settings, key: str) -> dict[str, Any]:
        return {**LESSONS[key].start, **s.knobs.get(key, {})}

    def _turn(self, **values: Any) -> None:
        s, key = self.settings, self._built_for
        s.knobs = s.knobs | {key: self._values(s, key) | values}

    def _act(self, action: str, value: Any) -> None:
        s = self.settings
        match action:
            case "open" if isinstance(value, str) and value in LESSONS:
                s.lesson = value
            case "close":
                s.lesson = None
            case "restart":
                self._turn(**LESSONS[self._built_for].start)
            case "lab":
                lesson = LESSONS[self._built_for]
                dragged = {} if lesson.knobs else self._values(s, self._built_for)
                s.reset(**{**lesson.in_the_lab, **dragged})

    def _look_closer(self) -> None:
        self._drawn_for = None
        self._changed()

    def _compute(self, s: Settings) -> Shown:
        key = s.lesson or COURSE[0]
        scene, charts = LESSONS[key].scene(**self._values(s, key)), {}
        if isinstance(scene.figure, Chart):
            charts["lesson"] = scene.figure
        elif isinstance(lab := scene.figure, Lab):
            land = survey(lab.integrand, s.q1, lab.draggable, self._gestures.aspect)
            scene = scene._replace(figure=replace(lab, landscape=land))
            sight = self._gestures.sight_of(land.home, locked=False)
            land = sharpened(covering(land, lab.integrand, sight), lab.integrand, sight)
            charts["plane"] = plain_plane(
                replace(lab, landscape=land), handle_places(lab.draggable)
            )
        praise = '<span class="grade good">✓</span> ' * scene.reached
        reading = f'<div class="reading" role="status">{praise}{typeset(scene.reading)}</div>'
        return Shown(reading, charts, _Computed(key, scene, _task(key)))

    def _present(self) -> None:
        if self.shown.result is None:
            return
        key, scene, task = self.shown.result
        if key != self._built_for:
            self._build(key, task)
        for name, slider in self._sliders.items():
            slider.show(self._values(self.settings, key)[name])
        self._cards[1].reached = key * scene.reached
        if isinstance(lab := scene.figure, Lab):
            self._gestures.tell(lab.draggable, lab.nodes, lab.landscape.home, locked=False)

    def _draw(self, *_events: Any) -> None:
        super()._draw()
        figure = self.shown.result and self.shown.result.scene.figure
        self._surface.visible = isinstance(figure, Relief)
        if isinstance(figure, Relief):
            self._surface.show(figure, THEMES[self.settings.theme])

    def _build(self, key: str, task: dict[str, Any]) -> None:
        lesson, self._built_for = LESSONS[key], key
        for figure in self.figures.values():
            figure.ranges.clear()
        story = "".join(f"<p>{typeset(text)}</p>" for text in lesson.story)
        self._story.object = f'<div class="story"><h2>{html.escape(lesson.title)}</h2>{story}</div>'
        self._sliders = {
            name: Slider(
                knob.stops,
                partial(lambda name, value: self._turn(**{name: value}), name),
                title=knob.label,
                css_classes=["knob"],
            )
            for name, knob in lesson.knobs.items()
        }
        for name, slider in self._sliders.items():
            slider.show(self._values(self.settings, key)[name])
        self._knobs.objects = list(self._sliders.values())
        for card in self._cards:
            card.lesson = task
