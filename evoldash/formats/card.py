"""Cards: an input and a theory in a TOML file."""

import contextlib
import dataclasses
import os
import re
import tomllib
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from .. import checks
from ..errors import FileError, InputError
from ..evolution.theory import Theory
from ..inputs.source import Input
from ..qcd.flavours import FLAVOURS
from .placing import check_free, placed
from .text import MEGABYTE, decoded, read_bytes, with_e_exponents, within_limit

FORMAT_VERSION = 1
LARGEST_CARD = MEGABYTE
_THEORY_KEYS = (*(field.name for field in dataclasses.fields(Theory)), "lambda_qcd")


class Card(NamedTuple):
    source: Input
    theory: Theory


def read_card(path: str | os.PathLike[str]) -> Card:
    """The input and the theory in the card at `path`."""
    path = checks.path("path", path)
    return parse_card(read_bytes(path, LARGEST_CARD), str(path))


def write_card(
    path: str | os.PathLike[str], source: Input, theory: Theory, *, overwrite: bool = False
) -> None:
    """Saves an input and a theory, to the last digit."""
    path, text = checks.path("path", path), card_text(source, theory)
    check_free(path, overwrite)
    with placed(path) as new:
        new.write_text(text, encoding="utf-8")


def card_text(source: Input, theory: Theory) -> str:
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    lines = ["# An evoldash card", f"format_version = {FORMAT_VERSION}", ""]
    lines += ["[input]", f"q0 = {source.q0!r}", "", "[input.terms]"]
    lines.append("# Each row [A, a, b] adds A x^a (1-x)^b to x f.")
    for flavour, terms in source.terms.items():
        lines += [f"{flavour} = [", *(f"    {list(term)}," for term in terms), "]"]
    settings = dataclasses.asdict(theory)
    # The required keys come last, so that a card that was cut short does not pass for a whole one.
    settings |= {key: settings.pop(key) for key in ("alpha_s", "q_ref")}
    lines += ["", "[theory]"]
    for key, value in settings.items():
        if value is not None:
            lines.append(
                f"{key} = {list(value) if key == 'masses' else repr(value)}".replace("'", '"')
            )
    return "\n".join(lines) + "\n"


def parse_card(data: bytes, name: str) -> Card:
    return _Reader(decoded(within_limit(data, LARGEST_CARD, name), name), name).card()


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        # No name or option in a card depends on its case, so all of it is read in lower case.
        # Fortran writes 2. and .5, which TOML does not allow.
        text = re.sub(r"(?<=\d)\.(?=e[+-]?\d|[\s,\]]|$)", ".0", with_e_exponents(text).lower())
        text = re.sub(r"(?<=[\s=,\[+-])\.(?=\d)", "0.", text)
        self._text, self._name = re.sub("[“”]", '"', text), name

    def card(self) -> Card:
        try:
            document = tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            raise FileError(f"{self._name}: not valid TOML: {error}.") from None
        version = document.get("format_version", FORMAT_VERSION)
        if type(version) not in (int, float) or version != FORMAT_VERSION:
            raise self._error(
                "format_version",
                f"format_version {checks.shown(version)} is not known: this evoldash reads "
                f"format_version = {FORMAT_VERSION}. A later one needs a newer evoldash.",
            )
        top = ("format_version", "input", "theory")
        self._table("the card", document, top, top)
        return Card(self._input(document["input"]), self._theory(document["theory"]))

    def _input(self, table: Any) -> Input:
        by_preset = isinstance(table, dict) and "preset" in table
        keys = ("preset",) if by_preset else ("q0", "terms")
        self._table("[input]", table, keys, keys)
        if by_preset:
            with self._placed("preset"):
                return Input.preset(table["preset"])
        self._table("[input.terms]", table["terms"], FLAVOURS, ())
        for flavour, terms in table["terms"].items():
            with self._placed(flavour):
                Input(1.0, {flavour: terms})
        with self._placed("q0"):
            return Input(table["q0"], table["terms"])

    def _theory(self, table: Any) -> Theory:
        by_lambda = isinstance(table, dict) and "lambda_qcd" in table
        self._table(
            "[theory]",
            table,
            _THEORY_KEYS,
            ("order", "lambda_qcd" if by_lambda else "alpha_s", "q_ref"),
        )
        if isinstance(table["order"], str):
            table["order"] = table["order"].upper()
        if "nf" in table and "masses" in table:
            raise self._error("masses", "Give nf or masses, not both.")
        with self._placed(*table):
            return Theory.from_lambda(**table) if by_lambda else Theory(**table)

    def _table(
        self, title: str, table: Any, allowed: Collection[str], required: Collection[str]
    ) -> None:
        if not isinstance(table, dict):
            raise self._error(title.strip("[]").split(".")[-1], f"{title} must be a table of keys.")
        for key in table:
            if key not in allowed:
                raise self._error(key, checks.unknown(f"key in {title}:", key, allowed))
        for key in required:
            if key not in table:
                raise FileError(f"{self._name}: {title} lacks {key}.")

    @contextlib.contextmanager
    def _placed(self, *keys: str) -> Iterator[None]:
        """Gives an error the line of whichever of `keys` its message names first."""
        try:
            yield
        except InputError as error:
            words = (word for word in re.findall(r"\w+", str(error)) if word in keys)
            raise self._error(next(words, keys[0]), str(error)) from None

    def _error(self, key: str, message: str) -> FileError:
        pattern = re.compile(rf"^[^#]*?(?<![\w-]){re.escape(key)}[\"']? *[=\].]")
        lines = (n for n, line in enumerate(self._text.split("\n"), 1) if pattern.match(line))
        place = next((f", line {number}" for number in lines), "")
        return FileError(f"{self._name}{place}: {message}")
