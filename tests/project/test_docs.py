"""The examples in the docs run, and their tables name what exists."""

import re

import pytest

import evoldash as ed
from evoldash import app
from evoldash.formats.card import parse_card
from evoldash.models.link import NAMES

from ..support import ROOT


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


@pytest.mark.parametrize(
    "name", ["README.md", "docs/api.md", "docs/own-contour.md", "docs/kinds.md"]
)
def test_the_first_example_runs(name, capsys):
    exec(blocks(name, "python")[0], {})  # noqa: S102 (our own text)
    assert capsys.readouterr().out.startswith("[[")


def test_the_example_card_opens():
    assert parse_card(blocks("docs/files.md", "toml")[0].encode(), "docs").theory.alpha_s == 0.118


def test_the_public_surface_is_documented():
    missing = [name for name in (*ed.__all__, *app.__all__) if name not in page("docs/api.md")]
    assert missing + [name for name in NAMES if f"`{name}`" not in page("docs/dashboard.md")] == []
