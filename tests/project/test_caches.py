"""Nothing that users give makes a process grow without bound."""

import gc
import importlib
import inspect
import pkgutil
import tracemalloc

import numpy as np
import pytest

import evoldash as ed
from evoldash.caches import cached_if

from ..support import MASSES

# Their arguments come from a fixed list in the package.
OF_FEW_KEYS = {
    "evoldash.app.serving.server._script",
    "evoldash.app.style.asset",
    "evoldash.app.course.bundle._lesson_json",
    "evoldash.mellin.codes._on_ray",
}


def caches():
    """Those of modules and classes. Any other ends with its call or its object."""
    for found in pkgutil.walk_packages(ed.__path__, "evoldash."):
        if found.name != "evoldash.__main__":
            module = importlib.import_module(found.name)
            classes = [each for each in vars(module).values() if inspect.isclass(each)]
            for owner in (module, *classes):
                for name, value in vars(owner).items():
                    cache = getattr(value, "__func__", value)
                    if inspect.isroutine(cache) and hasattr(cache, "cache_parameters"):
                        home = cache.__module__
                        ours = home.startswith("evoldash")
                        yield f"{home}.{cache.__name__}" if ours else f"{found.name}.{name}", cache


def test_every_cache_with_arguments_has_a_limit():
    unbounded = {
        name
        for name, cache in caches()
        if cache.cache_parameters()["maxsize"] is None and inspect.signature(cache).parameters
    }
    assert unbounded == OF_FEW_KEYS


def test_a_large_call_is_answered_and_not_kept():
    doubled = cached_if(lambda text: len(text) < 5, maxsize=2)(lambda text: [text, text])
    assert doubled("abc") is doubled("abc")
    assert doubled("abcdef") == ["abcdef"] * 2
    assert doubled("abcdef") is not doubled("abcdef")


@pytest.mark.filterwarnings("ignore::evoldash.AccuracyWarning")
def test_extreme_requests_leave_little_behind():
    """With over 500 points in z, the kernels, their series and the moments take 15 MB."""
    source = ed.Input(2, {"g": [(1 / (3 + i), 0.5 + 1e-4 * i, 3) for i in range(500)]})
    theory = ed.Theory("NNLO", masses=MASSES, mu_r_ratio=1.5)

    def evolve(lowest):
        x = np.append(np.geomspace(lowest, 0.1, 25), 1 - np.geomspace(1e-14, 0.5, 25))
        ed.evolve(source, theory, x, 10, 1e-9)
        gc.collect()

    evolve(1e-30)  # fills what any request fills, such as the work arrays
    tracemalloc.start()
    try:
        evolve(1e-25)
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert kept < 8e6 < peak
