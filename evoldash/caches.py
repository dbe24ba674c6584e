"""A cache whose entries are bounded in size as well as in number."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

# The most points in the z plane for which anything is kept. A usual table has about a hundred.
MOST_POINTS_KEPT = 512


def cached_if(
    is_small: Callable[..., bool], maxsize: int
) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """An `lru_cache` that keeps nothing of a call unless `is_small` holds for its arguments."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        cached = functools.lru_cache(maxsize)(function)

        @functools.wraps(cached)
        def chosen(*args: Any, **options: Any) -> T:
            return (cached if is_small(*args, **options) else function)(*args, **options)

        return chosen

    return decorate
