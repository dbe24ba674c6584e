"""Grids evolved as they are, with no fit."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Real
from ..evolution.evolution import Evolution
from ..inputs.grid import Grid, coefficients
from ..mellin.banded.convolution import Convolution, Response
from ..mellin.banded.inverter import ATTEMPTS, FLOOR, Inverse
from ..mellin.banded.spline import SplineRule
from ..mellin.moments import Size
from .table import yardstick

_KEPT = 2
# A coarser rule would save little, and does not yet converge at the rate that its estimate needs.
_LOOSEST = 1e-6


class GridEvolution:
    """An evolution's results at the points `x`, all below 1. `rows` are those of a `Reading`."""

    def __init__(self, evolution: Evolution, x: Real, rtol: float, rows: Real) -> None:
        self._evolution, self._x, self._rtol, self._rows = evolution, x, rtol, rows
        self._kept: dict[bytes, Convolution] = {}

    def __call__(self, grids: Sequence[Grid]) -> Inverse:
        """For grids with the same knots. Each array has the grids on its axis before x."""
        below = self._x < grids[0].x[0]
        if not below.any():
            return self._to_tolerance(grids, self._x)
        # More knots would move the spline a little everywhere, so they serve only the x below.
        longer = [grid.reaching(self._x.min()) for grid in grids]
        continued = self._to_tolerance(longer, self._x)
        if not below.all():
            for whole, part in zip(
                continued, self._to_tolerance(grids, self._x[~below]), strict=True
            ):
                whole[..., ~below] = part
        return continued

    def _to_tolerance(self, grids: Sequence[Grid], x: Real) -> Inverse:
        pieces, excused = coefficients(grids), self._evolution.unchanged
        with np.errstate(all="ignore"):
            result = self._summed(self._convolution(grids[0].t, x, 0), pieces)
            for attempt in range(1, ATTEMPTS + 1):
                result.worst[excused] = 0
                again = ~(result.worst.max(axis=(0, 1)) <= self._rtol)
                if attempt == ATTEMPTS or not again.any():
                    break
                new = self._summed(self._convolution(grids[0].t, x[again], attempt), pieces)
                keep = (result.worst[..., again] < new.worst) | np.isnan(new.worst)
                for whole, part in zip(result, new, strict=True):
                    whole[..., again] = np.where(keep, whole[..., again], part)
        return result

    def _summed(self, convolution: Convolution, pieces: Real) -> Inverse:
        even, odd = convolution(pieces)
        held = self._evolution.last_rows
        mixing = np.hstack([self._rows[:, held.even], self._rows[:, held.odd]])
        rows = np.concatenate([even, odd], axis=1)
        values, errors = np.tensordot(mixing, rows[0], 1), np.tensordot(abs(mixing), rows[1], 1)
        errors[values == 0] = 0  # as for an inactive flavour, into which no rounding leaks
        return Inverse(values, errors, (errors / yardstick(values)).max(axis=0))

    def _convolution(self, knots: Real, x: Real, attempt: int) -> Convolution:
        evolution, key = self._evolution, knots.tobytes() + x.tobytes()
        if not attempt and key in self._kept:
            return self._kept[key]
        growth = evolution.growth
        # The transform of a spline has a pole of its own.
        size = Size(max(growth.left, 1.0), growth.log, growth.power)
        accuracy = min(self._rtol, _LOOSEST) * FLOOR
        rule = SplineRule(knots, -np.log(x), size, accuracy / 100**attempt)
        even, odd = evolution.responses(rule.z, self._rtol, attempt)
        inputs = evolution.first_rows
        responses = [
            Response(inputs.even, even[0], even[1] - even[0] if len(even) > 1 else None),
            Response(inputs.odd, odd),
        ]
        keep = evolution.reused and not attempt
        convolution = Convolution(rule, responses, 10 * accuracy, keep)
        if keep:
            self._kept = dict([*self._kept.items(), (key, convolution)][-_KEPT:])
        return convolution
