"""Settings and their values, as the page calls them."""

from typing import Any

from ...mellin.codes import CODES
from ...models.contour import EVOLVED
from ...models.rule import FILE, RAY
from ...models.settings import Settings
from ...models.source import CUSTOM
from ...models.theory import OTHER
from ...plots.palette import observable_name
from ...studies.contours.gallery import GALLERY
from ...studies.contours.schemes import CONTOURS
from ...tables.readings import OBSERVABLES

# Whatever is not listed goes by its key.
_OPTIONS: dict[str, dict[Any, str]] = {
    "input": {
        "toy": "toy (the paper's)",
        "polarised": "polarised (Δf)",
        "pion": "pion (fragmentation)",
        CUSTOM: "custom (edited or loaded)",
    },
    "distribution": {"uv": "uv (up valence)", "dv": "dv (down valence)", "g": "g (gluon)"},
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
    "map_contour": dict(CONTOURS),
    "map_shows": {"nodes": "nodes needed", "error": "error with the nodes chosen"},
    "compare": {"orders": "the orders", "variants": "the NLO variants"},
}


def option_label(setting: str, value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return _OPTIONS.get(setting, {}).get(value, str(value))


def _plain(label: str) -> str:
    return label.partition(" (")[0]


def setting_label(setting: str) -> str:
    """Without its unit."""
    return _plain(Settings.param[setting].label)


def stated(setting: str, value: Any) -> str:
    """Such as "Order: LO" or "Q = 10 GeV"."""
    label, shown = setting_label(setting), _plain(option_label(setting, value))
    if isinstance(value, bool):
        return label if value else f"{label}: off"
    if not isinstance(value, float):
        return f"{label}: {shown}"
    unit = Settings.param[setting].label.partition(" (")[2].removesuffix(")")
    return f"{label} = {shown} {unit}".strip().replace(" °", "°")
