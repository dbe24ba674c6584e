import warnings

import pytest
from hypothesis import settings

import evoldash as ed

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def unexpected_warnings_fail():
    with warnings.catch_warnings():
        warnings.simplefilter("error", ed.AccuracyWarning)
        warnings.simplefilter("error", RuntimeWarning)
        yield
