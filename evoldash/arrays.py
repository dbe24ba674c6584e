"""Names for the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.floating[Any]]
# NumPy's stubs lose track of promotion to complex, so this one is a name for the reader only.
Complex = NDArray[Any]
Index = NDArray[np.intp]
