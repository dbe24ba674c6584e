"""Results."""

from collections.abc import Iterator, Mapping

import numpy as np

from .. import checks
from ..arrays import Real
from ..errors import InputError, warn_of_accuracy
from ..mellin.inversion import FLOOR
from ..qcd.flavours import DISTRIBUTIONS, FLAVOURS


def yardstick(values: Real) -> Real:
    """What rtol is relative to: the value, or a share of the largest flavour if that is more.

    The first axis runs over distributions, flavours first.
    """
    sizes = abs(values)
    return np.maximum(sizes, FLOOR * sizes[: len(FLAVOURS)].max(axis=0) + 1e-290, out=sizes)


class UnknownFlavourError(InputError, KeyError):
    """Also a KeyError, as a mapping's users expect."""

    __str__ = ValueError.__str__


class Distributions(Mapping[str, Real]):
    """Read-only arrays of shape (len(x), len(q)), by flavour or "uv", "dv", "singlet"."""

    def __init__(self, values: Real) -> None:
        values.setflags(write=False)
        self._by_x = values.swapaxes(-1, -2)
        self.cautions: dict[str, str] = {}  # given when that distribution is read

    @property
    def array(self) -> Real:
        """Shape (distributions, q, x), as they were given."""
        return self._by_x.swapaxes(-1, -2)

    def __getitem__(self, name: str) -> Real:
        if name in DISTRIBUTIONS:
            if name in self.cautions:
                warn_of_accuracy(self.cautions[name])
            return self._by_x[DISTRIBUTIONS.index(name)]
        raise UnknownFlavourError(checks.unknown("flavour", name, DISTRIBUTIONS))

    def __iter__(self) -> Iterator[str]:
        return iter(DISTRIBUTIONS)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distributions) and np.array_equal(self.array, other.array)

    def __len__(self) -> int:
        return len(DISTRIBUTIONS)


class Table(Distributions):
    """x·f on a grid. `error` holds the estimated absolute errors, `alpha_s` the coupling at `q`."""

    def __init__(self, x: Real, q: Real, alpha_s: Real, values: Real, errors: Real) -> None:
        super().__init__(values)
        self.error = Distributions(errors)
        for array in (x, q, alpha_s):
            array.setflags(write=False)
        self.x, self.q, self.alpha_s = x, q, alpha_s

    def __repr__(self) -> str:
        return f"<Table of {self.x.size} x by {self.q.size} Q: {' '.join(self)}>"
