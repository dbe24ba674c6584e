"""The solution expanded in the coupling (eqs. 2.11 and 2.13, and their next order).

With a·dE/da = Σ a^k R_k E, the solution is U(a) (a/a0)^R0 U(a0)^−1 with U = 1 + Σ a^k U_k, and
it is cut after the power of the coupling that the order fixes.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import expm

from ...arrays import Complex, Real
from ...qcd.splitting import Kernels
from .interface import Span
from .matrices import commutator, exponential, half_gap_squared, identity, product

# U_k has poles where λ₊ − λ₋ = ±k β0. They cancel in E, but cost digits within this distance.
_NEAR_POLE = 0.03


class Truncated:
    def non_singlet(self, kernels: Kernels, span: Span) -> Complex:
        return non_singlet_step(kernels, span, np.full_like(span.ends, span.start), span.ends)

    def singlet(self, kernels: Kernels, span: Span) -> Complex:
        starts = np.full_like(span.ends, span.start)
        return singlet_step(kernels, span, starts, span.ends)[:, :, None]


def non_singlet_step(kernels: Kernels, span: Span, starts: Real, ends: Real) -> Complex:
    """Eq. 2.11, from each start to its end."""
    a0, a = span.coupling(starts)[:, None], span.coupling(ends)[:, None]
    r = _expanded(kernels.non_singlet[:, :, None], kernels.beta)
    u = _series(r, np.multiply, lambda k, source: source / k)
    return _cut(u, np.exp(r[0] * np.log(a / a0)), a0, a, np.multiply)


def singlet_step(kernels: Kernels, span: Span, starts: Real, ends: Real) -> Complex:
    """Eq. 2.13, from each start to its end, in a form that needs no eigenvalues."""
    a0, a = span.coupling(starts)[:, None], span.coupling(ends)[:, None]
    log_ratio = np.log(a / a0)
    r = _expanded(kernels.singlet[:, :, :, None], kernels.beta)
    gap = 4 * half_gap_squared(r[0])
    close = np.zeros(gap.shape, dtype=bool)
    for k in range(1, len(r)):
        close |= abs(k * k - gap) < 2 * k * _NEAR_POLE
    gap = np.where(close, 0, gap)

    def solve(k: int, source: Complex) -> Complex:
        """k U − [R0, U] = source. Three commutators with R0 make `gap` times one."""
        once = commutator(r[0], source)
        return source / k + (k * once + commutator(r[0], once)) / (k * (k * k - gap))

    singlet = _cut(_series(r, product, solve), exponential(r[0] * log_ratio), a0, a, product)
    if close.any():
        singlet[..., close[0]] = _without_poles([each[..., close[0]] for each in r], a0, log_ratio)
    return singlet


def _expanded(kernels: Complex, beta: tuple[float, ...]) -> list[Complex]:
    """R_k: the series in a of −Σ a^k P_k / Σ a^k β_k (eq. 2.8)."""
    r: list[Complex] = []
    for k, kernel in enumerate(kernels):
        r.append(-(kernel + sum(beta[k - j] * r[j] for j in range(k))) / beta[0])
    return r


Times = Callable[[Complex, Complex], Complex]


def _series(
    r: list[Complex], times: Times, solve: Callable[[int, Complex], Complex]
) -> list[Complex]:
    """U_1, U_2, …"""
    u: list[Complex] = []
    for k in range(1, len(r)):
        u.append(solve(k, r[k] + sum(times(r[k - j], u[j - 1]) for j in range(1, k))))
    return u


def _cut(u: list[Complex], leading: Complex, a0: Real, a: Real, times: Times) -> Complex:
    """Order by order from E·U(a0) = U(a)·leading."""
    orders = [leading]
    for k in range(1, len(u) + 1):
        known = sum(a0**j * times(orders[k - j], u[j - 1]) for j in range(1, k + 1))
        orders.append(a**k * times(u[k - 1], leading) - known)
    return sum(orders[1:], leading)


def _without_poles(r: list[Complex], a0: Real, log_ratio: Real) -> Complex:
    """The same operator from one block-triangular exponential: slower, but regular everywhere.

    The order-k part of E, divided by a^k, obeys a linear system with constant coefficients.
    """
    size = len(r)
    generator = np.zeros((size, 2, size, 2, *r[0].shape[2:]), dtype=complex)
    for k in range(size):
        for j in range(k + 1):
            generator[k, :, j] = r[k - j]
        generator[k, :, k] -= k * identity(r[0])
    generator = generator.reshape(2 * size, 2 * size, *r[0].shape[2:]) * log_ratio
    blocks = np.moveaxis(expm(np.moveaxis(generator, (0, 1), (-2, -1))), (-2, -1), (0, 1))
    a = a0 * np.exp(log_ratio)
    return sum((a**k * blocks[2 * k : 2 * k + 2, :2] for k in range(1, size)), blocks[:2, :2])
