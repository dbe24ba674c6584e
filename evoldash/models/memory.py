"""What a browser's tab keeps across a reload, because its address cannot hold it."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from .. import checks
from ..evolution.theory import Theory
from ..formats.card import card_text, parse_card
from .link import NAMES, as_text, parsed
from .settings import Settings
from .source import INPUT_NAMES, Adopted

_CARD = "card"


def memory_of(settings: Settings) -> str:
    """The custom input with its theory, and as a card its grid and cautions."""
    kept = dict(settings.last_custom or {})
    adopted = kept.pop("adopted", None)
    memory = {name: as_text(value) for name, value in kept.items() if value is not None}
    return json.dumps(memory | ({_CARD: _card_of(adopted)} if adopted else {}))


@lru_cache(maxsize=8)
def _card_of(adopted: Adopted) -> str:
    return card_text(adopted.source, adopted.theory or Theory())


def recall(settings: Settings, text: str) -> None:
    """Raises a ValueError, TypeError or AttributeError if `text` is no memory."""
    memory: Mapping[str, str] = json.loads(text)
    values: dict[str, Any] = {"x_min": None, "set_name": "", "adopted": None}
    values |= {
        n: parsed(checks.choice("memory", n, NAMES), t) for n, t in memory.items() if n != _CARD
    }
    if not values.keys() >= {*INPUT_NAMES}:
        return
    stated = {name: values[name] for name in INPUT_NAMES}
    if _CARD in memory:
        values["adopted"] = Adopted(stated, *parse_card(memory[_CARD].encode(), "memory"))
    if stated == settings.stated():
        settings.param.update(adopted=values["adopted"], x_min=stated["x_min"])
    elif not settings.last_custom:
        settings.last_custom = values
