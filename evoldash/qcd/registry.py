"""The kinds of distribution, by name."""

from . import polarised, timelike, unpolarised

KINDS = {module.KIND.name: module.KIND for module in (unpolarised, polarised, timelike)}
USUAL_KIND = unpolarised.KIND
