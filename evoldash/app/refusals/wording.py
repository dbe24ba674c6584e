"""The engine's messages, which name Python's arguments, in the labels of the page."""

import re
from collections.abc import Callable

from ...models.link import NAMES
from ...models.settings import Settings
from ...models.theory import MASS_NAMES, RATIO_NAMES
from ...qcd.registry import KINDS
from ...tables.readings import OBSERVABLES
from ..controls.labels import option_label, setting_label

# The engine's names for what the settings hold under others.
_ALIASES = {
    "masses": MASS_NAMES,
    "matching_ratios": RATIO_NAMES,
    "alpha_em": ("qed", "alpha_em"),
    "degrees": ("ray_angle",),
    "edges": ("ray_edges",),
    "rtol": ("tolerance",),
    "Q": ("q",),
}
_ANY = "|".join(name for name in (*NAMES, "degrees", "edges", "rtol") if name != "nf")
# Those that are no English words, and so are names wherever they stand.
_CODED = "|".join(name for name in NAMES if re.fullmatch(r"q\d?|.*_.*", name))
_NUMBER = r"-?(?:inf|\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_VERBATIM = re.compile("(“[^”]*”| Did you mean .*| Allowed: .*)")


def _label(name: str) -> str:
    return setting_label(name if name in NAMES else _ALIASES[name][0])


_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r" \(--[a-z][^()]*\)", ""),
    (r", or leave out `\w+`", ""),
    (r" Its observables here are: none\.", ""),
    (r"^(Crossing functions .*\.) Its observables .*", r"\1"),
    (r"available for kind='([^']*)'", lambda found: f"{found[0]} ({KINDS[found[1]].meaning})"),
    (r"^terms: in term", "In term"),
    (r"^terms has", "The input has"),
    (r"\bmasses = \((\S+), (\S+), (\S+)\)", r"The masses mc = \1, mb = \2 and mt = \3"),
    (r"\bmasses = ", "A quark's mass of "),
    (r"\bmatching_ratios = \(", "The matching scales μ/m = ("),
    (r"\bmatching_ratios = ", "A matching scale μ/m of "),
    (r"\bmatching_ratios=\(1, 1, 1\)", "μ/m = 1"),
    (
        r"(?<=not implemented with )matching_ratios=\([^()]*\)",
        "a matching scale other than the mass",
    ),
    (r"\bmatching_ratios=", "μ/m = "),
    (r"\bmatching_ratios\b", "the matching scales μ/m"),
    (r"\bset alpha_em, such as alpha_em=[\d.]*\d", "turn QED on, under Theory"),
    (r"\b(use )?alpha_em=None", "turn QED off"),
    (r"^alpha_em(?= is not implemented)", "QED"),
    (r"\buse intrinsic=False", "turn them off"),
    (r"^intrinsic=True is", "Intrinsic quarks are"),
    (r"\bintrinsic=(True|False)", lambda found: "no " * (found[1] == "False") + "intrinsic quarks"),
    (r"\bchange `(\w+)`", lambda found: f"change the menu “{_label(found[1])}”"),
    (r"\bwith masses\b", "with a variable nf"),
    (rf"a number in \[({_NUMBER}), inf\]", r"at least \1"),
    (rf"a number in \[({_NUMBER}), ({_NUMBER})\]", r"a number from \1 to \2"),
    (rf"a number in \(({_NUMBER}), ({_NUMBER})\]", r"above \1, and at most \2"),
    (r"\b\d+\.\d{9,}\b(?!e)", lambda found: f"{float(found[0]):.6g}"),
    (
        rf"\b({_ANY})='([^']*)'",
        lambda found: f"{_label(found[1])} “{option_label(found[1], found[2])}”",
    ),
    (r"\bnf='?(\w+)'?", r"nf = \1"),
    (rf"\b({_ANY})(?:=| = )(?=[-\[\d]|inf|nan)", lambda found: f"{_label(found[1])} = "),
    (rf"(?<![\w./'-])({_CODED})(?![\w/\u0304]|\.\w| [-+−] q)", lambda found: _label(found[1])),
    (
        rf"(?<![\w./])({'|'.join(name for name in OBSERVABLES if not name.isalpha())})\b",
        lambda found: option_label("quantity", found[1]),
    ),
    ("α_s", "αs"),
)


def in_page_words(text: str) -> str:
    """A user's own text, in “quotes”, is left alone, and so is a list of what may be typed."""
    for pattern, replacement in _REWRITES:
        parts = _VERBATIM.split(text)
        parts[::2] = [re.sub(pattern, replacement, part) for part in parts[::2]]
        text = "".join(parts)
    return text


def named_in(text: str, settings: Settings) -> list[str]:
    """The settings that an engine's message speaks of, or with whose value it opens."""
    words = re.findall(r"\w+", text)
    names = [name for name in NAMES if [getattr(settings, name)] == words[:1]]
    names += [name for word in words for name in _ALIASES.get(word, (word,))]
    return list(dict.fromkeys(name for name in names if name in NAMES))


def gist(text: str) -> str:
    """The first clause, which names the fault."""
    return re.split(r"[,:.] |(?<=”) \(", in_page_words(text))[0].removesuffix(".")
