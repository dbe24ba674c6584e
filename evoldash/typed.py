"""Numbers and names as people type them, in options, fields and links."""

import math
import re
from collections.abc import Collection

from . import checks
from .errors import InputError

_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[+-]?\d)")
_POWER_OF_TEN = re.compile(r"(?:(?<=[\d.]) ?[*x×·] ?10|^10)(?:\^|\*\*)\(?([+-]?\d+)\)?$")
# 1,500 may be a thousand times 1.5, so it is not read.
_DECIMAL_COMMA = re.compile(r"[+-]?(0,\d+|\d+,(\d{1,2}|\d{4,}))([eE][+-]?\d+)?")
_QUARKS = {"down": "d", "up": "u", "strange": "s", "charm": "c", "bottom": "b", "top": "t"}
_ALIASES = {
    **dict.fromkeys(("gluon", "glue", "21", "0"), "g"),
    **dict.fromkeys(("sigma", "σ"), "singlet"),
    **{word + end: q + end for word, q in _QUARKS.items() for end in ("", "bar")},
    **{f"anti{word}": f"{q}bar" for pair in _QUARKS.items() for word, q in (pair, pair[1:] * 2)},
    **{f"{q}{mark}": f"{q}bar" for q in _QUARKS.values() for mark in "\u0304~"},
    **{
        f"{word}{end}": f"{word[0]}v"
        for word in ("u", "up", "d", "down")
        for end in ("val", "valence")
    },
    **{str(pdg): q for pdg, q in enumerate(_QUARKS.values(), 1)},
    **{str(-pdg): f"{q}bar" for pdg, q in enumerate(_QUARKS.values(), 1)},
    **dict.fromkeys(("gamma", "γ", "22"), "photon"),
    "c++": "cpp",
    "beauty": "b",
    "ū": "ubar",
    "polarized": "polarised",
    "unpolarized": "unpolarised",
}


def with_e_exponents(text: str) -> str:
    """1.5D-3 as 1.5e-3."""
    return _FORTRAN_EXPONENT.sub("e", text) if "d" in text or "D" in text else text


def number(name: str, text: str, *, unbounded: bool = False) -> float:
    plain = with_e_exponents(text.strip().replace("−", "-"))
    plain = _POWER_OF_TEN.sub(lambda found: f"{'' if found.start() else 1}e{found[1]}", plain)
    try:
        value = float(plain.replace(",", ".") if _DECIMAL_COMMA.fullmatch(plain) else plain)
        if math.isfinite(value) or (unbounded and value == math.inf):
            return value
    except ValueError:
        pass
    raise InputError(f"{name}: {checks.shown(text)} is not a number. Write it like 0.5 or 1e-3.")


def whole_number(name: str, text: str) -> int:
    value = number(name, text)
    if not value.is_integer():
        raise InputError(f"{name}: {checks.shown(text)} is not a whole number.")
    return int(value)


def listed(text: str) -> list[str]:
    """The items between commas, semicolons or spaces, with or without brackets around them."""
    return [item for item in re.split(r"[,;\s]+", text.strip().strip("[]()")) if item]


def choice(name: str, text: str, allowed: Collection[str]) -> str:
    """In any letter case. A flavour may also be given by its full name or its PDG id."""
    return meant(text, allowed) or checks.choice(name, text, allowed)


def meant(text: str, allowed: Collection[str]) -> str | None:
    options, key = {_folded(option): option for option in allowed}, _folded(text)
    return options.get(key) or options.get(_ALIASES.get(key, ""))


def _folded(text: str) -> str:
    return re.sub(r"(?<=[a-z])[-_ ](?=[a-z])", "", text.strip().lower().replace("−", "-"))
