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

    @property
    def powers(self) -> int:
        """How many powers of nf it has."""
        return max(map(len, self))

    def coefficients(self, size: int, powers: int = 0) -> Complex:
        """Shape (powers of nf, 7 entries, `size` points), with zeros up to `powers` if given."""
        table = np.zeros((powers or self.powers, len(self), size), dtype=complex)
        for row, polynomial in enumerate(self):
            for power, coefficient in enumerate(polynomial):
                table[power, row] = coefficient
        return table


class QedSplitting(NamedTuple):
    """Moments of one order with a factor e = α/4π. y is the photon, and q one quark or antiquark.

    Colours are included, but neither charges nor leptons. `plus`, `minus` and the entries with a q
    go with that quark's squared charge, and the others with the sum of those of the active quarks.
    """

    plus: Complex | float = 0.0
    minus: Complex | float = 0.0
    qg: Complex | float = 0.0
    qy: Complex | float = 0.0
    gq: Complex | float = 0.0
    yq: Complex | float = 0.0
    gg: Complex | float = 0.0
    gy: Complex | float = 0.0
    yg: Complex | float = 0.0
    yy: Complex | float = 0.0
