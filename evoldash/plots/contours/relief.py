"""|F| as a surface over the complex plane, for a browser to draw in three dimensions."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Complex
from ...studies.contours.integrand import Integrand
from .plane import hues

_COLUMNS, _ROWS = 49, 73


class Path(NamedTuple):
    label: str
    z: Complex
    colour: str
    dotted: bool = False


class Relief(NamedTuple):
    """Points are (across, along, up): the first two from −1 to 1, and the last from 0 to 1."""

    ground: dict[str, Any]
    paths: list[dict[str, Any]]


def relief(
    integrand: Integrand,
    window: tuple[float, float, float],
    unit: float,
    paths: Sequence[Path],
    names: Mapping[str, complex],
) -> Relief:
    """`window` is left, right and top. Heights level off above a few times `unit`."""
    left, right, top = window

    def heights(values: Complex) -> np.ndarray:
        return np.nan_to_num(np.tanh(abs(values) / (3.5 * unit)), nan=1)

    def lifted(z: Complex) -> list[list[float]]:
        across = (2 * z.real - left - right) / (right - left)
        return np.column_stack([across, z.imag / top, heights(integrand(z))]).round(3).tolist()

    real, imaginary = np.linspace(left, right, _COLUMNS), np.linspace(-top, top, _ROWS)
    corners = real + 1j * imaginary[:, None]
    centres = ((corners[1:, 1:] + corners[:-1, :-1]) / 2).ravel()
    ground = {
        "columns": _COLUMNS,
        "heights": heights(integrand(corners.ravel() + 1e-9)).round(3).tolist(),
        "colours": hues(integrand(centres)).round().astype(int).tolist(),
        "names": dict(zip(names, lifted(np.array([*names.values()])), strict=True)),
        "ticks": [[(2 * z - left - right) / (right - left), f"{z:g}"] for z in (0.5, 1.0)],
    }
    drawn = [{**path._asdict(), "z": lifted(path.z)} for path in paths]
    return Relief(ground, drawn)
