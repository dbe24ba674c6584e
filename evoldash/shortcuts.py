"""All that relies on Bokeh's insides. Each is tried first, and its caller can do without it.

`EVOLDASH_SHORTCUTS=off` turns them all off.
"""

import gc
import os
from collections import defaultdict
from copy import copy
from functools import cache
from typing import Any

from bokeh.document import Document
from bokeh.model import Model
from bokeh.plotting import figure
from bokeh.server.tornado import BokehTornado


def _wanted() -> bool:
    return os.environ.get("EVOLDASH_SHORTCUTS") != "off"


def running_servers() -> list[BokehTornado]:
    """`panel serve` offers an app no way to its server."""
    return [each for each in gc.get_objects() if type(each) is BokehTornado] if _wanted() else []


def can_copy_models() -> bool:
    return _wanted() and _copies_work()


def copied(models: Any) -> Any:
    """Attribute by attribute: the constructors would take ten times as long.

    A copy's lists and dicts are plain ones, so in a document they must be replaced, not changed.
    """
    return _copied(models, {})


@cache
def _copies_work() -> bool:
    """A copy must be whole, share no model with its original, and report its own changes."""
    original = figure(title="before")
    original.line([0, 1], [0, 1])
    try:
        twin, document, events = copied(original), Document(), list[object]()
        document.add_root(twin)
        document.to_json()
        document.on_change(lambda event: events.append(event))
        ours, theirs = ({model.id for model in each.references()} for each in (twin, original))
        twin.title.text = "after"
    except Exception:  # whatever another release of Bokeh may raise
        return False
    untouched = original.select_one({"text": "before"}) is not None
    return len(ours) == len(theirs) and ours.isdisjoint(theirs) and len(events) == 1 and untouched


def _copied(value: Any, copies: dict[int, Any]) -> Any:
    if isinstance(value, Model):
        if id(value) not in copies:
            new = copies[id(value)] = Model.__new__(type(value))
            vars(new).update(_copied(vars(value), copies) | vars(new))  # which holds its own id
            # Bokeh makes these afresh. As plain ones it would send them, and BokehJS refuse some.
            defaults = vars(new)["_unstable_default_values"]
            for name in [n for n, each in defaults.items() if each in ([], {}, set())]:
                del defaults[name]
        return copies[id(value)]
    if isinstance(value, defaultdict):
        return copy(value)
    if isinstance(value, set):
        return set(value)
    if isinstance(value, dict):
        return {key: _copied(each, copies) for key, each in value.items()}
    return [_copied(each, copies) for each in value] if isinstance(value, list) else value
