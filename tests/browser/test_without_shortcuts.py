"""The smoke tests, on a server that keeps to Bokeh's public API."""

import os

import pytest

from ..servers import panel_serve
from . import test_lab

test_a_drag = test_lab.test_the_contour_follows_a_drag_reports_the_pole_and_returns
test_the_map = test_lab.test_a_click_on_the_map_opens_that_point
test_exports = test_lab.test_data_image_and_code_can_be_taken_away


@pytest.fixture(scope="module")
def server():
    with panel_serve(env=os.environ | {"EVOLDASH_SHORTCUTS": "off"}) as served:
        yield served
