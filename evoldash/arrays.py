"""Names for the array types used throughout."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.floating[Any]]
# NumPy's stubs lose track of promotion to complex, so this one is a name for the reader only.
Complex = NDArray[Any]
Index = NDArray[np.intp]
Function = Callable[[Complex], Complex]


def as_slice(indices: Index) -> Index | slice:
    """Ascending `indices` as a slice, where they allow it: slices are copied much faster."""
    first, last = int(indices[0]), int(indices[-1])
    return slice(first, last + 1) if last - first + 1 == indices.size else indices
