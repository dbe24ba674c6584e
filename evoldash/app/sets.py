"""What the views that show published sets share."""

from ..models.settings import Settings
from ..studies.bands import Band
from ..studies.distributions import Curves
from .view import notify

RATIO_CAPTION = (
    "The distribution chosen on the left. The first set is evolved with the present theory, a "
    "second one with its own."
)


def bands_of(settings: Settings, like: Curves) -> list[Band]:
    """Of the set that the input comes from, and of the one that it is compared with."""
    first, second, source = settings.first_set, settings.second_set, settings.source()
    if not first or all(source != member.source for member in first.members.values()):
        return []
    for each in (first, second):
        if each and each.shortfall:
            notify(each.shortfall)
    return [first.band(like, settings.theory()), *([second.band(like)] if second else [])]
