"""Cards: an input and a theory in a TOML file."""

import contextlib
import dataclasses
import math
import os
import re
import textwrap
import tomllib
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import checks
from ..cautions import REMEDY_KEYS, Caution, Remedy
from ..errors import FileError, InputError
from ..evolution.theory import OPTIONS, Theory
from ..inputs.grid import MOST_KNOTS, Grid
from ..inputs.source import Input
from ..qcd.flavours import PARTICLES
from ..qcd.registry import KINDS, USUAL_KIND
from ..typed import meant, with_e_exponents
from .options import CHOICES, checked_alone, options_in_use
from .placing import check_free, placed
from .text import MEGABYTE, as_label, decoded, quoted, read_bytes, within_limit

# Version 2 adds grids and kinds, 3 cautions, and 4 N3LO, the photon and the options of a theory.
# A card is written as the lowest that holds it.
FORMAT_VERSIONS = (1, 2, 3, 4)
LARGEST_CARD = MEGABYTE
_SETTINGS = [field.name for field in dataclasses.fields(Theory) if field.compare]
_THEORY_KEYS = (*_SETTINGS, "lambda_qcd")
_BOUNDS = ("q_above", "q_below", "x_below", "q0_below")
_NAMED = "# The grid is from the set "
_SENTENCE = re.compile(r' *text *= *(".*)', re.IGNORECASE)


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
        new.write_text(text, encoding="utf-8", newline="\n")


def card_text(source: Input, theory: Theory, set_name: str = "") -> str:
    """The name of a grid's set goes in a comment, so that every release can read the card."""
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    if not options_in_use(theory):
        # Advice to leave an option off must not close the card to releases that lack the option.
        idle = [c for c in source.cautions if c.is_mended_by(theory) and _is_new(c.remedy)]
        source = source.with_cautions([each for each in source.cautions if each not in idle])
    usual, version = theory.physics is USUAL_KIND, _version(source, theory)
    named = [f"{_NAMED}{quoted(set_name)}"] * bool(set_name)
    lines = ["# An evoldash card", *named, f"format_version = {version}", ""]
    lines += ["[input]", f"q0 = {source.q0!r}"]
    lines += _grid_lines(source.grid) if source.grid else _term_lines(source)
    lines += [*_caution_lines("input", source.cautions), *_caution_lines("theory", theory.cautions)]
    settings = {name: getattr(theory, name) for name in _SETTINGS if name not in OPTIONS}
    settings |= options_in_use(theory)
    # The required keys come last, so that a card that was cut short does not pass for a whole one.
    settings |= {key: settings.pop(key) for key in ("alpha_s", "q_ref")}
    lines += ["", "[theory]"]
    for key, value in settings.items():
        if value is not None and not (usual and key == "kind"):
            lines.append(f"{key} = {_toml(value)}")
    return "\n".join(lines) + "\n"


def _version(source: Input, theory: Theory) -> int:
    cautions = (*source.cautions, *theory.cautions)
    settings = [(("order", theory.order), *options_in_use(theory)), *(c.remedy for c in cautions)]
    held = source.grid.by_flavour if source.grid else source.terms
    if "photon" in held or any(map(_is_new, settings)):
        return 4
    return 3 if cautions else 2 if source.grid or theory.physics is not USUAL_KIND else 1


def _is_new(settings: Remedy) -> bool:
    """In version 4."""
    return any(key in OPTIONS or value == "N3LO" for key, value in settings)


def _toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return repr(list(value) if isinstance(value, tuple) else value).replace("'", '"')


def _term_lines(source: Input) -> Iterator[str]:
    yield from ("", "[input.terms]", "# Each row [A, a, b] adds A x^a (1-x)^b to x f.")
    for flavour, terms in source.terms.items():
        yield from (f"{flavour} = [", *(f"    {list(term)}," for term in terms), "]")


def _grid_lines(grid: Grid) -> Iterator[str]:
    if grid.kind:
        yield f'kind = "{grid.kind}"'
    yield from ("", "[input.grid]", "# x f is the cubic spline in ln x through these knots.")
    for name, column in {"x": grid.x, **grid.by_flavour}.items():
        numbers = textwrap.wrap(", ".join(map(repr, column.tolist())), 96, break_on_hyphens=False)
        yield from (f"{name} = [", *(f"    {line}" for line in numbers), "]")


def _caution_lines(owner: str, cautions: Collection[Caution]) -> Iterator[str]:
    for caution in cautions:
        yield from ("", f"[[{owner}.cautions]]", f"text = {quoted(caution.text)}")
        if caution.kind:
            yield f'kind = "{caution.kind}"'
        for key in _BOUNDS:
            if 0 < (bound := float(getattr(caution, key))) < math.inf:
                yield f"{key} = {bound!r}"
        for key, value in caution.remedy:
            yield f"remedy.{key} = {_toml(value)}"


def _normalised(line: str) -> str:
    """In lower case, since no name or option depends on it. A caution's text is left as it is."""
    if sentence := _SENTENCE.fullmatch(line):
        return f"text = {sentence[1]}"
    # Fortran writes 2. and .5, which TOML does not allow.
    line = re.sub(r"(?<=\d)\.(?=e[+-]?\d|[\s,\]]|$)", ".0", with_e_exponents(line).lower())
    return re.sub("[“”]", '"', re.sub(r"(?<![^\s=,\[+-])\.(?=\d)", "0.", line))


def _respelt(settings: dict[str, Any]) -> dict[str, Any]:
    """The choices in the spelling that `Theory` takes."""
    words = {k: v for k, v in settings.items() if k in CHOICES and isinstance(v, str)}
    return settings | {key: meant(word, CHOICES[key]) or word for key, word in words.items()}


def parse_card(data: bytes, name: str) -> Card:
    return _Reader(decoded(within_limit(data, LARGEST_CARD, name), name), name).card()


def set_name_in(data: bytes) -> str:
    """Of a card that has been read. It is empty if the card names no set."""
    found = re.search(rf'^{_NAMED}(".*")', decoded(data, "card"), re.MULTILINE)
    with contextlib.suppress(ValueError):
        return as_label(tomllib.loads(f"name = {found[1]}")["name"]) if found else ""
    return ""


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name = "\n".join(map(_normalised, text.split("\n"))), name

    def card(self) -> Card:
        try:
            document = tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            raise FileError(f"{self._name}: not valid TOML: {error}.") from None
        version = document.get("format_version", 1)
        if isinstance(version, str):
            raise self._error("format_version", "format_version must be a number, without quotes.")
        if type(version) not in (int, float) or version not in FORMAT_VERSIONS:
            raise self._error(
                "format_version",
                f"format_version {checks.shown(version)} is not known: this evoldash reads "
                f"format_version up to {FORMAT_VERSIONS[-1]}. A later one needs a newer evoldash.",
            )
        top = ("format_version", "input", "theory")
        self._table("the card", document, top, top)
        of_input, of_theory = (self._cautions(document[owner]) for owner in ("input", "theory"))
        return Card(
            self._input(document["input"]).with_cautions(of_input),
            dataclasses.replace(self._theory(document["theory"]), cautions=of_theory),
        )

    def _cautions(self, owner: Any) -> tuple[Caution, ...]:
        """Takes them out of the table `owner`."""
        tables = owner.pop("cautions", []) if isinstance(owner, dict) else []
        return tuple(map(self._caution, tables if isinstance(tables, list) else [tables]))

    def _caution(self, table: Any) -> Caution:
        self._table("[[cautions]]", table, Caution._fields, ("text",))
        self._table("remedy", remedy := table.get("remedy", {}), REMEDY_KEYS, ())
        with self._placed(*table, *remedy):
            if not isinstance(table["text"], str):
                raise InputError("text must be a sentence in quotes.")
            advised = tuple((key, checked_alone(key, to)) for key, to in _respelt(remedy).items())
            kind = checks.choice("kind", table["kind"], KINDS) if "kind" in table else None
            bounds: dict[str, Any] = {
                key: checks.number(key, table[key], 0, math.inf) for key in _BOUNDS if key in table
            }
            return Caution(table["text"], kind, **bounds, remedy=advised)

    def _input(self, table: Any) -> Input:
        by_preset = isinstance(table, dict) and "preset" in table
        if isinstance(table, dict) and "grid" in table:
            return self._grid_input(table)
        keys = ("preset",) if by_preset else ("q0", "terms")
        self._table("[input]", table, keys, keys)
        if by_preset:
            with self._placed("preset"):
                return Input.preset(table["preset"])
        self._table("[input.terms]", table["terms"], PARTICLES, ())
        for flavour, terms in table["terms"].items():
            with self._placed(flavour):
                Input(1.0, {flavour: terms})
        with self._placed("q0"):
            return Input(table["q0"], table["terms"])

    def _grid_input(self, table: Any) -> Input:
        self._table("[input]", table, ("q0", "grid", "kind"), ("q0", "grid"))
        self._table("[input.grid]", table["grid"], ("x", *PARTICLES), ("x",))
        columns = {}
        for name, column in table["grid"].items():
            with self._placed(name):
                low, high = (1e-30, 1) if name == "x" else (-1e40, 1e40)
                columns[name] = checks.points(name, column, low, high, most=MOST_KNOTS + 1)
        x = columns.pop("x")
        if x[0] > 0.99 or (np.diff(np.log(x)) <= 0).any():
            raise self._error("x", "The knots x must ascend, from well below 1.")
        for name, column in columns.items():
            if column.size != x.size:
                raise self._error(name, f"{name} has {column.size} values for {x.size} knots.")
        with self._placed("q0", "kind"):
            kind = checks.choice("kind", table["kind"], KINDS) if "kind" in table else None
            return Input.of_grid(checks.scale("q0", table["q0"]), Grid.of(x, columns, kind))

    def _theory(self, table: Any) -> Theory:
        by_lambda = isinstance(table, dict) and "lambda_qcd" in table
        self._table(
            "[theory]",
            table,
            _THEORY_KEYS,
            ("order", "lambda_qcd" if by_lambda else "alpha_s", "q_ref"),
        )
        table = _respelt(table)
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
        pattern = re.compile(rf"^(?!text = \")[^#]*?(?<![\w-]){re.escape(key)}[\"']? *[=\].]")
        lines = (n for n, line in enumerate(self._text.split("\n"), 1) if pattern.match(line))
        place = next((f", line {number}" for number in lines), "")
        return FileError(f"{self._name}{place}: {message}")
