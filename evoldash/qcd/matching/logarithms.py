"""The matching away from the pole mass, from the renormalisation group.

Matching and then evolving must equal evolving and then matching: dA/dL = P′A − A P, with
L = ln(μ²/m²) and P′ for nf + 1 flavours. That fixes every power of L, in every kind and order.
"""

import numpy as np

from ...arrays import Complex
from ..splitting import Kernels
from .elements import Matching
from .masses import coupling_series, pole_mass_logarithm


def moved(
    at_pole_mass: Complex, lower: Kernels, upper: Kernels, nf: int, log_ratio: float, scheme: str
) -> Complex:
    """From and to the shape (powers of a, elements of `Matching`, points).

    Of what starts from the heavy quark, only the first power is complete.
    """
    orders = len(at_pole_mass)
    blocks = zip(
        _as_matrices(Matching(*at_pole_mass.swapaxes(0, 1))),
        _in_blocks(lower, orders, 1.0, active=False),
        _in_blocks(upper, orders, nf / (nf + 1), active=True),
        strict=True,
    )
    plus, odd, even = (
        _at(_solved(*block, upper.beta, nf), log_ratio, scheme, upper.beta[0], nf)
        for block in blocks
    )
    elements = Matching(
        plus=plus[0, 0],
        minus=odd[0, 0],
        ps=even[0, 0] - plus[0, 0],
        qg=even[0, 1],
        gq=even[1, 0],
        gg=even[1, 1],
        hq=even[2, 0],
        hg=even[2, 1],
        hv=odd[1, 0],
        hh=odd[1, 1],
        gh=even[1, 2],
    )
    return np.array(elements).swapaxes(0, 1)


def _as_matrices(a: Matching) -> list[Complex]:
    """On a light q + q̄; on (ΣV, h − h̄); and on (Σ, g, H). The powers of a follow the rows."""
    zero = np.zeros_like(a.plus)
    return [
        np.array([[a.plus]]),
        np.array([[a.minus, zero], [a.hv, a.hh]]),
        np.array([[a.plus + a.ps, a.qg, zero], [a.gq, a.gg, a.gh], [a.hq, a.hg, a.hh]]),
    ]


def _in_blocks(kernels: Kernels, orders: int, light: float, active: bool) -> list[Complex]:
    """As `_as_matrices`. `light` is the light quarks' share of the flavours."""
    kinds = kernels.non_singlet[:orders].swapaxes(0, 1)
    plus, minus, valence = kinds[np.minimum([0, 1, 2], len(kinds) - 1)]
    (qq, qg), (gq, gg) = kernels.singlet[:orders].transpose(1, 2, 0, 3)
    ps, sea, heavy = qq - plus, valence - minus, 1 - light
    return [
        np.array([[plus]]),
        np.array(
            [
                [minus + light * sea, active * light * sea],
                [heavy * sea, active * minus + heavy * sea],
            ]
        ),
        np.array(
            [
                [plus + light * ps, light * qg, active * light * ps],
                [gq, gg, active * gq],
                [heavy * ps, heavy * qg, active * plus + heavy * ps],
            ]
        ),
    ]


def _solved(
    at_mass: Complex, lower: Complex, upper: Complex, beta: tuple[float, ...], nf: int
) -> Complex:
    """A, order by order: shape (powers of L, rows, columns, powers of a from the first, points)."""
    size, _, orders, points = at_mass.shape
    a = np.zeros((orders + 1, orders + 1, size, size, points), dtype=complex)
    a[0, 0] = np.eye(size)[..., None]
    a[1:, 0] = np.moveaxis(at_mass, 2, 0)
    in_upper = _lower_kernels(np.moveaxis(lower, 2, 0), nf)
    for n in range(1, orders + 1):
        slope = np.zeros_like(a[n, :n])
        for k, m in enumerate(reversed(range(n))):
            known = a[m, : m + 1]
            slope[: m + 1] += m * beta[k] * known
            slope[: m + 1] += np.einsum("ijp,ljkp->likp", upper[:, :, k], known)
            for power, kernel in enumerate(in_upper[k]):
                slope[power : power + m + 1] -= np.einsum("lijp,jkp->likp", known, kernel)
        a[n, 1 : n + 1] = slope / np.arange(1, n + 1).reshape(-1, 1, 1, 1)
    return np.moveaxis(a[1:], 0, 3)


def _lower_kernels(p: Complex, nf: int) -> list[list[Complex]]:
    """The kernels for nf as a series in the coupling for nf + 1: by order, then by power of L."""
    _, (_, first), second, _ = coupling_series(nf, "pole")
    series = [[p[0]]]
    if len(p) > 1:
        series.append([p[1], -first * p[0]])
    if len(p) > 2:
        series.append(
            [
                p[2] - second[0] * p[0],
                -2 * first * p[1] - second[1] * p[0],
                (2 * first**2 - second[2]) * p[0],
            ]
        )
    return series


def _at(a: Complex, log_ratio: float, scheme: str, beta0: float, nf: int) -> Complex:
    """With an MS-bar mass, the pole mass's L is a series in the coupling too."""
    powers = log_ratio ** np.arange(len(a))
    values = np.tensordot(powers, a, 1)
    if scheme == "msbar":
        first, second = pole_mass_logarithm(nf)
        slopes = np.tensordot(np.arange(1, len(a)) * powers[:-1], a[1:], 1)
        values[:, :, 1:] -= first * slopes[:, :, :-1]
        values[:, :, 2:] -= (second + first * beta0 * log_ratio) * slopes[:, :, :-2]
    return values
