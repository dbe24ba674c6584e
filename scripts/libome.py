"""libome's three-loop matching elements at L = 0 and a pole mass, from the `hoppet` wheel.

libome is described in arXiv:2510.02175 and 2512.13508. Each element is linear in nf, and `power`
is 0 or 1 for the factor of that power of nf.
"""

import ctypes
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from evoldash.arrays import Complex, Real

# By the fields of `Matching`.
ELEMENTS = {
    "plus": "AqqQNSEven",
    "minus": "AqqQNSOdd",
    "ps": "AqqQPS",
    "qg": "AqgQ",
    "gq": "AgqQ",
    "gg": "AggQ",
    "hq": "AQqPS",
    "hg": "AQg",
    "hv": "AQqPSs",
}
NON_SINGLET = ("plus", "minus", "hv")
_DIAGONAL = ("plus", "minus", "gg")


def _part(name: str, part: str, power: int) -> Callable[..., float]:
    spec = find_spec("hoppet") and find_spec("hoppet._hoppet_swig")
    if not spec:
        raise SystemExit('libome comes with hoppet: pip install ".[test]"')
    function: Any = ctypes.CDLL(spec.origin)[f"ome_{ELEMENTS[name]}_{part}_coeff_as_LM_NF"]
    function.restype = ctypes.c_double
    return lambda *x: function(3, 0, power, *map(ctypes.c_double, x))


def regular(name: str, power: int, x: Real) -> Real:
    return np.array(list(map(_part(name, "reg", power), x)))


def ends(name: str, power: int) -> tuple[float, float]:
    """The factors of 1/(1−x)₊ and δ(1−x). At L = 0 there is no ln(1−x)/(1−x)."""
    if name not in _DIAGONAL:
        return 0.0, 0.0
    return _part(name, "plus", power)(0.0), _part(name, "delta", power)()


def moments(name: str, power: int, z: Complex) -> Complex:
    """By the trapezoid rule in ln(x/(1−x)). Re z is at least 0.3 right of the element's pole."""
    y, step = np.linspace(-120, 36, 3121, retstep=True)
    x = 1 / (1 + np.exp(-y))
    waves = np.expm1(np.outer(z - 1, np.log(x)))
    soft, local = ends(name, power)
    smooth = x ** (z[:, None] - 1) @ (regular(name, power, x) * x / (1 + np.exp(y)))
    return step * (smooth + soft * waves @ x) + local
