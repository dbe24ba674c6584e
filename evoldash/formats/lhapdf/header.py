"""The YAML of a set's .info file, and of a member's head."""

import contextlib
import math
import re
from typing import Any, NamedTuple

from ... import checks
from ...errors import FileError
from ...typed import with_e_exponents
from ..text import MEGABYTE, too_large

MASS_KEYS = ("MCharm", "MBottom", "MTop")
THRESHOLD_KEYS = ("ThresholdCharm", "ThresholdBottom", "ThresholdTop")
Z_MASS = 91.1876
_LARGEST = MEGABYTE // 2
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_BLANK = ("", "~", "null", "Null", "NULL")


class Entry(NamedTuple):
    """Values stay text until they are asked for: YAML would not take 1e-06 for a number."""

    key: str
    value: str | list[str]
    place: str


class Header:
    """Keys in any letter case. One that is left blank is not there."""

    def __init__(self, name: str, entries: dict[str, Entry]) -> None:
        self.name, self.entries = name, entries

    def overridden_by(self, other: "Header") -> "Header":
        return Header(self.name, self.entries | other.entries)

    def without(self, key: str) -> "Header":
        return Header(self.name, {k: each for k, each in self.entries.items() if k != key.lower()})

    def __contains__(self, key: str) -> bool:
        return key.lower() in self.entries

    def either(self, *keys: str) -> str | None:
        """The first of `keys` that is there."""
        return next((key for key in keys if key in self), None)

    def error(self, key: str, complaint: str) -> FileError:
        entry = self._entry(key)
        return FileError(f"{entry.place}: {entry.key} = {checks.shown(entry.value)} {complaint}.")

    def _entry(self, key: str) -> Entry:
        if key not in self:
            raise FileError(f"{self.name}: the key {key} is missing or blank.")
        return self.entries[key.lower()]

    def text(self, key: str, default: str = "") -> str:
        value = self._entry(key).value if key in self else default
        return value.strip() if isinstance(value, str) else ", ".join(value)

    def word(self, key: str, default: str = "") -> str:
        """One of some options: in lower case, and without a comment."""
        return self.text(key, default).partition("#")[0].strip().lower()

    def texts(self, key: str) -> list[str]:
        value = self._entry(key).value if key in self else []
        return [value] if isinstance(value, str) else value

    def numbers(self, key: str) -> list[float]:
        """An entry that is blank is NaN."""
        try:
            return list(map(_number, self.texts(key)))
        except ValueError:
            raise self.error(key, "is not a number") from None

    def number(self, key: str) -> float:
        found = self.numbers(key)
        if len(found) > 1:
            raise self.error(key, "must be one number")
        if not found or math.isnan(found[0]):
            raise self.error(key, "is not a number")
        return found[0]

    def optional(self, key: str) -> float | None:
        """For a key that can be done without: None unless it is one finite number."""
        with contextlib.suppress(FileError):
            if math.isfinite(found := self.number(key)):
                return found
        return None


def _number(text: str) -> float:
    """YAML takes a # for a comment only after a space, and writes .nan and .inf."""
    plain = re.sub(r"\.(?=nan|inf)", "", text.partition("#")[0].strip(), flags=re.IGNORECASE)
    return math.nan if plain in _BLANK else float(with_e_exponents(plain))


def _joined(text: str) -> str:
    """JSON writers escape a character beyond U+FFFF as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


# What the lhapdf.conf that comes with LHAPDF 6.5 says.
_CONFIGURED = {"MZ": Z_MASS, "MCharm": 1.29, "MBottom": 4.19, "MTop": 172.9}
DEFAULTS = Header(
    "lhapdf.conf",
    {key.lower(): Entry(key, str(value), "lhapdf.conf") for key, value in _CONFIGURED.items()},
)


def parse_header(text: str, name: str) -> Header:
    import yaml  # here, so that importing evoldash loads NumPy and SciPy only

    if len(text) > _LARGEST:
        raise too_large(f"{name}, header", _LARGEST)
    text = _UNPRINTABLE.sub(" ", text)
    try:
        # Composing builds no objects and expands no aliases.
        root = next(yaml.compose_all(text, yaml.BaseLoader), None)
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f", line {mark.line + 1}" if mark else ""
        raise FileError(
            f"{name}{place}: not valid YAML: {getattr(error, 'problem', error)}."
        ) from None
    if root is not None and root.value and not isinstance(root, yaml.MappingNode):
        raise FileError(f"{name}, line {root.start_mark.line + 1}: expected lines of 'Key: value'.")

    entries = {}
    for key, node in root.value if root else ():
        flat = isinstance(node, yaml.SequenceNode) and len(node.value) < 5000
        value = [item.value for item in node.value] if flat else node.value
        parts: Any = value if flat else [value]
        if (
            all(isinstance(part, str) for part in (key.value, *parts))
            and sum(map(len, parts)) < _LARGEST
            and any(part.strip() not in _BLANK for part in parts)
        ):
            value = list(map(_joined, parts)) if flat else _joined(parts[0])
            entries[key.value.lower()] = Entry(
                key.value, value, f"{name}, line {key.start_mark.line + 1}"
            )
    return Header(name, entries)
