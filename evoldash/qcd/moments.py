"""The form in which every order of the splitting functions is handed on."""

from typing import NamedTuple

import numpy as np

from ..arrays import Complex


class Splitting(NamedTuple):
    """Moments of one order, normalised as in eq. 2.5.

    Each entry is a polynomial in nf, lowest power first, so one evaluation serves every nf.
    `qg` includes its factor 2 nf.
    """

    plus: tuple[Complex | float, ...]
    minus: tuple[Complex | float, ...]
    valence: tuple[Complex | float, ...]
    qq: tuple[Complex | float, ...]
    qg: tuple[Complex | float, ...]
    gq: tuple[Complex | float, ...]
    gg: tuple[Complex | float, ...]

    def coefficients(self, size: int) -> Complex:
        """Shape (3 powers of nf, 7 entries, `size` points)."""
        table = np.zeros((3, len(self), size), dtype=complex)
        for row, polynomial in enumerate(self):
            for power, coefficient in enumerate(polynomial):
                table[power, row] = coefficient
        return table
