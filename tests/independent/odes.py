"""The evolution equations solved by a general-purpose integrator, as an independent check."""

import numpy as np
from scipy.integrate import solve_ivp


def solve(derivative, start, end, initial):
    solution = solve_ivp(derivative, (start, end), initial, "DOP853", rtol=1e-13, atol=1e-16)
    return solution.y[:, -1]


def ordered_exponential(generator, start, end):
    def derivative(s, matrix):
        return (generator(s) @ matrix.reshape(2, 2)).ravel()

    return solve(derivative, start, end, np.eye(2, dtype=complex).ravel()).reshape(2, 2)


def in_coupling(kernels, beta, a0, a):
    """Eq. 2.7 for 2×2 `kernels`, one for each order."""

    def generator(at):
        powers = at ** np.arange(len(beta))
        return -np.tensordot(powers, kernels, 1) / (at * (powers @ beta))

    return ordered_exponential(generator, a0, a)


def lambda_coupling(log_scale, beta):
    return (1 - beta[1] / beta[0] ** 2 * np.log(log_scale) / log_scale) / (beta[0] * log_scale)


def in_log_scale(kernels, beta, start, end):
    """Eq. 2.5 with the coupling of eq. 8.1."""

    def generator(log_scale):
        a = lambda_coupling(log_scale, beta)
        return a * kernels[0] + a * a * kernels[1]

    return ordered_exponential(generator, start, end)
