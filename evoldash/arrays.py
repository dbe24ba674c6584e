"""Names for the array types used throughout, and two faster ways with arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.floating[Any]]
# NumPy's stubs lose track of promotion to complex, so this one is a name for the reader only.
Complex = NDArray[Any]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]
Function = Callable[[Complex], Complex]


def as_slice(indices: Index) -> Index | slice:
    """Ascending `indices` as a slice, where they allow it: slices are copied much faster."""
    first, last = int(indices[0]), int(indices[-1])
    return slice(first, last + 1) if last - first + 1 == indices.size else indices


def complex_exp(z: Complex) -> Complex:
    """As `np.exp`. NumPy vectorises the real exp and tan, but not the complex exp, sin or cos."""
    if z.size < 500:
        return np.exp(z)
    size, half = np.exp(z.real), np.tan(0.5 * z.imag)
    result, factor = np.empty(z.shape, dtype=complex), half * half
    factor += 1
    np.divide(size, factor, out=factor)
    factor += factor
    np.subtract(factor, size, out=result.real)
    np.multiply(factor, half, out=result.imag)
    return result
