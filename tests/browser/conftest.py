import os

import pytest

from ..servers import exceptions_in, panel_serve
from .driver import CHROMIUM, Visitor, chromium


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server():
    with panel_serve() as served:
        yield served


@pytest.fixture
def visitor(browser, server):
    url, process = server
    before = len(process.log())
    tab = Visitor(browser, url)
    yield tab
    tab.page.close()
    assert tab.faults == []
    log = process.log()[before:]
    assert exceptions_in(log) == [], log
