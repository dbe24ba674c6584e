"""Functions from outside evolution, each with one difficulty for a contour."""

import inspect
import math
from collections.abc import Callable

import numpy as np
from scipy.special import i0, loggamma

from ...arrays import Complex, Function
from ...mellin.moments import Moments


class Specimen(Moments):
    """`inverse` gives x·f from t = ln(1/x), where it has a closed form."""

    def __init__(
        self,
        function: Function,
        pole: float,
        title: str,
        formula: str,
        story: str,
        inverse: Callable[[float], float] | None,
        right: float = math.inf,
    ) -> None:
        super().__init__(function, pole, right)
        self.title, self.formula, self.story, self.inverse = title, formula, story, inverse

    @property
    def code(self) -> list[str]:
        """The lines that define `moments`."""
        _, *body = inspect.getsource(self._function).splitlines()
        right = f", right={self.right!r}" if self.right < math.inf else ""
        return [
            "import numpy as np",
            "from scipy.special import loggamma",
            "",
            "",
            "def function(z):",
            *body,
            "",
            "",
            f"moments = ed.Moments(function, pole={self.pole!r}{right})",
        ]


def _cut(z: Complex) -> Complex:
    return np.log(z) / np.sqrt(z)


def _double_logarithms(z: Complex) -> Complex:
    return np.exp(4 / (z - 1)) / (z - 1)


def _zero(z: Complex) -> Complex:
    return 1 / (z - 0.5) ** 2 - 7 / (z - 0.5)


def _steep(z: Complex) -> Complex:
    return np.exp(loggamma(z - 1) + loggamma(41) - loggamma(z + 40))


def _bubble(z: Complex) -> Complex:
    """The massive one-loop bubble, as in arXiv:1609.09111."""
    return np.exp(3 * loggamma(z) + loggamma(1 - z) - loggamma(2 * z))


def _sudakov(z: Complex) -> Complex:
    """Drell-Yan at leading logarithms (hep-ph/9604351), for partons (1 − x)³/√x."""
    b0, alpha_s = 25 / (12 * np.pi), 0.2
    two_lambda = 2 * b0 * alpha_s * np.log(z)
    exponent = two_lambda + (1 - two_lambda) * np.log(1 - two_lambda)
    parton = 6 / ((z - 0.5) * (z + 0.5) * (z + 1.5) * (z + 2.5))
    return np.exp(4 / (3 * np.pi * b0**2 * alpha_s) * exponent) * parton**2


GALLERY = {
    "cut": Specimen(
        _cut,
        0.0,
        "a cut",
        "ln z / √z",
        "In place of poles, a cut runs along the negative axis, and the hue jumps across it. "
        "The zero at z = 1 misleads a search for the saddle.",
        lambda t: -math.exp(-t) * (math.log(4 * t) + np.euler_gamma) / math.sqrt(math.pi * t),
    ),
    "double-logarithms": Specimen(
        _double_logarithms,
        1.0,
        "double logs",
        "exp(4/(z−1))/(z−1)",
        "Poles of every order sit at z = 1, as for the gluon at small x. The inverse is a Bessel "
        "function, which grows faster than any power of ln(1/x).",
        lambda t: float(i0(4 * math.sqrt(t))),
    ),
    "zero": Specimen(
        _zero,
        0.5,
        "a zero",
        "1/(z−½)² − 7/(z−½)",
        "The result changes sign at x = 9.1e-4. Near there the parts of the integral must cancel, "
        "whatever the contour.",
        lambda t: math.exp(-t / 2) * (t - 7),
    ),
    "steep": Specimen(
        _steep,
        1.0,
        "a steep fall",
        "B(z−1, 41)",
        "This is (1−x)^40. As x nears 1 the saddle runs far to the right, and a contour that "
        "stayed behind would lose every digit.",
        lambda t: (-math.expm1(-t)) ** 40,
    ),
    "mellin-barnes": Specimen(
        _bubble,
        0.0,
        "Mellin-Barnes",
        "Γ(z)³Γ(1−z)/Γ(2z)",
        "This is a one-loop Feynman integral. One series of poles runs left from z = 0 and another "
        "right from z = 1, and the contour must pass between them.",
        lambda t: 4 * math.asinh(math.exp(t / 2) / 2) / math.sqrt(math.exp(t) * (math.exp(t) + 4)),
        right=1.0,
    ),
    "sudakov": Specimen(
        _sudakov,
        0.5,
        "Sudakov",
        "exp(g(αs ln z)/αs) · B(z−½, 4)²",
        "This Sudakov factor sums the threshold logarithms of Drell-Yan at αs = 0.2. Its Landau "
        "cut runs right from z = 43.4, and the contour must cross left of it.",
        None,
        right=math.exp(1.2 * math.pi),  # where 2·b0·αs·ln z = 1
    ),
}
