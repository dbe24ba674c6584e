"""Settings as the query of a URL. A setting at its default is left out."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import param

from .. import checks, typed
from ..errors import InputError
from ..formats.text import as_label
from ..inputs.presets import PRESET_KINDS
from ..inputs.source import MOST_TERMS
from ..qcd.flavours import PARTICLES
from .fields import names_of
from .rule import edges_from
from .settings import Settings
from .source import CUSTOM, INPUT_NAMES, Row

_LONGEST = 2000
_SWITCHED = {"True": True, "False": False, "on": True, "off": False, "1": True, "0": False}
NAMES = names_of(Settings)


def changed(settings: Settings) -> dict[str, Any]:
    """The least that gives these settings again."""
    derived = {"variant", "qed", "tour", *(() if settings.input == CUSTOM else INPUT_NAMES[1:])}
    values = {name: getattr(settings, name) for name in NAMES if name not in derived}
    # Either of these alone would bring the other's usual value.
    unusual = PRESET_KINDS.get(settings.input, settings.kind) != settings.kind
    return {
        name: value
        for name, value in values.items()
        if value != Settings.param[name].default or (unusual and name in ("input", "kind"))
    }


def as_text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(as_text, value))
    if isinstance(value, tuple):
        return ":".join(map(as_text, value))
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


def to_query(settings: Settings) -> str:
    return urlencode({name: as_text(value) for name, value in changed(settings).items()}, safe=",:")


def address_of(settings: Settings) -> str:
    """Long terms or edges go in the fragment, which is never sent in a request and so has no limit.

    The query then holds none, so that a page shows no other input's numbers before they arrive.
    """
    parts = to_query(settings).split("&")
    long = [part for part in parts if len(part) > _LONGEST]
    query = "&".join(f"{part.partition('=')[0]}=" if part in long else part for part in parts)
    return (f"?{query}" if query else "") + (f"#{'&'.join(long)}" if long else "")


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings of a link, and a message for each parameter that could not be used."""
    values, problems = {}, []
    for key, text in query.items():
        try:
            name = typed.choice("link parameter", key, NAMES)
            values[name] = parsed(name, text)
        except InputError as error:
            problems.append(
                f"Part of the link was ignored. {str(error).split(' Allowed: view')[0]}"
            )
    return Settings(**values), problems


def parsed(name: str, text: str) -> Any:
    parameter, parts = Settings.param[name], typed.listed(text)
    if name == "terms":
        # A link turns the + of 1e+20 into a space.
        rows = text.replace("e ", "e+").split(",") if text else []
        if len(rows) > MOST_TERMS:
            raise InputError(f"terms has too many entries: the limit is {MOST_TERMS}.")
        return [_row(row) for row in rows]
    if name == "set_name":
        return as_label(text)
    if name == "ray_edges":
        return edges_from(text.replace("e ", "e+"))
    if isinstance(parameter, param.ListSelector):
        return list(dict.fromkeys(typed.choice(name, part, parameter.objects) for part in parts))
    if isinstance(parameter.default, bool):
        return _SWITCHED[typed.choice(name, text, _SWITCHED)]
    if isinstance(parameter, param.Selector):
        options = {str(option): option for option in parameter.objects}
        return options[typed.choice(name, text, options)]
    text = text.replace("e ", "e+")
    if isinstance(parameter, param.Integer):
        return checks.integer(name, typed.whole_number(name, text), *parameter.bounds)
    return checks.number(name, typed.number(name, text, unbounded=True), *parameter.softbounds)


def _row(text: str) -> Row:
    flavour, *numbers = text.split(":")
    if len(numbers) != 3:
        raise InputError(f"terms: {checks.shown(text)} must look like flavour:A:a:b.")
    size, a, b = (typed.number("terms", n) for n in numbers)
    return typed.choice("flavour", flavour, PARTICLES), size, a, b
