"""|F| as a surface over the complex plane, for a browser to draw in three dimensions."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Complex, Real
from ...plots.chart import Line, Patch
from ...plots.contours.plane import hues
from ...studies.contours.integrand import Integrand

_COLUMNS, _ROWS = 45, 67


class Relief(NamedTuple):
    """Points are (across, along, up): the first two from −1 to 1, and the last from 0 to 1."""

    title: str
    ground: dict[str, Any]
    path: list[list[float]]
    key: Sequence[Line | Patch]  # the path comes first


class Terrain(NamedTuple):
    """Heights level off above `ceiling`, so that a pole fits in."""

    integrand: Integrand
    left: float
    right: float
    top: float
    ceiling: float

    def lifted(self, z: Complex) -> list[list[float]]:
        up = self._up(abs(self.integrand(z)))
        return np.column_stack([self._across(z.real), z.imag / self.top, up]).round(3).tolist()

    def ground(
        self, names: Mapping[str, complex], ticks: tuple[Sequence[float], ...]
    ) -> dict[str, Any]:
        """`ticks` are those of Re z, Im z and |F|."""
        real = np.linspace(self.left, self.right, _COLUMNS)
        corners = real + 1j * np.linspace(-self.top, self.top, _ROWS)[:, None]
        centres = ((corners[1:, 1:] + corners[:-1, :-1]) / 2).ravel()
        across, along, up = (np.array(each, dtype=float) for each in ticks)
        places = self._across(across), along / self.top, self._up(up)
        return {
            "columns": _COLUMNS,
            "heights": self._up(abs(self.integrand(corners.ravel() + 1e-9))).round(3).tolist(),
            "colours": hues(self.integrand(centres)).round().astype(int).tolist(),
            "names": dict(zip(names, self.lifted(np.array([*names.values()])), strict=True)),
            "ticks": [
                [
                    [round(at, 3), f"{tick:g}".replace("-", "−")]
                    for at, tick in zip(*pair, strict=True)
                ]
                for pair in zip(places, ticks, strict=True)
            ],
        }

    def _across(self, real: Real) -> Real:
        return (2 * real - self.left - self.right) / (self.right - self.left)

    def _up(self, size: Real) -> Real:
        return np.nan_to_num(np.tanh(size / self.ceiling), nan=1)
