"""Formulae of the paper written out as printed, with a switch for each misprint."""

import mpmath as mp
import numpy as np


def eigensystem(p0):
    values, vectors = np.linalg.eig(p0)
    inverse = np.linalg.inv(vectors)
    return values, [np.outer(vectors[:, i], inverse[i]) for i in range(2)]


def eq_8_25(kernels, beta, a0, a, corrected):
    values, projectors = eigensystem(kernels[0])
    reduced, b = kernels[1] - beta[1] / beta[0] * kernels[0], beta[1] / beta[0]
    mu = [np.trace(projector @ reduced) for projector in projectors]
    total = 0
    for m, p in ((0, 1), (1, 0)):
        gap, power = (values[p] - values[m]) / beta[0], (mu[p] - mu[m]) / beta[1]
        first = 1 + (power if corrected else mu[p] - mu[m])
        f0, f = (complex(mp.hyp2f1(first, 1 - gap, 2 - gap, -b * at)) for at in (a0, a))
        mixing = (
            (1 + b * a0) ** power * (a * (a / a0) ** -gap * f - a0 * f0) / (beta[0] * (1 - gap))
        )
        factor = (a / a0) ** (-values[m] / beta[0]) * ((1 + b * a) / (1 + b * a0)) ** (
            -mu[m] / beta[1]
        )
        total += factor * (projectors[m] - projectors[m] @ reduced @ projectors[p] * mixing)
    return total


def exponent_8_26(p0, p1, beta, l0, l1):
    b0, b1 = beta

    def at(l):  # noqa: E741
        log = np.log(l)
        return (
            (p1 - b1 / b0 * p0) / (b0**2 * l)
            - b1 / b0**3 * p0 * log / l
            - b1 / (2 * b0**4) * p1 * (1 + 2 * log) / l**2
            + b1**2 / (27 * b0**6) * p1 * (2 + 6 * log + 9 * log**2) / l**3
        )

    return at(l0) - at(l1)


def eq_8_27(kernels, beta, l0, l1, corrected):
    values, projectors = eigensystem(kernels[0])
    b0, b1 = beta
    total = 0
    for m, p in ((0, 1), (1, 0)):
        d1, d2, d3 = (k * b0 + values[m] - values[p] for k in (1, 2, 3))

        def at(l, d1=d1, d2=d2, d3=d3):  # noqa: E741
            log = np.log(l)
            return (
                1 / (b0 * d1 * l)
                - 2 * b1 * (log / (b0**3 * d2) + 1 / (b0 * d2) ** 2) / l**2
                + b1**2
                * (log**2 / (b0**5 * d3) + 2 * log / (b0**4 * d3**2) + 2 / (b0 * d3) ** 3)
                / l**3
            )

        mixing = at(l0) - at(l1) * (l1 / l0) ** ((values[p] - values[m]) / b0)
        inside = projectors[m] @ exponent_8_26(*kernels, beta, l0, l1) @ projectors[m]
        inside = inside + projectors[m] + projectors[m] @ kernels[1] @ projectors[p] * mixing
        total += (l1 / l0) ** ((1 if corrected else -1) * values[m] / b0) * inside
    return total
