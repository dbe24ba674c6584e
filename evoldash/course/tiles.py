"""F as data: Taylor series on squares, small where F is rough, for a browser to sum.

A rational approximant would be shorter, but is fragile for a strongly evolved gluon.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Complex, Mask, Real
from ..studies.contours.integrand import Integrand

_TERMS = 32
# Through a square's corners. The upper half of the transform shows what the series lacks.
_CIRCLE = np.sqrt(2) * np.exp(1j * np.pi * (np.arange(2 * _TERMS) + 0.5) / _TERMS)
_GRID = np.add.outer(np.linspace(-1, 1, 9), 1j * np.linspace(-1, 1, 9)).ravel()
QUARTERS = np.array([-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j]) / 2
_PRECISION = 1e-9
_DEEPEST = 24

Tile = dict[str, Any] | list["Tile"] | None


def tiles(
    integrand: Integrand, reach: float, floor: Callable[[Real], Real], top: float, faint: float
) -> dict[str, Any]:
    """For |Re z| < `reach`, from `floor(Re z)`, which never rises, to `top`.

    A tile is its four `QUARTERS`; or None, where |F| < `faint`; or a series in
    w = (z − centre)/(√2 half), for F = exp(size + rate·(z − centre)) Σ (re + i im)_k w^k.
    """

    def level(centres: Complex, half: float, depth: int) -> list[Tile]:
        if depth > _DEEPEST:
            raise ArithmeticError(f"F is too rough near z = {centres[0]:.4g}.")
        found: list[Tile] = [None] * centres.size
        wanted = np.flatnonzero(_matters(integrand, centres, half, floor, top, faint))
        for i, series in zip(wanted, _series(integrand, centres[wanted], half), strict=True):
            found[i] = series
        if rough := [i for i in wanted if found[i] is None]:
            parts = level((centres[rough, None] + half * QUARTERS).ravel(), half / 2, depth + 1)
            for n, i in enumerate(rough):
                found[i] = parts[4 * n : 4 * n + 4]
        return found

    with np.errstate(all="ignore"):
        (root,) = level(np.array([1j * reach]), reach, 0)
    return {"half": reach, "rate": integrand.t, "root": root}


def _matters(
    integrand: Integrand,
    centres: Complex,
    half: float,
    floor: Callable[[Real], Real],
    top: float,
    faint: float,
) -> Mask:
    z = centres[:, None] + half * _GRID
    within = (centres.imag + half > floor(centres.real + half)) & (centres.imag - half < top)
    sizes = abs(integrand(z.real + 1j * np.clip(z.imag, floor(z.real), top)))
    # Far on the left F is 0·∞, and far on the right it overflows.
    sizes = np.where(np.isnan(sizes), np.where(z.real < 0, 0, np.inf), sizes)
    return within & (sizes.max(axis=1) > faint)


def _series(integrand: Integrand, centres: Complex, half: float) -> list[dict[str, Any] | None]:
    """By Cauchy's formula. None where the series does not converge fast enough."""
    values = integrand.moments(centres[:, None] + half * _CIRCLE, _PRECISION)
    units = _PRECISION * np.percentile(abs(values), 10, axis=1)
    terms = np.fft.fft(values) / _CIRCLE.size / units[:, None]
    terms /= (_CIRCLE[0] / abs(_CIRCLE[0])) ** np.arange(_CIRCLE.size)
    sizes = np.log(units) + integrand.t * (centres - 1)
    return [
        _rounded(row[:_TERMS] * np.exp(1j * size.imag), size.real)
        if abs(row[_TERMS:]).max() < 1
        else None
        for row, size in zip(terms, sizes, strict=True)
    ]


def _rounded(terms: Complex, size: float) -> dict[str, Any]:
    kept = np.trim_zeros(terms.round(), "b")
    return {"size": float(size), "re": [*map(int, kept.real)], "im": [*map(int, kept.imag)]}
