"""Leading-order evolution at fixed nf in 60-digit arithmetic, sharing no code with evoldash."""

import functools

import mpmath as mp
import numpy as np

from . import FLAVOURS


def _exponential(matrix):
    """Of a 2×2 matrix, by Cayley and Hamilton."""
    mean = (matrix[0, 0] + matrix[1, 1]) / 2
    rest = matrix - mean * mp.eye(2)
    root = mp.sqrt(rest[0, 0] ** 2 + rest[0, 1] * rest[1, 0])
    return mp.exp(mean) * (mp.cosh(root) * mp.eye(2) + mp.sinc(1j * root) * rest)


def evolved(source, theory, x, q):
    """x·f of the 13 flavours at one point, by Talbot's method."""
    nf = theory.nf
    active = FLAVOURS[6 - nf : 6] + FLAVOURS[7 : 7 + nf]
    with mp.workdps(60):
        beta0, t = 11 - mp.mpf(2 * nf) / 3, -mp.log(x)
        start, end = (
            4 * mp.pi / theory.alpha_s + 2 * beta0 * mp.log(mp.mpf(at) / theory.q_ref)
            for at in (source.q0, q)
        )
        length = mp.log(end / start) / beta0

        gamma = functools.cache(mp.gamma)  # many terms have a power in common

        def beta(p, q):
            return gamma(p) * gamma(q) / gamma(p + q)

        def moments(z):
            f = {
                name: mp.fsum(
                    size * beta(z + a - 1, mp.mpf(b) + 1)
                    for size, a, b in source.terms.get(name, ())
                )
                for name in FLAVOURS
            }
            s1, shape = mp.harmonic(z), (z * z + z + 2) / (z * (z + 1))
            qq = (3 + 2 / (z * (z + 1)) - 4 * s1) * 4 / 3
            gg = 12 * (1 / (z * (z - 1)) + 1 / ((z + 1) * (z + 2)) - s1) + beta0
            kernel = mp.matrix([[qq, 2 * nf * shape / (z + 2)], [8 * shape / (3 * (z - 1)), gg]])
            sigma = mp.fsum(f[name] for name in active)
            new_sigma, f["g"] = _exponential(kernel * length) * mp.matrix([sigma, f["g"]])
            for name in active:
                f[name] = mp.exp(qq * length) * (f[name] - sigma / (2 * nf)) + new_sigma / (2 * nf)
            return mp.matrix([f[name] for name in FLAVOURS])

        count, total = 64, mp.zeros(13, 1)
        radius = mp.mpf(2 * count) / (5 * t)
        for k in range(count):
            theta = (k + mp.mpf(0.5)) * mp.pi / count
            z = 1.5 + radius * theta * (mp.cot(theta) + 1j)
            velocity = radius * (mp.cot(theta) - theta / mp.sin(theta) ** 2 + 1j)
            total += moments(z) * (mp.exp((z - 1) * t) * velocity / count)
        return np.array([float(mp.im(each)) for each in total])
