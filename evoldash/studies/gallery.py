"""Functions with known inverses, each with one difficulty for a contour."""

import inspect
import math
from collections.abc import Callable

import numpy as np
from scipy.special import i0, loggamma

from ..arrays import Complex, Function
from ..mellin.moments import Moments


class Specimen(Moments):
    """`inverse` gives x·f from t = ln(1/x)."""

    def __init__(
        self,
        function: Function,
        pole: float,
        title: str,
        story: str,
        inverse: Callable[[float], float],
    ) -> None:
        super().__init__(function, pole)
        self.title, self.story, self.inverse = title, story, inverse

    @property
    def code(self) -> list[str]:
        """The lines that define `moments`."""
        body = inspect.getsource(self._function).split("return ")[1].strip()
        return [
            "import numpy as np",
            "from scipy.special import loggamma",
            "",
            f"moments = ed.Moments(lambda z: {body}, pole={self.pole!r})",
        ]


def _cut(z: Complex) -> Complex:
    return np.log(z) / np.sqrt(z)


def _double_logarithms(z: Complex) -> Complex:
    return np.exp(4 / (z - 1)) / (z - 1)


def _zero(z: Complex) -> Complex:
    return 1 / (z - 0.5) ** 2 - 7 / (z - 0.5)


def _steep(z: Complex) -> Complex:
    return np.exp(loggamma(z - 1) + loggamma(41) - loggamma(z + 40))


GALLERY = {
    "cut": Specimen(
        _cut,
        0.0,
        "ln z / √z: a cut",
        "In place of poles, a cut runs along the negative axis, and the hue jumps across it. "
        "The zero at z = 1 misleads a search for the saddle.",
        lambda t: -math.exp(-t) * (math.log(4 * t) + np.euler_gamma) / math.sqrt(math.pi * t),
    ),
    "double-logarithms": Specimen(
        _double_logarithms,
        1.0,
        "exp(4/(z−1))/(z−1): double logarithms",
        "Poles of every order sit at z = 1, as for the gluon at small x. The inverse is a Bessel "
        "function, which grows faster than any power of ln(1/x).",
        lambda t: float(i0(4 * math.sqrt(t))),
    ),
    "zero": Specimen(
        _zero,
        0.5,
        "1/(z−½)² − 7/(z−½): a zero",
        "The result changes sign at x = 9.1e-4. Near there the parts of the integral must cancel, "
        "whatever the contour.",
        lambda t: math.exp(-t / 2) * (t - 7),
    ),
    "steep": Specimen(
        _steep,
        1.0,
        "B(z−1, 41): a steep fall",
        "This is (1−x)^40. As x nears 1 the saddle runs far to the right, and a contour that "
        "stayed behind would lose every digit.",
        lambda t: (-math.expm1(-t)) ** 40,
    ),
}
