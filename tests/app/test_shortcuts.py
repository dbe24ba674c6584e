import os
import urllib.request

import pytest

from evoldash import shortcuts

from ..servers import DIRECT, evoldash_serve, panel_serve


def lost_attribute(value, _copies):
    return vars(value)["_renamed_in_a_later_release"]


@pytest.mark.parametrize("copier", [lost_attribute, lambda value, _copies: value])
def test_models_are_not_copied_where_that_fails_or_shares_them(monkeypatch, copier):
    monkeypatch.setattr(shortcuts, "_copies_work", shortcuts._copies_work.__wrapped__)
    monkeypatch.setattr(shortcuts, "_copied", copier)
    assert not shortcuts.can_copy_models()


def test_models_are_copied_unless_that_is_turned_off(monkeypatch):
    monkeypatch.delenv("EVOLDASH_SHORTCUTS", raising=False)
    assert shortcuts.can_copy_models()
    monkeypatch.setenv("EVOLDASH_SHORTCUTS", "off")
    assert not shortcuts.can_copy_models()


@pytest.mark.slow
@pytest.mark.parametrize(("serve", "switch"), [(panel_serve, "on"), (evoldash_serve, "off")])
def test_the_large_scripts_are_compressed(serve, switch):
    with serve(env=os.environ | {"EVOLDASH_SHORTCUTS": switch}) as (url, _):
        script = f"{url.rpartition('/')[0]}/static/js/bokeh.min.js"
        request = urllib.request.Request(script, headers={"Accept-Encoding": "gzip"})
        with DIRECT.open(request) as answer:
            assert answer.headers["Content-Encoding"] == "gzip"
