"""Results."""

from collections.abc import Iterator, Mapping

import numpy as np

from .. import checks
from ..arrays import Real
from ..errors import InputError, warn_of_accuracy
from ..mellin.banded.inverter import FLOOR
from ..qcd.flavours import DISTRIBUTIONS, FLAVOURS

NO_PHOTON = "There is no photon, since QED is off: set alpha_em, such as alpha_em=0.0075."


def yardstick(values: Real) -> Real:
    """What rtol is relative to: the value, or a share of the largest flavour if that is more.

    The first axis runs over distributions, flavours first.
    """
    sizes = abs(values)
    floor = FLOOR * np.maximum.reduce(sizes[: len(FLAVOURS)]) + 1e-290
    return np.maximum(sizes, floor, out=sizes)


class UnknownFlavourError(InputError, KeyError):
    """Also a KeyError, as a mapping's users expect."""

    __str__ = ValueError.__str__


class Distributions(Mapping[str, Real]):
    """Read-only arrays of shape (len(x), len(q)), by flavour or by another of `names`."""

    def __init__(self, values: Real, names: tuple[str, ...] = DISTRIBUTIONS) -> None:
        values.setflags(write=False)
        self.array, self._names = values, names  # (names, q, x), or (names, q)
        self._by_x = values.swapaxes(-1, -2) if values.ndim > 2 else values
        self.when_read: dict[str, str] = {}  # cautions that wait until that distribution is read

    def __getitem__(self, name: str) -> Real:
        if name in self._names:
            if name in self.when_read:
                warn_of_accuracy(self.when_read[name])
            return self._by_x[self._names.index(name)]
        what = "flavour" if "g" in self._names else "observable"
        if (what, name) == ("flavour", "photon"):
            raise UnknownFlavourError(NO_PHOTON)
        raise UnknownFlavourError(checks.unknown(what, name, self._names))

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distributions) and np.array_equal(self.array, other.array)

    def __len__(self) -> int:
        return len(self._names)


class Table(Distributions):
    """x·f on a grid. `error` holds the estimated absolute errors, `alpha_s` the coupling at `q`.

    `cautions` holds a sentence for each thing that speaks against the values.
    """

    def __init__(
        self,
        x: Real,
        q: Real,
        alpha_s: Real,
        values: Real,
        errors: Real,
        names: tuple[str, ...] = DISTRIBUTIONS,
        cautions: tuple[str, ...] = (),
    ) -> None:
        super().__init__(values, names)
        self.error = Distributions(errors, names)
        for array in (x, q, alpha_s):
            array.setflags(write=False)
        self.x, self.q, self.alpha_s = x, q, alpha_s
        self.cautions = cautions

    def __repr__(self) -> str:
        return f"<Table of {self.x.size} x by {self.q.size} Q: {' '.join(self)}>"
