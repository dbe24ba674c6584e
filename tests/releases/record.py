"""Runs a release's program. `python -m tests.releases.record NAME` records it, once."""

import json
import runpy
import sys
import tempfile
from pathlib import Path
from urllib.parse import parse_qsl

from evoldash.models.link import from_query

FOLDER = Path(__file__).parent


def open_link(query):
    settings, problems = from_query(dict(parse_qsl(query, keep_blank_values=True)))
    assert problems == []
    return settings


def program(release):
    return runpy.run_path(str(FOLDER / release / "program.py"))


def results(release):
    """As they are after a trip through JSON."""
    with tempfile.TemporaryDirectory() as scratch:
        found = program(release)["results"](FOLDER / release, Path(scratch), open_link)
    return json.loads(json.dumps(found, default=lambda array: array.tolist()))


if __name__ == "__main__":
    name = sys.argv[1]
    with (FOLDER / name / "results.json").open("x", encoding="utf-8") as file:
        program(name)["store"](FOLDER / name)
        rows = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in results(name).items())
        file.write("{\n" + ",\n".join(rows) + "\n}\n")
