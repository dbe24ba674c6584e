"""The kinds of parameter that settings are made of."""

from typing import Any

import param


def number(default: float | None, label: str, usable: tuple[float, float]) -> Any:
    """Not bounded: the engine checks the value, and its message is the one worth showing."""
    return param.Number(default, label=label, softbounds=usable)


def choice(default: Any, label: str, options: Any) -> Any:
    return param.Selector(default=default, label=label, objects=list(options))


def names_of(part: type[param.Parameterized]) -> tuple[str, ...]:
    """Those that a link can hold."""
    return tuple(n for n in part.param if n != "name" and (part.param[n].precedence or 0) >= 0)
