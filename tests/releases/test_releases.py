"""Programs written against a release still give its results, and its files still open."""

import json

import pytest

from .record import FOLDER, results


def nearly(value, within):
    if isinstance(value, dict):
        return {key: nearly(part, within) for key, part in value.items()}
    if isinstance(value, list):
        return [nearly(part, within) for part in value]
    return pytest.approx(value, rel=within, abs=1e-12) if isinstance(value, float) else value


@pytest.mark.parametrize("release", sorted(p.parent.name for p in FOLDER.glob("*/program.py")))
def test_a_release_is_kept(release):
    recorded = json.loads((FOLDER / release / "results.json").read_text(encoding="utf-8"))
    found = results(release)
    assert list(found) == list(recorded)
    for name, expected in recorded.items():
        assert found[name] == nearly(expected, 1e-4 if name.startswith("fitted") else 1e-6), name
