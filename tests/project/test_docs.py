"""The examples in the docs run, and their tables name what exists."""

import re

import pytest

import evoldash as ed
from evoldash import app
from evoldash.formats.card import parse_card
from evoldash.formats.rules.reader import parse_rule
from evoldash.models.link import NAMES

from ..support import ROOT


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/kinds.md", "docs/physics.md"])
def test_the_first_example_runs(name, capsys):
    exec(blocks(name, "python")[0], {})  # noqa: S102 (our own text)
    assert capsys.readouterr().out.startswith("[[")


def test_the_readme_leads_to_a_better_rule(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(blocks("README.md", "python")[1], made := {})  # noqa: S102
    assert not made["report"].passed
    assert ed.judge(ed.read_rule("better.csv"), made["moments"], made["report"].x).passed


@pytest.mark.slow
def test_pegasus_fails_as_the_docs_show(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(blocks("docs/own-contour.md", "python")[0], made := {})  # noqa: S102
    rows = [line.split() for line in blocks("docs/own-contour.md", "text")[0].splitlines()[1:]]
    assert [row[-1] for row in rows] == list(made["report"].causes)
    assert [float(row[2]) for row in rows] == pytest.approx(made["report"].exact, rel=1e-5)


def test_the_example_rule_opens():
    assert parse_rule(blocks("docs/files.md", "csv")[0].encode(), "docs").nodes == 2


def test_the_example_card_opens():
    assert parse_card(blocks("docs/files.md", "toml")[0].encode(), "docs").theory.alpha_s == 0.118


def test_the_public_surface_is_documented():
    missing = [name for name in (*ed.__all__, *app.__all__) if name not in page("docs/api.md")]
    assert missing + [name for name in NAMES if f"`{name}`" not in page("docs/dashboard.md")] == []


def test_a_report_has_what_the_reference_lists():
    table = page("docs/api.md").split("| Of a report |")[1].split("\n\n")[0]
    names = re.findall(r"`(\w+)", " ".join(row.split("|")[1] for row in table.splitlines()[1:]))
    report = ed.judge("jam", ed.Moments(lambda z: 1 / z**2, 0), 0.1)
    assert len(names) > 10 and [name for name in names if not hasattr(report, name)] == []
