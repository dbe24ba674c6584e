"""Work arrays that a thread reuses.

The system takes freed memory back, and faulting it in again would cost a quarter of a table's time.
"""

import math
import threading

import numpy as np

from .arrays import Real

# In numbers. Smaller arrays are cheap to make, and larger ones are not worth holding on to.
_FEWEST, _MOST = 4000, 500_000
_buffers = threading.local()


def scratch(purpose: str, *shape: int) -> Real:
    """Uninitialised, and valid only until this thread asks again with that `purpose`."""
    size = math.prod(shape)
    if not _FEWEST <= size <= _MOST:
        return np.empty(shape)
    held = vars(_buffers)
    if purpose not in held or held[purpose].size < size:
        held[purpose] = np.empty(size)
    return held[purpose][:size].reshape(shape)
