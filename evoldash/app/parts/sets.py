"""What the views that show published sets share."""

from ...errors import InputError
from ...models.settings import Settings
from ...plots.chart import Chart
from ...plots.evolution.bands import ratios, with_sets
from ...studies.evolution.distributions import Curves
from ...studies.sets.bands import SetCurves
from ...tables.table import NO_PHOTON
from ..view import notify


def sets_of(settings: Settings, like: Curves) -> list[SetCurves]:
    """The set that the input comes from, and the one that it is compared with."""
    first, second, theory = settings.set_in_use(), settings.second_set, settings.theory()
    if not first:
        return []
    found = [first.curves(like, theory)]
    notify(*first.remarks, *found[0].cautions)
    if second:
        texts, own = list(second.remarks), second.own.theory
        try:
            found.append(second.curves(like, own))
            texts += found[1].cautions
        except InputError as error:
            texts.append(f"It cannot be drawn. {error}")
        if own.kind != theory.kind:
            texts.append(f"It is evolved as {own.kind}, and the first set as {theory.kind}.")
        for text in texts:
            notify(text if text.startswith(second.name) else f"{second.label}: {text}")
    return found


def set_charts(
    key: str, flavours: Chart, sets: list[SetCurves], curves: Curves, name: str
) -> dict[str, Chart]:
    """The chart of all flavours under `key`, and with any sets their ratios for `name`."""
    if not sets:
        return {key: flavours}
    if name not in sets[0].evolved:
        raise InputError(NO_PHOTON)
    ratio = ratios([each for each in sets if name in each.evolved], name, flavours.x, curves.kind)
    return {key: with_sets(flavours, sets, curves), "ratio": ratio}
