"""What the title of a column means."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ... import typed
from ...qcd.flavours import ALL_DISTRIBUTIONS, QUARKS
from ...studies.evolution.overlay import Mixture
from ..cells import LAYOUTS, Layout

X, SCALE, FLAVOUR, VALUE, LABEL, EXTRA, UNKNOWN = (
    "x", "Q", "flavour", "value", "label", "extra", "unknown",
)  # fmt: skip
SCALE_NAME = r"(?:q|(?:mu|μ|µ)_?f?|scale)(?P<squared>_?(?:(?:\^|\*\*)?2|²|sq(?:uared)?))?"
UNIT = r"(?P<unit>[kmgt]ev)(?P<unit_squared>(?:\^|\*\*)?2|²)?"

_GEV = {"kev": 1e-6, "mev": 1e-3, "gev": 1.0, "tev": 1e3}
_SCALE = re.compile(rf"{SCALE_NAME}(?:(?:[_/(\[]|in)?{UNIT}[)\]]?)?")
_X = re.compile(r"[xz]|x_?bj|bjorken[-_]?x")
_LABEL = re.compile(r"series|flavou?rs?|partons?|pid|pdg_?(?:id)?|id")
_VALUE = re.compile(r"(x[*·_]?)?(?:δ?f|d|pdf|fx(?:q2?)?|val|value)")
# Of no use here, and no loss.
_EXTRA = re.compile(r"|alpha_?s|α_?s|as|index|i|n|row|unnamed:\d+|.*_err(?:or)?")
_ARGUMENTS = re.compile(r"(?<=[\w\u0304)]) ?\([xz](?: ?[,;] ?(?:q|mu|μ)[\w^²*]*)?\)", re.I)
_LEAD = re.compile(r"""^[\s"']*[#!%/]*\s*(?:(?:columns?|cols|fields|format)\s*[:=])?""", re.I)
_NUMBERING = re.compile(r"(?<![^\s,;])(?:\d+:|\(\d+\)|\[\d+\]) ?(?=[^\W\d])")
_FACTOR = re.compile(r"(?:(?P<times>\d+)\*?(?=\())?(?P<rest>.+?)(?:/(?P<over>[1-9]\d*))?")
_PREFIX = re.compile(r"(?:(?P<x>[xz][*·_]?)(?:f_?)?|(?P<f>f_?))?(?:δ|delta_?|d(?=\())?")
# Those of the Les Houches benchmark, and the usual ones for q ± q̄.
_SUMS = {"l+": "2(ubar+dbar)", "l-": "dbar-ubar"} | {
    q + mark: f"{q}{sign}{q}bar"
    for q in QUARKS
    for sign, marks in (("+", ("+", "plus", "p")), ("-", ("-", "minus", "v")))
    for mark in marks
}
_SHORT = {q + end: f"{q}bar" for q in QUARKS for end in ("b", "br")} | {"gl": "g", "glu": "g"}
_SHORT |= {"str": "s", "chm": "c", "bot": "b", "upv": "uv", "dnv": "dv", "bottombar": "bbar"}
_SHORT |= dict.fromkeys(("ph", "pho", "phot", "gam", "gm"), "photon")
_VALENCE = {Mixture({q: 1, f"{q}bar": -1}): f"{q}v" for q in "ud"}


class Title(NamedTuple):
    """A flavour's numbers are to be multiplied by `factor`, and so is a scale, after any root."""

    role: str
    text: str
    mixture: Mixture | None = None
    times_x: bool | None = None  # unless the title leaves that open
    factor: float = 1.0
    squared: bool = False


def title_of(text: str) -> Title:
    plain = re.sub(r"[\s$\\{}]", "", re.sub(r"\\bar ?\{?(\w)", r"\1bar", text[:80].lower()))
    if _X.fullmatch(plain):
        return Title(X, text)
    if found := _SCALE.fullmatch(plain):
        return scale_title(text, found)
    if _LABEL.fullmatch(plain):
        return Title(LABEL, text)
    if text != "x·D" and (flavour := _flavour(text, plain)):  # our axis, for fragmentation
        return flavour
    if found := _VALUE.fullmatch(plain):
        return Title(VALUE, text, times_x=bool(found[1]) or None)
    return Title(EXTRA if _EXTRA.fullmatch(plain) else UNKNOWN, text)


def scale_title(text: str, found: re.Match[str]) -> Title:
    """One whose unit contradicts it has no factor."""
    squared, unit = bool(found["squared"]), found["unit"]
    clash = unit and squared != bool(found["unit_squared"])
    return Title(SCALE, text, factor=0 if clash else _GEV[(unit or "gev").lower()], squared=squared)


def headers_in(line: str, layout: Layout) -> Iterator[list[Title]]:
    """The ways to read `line` as a header, which need not be parted as its table is."""
    line = _ARGUMENTS.sub("", _NUMBERING.sub("", _LEAD.sub("", line) if "#" in line else line))
    line = line.lstrip("!%/")
    if not re.search(r"[xzqμµ]|mu|scale", line, re.I):
        return
    joined = re.sub(r" +(?=[\[(]\w*eV)|(?<= [-+/]) | (?=[-+/] )", "", line, flags=re.I)
    readings = [each.split(text) for each in (layout, *LAYOUTS) for text in (line, joined)]
    for cells in dict.fromkeys(map(tuple, [*readings, re.split(r"\s{2,}", line.strip())])):
        titles = [title_of(cell) for cell in cells]
        roles = {each.role for each in titles}
        if roles & {X, SCALE} and roles & {FLAVOUR, LABEL}:
            yield titles


def _flavour(text: str, plain: str) -> Title | None:
    for prefix in (_PREFIX.match(""), _PREFIX.match(plain)):
        assert prefix
        rest = plain[prefix.end() :]
        # F2, xF3 and x1 hold no PDG ids, though xf(2) does.
        if not (prefix[0] and re.fullmatch(r"\d", rest)) and (parts := _sum(rest)):
            weights, over = parts
            mixture = Mixture(weights)
            mixture = Mixture({_VALENCE[mixture]: 1}) if mixture in _VALENCE else mixture
            times_x = True if prefix["x"] else False if prefix["f"] else None
            return Title(FLAVOUR, text, mixture, times_x, over)
    return None


def _sum(text: str) -> tuple[dict[str, int], int] | None:
    """The weights in such as 2(ubar+dbar), and the number that all is divided by."""
    if not (found := _FACTOR.fullmatch(text)):
        return None
    rest, weights = re.sub(r"^\((.*)\)$", r"\1", found["rest"]), Counter[str]()
    if name := _distribution(rest):
        weights[name] = 1
    elif (known := _SUMS.get(rest.replace("_", "").replace("^", ""))) and (parts := _sum(known)):
        weights.update(parts[0])
    elif re.fullmatch(r"[^\d+-]+(?:[+-][^\d+-]+)+", rest):
        for sign, term in re.findall(r"([+-]?)(?:δ|x[*·]?)?([^+-]+)", rest):
            if not (name := _distribution(term)):
                return None
            weights[name] += -1 if sign == "-" else 1
    times = int(found["times"] or 1)
    whole = {name: times * weight for name, weight in weights.items() if times * weight}
    return (whole, int(found["over"] or 1)) if whole else None


def _distribution(text: str) -> str | None:
    bare = re.sub(r"^\+(?=\d)|^(?:pid|id)[_=]?(?=-?\d)|(?<=\d)\.0$", "", text)
    return _SHORT.get(bare.replace("_", "")) or typed.meant(bare, ALL_DISTRIBUTIONS)
