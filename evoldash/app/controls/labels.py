"""Settings and their values, as the page calls them."""

from collections.abc import Mapping
from typing import Any

from ...mellin.codes import CODES
from ...models.contour import EVOLVED
from ...models.rule import FILE, NO_RULE, RAY
from ...models.settings import Settings
from ...models.source import CUSTOM
from ...models.theory import OTHER
from ...plots.palette import observable_name
from ...studies.contours.gallery import GALLERY
from ...studies.contours.schemes import CONTOURS
from ...tables.readings import OBSERVABLES

_SWITCH = {False: "off", True: "on"}
# Whatever is not listed goes by its key.
_OPTIONS: dict[str, dict[Any, str]] = {
    "input": {
        "toy": "toy (the paper's)",
        "polarised": "polarised (Δf)",
        "pion": "pion (fragmentation)",
        CUSTOM: "custom (edited or loaded)",
    },
    "distribution": {
        "uv": "uv (up valence)",
        "dv": "dv (down valence)",
        "g": "g (gluon)",
        "photon": "γ (photon)",
    },
    "mass_scheme": {"msbar": "MS-bar"},
    "intrinsic": _SWITCH,
    "qed": _SWITCH,
    "alpha_em": {None: "none"},
    "vary": {
        "variant": "the NLO variant",
        "mu_r": "the order and μR",
        "matching": "the order and a matching scale",
    },
    "shows": {"flavours": "all flavours", "charm": "intrinsic charm"},
    "variant": {
        "truncated": "truncated (the paper's)",
        "exact": "exact (as HOPPET)",
        "x-space": "x-space (codes of 1997)",
        OTHER: "other (as set below)",
    },
    "quantity": {"f": "f, the distribution", "A": "A, crossing", "B": "B, crossing"}
    | {name: observable_name(name) for name in OBSERVABLES},
    "function": {EVOLVED: "evolved f"} | {key: each.title for key, each in GALLERY.items()},
    "rule": {RAY: "your ray", FILE: "your CSV"} | {key: code.label for key, code in CODES.items()},
    "running": {"exact": "exact 8.3", "newton": "newton 8.2", "lambda": "Λ 8.1"},
    "coupling": {"lambda_qcd": "Λ, through eq. 8.1", "alpha_s": "αs"},
    "contours": dict(CONTOURS),
    "map_contour": dict(CONTOURS),
    "map_shows": {"nodes": "nodes needed", "error": "error"},
    "compare": {"orders": "the orders", "variants": "the NLO variants"},
}


def option_label(setting: str, value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    if isinstance(value, list):
        return ", ".join(option_label(setting, each) for each in value) or "none"
    return _OPTIONS.get(setting, {}).get(value, "as it starts" if value is None else str(value))


def _plain(label: str) -> str:
    return label.partition(" (")[0]


def setting_label(setting: str) -> str:
    """Without its unit."""
    return _plain(Settings.param[setting].label)


def _with_unit(setting: str, value: Any) -> str:
    unit = Settings.param[setting].label.partition(" (")[2].removesuffix(")")
    return f"{_plain(option_label(setting, value))} {unit}".strip().replace(" °", "°")


def stated(setting: str, value: Any) -> str:
    """Such as "Order: LO" or "Q = 10 GeV"."""
    label = setting_label(setting)
    if isinstance(value, bool) and setting not in _OPTIONS:
        return label if value else f"{label}: off"
    return f"{label}{' =' if isinstance(value, float) else ':'} {_with_unit(setting, value)}"


def input_label(settings: Settings) -> str:
    """Of the Input menu's entry for the user's own. A set may have the name of a preset."""
    name = settings.custom_name()
    if name == CUSTOM:
        return option_label("input", CUSTOM)
    is_taken = name in (option_label("input", each) for each in Settings.param.input.objects)
    return f"{name} (loaded)" if is_taken else name


def change_label(changes: Mapping[str, Any]) -> str:
    """Such as "Set Order to NLO, and Q to 10 GeV"."""
    if changes == {"rule": NO_RULE}:
        return "Go back to the contours"
    parts = [f"{setting_label(name)} to {_with_unit(name, v)}" for name, v in changes.items()]
    return "Set " + ", ".join([*parts[:-1], "and " * (len(parts) > 1) + parts[-1]])
