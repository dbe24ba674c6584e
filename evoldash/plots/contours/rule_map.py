"""The map of somebody's own rule. A cell has its error as a number, and its cause as a colour."""

import numpy as np

from ...checks import brief
from ...studies.contours.rule_lab import CONVENTION
from ...studies.contours.rule_map import RULE_MAP_X, UNKNOWN, RuleCell, RuleMap
from ...studies.own_rule.causes import OK
from ...tables.distribution import Evolved
from ..chart import Axis, Chart, Marks, Patch, Text
from ..palette import THEMES, label_of, variable_of
from .quality import cell_axis, corners_of, error_text
from .rule_lab import STYLES


def _pale(colour: str, strength: float) -> str:
    channels = (255 - strength * (255 - channel) for channel in bytes.fromhex(colour[1:]))
    return f"#{bytes(map(round, channels)).hex()}"


_COLOURS = {cause: _pale(style.colour, 0.6) for cause, style in STYLES.items()}
_COLOURS |= {OK: _pale(STYLES[OK].colour, 0.2), UNKNOWN: THEMES["light"].grid}


def rule_map(result: RuleMap) -> Chart:
    first, label = result.subjects[0], result.chosen.label
    scales = result.scales
    variable, patches, texts, values = variable_of(first), [], [], []
    for j, row in enumerate(result.rows):
        for i, (x, cell) in enumerate(zip(RULE_MAP_X, row, strict=True)):
            where = f"{variable} = {x:g}" + (f", Q = {scales[j]:g} GeV" if scales else "")
            error = "" if cell.cause == UNKNOWN else f"error {cell.error:.1e}. "
            patches.append(
                Patch(f"{where}: {error}{cell.reason}", *corners_of(i, j), _COLOURS[cell.cause])
            )
            texts.append(Text(i, j, _words(cell, result.tolerance), THEMES["light"].ink))
            values.append((f"error ({cell.cause})", x, scales[j] if scales else np.nan, cell.error))
    found = {cell.cause for row in result.rows for cell in row}
    keys = [
        Marks(
            "holds" if cause == OK else cause,
            np.nan,
            np.nan,
            colour,
            14,
            "square",
            (),
            cause in found,
        )
        for cause, colour in _COLOURS.items()
    ]
    fit = "A rule needs a formula, so this is its error on a fit to the grid. "
    fit *= bool(isinstance(first, Evolved) and first.source.grid)
    return Chart(
        f"{label} for {label_of(first) if isinstance(first, Evolved) else 'x·f'}: relative error",
        cell_axis(variable, RULE_MAP_X),
        cell_axis("Q (GeV)", scales) if scales else Axis("", -0.5, 0.5, ticks=((0, ""),)),
        marks=keys,
        texts=texts,
        patches=patches,
        legend="below",
        legend_columns=3,
        caption=f"{fit}Point at a cell for the reason. Click it for the nodes, and for advice.",
        field=values,
    )


def _words(cell: RuleCell, tolerance: float) -> str:
    if cell.cause == UNKNOWN:
        return "–"
    error = error_text(cell.error)
    if cell.cause == OK:
        return error
    is_rounded_to_pass = error == brief(tolerance)
    return f"{'>' * is_rounded_to_pass}{error}\n{cell.cause}"


def about_the_map(result: RuleMap) -> str:
    label, aim = result.chosen.label, brief(result.tolerance)
    if len(result.rows) < len(result.subjects):
        return f"Where does {label} hold to {aim}?".replace("Your", "your")
    cells = [cell for row in result.rows for cell in row if cell.cause != UNKNOWN]
    if not cells:
        return f"No cell can be judged. {result.rows[0][0].reason}"
    if not (failing := [cell for cell in cells if cell.cause != OK]):
        return f"{label} holds to {aim} in all {len(cells)} cells that are judged."
    foreign = next((f" {cell.reason}" for cell in failing if cell.cause == CONVENTION), "")
    return f"{label} misses {aim} in {len(failing)} of {len(cells)} cells.{foreign}"
