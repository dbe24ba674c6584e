"""Random links, as they might be typed or be left over from other settings."""

import re

import param

from evoldash.models.link import NAMES
from evoldash.models.settings import Settings
from evoldash.models.views import VIEWS

# An argument with its value, a name with an underscore, a flag, or a fault in the code.
PYTHON = re.compile(
    r"\w='|\w=\d|`|--\w|Error|evoldash failed|\b(q[01]?|masses)( =|:|,)|"
    r"matching_ratios|\w=(True|False|None|\()|"
    + "|".join(rf"\b{name}\b" for name in NAMES if "_" in name and name != "s_min")
)
_TEXTS = {
    "terms": [
        "g:1.7:-0.1:5,u:5.1:0.8:3",
        "g:1:-2:5",
        "g:2:0.1:4,b:0.1:0.5:6",
        "u:1:0.5:-3",
        "s:1:0.5:3",
        "g:0:0:3",
        "g:2:0.1:4,u:5:0.8:3,photon:0.01:0:4",
        "",
    ],
    "ray_edges": ["0,1,3,10", "3,1", "5", "0,0,1"],
    "set_name": ["Mine"],
}
_FACTORS = (1e-3, 0.03, 0.2, 0.5, 2, 3, 10, 50, 1e3)
# The lessons take no settings.
_DRAWN = [name for name in NAMES if name not in ("view", "lesson", "tour")]


def random_value(name, rng):
    parameter = Settings.param[name]
    if name in _TEXTS:
        return rng.choice(_TEXTS[name])
    if isinstance(parameter, param.ListSelector):
        return ",".join(rng.sample(list(parameter.objects), rng.randrange(3)))
    if isinstance(parameter, param.Selector):
        return str(rng.choice(list(parameter.objects)))
    if isinstance(parameter, param.Integer):
        return str(rng.randint(*parameter.bounds))
    if not isinstance(parameter, param.Number):
        return rng.choice(["", "1", "0.1,1"])
    low, high = parameter.softbounds
    usual = parameter.default or min(1, high / 100)
    return f"{min(max(usual * rng.choice(_FACTORS), low), high):.6g}"


def random_link(rng, views=tuple(VIEWS), counts=range(1, 13)):
    """The menus that clash are drawn more often than the rest."""
    clashing = ["input", "kind", "order", "nf", "distribution", "quantity", "mu_r_ratio", "q"]
    clashing += ["qed", "intrinsic"]
    names = {*rng.sample(_DRAWN, rng.choice(counts)), *rng.sample(clashing, 2)}
    return {"view": rng.choice(views)} | {name: random_value(name, rng) for name in sorted(names)}
