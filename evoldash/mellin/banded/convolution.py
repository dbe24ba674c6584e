"""Matrices of functions of z applied to splines, with error estimates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Complex, Real
from .null_rules import as_real, null_rules
from .spline import Block, SplineRule
from .trapezoid import gain_of

_MOST_KEPT = 2_000_000  # weights, at 16 bytes each
# Relative: of a result, and of the terms of a null rule.
_OWN_ROUNDING, _ROUNDING = 2e-13, 2e-14


class Response(NamedTuple):
    """An operator at a rule's nodes. It takes the splines `inputs` to its results."""

    inputs: slice
    matrix: Complex  # (results, cases, inputs, nodes)
    deviation: Complex | None = None  # about the error of `matrix`


class Convolution:
    """Ready for any splines on the rule's knots. With `keep`, it holds on to its weights.

    A node is taken to be wrong if the null rules leave more than the share `rough` of their terms.
    """

    def __init__(
        self, rule: SplineRule, responses: Sequence[Response], rough: float, keep: bool
    ) -> None:
        self._rule, self._responses = rule, responses
        self._room = _MOST_KEPT if keep else 0
        self._kept: dict[int, list[tuple[Block, Real]]] = {}
        self._rows = [
            _as_rows(response, _doubt(rule, response.matrix, rough)) for response in responses
        ]
        self._noise = [abs(each.matrix).max(axis=(0, 2)) * rule.noise for each in responses]

    def __call__(self, coefficients: Real) -> list[Real]:
        """From (splines, members, columns), for each response (2, results, cases, members, x).

        Those two are the values and their errors.
        """
        rule, members = self._rule, coefficients.shape[1]
        parts = [coefficients[each.inputs] for each in self._responses]
        sizes = [abs(part).sum(axis=0) for part in parts]
        sums = [np.empty((rule.t.size, len(rows), members)) for rows in self._rows]
        leaks = [np.zeros((rule.t.size, len(noise), members)) for noise in self._noise]
        for point in range(rule.t.size):
            blocks = self._blocks(point)
            for i, part in enumerate(parts):
                sums[i][point] = self._summed(self._rows[i], [b for b, _ in blocks], part)
                for (band, columns, _), bound in blocks:
                    reach = self._noise[i][:, rule.nodes[band]] @ bound
                    leaks[i][point] += reach @ sizes[i][:, columns].T
        results = []
        for response, summed, leak in zip(self._responses, sums, leaks, strict=True):
            shape = (-1, *response.matrix.shape[:2], members, rule.t.size)
            values, *doubts = np.moveaxis(summed, 0, -1).reshape(shape)
            errors = sum(map(abs, doubts)) + _OWN_ROUNDING * abs(values) + np.moveaxis(leak, 0, -1)
            results.append(np.array([values, errors]))
        return results

    def _blocks(self, point: int) -> list[tuple[Block, Real]]:
        """Each with the sizes of its weights."""
        if point in self._kept:
            return self._kept[point]
        blocks = [(block, abs(block.weights).T) for block in self._rule.blocks(point)]
        self._room -= sum(bound.size for _, bound in blocks)
        if self._room > 0:
            self._kept[point] = blocks
        return blocks

    def _summed(self, rows: Real, blocks: list[Block], part: Real) -> Real:
        """Rows times weights times coefficients, in whichever order is cheaper."""
        inputs, members, _ = part.shape
        spans = [self._rule.nodes[block.band] for block in blocks]
        spans = [slice(2 * span.start, 2 * span.stop) for span in spans]
        if members * (2 * blocks[0].weights.shape[1] - len(rows)) > 100 * len(rows):
            used = max(block.columns.stop for block in blocks)
            operator = np.zeros((len(rows) * inputs, used))
            flat = rows.reshape(len(operator), -1)
            for (_, columns, weights), span in zip(blocks, spans, strict=True):
                operator[:, columns] += flat[:, span] @ weights.view(float).T
            by_input = operator.reshape(len(rows), inputs, used).swapaxes(0, 1)
            return (by_input @ part[..., :used].swapaxes(1, 2)).sum(axis=0)
        moments = np.zeros((members, inputs, rows.shape[-1]))
        for (_, columns, weights), span in zip(blocks, spans, strict=True):
            product = part.reshape(inputs * members, -1)[:, columns] @ weights.view(float)
            moments[..., span] = product.reshape(inputs, members, -1).swapaxes(0, 1)
        return rows.reshape(len(rows), -1) @ moments.reshape(members, -1).T


def _doubt(rule: SplineRule, matrix: Complex, rough: float) -> Real:
    """Factors (cases, 1, nodes) that give the difference from the rule of twice the step.

    That is scaled down to this rule's error, but only in a band that has no wrong node.
    """
    factors = []
    for band, nodes, nearest in zip(rule.bands, rule.nodes, rule.nearest, strict=True):
        part, null = (
            np.ascontiguousarray(matrix[..., nodes]),
            null_rules(band, nearest, 1 / (band.z - 1)),
        )
        sums = (part.reshape(-1, band.count).view(float) @ null).view(complex)
        bounds = abs(sums).min(axis=0).reshape(part.shape[:3])
        sizes = abs(part) @ np.hypot(*null[0, :, 0].reshape(-1, 2).T)
        sound = bounds.max(axis=(0, 2)) <= (rough + _ROUNDING) * sizes.max(axis=(0, 2))
        gain = np.where(sound, gain_of(band), 1.0)
        factors.append(gain[:, None, None] * np.repeat([1, -1], band.count // 2))
    return np.concatenate(factors, axis=-1)


def _as_rows(response: Response, doubt: Real) -> Real:
    """Real rows for the values and for each doubt, such that Im(a·b) is a plain dot product."""
    matrix, deviation = response.matrix, response.deviation
    versions = np.array([matrix, matrix * doubt, *([] if deviation is None else [deviation])])
    return as_real(versions).reshape(-1, matrix.shape[2], 2 * matrix.shape[3])
